package graphio

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"pmatch/core/internal/base/abort"
	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/memory"
	"pmatch/core/remedy"
)

// An attributeFile is the table that Options.Attributes names: a header, and a row for each
// vertex. It is read after the graph, whose names tell which column holds the vertices.
// It adds no vertex and no label, so it changes nothing that is counted without conditions.
type attributeFile struct {
	*table
	graph  *input
	draft  *adjacency.Draft
	key    int // the column of the vertices
	values tableValues
}

// readAttributes gives the vertices of a parsed draft the wanted attributes in that file.
func (in *input) readAttributes(d *adjacency.Draft) error {
	return in.options.withSideFile(in.ctx, in.options.Attributes, func(side *input) error {
		f := attributeFile{graph: in, draft: d}
		var l layout
		f.table, l = side.openTable(tableKind{ends: []int{0}, header: HeaderYes, keepsCells: true, usual: f.usualColumns})
		if err := f.chooseColumns(l); err != nil {
			return err
		}
		if err := f.readRows(); err != nil {
			return err
		}
		if f.values.sinks == nil {
			return f.doubt
		}
		err := f.keep(f.values.sinks, &d.Attributes().Vertices)
		return cmp.Or(err, f.doubt)
	})
}

// readAttributesWhilePacking packs the edges meanwhile, which neither needs of the other.
func (in *input) readAttributesWhilePacking(d *adjacency.Draft) (err error) {
	in.weighEdges(d)
	if !in.wanted.none() {
		d.Attributes() // made here, as both use it
	}
	var packing sync.WaitGroup
	var unpacked error
	packing.Go(func() {
		defer abort.Catch(&unpacked)
		_, unpacked = d.Pack(in.ctx, in.options.Jobs)
	})
	defer func() { // also if the reading aborts
		packing.Wait()
		if unpacked != nil {
			err = fileError(in.ctx, in.name, 0, unpacked)
		}
	}()
	return in.readAttributes(d)
}

// usualColumns tells a header by a wanted attribute, or by a usual word for a vertex.
func (f *attributeFile) usualColumns(row [][]byte) (_, _ int, ok bool) {
	return 0, len(row), slices.ContainsFunc(row, func(name []byte) bool {
		return findAmong(f.graph.wanted.vertex, string(name), nil) >= 0 || len(row) > 1 && isThingWord(columnWord(name))
	})
}

func (f *attributeFile) chooseColumns(l layout) (err error) {
	switch {
	case l.head == nil || len(l.rows) == 0:
		return f.errorAt(1, "expected a header that names the columns, and then a row for each vertex")
	case lacksFirstName(*l.head, l.rows):
		l.nameRowNames()
	}
	header := l.head.fields
	f.key = noColumn
	if asked := f.options.VertexName; asked != "" {
		f.key = namedColumn(header, asked)
		if f.key == noColumn && f.graph.facts.vertexName == "" && f.graph.labels == nil && asked != idAttribute {
			return f.errorAt(l.head.line, "%v names the column %s, but the columns are %s", remedy.VertexName, show(asked), listColumns(header))
		}
	}
	if f.key == noColumn {
		f.weighKey(l)
	}
	if _, isVertex := f.draft.Names().Lookup(string(cell(header, f.key))); isVertex {
		return f.errorAt(l.head.line, "the first row must name the columns, but %s is a vertex of %s", show(header[f.key]), f.graph.name)
	}
	facts := &f.graph.facts
	facts.attributeKey = cmp.Or(string(cell(header, f.key)), strconv.Itoa(f.key+1))
	for column, name := range header {
		if len(name) > 0 && column != f.key && !slices.Contains(facts.vertexAttributes, string(name)) {
			facts.vertexAttributes = append(slices.Clip(facts.vertexAttributes), string(name))
		}
	}
	f.values, err = f.tableValues(l, f.graph.wanted.vertex, newValueSink, f.key)
	return err
}

// A keyClaim is what a column's name and place say for it as that of the vertices.
type keyClaim uint8

const (
	noClaim    keyClaim = iota
	indexClaim          // the first, which has no name of its own
	firstClaim
	nameClaim // named by a usual word for a vertex
)

