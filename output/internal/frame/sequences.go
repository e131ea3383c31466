package frame

import "math/bits"

// A sequence is some literal bytes, and then a copy (RFC 8878, 3.1.1.3.2). Each of
// its three numbers is a symbol, which is entropy coded, and some extra bits.
type sequence struct {
	extra                    uint64 // at its top
	width                    uint8  // of extra
	literals, length, offset uint8
}

// The symbols of middling numbers, and the extra bits of every symbol, as the format has them.
const (
	literalSymbols = "\x10\x10\x11\x11\x12\x12\x13\x13\x14\x14\x14\x14\x15\x15\x15\x15" + // from 16
		"\x16\x16\x16\x16\x16\x16\x16\x16\x17\x17\x17\x17\x17\x17\x17\x17" +
		"\x18\x18\x18\x18\x18\x18\x18\x18\x18\x18\x18\x18\x18\x18\x18\x18"
	literalWidths = "\x01\x01\x01\x01\x02\x02\x03\x03\x04" // from symbol 16

	lengthSymbols = "\x20\x21\x22\x23\x24\x24\x25\x25\x26\x26\x26\x26\x27\x27\x27\x27" + // from 32, in twos
		"\x28\x28\x28\x28\x28\x28\x28\x28\x29\x29\x29\x29\x29\x29\x29\x29" +
		"\x2a\x2a\x2a\x2a\x2a\x2a\x2a\x2a\x2a\x2a\x2a\x2a\x2a\x2a\x2a\x2a"
	lengthWidths = "\x01\x01\x01\x01\x02\x02\x03\x03\x04\x04\x05" // from symbol 32
)

// Below these, a number of literals and a length are their own symbols, without extra bits.
const plainLiterals, plainLengths = 16, 32

// literalCode returns the symbol for a number of literals that is not plain, and how many of
// its low bits are extra.
func literalCode(n uint32) (symbol, width uint8) {
	if n < 64 {
		symbol = literalSymbols[n-plainLiterals]
		return symbol, literalWidths[symbol-plainLiterals]
	}
	width = uint8(bits.Len32(n) - 1)
	return width + 19, width
}

// leastLength is the length of a copy that the format writes as 0.
const leastLength = 3

// lengthCode is literalCode for the length of a copy, less leastLength.
func lengthCode(n uint32) (symbol, width uint8) {
	if n < 128 {
		symbol = lengthSymbols[(n-plainLengths)/2]
		return symbol, lengthWidths[symbol-plainLengths]
	}
	width = uint8(bits.Len32(n) - 1)
	return width + 36, width
}

// move is the size of a copy that is a single instruction.
const move = 16

// addSequences splits text[from:] into literals and sequences, and counts their symbols.
func (w *Writer) addSequences(text []byte, from int, copies []Copy) {
	if w.sequences == nil && len(copies) > 0 {
		w.sequences = make([]sequence, 0, batchSequences+MaxCopies)
		w.literals = grow(w.literals, batchLiterals+MaxText+move)
	}
	w.literals = grow(w.literals, len(text)-from+move)
	for len(copies) > 0 {
		c, taken := copies[0], 1
		switch {
		case c.End-c.Start < MinCopy || c.Offset > window: // it is spelled out
		case w.isPlain(text, from, c):
			taken = w.addPlain(text, from, copies)
			from = int(copies[taken-1].End)
		default:
			literals := c.Start - uint32(from)
			w.addLiterals(text[from:], int(literals))
			w.addSequence(literals, c.End-c.Start-leastLength, w.shortOffset(c.Offset, literals))
			from = int(c.End)
		}
		copies = copies[taken:]
	}
	w.literals = append(w.literals, text[from:]...)
}

// isPlain reports whether a copy that follows text[:from] needs no extra bits: it has a few
// literals, a short length and the last offset. Most do if rows are short.
func (w *Writer) isPlain(text []byte, from int, c Copy) bool {
	literals, length := c.Start-uint32(from), c.End-c.Start
	return c.Offset == w.recent[0] && 0 < literals && literals < plainLiterals &&
		MinCopy <= length && length < leastLength+plainLengths && from+move <= len(text)
}

// addPlain adds copies for as long as they are plain, and returns their number. Without this
// loop, which makes no call, a listing of short rows takes a tenth longer.
func (w *Writer) addPlain(text []byte, from int, copies []Copy) (taken int) {
	literals, at := w.literals[:cap(w.literals)], len(w.literals)
	sequences := w.sequences[len(w.sequences):][:len(copies)]
	for ; taken < len(copies) && w.isPlain(text, from, copies[taken]); taken++ {
		c := &copies[taken]
		n, length := c.Start-uint32(from), c.End-c.Start-leastLength
		*(*[move]byte)(literals[at : at+move]) = [move]byte(text[from : from+move])
		w.tables.literals.counts[n%maxSymbols]++
		w.tables.lengths.counts[length%maxSymbols]++
		sequences[taken] = sequence{literals: uint8(n), length: uint8(length)}
		at, from = at+int(n), int(c.End)
	}
	w.tables.offsets.counts[0] += uint32(taken)
	w.literals, w.sequences = w.literals[:at], w.sequences[:len(w.sequences)+taken]
	return taken
}

