package lines

import (
	"encoding/binary"
	"math/bits"
)

// A Cell is a value that a [Sink] has found in a line, and a key to look it up by.
type Cell struct {
	Text []byte
	Key  uint64
}

// Cells returns those of the rows that a sink's Take has been given.
func (r *Reader) Cells() []Cell { return r.cells }

// SplitBare appends the fields of the first line of a text that a [Sink] has been given, and returns
// the lines after it. It reports false unless all fields are bare: not empty, and of the bytes from
// ( to z, which leaves out white space, quotes, # and braces. Such a line reads the same however it is read.
func SplitBare(fields [][]byte, text []byte, separator byte) (_ [][]byte, rest []byte, ok bool) {
	padded := text[:len(text)+8]
	for start, i := 0, 0; ; {
		word := binary.LittleEndian.Uint64(padded[i : i+8])
		// The lowest set bit marks the first byte that is no part of a bare field.
		marks := below(word, '(') | below(word^eachByte*uint64(separator), 1) | (word+eachByte*(0x7f-'z')|word)&(eachByte*0x80)
		i += bits.TrailingZeros64(marks) / 8
		switch {
		case marks == 0:
			continue
		case i == start:
			return fields, nil, false
		}
		fields = append(fields, text[start:i])
		if text[i] != separator {
			end := lineEnd(text, i)
			return fields, text[end:], end > 0
		}
		i++
		start = i
	}
}
