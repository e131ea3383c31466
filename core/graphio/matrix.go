package graphio

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/reading/lines"
	"pmatch/core/internal/reading/symtab"
)

// An adjacency matrix is a square table of numbers, perhaps under a line with its
// size, and perhaps with names above it, to its left, or both. A cell that is not
// zero is an edge from its row to its column.

// A matrixShape says where in a table the square is.
type matrixShape struct {
	size     int
	above    int      // the rows above the square
	names    [][]byte // of the columns; nil without a header
	rowNames bool
	named    bool // the rows have the names of the columns
	twoKinds bool // they have other names, and may be more or fewer: see incidence.go
}

// isZero reports whether a cell is no edge.
func isZero(text []byte) bool {
	rest := bytes.TrimLeft(text, "+-0.,")
	if len(rest) < len(text) {
		return len(rest) == 0 || rest[0] == 'e' || rest[0] == 'E'
	}
	return len(text) == 0 || text[0] > '9' && among(strings.ToLower(string(text)), "false na nan inf")
}

func isCell(text []byte) bool { return isMeasure(text) || isZero(text) || is(text, "true") }

func allCells(fields [][]byte) bool {
	return !slices.ContainsFunc(fields, func(text []byte) bool { return !isCell(text) })
}

// matrixShapes returns the ways in which some rows may be the start of a matrix,
// the likeliest first.
func matrixShapes(rows []sampleRow) []matrixShape {
	above := 0
	if first := rows[0].fields; len(rows) > 2 && len(first) <= 2 && isCount(first[0]) && bytes.Equal(first[0], first[len(first)-1]) && len(rows[1].fields) > 2 {
		above, rows = 1, rows[1:] // its size
	}
	header := rows[0].fields
	shapes := []matrixShape{
		{size: len(header) - 1, above: above + 1, names: header[1:], rowNames: true},
		{size: len(header), above: above + 1, names: header, rowNames: true},
		{size: len(header), above: above},
		{size: len(header), above: above + 1, names: header},
		{size: len(header) - 1, above: above, rowNames: true},
	}
	for i := range shapes[:2] {
		shapes[i].named = len(rows) > 1 && !slices.ContainsFunc(rows[1:], func(row sampleRow) bool {
			return !slices.ContainsFunc(shapes[i].names, func(name []byte) bool { return bytes.Equal(name, row.fields[0]) })
		})
	}
	return shapes
}

// cells returns a row without its name.
func (m matrixShape) cells(fields [][]byte) [][]byte {
	if m.rowNames {
		return fields[1:]
	}
	return fields
}

// fits reports whether rows have this shape, given how many the file has: at least
// so many if it is not whole.
func (m matrixShape) fits(rows []sampleRow, count int, whole bool) bool {
	const leastUnseen = 100 // a smaller matrix is within weighBytes
	count -= m.above
	if m.size < 1 || whole && count != m.size || !whole && (count > m.size || m.size < leastUnseen) {
		return false
	}
	body := rows[m.above:]
	if m.rowNames && !isDistinct(body, 0) || m.rowNames && m.names == nil && isCell(body[0].fields[0]) {
		return false
	}
	return !slices.ContainsFunc(body, func(row sampleRow) bool {
		cells := m.cells(row.fields)
		return len(cells) > m.size || len(cells) < m.size && !m.named || !allCells(cells) // only names show where empty cells belong
	})
}

// findMatrix returns the shape of the matrix that comes next, if one fits.
func (in *input) findMatrix(s sample) (m matrixShape, rows []sampleRow, found bool) {
	rows = in.plainRows(s)
	if m, ok := incidenceShape(rows); ok {
		return m, rows, true
	}
	if len(rows) == 0 || len(rows) > len(rows[0].fields)+2 && len(rows) > len(rows[1].fields)+2 {
		return m, nil, false
	}
	count, whole := len(rows), s.whole
	if !whole {
		var text []byte
		text, whole = in.Peek()
		count = 0
		for line := range lines.All(text) {
			if !isComment(bytes.TrimSpace(line)) {
				count++
			}
		}
	}
	for _, m := range matrixShapes(rows) {
		if m.fits(rows, count, whole) {
			return m, rows, true
		}
	}
	m = matrixShapes(rows)[0]
	m.named = true
	return m, rows, m.isBlemished(rows)
}

// isBlemished reports whether rows that do not fit this shape were meant to: most have
// the name of a column, and numbers after it. The parser then names the line at fault.
func (m matrixShape) isBlemished(rows []sampleRow) bool {
	if m.size <= fewRows || len(rows) <= m.above+fewRows || allCells(m.names) {
		return false
	}
	unused, fitting := map[string]bool{}, 0
	for _, name := range m.names {
		unused[string(name)] = true
	}
	for _, row := range rows[m.above:] {
		if unused[string(row.fields[0])] && len(row.fields) > fewRows && allCells(row.fields[1:]) {
			fitting++
		}
		delete(unused, string(row.fields[0]))
	}
	return 4*fitting >= 3*len(rows[m.above:])
}

// isMatrix reports whether a file is a matrix beyond reasonable doubt.
func (in *input) isMatrix(s sample) bool {
	m, rows, found := in.findMatrix(s)
	if !found {
		return false
	}
	edgeHeader := isEdgeHeader(rows[max(m.above-1, 0)].fields)
	switch {
	case m.twoKinds:
		return true
	case m.named && m.size > 1 && (!allCells(m.names) || len(rows[m.above-1].fields[0]) == 0):
		return true
	case edgeHeader && !m.named:
		return false
	}
	return m.size > fewRows && m.looksLikeAdjacency(rows[m.above:])
}

