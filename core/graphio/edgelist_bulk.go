package graphio

import (
	"bytes"
	"cmp"
	"slices"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/reading/lines"
	"pmatch/core/internal/reading/symtab"
)

// likeRows reads in bulk the rows that follow one with the given vertices, for
// as long as they hold nothing unusual.
func (p *edgeListParser) likeRows(source, target []byte, direction adjacency.Direction) {
	if p.directions != noColumn || p.indent > 0 || p.tuples {
		return
	}
	shape := lines.Shape{Separator: p.delimiter, Unless: '"'} // a quoted field may span lines
	switch p.reading {
	case asMeasures:
		shape.SkipRest = true
	case asDictionaries:
		shape.SkipRest, shape.Unless = true, p.labelKey()[0]
	default:
	}
	_, sourceIsNumber := adjacency.ParseNumber(source)
	_, targetIsNumber := adjacency.ParseNumber(target)
	_, labelIsNumber := adjacency.ParseNumber(cell(p.scratch, p.label))
	plainRest := shape.SkipRest || len(p.scratch) == 2 || len(p.scratch) == 3 && p.label == 2 && labelIsNumber
	if sourceIsNumber && targetIsNumber && p.source == 0 && p.target == 1 && plainRest && p.raw[0] != '"' {
		p.numberRows(shape, direction)
		return
	}
	columns := lines.Columns{Separator: p.delimiter, Wanted: [3]int{p.source, p.target, noColumn}, SkipRest: true, Unless: shape.Unless}
	if !shape.SkipRest {
		columns.Wanted[2], columns.SkipRest = p.label, p.width > max(p.source, p.target, p.label)+1 && !p.glasgow
	}
	p.Words(columns, lines.Sink[lines.WordRow]{
		Prepare: p.symbols.FindWords,
		Cells:   p.cellFinder(),
		Take:    func(text []byte, rows []lines.WordRow) int { return p.takeWords(text, rows, direction) },
	})
}

func (p *edgeListParser) numberRows(shape lines.Shape, direction adjacency.Direction) {
	edges := edgeSink{draft: p.draft, labelled: p.reading == asLabels, direction: direction}
	sink := lines.Sink[lines.Row]{Cells: p.cellFinder(), Take: func(_ []byte, rows []lines.Row) int {
		if p.limit.isDue() {
			return 0
		}
		if want, matters := p.expectsThird(); matters || p.label != 2 && p.reading == asLabels {
			rows = whileThird(rows, want && p.label == 2)
		}
		rows = rows[:p.takeCells(len(rows))]
		return edges.takeNamed(p.symbols, rows, p.Line()+1)
	}}
	if _, _, direct := p.symbols.Direct(); !direct {
		sink.Prepare = p.symbols.FindNumbers
	}
	p.PlainInto(shape, sink)
}

// expectsThird says whether rows should have the label's field, if one that differs
// would change the reading or deserve a note.
func (p *edgeListParser) expectsThird() (want, matters bool) {
	return p.reading == asLabels && p.width > p.label, p.reading == undecided || p.reading == asLabels && !p.ragged
}

func (p *edgeListParser) takeWords(text []byte, rows []lines.WordRow, direction adjacency.Direction) int {
	if p.limit.isDue() {
		return 0
	}
	if want, matters := p.expectsThird(); matters {
		if i := slices.IndexFunc(rows, func(row lines.WordRow) bool { return (row.Fields[2].End > 0) != want }); i >= 0 {
			rows = rows[:i]
		}
	}
	rows = rows[:p.takeCells(len(rows))]
	rows = rows[:p.symbols.KeyWords(text, rows)]
	if !p.notedName && p.numeric == [2]bool{true, true} && p.symbols.HasTexts() {
		for i, row := range rows {
			p.doubtName(p.Line()+1+i, row.Fields[0].In(text), true)
			p.doubtName(p.Line()+1+i, row.Fields[1].In(text), true)
		}
	}
	for start, end := 0, 0; start < len(rows); start = end {
		label := rows[start].Fields[2].In(text)
		for end < len(rows) && (rows[end].Fields[2] == rows[start].Fields[2] || bytes.Equal(rows[end].Fields[2].In(text), label)) {
			end++
		}
		pairs := p.draft.Extend(end-start, adjacency.KindOf(p.draft.Label(string(label)), direction))
		for i := range pairs {
			pairs[i] = adjacency.Pair{V: rows[start+i].Keys[0], W: rows[start+i].Keys[1]}
		}
	}
	return len(rows)
}

// A vertexLimit holds the vertices of a file against Options.MaxVertices while its
// edges are read. Counting them can take a pass over the edges, so it waits until
// there may be too many, and then until the edges have doubled.
type vertexLimit struct {
	*input
	draft   *adjacency.Draft
	symbols *symtab.Table
	counted int // the edges at the last count
}

func (v *vertexLimit) isDue() bool {
	edges := v.draft.Edges()
	return v.symbols.Len() > v.options.MaxVertices || edges > v.options.MaxVertices/2 && edges >= 2*v.counted
}

func (v *vertexLimit) check() error {
	if !v.isDue() {
		return nil
	}
	v.counted = v.draft.Edges()
	n, err := v.symbols.Count(v.ctx, v.options.Jobs)
	return cmp.Or(err, v.checkVertices(v.Line(), uint64(n)))
}