// addLiterals adds the first n bytes of text. There is room for them, and a move.
func (w *Writer) addLiterals(text []byte, n int) {
	at := len(w.literals)
	w.literals = w.literals[:at+n]
	if n <= move && move <= len(text) {
		*(*[move]byte)(w.literals[at : at+move]) = [move]byte(text)
	} else {
		copy(w.literals[at:], text)
	}
}

// shortOffset notes an offset, and returns it as the format writes it: 1 to 3 for a recent
// one, and otherwise 3 more than it is. The tests compile to conditional moves, which matters
// as names of mixed lengths make them hard to predict.
func (w *Writer) shortOffset(offset, literals uint32) uint32 {
	first, second, third := w.recent[0], w.recent[1], w.recent[2]
	value, nextSecond, nextThird := offset+3, first, second
	if literals == 0 { // the codes then begin at the second
		if offset == third {
			value = 2
		}
		if offset == second {
			value, nextThird = 1, third
		}
	} else {
		if offset == third {
			value = 3
		}
		if offset == second {
			value, nextThird = 2, third
		}
		if offset == first {
			value, nextSecond, nextThird = 1, second, third
		}
	}
	w.recent[0], w.recent[1], w.recent[2] = offset, nextSecond, nextThird
	return value
}

// addSequence turns the format's three numbers into symbols and extra bits, and counts the symbols.
func (w *Writer) addSequence(literals, length, offset uint32) {
	literalSymbol, lengthSymbol, offsetSymbol := uint8(literals), uint8(length), uint8(bits.Len32(offset|1)-1)
	// Shifting a number to the top leaves its low bits. The offset's are written last.
	extra, width := uint64(offset)<<1<<(^offsetSymbol%64), offsetSymbol
	if length >= plainLengths {
		symbol, more := lengthCode(length)
		lengthSymbol, extra, width = symbol, extra|uint64(length)<<(-more%64)>>(width%64), width+more
	}
	if literals >= plainLiterals {
		symbol, more := literalCode(literals)
		literalSymbol, extra, width = symbol, extra|uint64(literals)<<(-more%64)>>(width%64), width+more
	}
	w.tables.literals.counts[literalSymbol%maxSymbols]++
	w.tables.lengths.counts[lengthSymbol%maxSymbols]++
	w.tables.offsets.counts[offsetSymbol%maxSymbols]++
	w.sequences = w.sequences[:len(w.sequences)+1]
	s := &w.sequences[len(w.sequences)-1]
	s.extra, s.width, s.literals, s.length, s.offset = extra, width, literalSymbol, lengthSymbol, offsetSymbol
}

// tables are the entropy tables of a batch.
type tables struct{ literals, lengths, offsets table }

// appendSequences encodes a block's sequences. The first of a batch bring the tables.
func (t *tables) appendSequences(out []byte, sequences []sequence, first bool) []byte {
	const oneByte, newTables, sameTables = 128, 0b10_10_10_00, 0b11_11_11_00
	n := len(sequences) // at most MaxCopies, which fits two bytes
	if n >= oneByte {
		out = append(out, byte(n>>8+oneByte))
	}
	out = append(out, byte(n))
	switch {
	case n == 0:
		return out
	case first:
		out = t.lengths.build(t.offsets.build(t.literals.build(append(out, newTables))))
	default:
		out = append(out, sameTables)
	}
	return t.appendBits(out, sequences)
}

// sequenceBytes bounds the size of a sequence, and the slack that flush needs.
const sequenceBytes = 16

// appendBits goes from the last sequence to the first, as the decoder reads from the end.
func (t *tables) appendBits(out []byte, sequences []sequence) []byte {
	b := bitWriter{at: len(out)}
	out = grow(out, (len(sequences)+1)*sequenceBytes)
	out = out[:cap(out)]
	s := &sequences[len(sequences)-1]
	literals, length, offset := t.literals.start(s.literals), t.lengths.start(s.length), t.offsets.start(s.offset)
	b = b.addTop(s.extra, uint(s.width)).flush(out)
	for i := len(sequences) - 2; i >= 0; i-- {
		s := &sequences[i]
		b, offset = t.offsets.step(b, offset, s.offset)
		b, length = t.lengths.step(b, length, s.length)
		b, literals = t.literals.step(b, literals, s.literals)
		if s.width > flushBits-3*accuracy {
			b = b.flush(out)
		}
		b = b.addTop(s.extra, uint(s.width)).flush(out)
	}
	b = b.add(uint64(length%states), accuracy).add(uint64(offset%states), accuracy).add(uint64(literals%states), accuracy)
	return out[:b.add(1, 8).flush(out).at] // a 1 marks the end, and zeros fill its byte
}
