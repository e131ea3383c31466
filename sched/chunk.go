package sched

import (
	"math/bits"
	"slices"
	"sync"
)

// A chunk is the encoded rows of one task.
type chunk struct {
	bytes []byte
	home  *worker // the worker that filled the buffer; nil if the bytes were copied out
	box   *[]byte // what they were copied into
}

// roomFor returns the size of a buffer for chunks of about so many bytes: up to a quarter
// more, so that there are few sizes and a spare buffer usually fits the next task.
func roomFor(bytes int) int {
	const keptBits = 3
	step := 1 << max(bits.Len(uint(bytes))-keptBits, 0)
	return (bytes + step - 1) / step * step
}

// spares are the buffers that no chunk is in.
type spares struct {
	chunks []chunk // the latest last
	bytes  int
}

func (s *spares) add(c chunk) {
	if cap(c.bytes) > 0 {
		s.chunks, s.bytes = append(s.chunks, c), s.bytes+cap(c.bytes)
	}
}

// trim drops buffers until the rest take no more than so many bytes, but keeps one for the task
// that the writer waits for. The smallest go first, as a task that outgrows one leaves garbage.
func (s *spares) trim(bytes int) {
	for s.bytes > bytes && len(s.chunks) > 1 {
		smallest := 0
		for i, c := range s.chunks {
			if cap(c.bytes) < cap(s.chunks[smallest].bytes) {
				smallest = i
			}
		}
		s.remove(smallest)
	}
}

// take returns an empty buffer, or nil. It prefers the latest that w has filled, which may
// still be in its core's cache.
func (s *spares) take(w *worker) []byte {
	at := len(s.chunks) - 1
	if at < 0 {
		return nil
	}
	for i, c := range slices.Backward(s.chunks) {
		if c.home == w {
			at = i
			break
		}
	}
	return s.remove(at)
}

// remove takes a buffer out, and returns it empty.
func (s *spares) remove(at int) []byte {
	buffer := s.chunks[at].bytes
	s.chunks, s.bytes = slices.Delete(s.chunks, at, at+1), s.bytes-cap(buffer)
	return buffer[:0]
}

// boxes are buffers for the chunks that are copied out, by the power of two of their size.
// New ones would be enough garbage to keep the heap at the collector's limit. They are safe
// for concurrent use.
type boxes [bits.UintSize]sync.Pool

// copyOf returns a chunk with a copy of rows.
func (b *boxes) copyOf(rows []byte) chunk {
	if len(rows) == 0 {
		return chunk{}
	}
	power := bits.Len(uint(len(rows) - 1))
	box, ok := b[power].Get().(*[]byte)
	if !ok {
		box = new(make([]byte, 0, 1<<power))
	}
	return chunk{bytes: append(*box, rows...), box: box}
}

func (b *boxes) put(c chunk) { b[bits.Len(uint(cap(c.bytes)-1))].Put(c.box) }
