package lines

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"unicode/utf8"

	"pmatch/core/internal/reading/decode"
)

// A WordRow holds the fields of a simple line that a [Columns] asks for.
type WordRow struct {
	Fields [3]Span
	// Keys is for a sink's Prepare to fill in.
	Keys [2]uint32
}

// A Span is a place in the text that a row came from. The zero Span is empty.
type Span struct{ Start, End uint32 }

// In returns the span's text.
func (s Span) In(text []byte) []byte { return text[s.Start:s.End] }

// Columns says which lines are simple: words with one separator between each. A
// word is printable, has no space at either end, holds none of " > #, and starts
// with a letter, a digit or an underscore. It may stand in double quotes, and
// then hold the separator. So it reads the same however it is read.
type Columns struct {
	Separator byte // a space stands for a tab too
	// Wanted holds the columns of a row's fields, from 0. A line must have the
	// first two. The third may be -1, for none.
	Wanted [3]int
	// SkipRest passes over whatever follows the last wanted column, unless it
	// holds the byte Unless. Without it a line must end there.
	SkipRest bool
	Unless   byte
}

// Words is [Reader.PlainInto] for simple lines.
func (r *Reader) Words(c Columns, sink Sink[WordRow]) {
	r.words.Sink, r.words.scan = sink, c.scan
	r.words.read(r)
}

func (c Columns) scan(text []byte, rows []WordRow) (n, used int) {
	end := min(len(text), math.MaxInt32/2)
	text = text[:len(text)+8]
	needed, last := max(c.Wanted[0], c.Wanted[1]), max(c.Wanted[0], c.Wanted[1], c.Wanted[2])
	other := c.Separator
	if other == ' ' {
		other = '\t'
	}
	for ; n < len(rows) && used < end; n++ {
		i, row := used, &rows[n]
		row.Fields[2] = Span{}
		for column := 0; ; column++ {
			var word Span
			word, i = wordAt(text, i, c.Separator)
			switch column {
			case c.Wanted[0]:
				row.Fields[0] = word
			case c.Wanted[1]:
				row.Fields[1] = word
			case c.Wanted[2]:
				row.Fields[2] = word
			}
			separated := text[i] == c.Separator || text[i] == other
			if i == 0 || !separated && column < needed {
				return n, used
			}
			if separated && column == last && c.SkipRest {
				_, i = skipRest(text, i+1, c.Unless)
			}
			if !separated || column == last {
				break
			}
			i++
		}
		i = lineEnd(text, i)
		if i == 0 || i > math.MaxInt32 {
			break
		}
		used = i
	}
	return n, used
}

// wordAt returns the word at text[i] and where it ends, or 0 for that if there is none.
func wordAt(text []byte, i int, separator byte) (word Span, end int) {
	quoted, stop := text[i] == '"', separator
	if quoted {
		i, stop = i+1, '"'
	}
	start := i
	if first := text[i]; (first|0x20)-'a' >= 26 && first-'0' > 9 && first != '_' && first < utf8.RuneSelf {
		return Span{}, 0
	}
	var high uint64 // has a top bit set if the word may be more than ASCII
	for {
		chunk := binary.LittleEndian.Uint64(text[i : i+8])
		high |= chunk
		// The lowest set bit marks the first byte that is a control character or a mark.
		marks := below(chunk, ' ') | below(chunk^eachByte*uint64(stop), 1) | below(chunk^eachByte*'"', 2) | below(chunk^eachByte*'>', 1)
		i += bits.TrailingZeros64(marks) / 8
		if marks != 0 {
			break
		}
	}
	switch {
	case i == start, text[i-1] == ' ', quoted && text[i] != '"':
		return Span{}, 0
	case high&(eachByte*0x80) != 0 && !isTrimmedText(text[start:i]):
		return Span{}, 0
	case quoted:
		return Span{uint32(start), uint32(i)}, i + 1
	}
	return Span{uint32(start), uint32(i)}, i
}

// below sets the top bit of the first byte of a word that is less than n, and
// perhaps of later ones.
func below(word, n uint64) uint64 { return (word - eachByte*n) &^ word & (eachByte * 0x80) }

func isTrimmedText(word []byte) bool {
	return utf8.Valid(word) && len(bytes.TrimSpace(word)) == len(word) && !bytes.HasPrefix(word, []byte(decode.ByteOrderMark))
}
