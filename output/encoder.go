package output

import (
	"slices"

	"pmatch/core"
)

const (
	// word is the size of a copy that is a single move. Names and short pieces
	// of rows are copied as whole words, past their ends: every buffer here has
	// that much room behind its contents, and what lands there is overwritten.
	word = 16
	// fewRowsBytes is room for the rows of a task that mostly searches, and chunkBytes
	// for those of one that mostly prints.
	fewRowsBytes, chunkBytes = 128 << 10, 1 << 20
	// maxPatches is how many columns may change before writing the row anew is
	// cheaper than patching it.
	maxPatches = 12
)

// A margin is two cache lines, which processors fetch together.
type margin [128]byte

// put copies src to dst[at:] and returns where it ends. Both must have a word
// of capacity to spare.
func put(dst []byte, at int, src []byte) int {
	if len(src) <= word {
		*(*[word]byte)(dst[at : at+word]) = [word]byte(src[:word])
		return at + len(src)
	}
	return at + copy(dst[at:], src)
}

// An encoder keeps the text of the current row. Rows in a run differ in one
// column and runs in a few, so it patches those and copies the rest.
type encoder struct {
	names    *names
	prefixes [][]byte
	suffix   []byte
	fixed    int // the length of a row without its names

	text    []byte
	starts  []int32 // of each column's name in text
	widths  []int32
	chunk   []byte
	fetched []byte // scratch: a name that is left in the graph
	_       margin // keeps the next worker's encoder off these cache lines
}

func newEncoder(l layout, n *names) *encoder {
	spare := func(text string) []byte { return slices.Grow([]byte(text), word) }
	const apart = 128 // enough that two workers' arrays share no cache line in use
	columns := len(l.prefixes)
	e := &encoder{
		names: n, suffix: spare(l.suffix), fixed: len(l.suffix),
		starts: make([]int32, columns, columns+apart), widths: make([]int32, columns, columns+apart),
		text: make([]byte, 0, 4*apart), fetched: make([]byte, 0, apart),
	}
	for _, prefix := range l.prefixes {
		e.prefixes, e.fixed = append(e.prefixes, spare(prefix)), e.fixed+len(prefix)
	}
	return e
}

func (e *encoder) Begin(buffer []byte) { e.chunk = buffer }

func (e *encoder) End() []byte {
	chunk := e.chunk
	e.chunk = nil // the buffer is the caller's again
	return chunk
}

func (e *encoder) Rows(row []core.Candidate, changed []core.Column, last []core.Candidate) {
	e.update(row, changed)
	before, after := e.around(changed[len(changed)-1])
	gap := len(before) + len(after)
	if e.names.longest > word {
		for _, v := range last {
			name := e.name(v)
			at, chunk := e.room(gap + len(name))
			e.chunk = chunk[:put(chunk, put(chunk, put(chunk, at, before), name), after)]
		}
		return
	}
	at, chunk := e.room(len(last) * (gap + word))
	for _, v := range last {
		at = put(chunk, put(chunk, put(chunk, at, before), e.names.kept(v)), after)
	}
	e.chunk = chunk[:at]
}

// room returns the chunk with room for so many more bytes, and where they go.
func (e *encoder) room(size int) (at int, chunk []byte) {
	if least := len(e.chunk) + size + word; least > cap(e.chunk) {
		e.grow(least)
	}
	return len(e.chunk), e.chunk[:cap(e.chunk)]
}

// grow takes a larger buffer in few steps, as each leaves garbage.
func (e *encoder) grow(least int) {
	size := fewRowsBytes
	if wanted := least + least/8; wanted > size {
		size = (wanted + chunkBytes - 1) / chunkBytes * chunkBytes
	}
	e.chunk = append(core.NewBuffer(size), e.chunk...)
}

// name returns a candidate's quoted name, which is valid until the next call.
func (e *encoder) name(v core.Candidate) []byte {
	if name := e.names.kept(v); len(name) > 0 {
		return name
	}
	e.fetched = e.names.fetch(e.fetched[:0], v)
	return e.fetched
}

// update brings the text up to date, but for the column that varies.
func (e *encoder) update(row []core.Candidate, changed []core.Column) {
	if len(changed) > maxPatches || len(changed) == len(row) {
		e.render(row)
		return
	}
	for _, column := range changed[:len(changed)-1] {
		e.patch(column, e.name(row[column]))
	}
}

// around returns the text on each side of a column's name.
func (e *encoder) around(column core.Column) (before, after []byte) {
	return e.text[:e.starts[column]], e.text[e.starts[column]+e.widths[column]:]
}

// render writes the whole row.
func (e *encoder) render(row []core.Candidate) {
	size := e.fixed
	for column, v := range row {
		e.widths[column] = int32(len(e.name(v)))
		size += int(e.widths[column])
	}
	text, at := slices.Grow(e.text[:0], size+word)[:size], 0
	for column, v := range row {
		at = put(text, at, e.prefixes[column])
		e.starts[column] = int32(at)
		at = put(text, at, e.name(v))
	}
	put(text, at, e.suffix)
	e.text = text
}

// patch replaces the name in one column.
func (e *encoder) patch(column core.Column, name []byte) {
	start, width := int(e.starts[column]), int(e.widths[column])
	if shift := len(name) - width; shift != 0 {
		size := len(e.text)
		e.text = slices.Grow(e.text, max(shift, 0)+word)[:size+shift]
		copy(e.text[start+len(name):], e.text[start+width:size])
		e.widths[column] = int32(len(name))
		later := e.starts[column+1:]
		for i := range later {
			later[i] += int32(shift)
		}
	}
	copy(e.text[start:], name)
}
