package output

import (
	"slices"

	"pmatch/core"
	"pmatch/output/internal/frame"
)

const (
	// frameBytes is the size from which a frame ends, at the end of a row. The blocks that are
	// not yet coded may double it. That still fits an enlarged pipe, so that an interrupted
	// run can leave the frame whole.
	frameBytes = 256 << 10
	// spareCopies is room for the copies of a usual row. With more, a block becomes two.
	spareCopies = 32
)

// A differ is an encoder whose chunks are zstd frames. It spells each row as a copy of
// the row before, broken where a name differs. A row costs a sequence or two however
// long it is; its text is written only for the checksum, a block at a time.
type differ struct {
	*encoder   // its chunk holds the row before the block, and then the block
	*workspace // nil until the task has a row
	workspaces *workspaces
	second     *squeezer // nil unless a higher level was asked for
	out        []byte    // the frames that are whole

	block int // where the block starts in chunk
	base  int // where chunk starts in the text of the frame
	// The open copy is the one that has not yet met a changed name. It starts at from, and
	// reaches back by offset, to the row before. The offset is 0 until the frame has a row.
	from, offset int

	before    []field       // the row before
	differing []core.Column // ascending: where the next row may differ from it
	_         margin        // keeps the next worker's differ off these cache lines
}

// A field is a column of one row.
type field struct {
	candidate core.Candidate
	width     int32
}

func newDiffer(e *encoder, workspaces *workspaces, second *squeezer) *differ {
	const apart = 32 // enough that two workers' arrays share no cache line in use
	columns := len(e.prefixes)
	return &differ{
		encoder: e, workspaces: workspaces, second: second,
		before: make([]field, columns, columns+apart), differing: make([]core.Column, 0, columns+apart),
	}
}

// WorkBytes tells package sched what the differ holds beside a chunk that has rows.
func (d *differ) WorkBytes() int { return workspaceBytes(d.names) }

func (d *differ) Begin(buffer []byte) { d.out = buffer }

func (d *differ) End() []byte {
	if d.workspace != nil {
		d.endBlock()
		d.endFrame()
		d.spare = d.chunk
		d.workspaces.put(d.workspace)
		d.workspace, d.chunk = nil, nil
	}
	out := d.out
	d.out = nil // the buffer is the caller's again
	return out
}

func (d *differ) Rows(row []core.Candidate, changed []core.Column, last []core.Candidate) {
	if d.workspace == nil {
		d.workspace = d.workspaces.take(d.names)
		d.chunk = d.spare
	}
	d.update(row, changed)
	column := changed[len(changed)-1]
	d.findDiffering(row, changed)
	for len(last) > 0 {
		d.addRow(row, column, last[0])
		d.differing, last = append(d.differing[:0], column), last[1:]
		if d.echo != nil && len(last) > 0 {
			last = last[d.addShortNames(column, last):]
		}
	}
}

// findDiffering lists the column that varies, and the others that are not as in the row before.
func (d *differ) findDiffering(row []core.Candidate, changed []core.Column) {
	differing := d.differing[:1]
	differing[0] = changed[len(changed)-1]
	for _, c := range changed[:len(changed)-1] {
		if row[c] != d.before[c].candidate {
			differing = append(differing, c)
		}
	}
	if len(differing) > 2 {
		slices.Sort(differing)
	} else if len(differing) == 2 { // nearly every run
		differing[0], differing[1] = min(differing[0], differing[1]), max(differing[0], differing[1])
	}
	d.differing = differing
}

// addRow adds row, with v in one column.
func (d *differ) addRow(row []core.Candidate, column core.Column, v core.Candidate) {
	before, after := d.around(column)
	name := d.name(v)
	size := len(before) + len(name) + len(after)
	d.makeRoom(size)
	at, text := len(d.chunk), d.chunk[:cap(d.chunk)]
	d.chunk = text[:put(text, put(text, put(text, at, before), name), after)]

	first := d.offset == 0
	if first {
		d.beginFrame()
	}
	for _, c := range d.differing {
		f, start := field{row[c], d.widths[c]}, at+int(d.starts[c])
		if c == column {
			f = field{v, int32(len(name))}
		} else if c > column {
			start += len(name) - int(d.widths[column])
		}
		if !first && f != d.before[c] {
			d.replace(d.before[c], f, start)
		} else if first && d.recall != nil {
			d.spell(f.candidate, start+int(f.width), start, start+int(f.width))
		}
		d.before[c] = f
	}
	if first {
		d.from, d.offset = size, size
	}
}

// replace breaks the open copy for a name at start. What the name has in common with the
// old one, at either end, is still copied.
func (d *differ) replace(old, f field, start int) {
	text, end := d.chunk, start+int(f.width)
	from := start + commonPrefix(text[start:end], text[start-d.offset:])
	d.copies = append(d.copies, frame.Copy{Start: uint32(d.from), End: uint32(from), Offset: uint32(d.offset)})
	d.offset += int(f.width - old.width)
	d.from = end
	if d.recall != nil {
		d.from -= commonSuffix(text[from:end], text[:end-d.offset])
		d.spell(f.candidate, end, from, d.from)
	}
}

// makeRoom ends the block, and perhaps the frame, unless another row fits.
func (d *differ) makeRoom(size int) {
	if d.offset > 0 && (len(d.chunk)+size > frame.MaxText || len(d.copies) >= frame.MaxCopies-spareCopies) {
		d.endBlock()
		if d.frame.Len() >= frameBytes {
			d.endFrame()
		}
	}
	if least := len(d.chunk) + size + 2*word; least > cap(d.chunk) {
		d.chunk = append(core.NewBuffer(least+least/4), d.chunk...)
	}
}

// beginFrame starts a frame, in whose first row every name is new.
func (d *differ) beginFrame() {
	d.frame.Begin(d.out)
	d.differing = d.differing[:0]
	for c := range d.before {
		d.differing = append(d.differing, core.Column(c))
	}
	if d.recall != nil {
		*d.recall = recall{}
	} else {
		*d.echo = echo{}
	}
}

// endBlock hands the block to the frame, and keeps its last row.
func (d *differ) endBlock() {
	end := len(d.chunk)
	d.copies = append(d.copies, frame.Copy{Start: uint32(d.from), End: uint32(end), Offset: uint32(d.offset)})
	d.frame.Add(d.chunk, d.block, d.copies)
	if d.second != nil {
		d.second.add(d.chunk[d.block:])
	}
	d.base += end - d.offset
	d.chunk, d.copies = append(d.chunk[:0], d.chunk[end-d.offset:]...), d.copies[:0]
	d.block, d.from = d.offset, d.offset
}

func (d *differ) endFrame() {
	start := len(d.out)
	d.out = d.frame.End()
	if d.second != nil {
		d.out = append(d.out[:start], d.second.improve(d.out[start:])...)
	}
	d.chunk, d.block, d.base, d.offset = d.chunk[:0], 0, 0, 0
}
