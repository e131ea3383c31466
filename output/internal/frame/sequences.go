package frame

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A code turns a number into a symbol and extra bits, and symbols into bits by
// one of the format's predefined entropy tables (RFC 8878, 3.1.1.3.2).
type code struct {
	accuracy int
	bases    []uint32 // the least number of each symbol
	extras   []uint8  // and how many bits tell its numbers apart
	// steps holds, by symbol and then by the decoder's next state, the state
	// that stands for the symbol and leads there.
	steps [][64]step
	small [smallNumbers]uint8 // the symbol of each small number
	// Past those, a symbol is the bit length of the number less origin, plus shift.
	origin uint32
	shift  int
}

type step struct{ state, width, bits uint8 }

const smallNumbers = 256

type codes struct{ literals, lengths, offsets code }

func newCodes() *codes {
	repeat := func(value, n int) []int { return slices.Repeat([]int{value}, n) }
	upTo := func(from, to int) (run []int) {
		for ; from <= to; from++ {
			run = append(run, from)
		}
		return run
	}
	return &codes{
		literals: newCode(6, 0,
			slices.Concat([]int{4, 3}, repeat(2, 11), repeat(1, 3), repeat(2, 9), []int{3, 2}, repeat(1, 5), repeat(-1, 4)),
			slices.Concat(repeat(0, 16), []int{1, 1, 1, 1, 2, 2, 3, 3, 4}, upTo(6, 16))),
		lengths: newCode(6, 3,
			slices.Concat([]int{1, 4, 3}, repeat(2, 6), repeat(1, 37), repeat(-1, 7)),
			slices.Concat(repeat(0, 32), []int{1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5}, upTo(7, 16))),
		offsets: newCode(5, 1, slices.Concat(repeat(1, 6), repeat(2, 3), repeat(1, 15), repeat(-1, 5)), upTo(0, 28)),
	}
}

// newCode takes each symbol's number of states, where -1 stands for one state
// at the table's end, and its extra bits.
func newCode(accuracy int, least uint32, shares, extras []int) code {
	c := code{accuracy: accuracy, steps: make([][64]step, len(shares))}
	for symbol, extra := range extras {
		c.bases, c.extras = append(c.bases, least), append(c.extras, uint8(extra))
		for n := least; n < min(least+1<<extra, smallNumbers); n++ {
			c.small[n] = uint8(symbol)
		}
		least += 1 << extra
	}
	last := len(extras) - 1
	c.origin, c.shift = c.bases[last]-1<<extras[last], last-extras[last]-1

	size := 1 << accuracy
	symbols, end := make([]int, size), size
	for symbol, share := range shares {
		if share < 0 {
			end--
			symbols[end] = symbol
		}
	}
	at := 0
	for symbol, share := range shares {
		for range share {
			symbols[at] = symbol
			for again := true; again; again = at >= end {
				at = (at + size/2 + size/8 + 3) % size
			}
		}
	}
	seen := make([]int, len(shares))
	for state, symbol := range symbols {
		rank := max(shares[symbol], 1) + seen[symbol]
		seen[symbol]++
		width := accuracy + 1 - bits.Len(uint(rank))
		for low := range 1 << width {
			c.steps[symbol][rank<<width-size+low] = step{uint8(state), uint8(width), uint8(low)}
		}
	}
	return c
}

func (c *code) symbol(n uint32) uint8 {
	if n < smallNumbers {
		return c.small[n]
	}
	return uint8(bits.Len32(n-c.origin) + c.shift)
}

// A bitWriter appends bits, the lowest first.
type bitWriter struct {
	out  []byte
	held uint64
	n    uint8
}

// add may take 56 bits between flushes.
func (b *bitWriter) add(value uint32, width uint8) {
	b.held |= uint64(value) << (b.n % 64)
	b.n += width
}

func (b *bitWriter) flush() {
	whole := b.n / 8
	b.out = binary.LittleEndian.AppendUint64(b.out, b.held)[:len(b.out)+int(whole)]
	b.held, b.n = b.held>>(8*whole), b.n%8
}

// appendSequences encodes the block's sequences, last to first, as the decoder
// reads its bits from the end.
func (w *Writer) appendSequences() {
	const oneByte, predefined = 128, 0
	n := len(w.sequences) // at most maxBlock/minCopy, which fits two bytes
	if n >= oneByte {
		w.out = append(w.out, byte(n>>8+oneByte))
	}
	if w.out = append(w.out, byte(n)); n == 0 {
		return
	}
	for i := range w.sequences {
		// The value 1 repeats the last offset; the first new offset is 4.
		s := &w.sequences[i]
		if s.offset == w.recent && s.literals > 0 {
			s.offset = 1
		} else {
			w.recent, s.offset = s.offset, s.offset+3
		}
	}

	literals, lengths, offsets := &w.codes.literals, &w.codes.lengths, &w.codes.offsets
	b := bitWriter{out: append(w.out, predefined)}
	var literal, length, offset step
	for i, s := range slices.Backward(w.sequences) {
		l, m, o := literals.symbol(s.literals), lengths.symbol(s.length), offsets.symbol(s.offset)
		literal, length, offset = literals.steps[l][literal.state%64], lengths.steps[m][length.state%64], offsets.steps[o][offset.state%64]
		if i < n-1 {
			b.add(uint32(offset.bits), offset.width)
			b.add(uint32(length.bits), length.width)
			b.add(uint32(literal.bits), literal.width)
		}
		b.add(s.literals-literals.bases[l], literals.extras[l])
		b.flush()
		b.add(s.length-lengths.bases[m], lengths.extras[m])
		b.add(s.offset-offsets.bases[o], offsets.extras[o])
		b.flush()
	}
	b.add(uint32(length.state), uint8(lengths.accuracy))
	b.add(uint32(offset.state), uint8(offsets.accuracy))
	b.add(uint32(literal.state), uint8(literals.accuracy))
	b.add(1, 8) // marks the end, and fills its byte
	b.flush()
	w.out = b.out
}