func claimOf(header [][]byte, column int) keyClaim {
	switch {
	case isThingWord(columnWord(header[column])):
		return nameClaim
	case column > 0:
		return noClaim
	case isIndexName(header[0]):
		return indexClaim
	}
	return firstClaim
}

// hits returns how many distinct vertices each column of some rows names.
func (f *attributeFile) hits(columns int, rows []sampleRow) []int {
	hits := make([]int, min(columns, maxEndColumn))
	for column := range hits {
		named := map[uint32]bool{}
		for _, row := range rows {
			if v, ok := f.draft.Names().Lookup(string(cell(row.fields, column))); ok {
				named[v] = true
			}
		}
		hits[column] = len(named)
	}
	return hits
}

// isClear reports whether one column names a vertex in nearly each of so many rows, and no other
// in half as many. A table often has a few vertices that no edge has.
func isClear(hits []int, rows int) bool {
	const rowsPerStray = 10
	sorted := slices.Sorted(slices.Values(hits))
	most := sorted[len(sorted)-1]
	return most >= rows-rows/rowsPerStray && (len(sorted) == 1 || 2*sorted[len(sorted)-2] < most)
}

// weighKey takes the column with the best claim among those that name many vertices. The
// first rows settle it if they are clear.
func (f *attributeFile) weighKey(l layout) {
	header := l.head.fields
	hits := f.hits(len(header), l.rows)
	if !isClear(hits, len(l.rows)) {
		rows, _ := f.moreRows()
		hits = f.hits(len(header), rows)
	}
	most := slices.Max(hits)
	for column, n := range hits {
		if 2*n >= most && (f.key == noColumn || claimOf(header, column) > claimOf(header, f.key)) {
			f.key = column
		}
	}
	name := func(column int) string { return show(cmp.Or(string(header[column]), strconv.Itoa(column+1))) }
	for column, n := range hits {
		isRival := claimOf(header, f.key) < firstClaim || claimOf(header, column) >= firstClaim
		if column != f.key && n > 0 && n >= hits[f.key] && isRival {
			f.notef(l.head.line, "the column %s is taken to name the vertices, though %s fits as well: %v chooses", name(f.key), name(column), remedy.VertexName)
			return
		}
	}
}

// readRows notes the rows and the vertices that have not found each other, which is how a
// difference in spelling shows.
func (f *attributeFile) readRows() error {
	listed := memory.Make[bool](len(f.draft.Labels()))
	var stray foundValue
	rows, strays := 0, 0
	for {
		fields, err := f.row()
		if err = cmp.Or(err, f.checkText(cell(fields, f.key))); err != nil {
			return err
		}
		if len(fields) == 0 {
			break
		}
		if err := f.values.check(f.table, fields); err != nil {
			return err
		}
		rows++
		name := cell(fields, f.key)
		v, ok := f.draft.Names().Lookup(string(name))
		if !ok {
			stray, strays = cmp.Or(stray, foundValue{string(name), f.input, f.Line()}), strays+1
			continue
		}
		for i, s := range f.values.sinks {
			if err := s.setOnce(int(v), listed[v], name, cell(fields, f.values.columns[i]), f.input, f.Line()); err != nil {
				return err
			}
		}
		listed[v] = true
	}
	switch file := f.graph.name; {
	case strays == rows && len(listed) > 0:
		return f.errorAt(stray.line, "no row names a vertex of %s, starting with %s: the files do not belong together, or %v must name the column",
			file, show(stray.text), remedy.VertexName)
	case !slices.Contains(listed, false): // a table of more vertices than the graph has is usual
	case strays > 0:
		f.notef(stray.line, "%s has no vertex %s (%s in all), and no row has its vertex %s, whose values are missing",
			file, show(stray.text), counted(strays, "such row", "such rows"), show(f.draft.Names().Name(uint32(slices.Index(listed, false)))))
	default:
		f.notef(0, "no row has the vertex %s of %s; the values of a vertex without a row are missing",
			show(f.draft.Names().Name(uint32(slices.Index(listed, false)))), file)
	}
	return nil
}
