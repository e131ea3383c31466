package graphio

// The values of rows that are read in bulk are found and given their keys on all workers, as a cell for
// each line and sink. Only their codes are given on one goroutine, in order. A line that needs a
// closer look, has a fault or brings a new key ends the run, and is left to readRow.

import (
	"bytes"
	"runtime"
	"slices"
	"unicode/utf8"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/reading/lines"
)

// fetchLines is how many values have their slots fetched into the cache at a time.
const fetchLines = 64

// cellFinder returns the Cells of a [lines.Sink], which is nil if no values are wanted.
func (p *edgeListParser) cellFinder() func([]lines.Cell, []byte, int) []lines.Cell {
	if !p.takesValues() {
		return nil
	}
	return p.findCells
}

// cellsPerLine is at least 1, so that the cells tell how many lines were read.
func (p *edgeListParser) cellsPerLine() int { return max(len(p.values.sinks), 1) }

// findCells changes nothing of the parser, as it runs on many goroutines.
func (p *edgeListParser) findCells(cells []lines.Cell, text []byte, n int) []lines.Cell {
	width := p.cellsPerLine()
	cells = slices.Grow(cells, n*width)[:n*width]
	clear(cells)
	var usual [16][]byte
	fields := usual[:0]
	for line := range n {
		var rest []byte
		var ok bool
		fields, rest, ok = lines.SplitBare(fields[:0], text, p.delimiter)
		if !ok {
			fields, rest, ok = p.splitWhole(fields[:0], text)
		}
		own := cells[line*width:][:width]
		if ok {
			ok = p.fillCells(own, fields)
		}
		if !ok {
			return cells[:line*width]
		}
		for i, s := range p.values.sinks {
			own[i].Key = s.keyOf(own[i].Text)
		}
		text = rest
	}
	return cells
}

// splitWhole is splitRow for the first of some lines. It reports false unless that is a whole
// row, is UTF-8 and has no comment.
func (p *edgeListParser) splitWhole(fields [][]byte, text []byte) (_ [][]byte, rest []byte, ok bool) {
	line, rest, _ := bytes.Cut(text, []byte("\n"))
	fields, closed := splitRow(fields, bytes.TrimSuffix(line, []byte("\r")), p.delimiter)
	return fields, rest, closed && utf8.Valid(line) && (p.comments == marksAreText || bytes.IndexByte(line, '#') < 0)
}

// fillCells puts a row's values in its empty cells, and reports whether that is all that it needs.
func (p *edgeListParser) fillCells(cells []lines.Cell, fields [][]byte) (ok bool) {
	if p.hasHeader {
		for i, column := range p.values.columns {
			cells[i].Text = cell(fields, column)
		}
		return p.values.fits(fields)
	}
	text, usual := cell(fields, p.label), true
	wellFormed := eachEntry(text, func(key, literal []byte) bool {
		at := p.sinkOf(key)
		if at < 0 {
			usual = !p.isNewKey(key) && findAttribute(p.wanted.edge, key) < 0
			return usual
		}
		usual = cells[at].Text == nil
		cells[at].Text = pythonValue(literal)
		return usual
	})
	return usual && (wellFormed || len(text) == 0)
}

// takeCells sets the values of up to n next edges, and returns for how many it could.
func (p *edgeListParser) takeCells(n int) int {
	if !p.takesValues() {
		return n
	}
	cells, width := p.Cells(), p.cellsPerLine()
	n = min(n, len(cells)/width)
	for i, s := range p.values.sinks {
		codes := s.column.Extend(p.draft.Edges(), n)
		for first := 0; first < n; first += fetchLines {
			end := min(first+fetchLines, n)
			var fetched uint32
			for line := first; line < end; line++ {
				fetched += s.column.Fetch(adjacency.TextHash(cells[line*width+i].Key))
			}
			runtime.KeepAlive(fetched)
			for line := first; line < end; line++ {
				c := &cells[line*width+i]
				codes[line] = s.code(c.Text, c.Key, p.input, p.Line()+1+line)
			}
		}
	}
	return n
}
