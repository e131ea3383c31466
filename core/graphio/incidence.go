package graphio

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"pmatch/core/internal/base/adjacency"
)

// An incidence matrix holds a two-mode network: its rows name vertices of one kind, such as
// people, and its columns those of another, such as clubs. Only the names tell it from an
// adjacency matrix that is cut, so one without them is refused.

// incidenceShape returns the shape of a table of names and cells, and whether its rows
// show that it is an incidence matrix.
func incidenceShape(rows []sampleRow) (m matrixShape, ok bool) {
	if len(rows) <= fewRows+1 || isEdgeHeader(rows[0].fields) {
		return m, false
	}
	header, body := rows[0].fields, rows[1:]
	m = matrixShape{above: 1, names: header[1:], rowNames: true, twoKinds: true}
	if len(header[0]) > 0 && slices.ContainsFunc(body, func(row sampleRow) bool { return len(row.fields) > len(header) }) {
		m.names = header // R leaves out the corner
	}
	m.size = len(m.names)
	if m.size <= fewRows || len(header[0]) > 0 && allCells(m.names) || !isDistinct(body, 0) || !m.hasTwoKinds(body) {
		return m, false
	}
	edges, weighted := 0, false
	for _, row := range body {
		cells := row.fields[1:]
		if len(cells) > m.size || !allCells(cells) {
			return m, false
		}
		for _, text := range cells {
			if !isZero(text) {
				edges, weighted = edges+1, weighted || !among(string(text), "1 1.0") && !is(text, "true")
			}
		}
	}
	// Numbers after a number may be an edge and its attributes.
	return m, edges > 0 && (!weighted || 2*edges <= len(body)*m.size && !isCell(body[0].fields[0]))
}

// hasTwoKinds reports whether no row has the name of a column. Nor may the columns be the
// rows in another spelling, as R's "X1" and "V1" are of "1".
func (m matrixShape) hasTwoKinds(body []sampleRow) bool {
	if !m.rowNames || m.names == nil {
		return false
	}
	columns, respelled := map[string]bool{}, true
	for _, name := range m.names {
		columns[string(name)] = true
	}
	for v, row := range body {
		if columns[string(row.fields[0])] {
			return false
		}
		respelled = respelled && (v >= m.size || strings.HasSuffix(columnWord(m.names[v]), columnWord(row.fields[0])))
	}
	return !respelled
}

// isIncidenceTable reports whether rows are a wide block of zeros and ones, with or
// without a column of names or remarks on either side.
func isIncidenceTable(rows []sampleRow) bool {
	return len(rows) > fewRows+1 && !slices.ContainsFunc(rows[1:], func(row sampleRow) bool {
		if len(row.fields) <= fewRows {
			return true
		}
		block := row.fields[1:]
		if len(block) > 2*fewRows {
			block = block[:len(block)-1]
		}
		return slices.ContainsFunc(block, func(text []byte) bool { return !among(string(text), "0 1 0.0 1.0") })
	})
}

// readTwoKinds reads rows whose names are not those of the columns. If they turn out to be
// as many as the columns, they are taken for the same vertices after all.
func (p *matrixParser) readTwoKinds(d *adjacency.Draft) error {
	headerLine := p.Line()
	for {
		fields, err := p.row()
		if err != nil {
			return err
		}
		if len(fields) == 0 {
			break
		}
		cells := p.cells(fields)
		isCut := len(cells) < p.size && p.Unterminated() && bytes.Count(p.raw, []byte{p.delimiter}) < p.size
		if len(cells) > p.size || !allCells(cells) || isCut {
			return p.errorf("expected a row of %d numbers, found %s", p.size, show(p.raw))
		}
		p.addEntries(d, uint32(len(p.texts)), cells)
		p.texts = append(p.texts, string(fields[0]))
		if err := cmp.Or(p.checkText(fields[0]), p.checkVertices(p.Line(), uint64(len(p.texts)-p.size))); err != nil {
			return err
		}
	}
	if len(p.texts) != 2*p.size {
		return p.addAll(d, p.options.direction())
	}
	p.notef(headerLine, "the rows and the columns have different names, but are as many, so they are taken as the same vertices in order: save a two-mode network as an edge list")
	p.texts, p.ends = p.texts[p.size:], mirror{}
	for i := range p.entries {
		e := &p.entries[i]
		e.v -= uint32(p.size)
		p.ends.add(e.v, e.w)
	}
	return p.finish(d)
}
