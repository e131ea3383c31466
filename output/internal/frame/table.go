package frame

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

const (
	// accuracy is the most that the format allows all three tables.
	accuracy = 8
	states   = 1 << accuracy
	// maxSymbols is a power of two above every symbol, so that a remainder spares a bounds check.
	maxSymbols = 64
)

// A table codes one kind of symbol by finite state entropy (RFC 8878, 4.1). Each
// symbol owns a share of the states, and the more it owns the fewer bits lead to one.
// The encoder's state is the decoder's plus states.
type table struct {
	counts  [maxSymbols]uint32 // since the last build
	symbols [maxSymbols]symbol
	owned   [states]uint16 // the states of each symbol in turn, ascending
}

type symbol struct {
	// widths, added to a state, has the number of bits to write in its upper half.
	widths uint32
	// origin, added to what is left of the state, is the next one's place in owned.
	origin, first uint8
}

// start returns a state that stands for a symbol.
func (t *table) start(s uint8) uint32 { return uint32(t.owned[t.symbols[s%maxSymbols].first]) }

// step returns a state that stands for a symbol, and writes the bits that lead from it to state.
func (t *table) step(b bitWriter, state uint32, s uint8) (bitWriter, uint32) {
	y := &t.symbols[s%maxSymbols]
	width := uint(state+y.widths) >> 16
	// One rotation brings the bits to write to the top, and the rest of the state to the bottom.
	turned := bits.RotateLeft64(uint64(state), -int(width))
	return b.addTop(turned, width), uint32(t.owned[uint8(turned)+y.origin])
}

// build fits the table to the counts, clears those, and appends its description.
func (t *table) build(out []byte) []byte {
	shares := t.share()
	clear(t.counts[:])

	var owners [states]uint8
	var next [maxSymbols]int // in owned
	at, first := 0, 0
	for s, share := range shares {
		if share == 0 {
			continue
		}
		for range share {
			const stride = states/2 + states/8 + 3 // the format's
			owners[at], at = uint8(s), (at+stride)%states
		}
		most := accuracy + 1 - bits.Len(uint(share))
		t.symbols[s] = symbol{uint32(most<<16 - share<<most), uint8(first - share), uint8(first)}
		next[s], first = first, first+share
	}
	for state, s := range owners {
		t.owned[next[s]] = uint16(states + state)
		next[s]++
	}
	return describe(out, shares[:])
}

// share divides the states among the symbols as their counts do, with one at least for each.
func (t *table) share() (shares [maxSymbols]int) {
	total, left := 0, states
	for _, count := range t.counts {
		total += int(count)
	}
	for s, count := range t.counts {
		if count > 0 {
			shares[s] = max((int(count)*states+total/2)/total, 1)
			left -= shares[s]
		}
	}
	largest := func() int { return slices.Index(shares[:], slices.Max(shares[:])) }
	for ; left < 0; left++ {
		shares[largest()]--
	}
	s := largest()
	shares[s] += left
	if shares[s] == states { // a table needs two symbols
		shares[s], shares[max(1-s, 0)] = states-1, 1
	}
	return shares
}

// describe appends the shares as the format has them: each in as few bits as the
// states that are left need, and runs of zeros by their length.
func describe(out []byte, shares []int) []byte {
	const leastAccuracy, longestRun = 5, 3
	b := bitWriter{at: len(out)}.add(accuracy-leastAccuracy, 4)
	out = grow(out, 2*maxSymbols+sequenceBytes)
	out = out[:cap(out)]
	for s, left := 0, states; left > 0; {
		share := shares[s]
		value, width := share+1, bits.Len(uint(left+1))
		switch short := 1<<width - 1 - (left + 1); { // so many values take a bit less
		case value < short:
			width--
		case value >= 1<<(width-1):
			value += short
		}
		b = b.add(uint64(value), uint(width))
		s, left = s+1, left-share
		if share == 0 {
			zeros := slices.IndexFunc(shares[s:], func(share int) bool { return share > 0 })
			for range zeros / longestRun {
				b = b.add(longestRun, 2)
			}
			b, s = b.add(uint64(zeros%longestRun), 2), s+zeros
		}
		b = b.flush(out)
	}
	return out[:b.add(0, 7).flush(out).at]
}

// flushBits is how many bits a bitWriter may take between flushes.
const flushBits = 56

// A bitWriter stores bits, the lowest first. It is a value, so that it can stay
// in registers.
type bitWriter struct {
	at   int    // in the output
	held uint64 // the n bits at its top count
	n    uint
}

func (b bitWriter) add(value uint64, width uint) bitWriter {
	return b.addTop(bits.RotateLeft64(value, -int(width)), width)
}

// addTop adds the top bits of value. The others must be zero, but for the lowest nine, where
// step leaves its state. Those lie below the bits that count while the writer holds at most 55,
// and a value that takes it further shifts them out.
func (b bitWriter) addTop(value uint64, width uint) bitWriter {
	return bitWriter{b.at, b.held>>(width%64) | value, b.n + width}
}

func (b bitWriter) flush(out []byte) bitWriter {
	binary.LittleEndian.PutUint64(out[b.at:b.at+8], b.held>>(-b.n%64))
	return bitWriter{b.at + int(b.n/8), b.held, b.n % 8}
}