// mayBeMatrix reports whether all the rows of a short file could be a matrix.
func mayBeMatrix(rows []sampleRow) bool {
	return len(rows) > 2 && slices.ContainsFunc(matrixShapes(rows), func(m matrixShape) bool {
		return m.size > 2 && m.fits(rows, len(rows), true) && m.looksLikeAdjacency(rows[m.above:])
	})
}

// looksLikeAdjacency reports whether a square has many zeros, or is symmetric.
func (m matrixShape) looksLikeAdjacency(body []sampleRow) bool {
	zeros, symmetric := 0, true
	for v, row := range body {
		cells := m.cells(row.fields)
		for w := range m.size {
			if isZero(cell(cells, w)) {
				zeros++
			}
			symmetric = symmetric && (w >= len(body) || bytes.Equal(cell(cells, w), cell(m.cells(body[w].fields), v)))
		}
	}
	return symmetric || zeros >= len(body) && 10*zeros >= len(body)*m.size && (m.size > fewRows || isZero(cell(m.cells(body[1].fields), 1)))
}

// A matrixParser collects the entries first, since their symmetry decides whether
// they have a direction.
type matrixParser struct {
	*table
	matrixShape
	entries []matrixEntry
	ends    mirror
	columns map[string]uint32 // by name, where rows and columns have the same names
	texts   []string          // the name of each vertex so far
}

type matrixEntry struct{ v, w, label uint32 }

func (in *input) parseMatrix(d *adjacency.Draft) error {
	in.Widen(weighBytes)
	s := in.sample(sampleLines)
	m, rows, found := in.findMatrix(s)
	if !found {
		return in.errorAt(s.numbers[0], "expected an adjacency matrix: as many rows as columns, all of numbers, with or without names")
	}
	if err := in.checkVertices(s.numbers[0], uint64(m.size)); err != nil {
		return err
	}
	p := matrixParser{table: &table{input: in, delimiter: in.delimiterOf(s)}, matrixShape: m, columns: map[string]uint32{}}
	for w, name := range m.names {
		p.columns[string(name)], p.texts = uint32(w), append(p.texts, string(name))
	}
	switch {
	case m.above > 0:
		in.skipTo(rows[m.above-1].line)
	case s.declaredDelimiter() != 0:
		in.skipTo(s.numbers[0])
	}
	if m.twoKinds {
		return p.readTwoKinds(d)
	}
	for v := range uint32(m.size) {
		if err := p.readRow(d, v); err != nil {
			return err
		}
	}
	if fields, err := p.row(); err != nil || len(fields) > 0 {
		return cmp.Or(err, p.errorf("the matrix has more rows than its %d columns: an adjacency matrix is square", m.size))
	}
	return p.finish(d)
}

func (p *matrixParser) readRow(d *adjacency.Draft, v uint32) error {
	fields, err := p.row()
	if err != nil || len(fields) == 0 {
		return cmp.Or(err, p.errorf("the file ends after %d rows of a matrix with %d columns: it looks cut", v, p.size))
	}
	cells := p.cells(fields)
	switch {
	case len(cells) > p.size || len(cells) < p.size && !p.named || !allCells(cells):
		return p.errorf("expected a row of %d numbers, found %s", p.size, show(p.raw))
	case p.named:
		w, known := p.columns[string(fields[0])]
		if !known {
			return p.errorf("the row %s has no column, or comes twice", show(fields[0]))
		}
		delete(p.columns, string(fields[0]))
		v = w
	case p.rowNames:
		p.texts = append(p.texts[:v], string(fields[0])) // R respells the names of columns, and keeps these
	}
	p.addEntries(d, v, cells)
	return nil
}

func (p *matrixParser) addEntries(d *adjacency.Draft, v uint32, cells [][]byte) {
	for w, text := range cells {
		if !isZero(text) {
			p.entries = append(p.entries, matrixEntry{v, uint32(w), p.weightLabel(d, text)})
			p.ends.add(v, uint32(w))
		}
	}
}

func (p *matrixParser) finish(d *adjacency.Draft) error {
	direction := p.options.direction()
	if !p.ends.symmetric() && !p.ends.triangular() {
		direction = adjacency.Out
	}
	return p.addAll(d, direction)
}

// addAll gives the draft the vertices and the entries.
func (p *matrixParser) addAll(d *adjacency.Draft, direction adjacency.Direction) error {
	if p.texts == nil {
		for _, e := range p.entries {
			d.AddEdge(e.v, e.w, adjacency.KindOf(e.label, direction))
		}
		d.SetVertices(adjacency.Consecutive(0, p.size), nil)
		return nil
	}
	symbols := symtab.New(d)
	for _, name := range p.texts {
		if _, isNew := symbols.Declare([]byte(name), 0); !isNew || name == "" {
			return p.errorAt(0, "the name %s is missing or given twice", show(name))
		}
		if err := p.checkText([]byte(name)); err != nil {
			return err
		}
	}
	for _, e := range p.entries {
		d.AddEdge(e.v, e.w, adjacency.KindOf(e.label, direction)) // keys count the declarations
	}
	return symbols.Finish(p.ctx, p.options.Jobs)
}
