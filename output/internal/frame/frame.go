// Package frame writes zstd frames (RFC 8878) for a caller that already knows
// which bytes repeat.
//
// A compressor spends most of its time looking for matches. A row is known to be
// the row before but for a name or two, so here the caller names the copies, and
// what is left is the checksum and the entropy coding. Package output's
// BenchmarkCompress sets that beside klauspost/compress.
package frame

import (
	"encoding/binary"
	"math/bits"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/huff0"
)

const (
	// window is the farthest back that a copy may reach. Every decoder allows it.
	window = 8 << 20
	// MaxText is the text that one block holds.
	MaxText = 112 << 10
	// MaxCopies is the number of its copies. Coded, one takes at most 7 bytes more than its text,
	// so even a block that does not shrink stays under the format's 128 KB.
	MaxCopies = 2 << 10
	// MinCopy is the shortest copy that usually takes fewer bits than its text. A shorter
	// one is spelled out.
	MinCopy = 4
	// A batch of blocks shares its entropy tables, as a block of long rows is too small
	// to pay for them. It ends at so many sequences or literals, which a core's cache holds.
	batchSequences, batchLiterals = 6 << 10, 32 << 10
	// slack is room for what a block needs besides its literals and sequences: headers, tables,
	// the frame's checksum and the header of the next.
	slack = 512
)

// A Copy says that text[Start:End] also stands Offset bytes earlier in the frame.
type Copy struct{ Start, End, Offset uint32 }

// A block counts its part of a batch.
type block struct{ literals, sequences int }

// A Writer makes one frame at a time. The frame depends on the calls since Begin alone.
type Writer struct {
	// NewBuffer, if not nil, makes the empty buffer that the output moves to when its own is full.
	NewBuffer func(capacity int) []byte

	out    []byte
	start  int // of the frame in out
	size   int // of the text
	sum    xxhash.Digest
	recent [3]uint32 // the last offsets, which have short codes

	// The batch in hand:
	blocks    []block
	literals  []byte
	sequences []sequence
	tables    tables

	huffman huff0.Scratch
}

// Begin starts a frame, which is appended to out. The zero Writer is ready for it.
func (w *Writer) Begin(out []byte) {
	const magic, hasChecksum, windowToCome = 0xfd2fb528, 1 << 2, 0
	w.out = append(binary.LittleEndian.AppendUint32(out, magic), hasChecksum, windowToCome)
	w.start, w.size, w.recent = len(out), 0, [3]uint32{1, 4, 8}
	w.sum.Reset()
}

// Add adds text[from:], which ends before 4 GB. The copies are in order and do not
// overlap; they may be empty. What lies between them is spelled out. Add may change them.
func (w *Writer) Add(text []byte, from int, copies []Copy) {
	_, _ = w.sum.Write(text[from:]) // never fails
	w.size += len(text) - from
	for from < len(text) {
		end, n := min(from+MaxText, len(text)), min(len(copies), MaxCopies)
		if n < len(copies) {
			end = min(end, int(copies[n].Start))
		}
		for n > 0 && int(copies[n-1].Start) > end {
			n--
		}
		if n == 0 || int(copies[n-1].End) <= end {
			w.addBlock(text[:end], from, copies[:n])
			from, copies = end, copies[n:]
			continue
		}
		// The last copy goes on in the next block.
		rest := copies[n-1]
		copies[n-1].End, rest.Start = uint32(end), uint32(end)
		w.addBlock(text[:end], from, copies[:n])
		copies[n-1] = rest
		from, copies = end, copies[n-1:]
	}
}

// Len returns the size of the frame so far, without the batch in hand. That adds less
// than 256 KB.
func (w *Writer) Len() int { return len(w.out) - w.start }

// End returns what Begin was given, with the frame after it.
func (w *Writer) End() (out []byte) {
	if len(w.blocks) == 0 {
		const lastAndEmpty = 1
		w.out = append(w.out, lastAndEmpty, 0, 0)
	} else {
		w.endBatch(true)
	}
	// A decoder allocates the window, so it is no wider than the text, or than a block.
	const windowAt, leastLog, blockBytes = 5, 10, 128 << 10
	w.out[w.start+windowAt] = byte(bits.Len(uint(min(max(w.size, blockBytes), window)-1))-leastLog) << 3
	out, w.out = binary.LittleEndian.AppendUint32(w.out, uint32(w.sum.Sum64())), nil
	return out
}

// addBlock adds text[from:] to the batch, or to a new one if that is full.
func (w *Writer) addBlock(text []byte, from int, copies []Copy) {
	if len(w.sequences) >= batchSequences || len(w.literals) >= batchLiterals {
		w.endBatch(false)
	}
	literals, sequences := len(w.literals), len(w.sequences)
	w.addSequences(text, from, copies)
	w.blocks = append(w.blocks, block{len(w.literals) - literals, len(w.sequences) - sequences})
}

// endBatch encodes the blocks in hand.
func (w *Writer) endBatch(endsFrame bool) {
	const headerBytes, last, compressed = 3, 1, 2 << 1
	literals, sequences := w.literals, w.sequences
	w.huffman.Reuse = huff0.ReusePolicyNone
	for i, b := range w.blocks {
		start := len(w.out)
		w.makeRoom(b.literals + sequenceBytes*b.sequences + slack)
		w.out = append(w.out, 0, 0, 0)
		w.appendLiterals(literals[:b.literals])
		w.out = w.tables.appendSequences(w.out, sequences[:b.sequences], len(sequences) == len(w.sequences))
		literals, sequences = literals[b.literals:], sequences[b.sequences:]

		header := compressed | (len(w.out)-start-headerBytes)<<3
		if endsFrame && i == len(w.blocks)-1 {
			header |= last
		}
		w.out[start], w.out[start+1], w.out[start+2] = byte(header), byte(header>>8), byte(header>>16)
	}
	w.blocks, w.literals, w.sequences = w.blocks[:0], w.literals[:0], w.sequences[:0]
}

// makeRoom is grow for the output.
func (w *Writer) makeRoom(n int) {
	if least := len(w.out) + n; least > cap(w.out) && w.NewBuffer != nil {
		w.out = append(w.NewBuffer(max(2*cap(w.out), least)), w.out...)
	}
	w.out = grow(w.out, n)
}

// grow makes room for n more bytes. It doubles, where append would leave several
// times the garbage.
func grow(text []byte, n int) []byte {
	if len(text)+n <= cap(text) {
		return text
	}
	return append(make([]byte, 0, max(2*cap(text), len(text)+n)), text...)
}
