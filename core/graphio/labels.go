package graphio

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"pmatch/core/remedy"
)

// A labelFile holds the rows that Options.Labels names: "vertex,label", or a label
// alone for each vertex in turn.
type labelFile struct {
	*input
	cells []byte // each row's vertex, row name and label, end to end
	rows  []labelRow
	key   labelKey
	base  uint64 // the name of the first row's vertex, where the key is byPlace

	values tableValues // whose items are the rows
}

// A labelRow says where in cells a row's vertex, row name and label start, and it ends.
type labelRow struct{ vertex, rowName, label, end, line int }

// A labelKey says what in a row names its vertex.
type labelKey uint8

const (
	byVertex labelKey = iota
	byRowName
	byPlace
	// Only the graph can settle these:
	byVertexOrRowName
	byUnknownPlace
)

// readLabels reads the file of labels, with the wanted attributes that it has.
func readLabels(ctx context.Context, o Options, wanted wantedAttributes) (f *labelFile, err error) {
	err = o.withSideFile(ctx, o.Labels, func(in *input) error {
		f = &labelFile{input: in}
		if o.Attributes != o.Labels { // or they would be loaded twice
			in.wanted = wanted
		}
		s := in.sample(sampleLines)
		if slices.ContainsFunc(in.plainRows(s), func(row sampleRow) bool { return len(row.fields) > 1 || bytes.HasSuffix(row.text, []byte(",")) }) {
			return f.readTable()
		}
		return f.readColumn(s)
	})
	return f, err
}

func (f *labelFile) add(vertex, rowName, label []byte) error {
	start := len(f.cells)
	f.cells = append(append(append(f.cells, vertex...), rowName...), label...)
	f.rows = append(f.rows, labelRow{start, start + len(vertex), len(f.cells) - len(label), len(f.cells), f.Line()})
	return f.checkText(vertex, rowName, label)
}

// readColumn reads a file of one column, as the TU data sets have.
func (f *labelFile) readColumn(s sample) error {
	f.key = byUnknownPlace
	first := s.words[0][:1]
	isHeader := labelColumn(first, func(int) bool { return true }) == 0 || is(first[0], f.options.VertexLabel) ||
		len(s.lines) > 1 && !isMeasure(first[0]) && !slices.ContainsFunc(s.lines[1:], func(line []byte) bool { return !isMeasure(line) })
	if f.options.LabelsHeader == HeaderYes || f.options.LabelsHeader == HeaderAuto && isHeader {
		f.skipTo(s.numbers[0])
	}
	t := table{input: f.input, delimiter: ','}
	for {
		fields, err := t.row()
		if len(fields) > 1 {
			return f.malformed("one label, as on the lines above", [][]byte{t.raw})
		}
		if len(fields) == 0 {
			return err
		}
		if err := f.add(nil, nil, fields[0]); err != nil {
			return err
		}
	}
}

func (f *labelFile) readTable() error {
	t, l := f.openTable(tableKind{ends: []int{0}, header: f.options.LabelsHeader, option: remedy.LabelsHeader, usual: f.usualColumns})
	f.doubtHeader(l)
	vertex, label, err := f.columns(l)
	if err == nil {
		f.values, err = f.tableValues(l, f.wanted.vertex, newValueSink, f.onlyKey(vertex))
	}
	for err == nil {
		var fields [][]byte
		fields, err = t.row()
		if len(fields) == 0 {
			break
		}
		var rowName []byte
		if f.key == byVertexOrRowName {
			rowName = fields[0]
		}
		name := cell(fields, vertex)
		if len(name)+len(rowName) == 0 || len(t.raw) == len(name) {
			return f.malformed(`"VERTEX,LABEL"`, [][]byte{t.raw})
		}
		err = cmp.Or(f.values.check(t, fields), f.values.set(len(f.rows), fields, f.input, f.Line()), f.add(name, rowName, cell(fields, label)))
	}
	return err
}

// onlyKey returns the column of the vertices if it is surely that, and so no attribute.
func (f *labelFile) onlyKey(vertex int) int {
	if f.key == byVertexOrRowName {
		return noColumn
	}
	return vertex
}

// usualColumns finds the vertex and the label in a header, by the names that the
// options give or else by the usual words.
func (f *labelFile) usualColumns(row [][]byte) (vertex, label int, ok bool) {
	vertex, label, ok = labelColumns(row)
	if !ok {
		vertex, label = 0, 1
	}
	if name := f.options.VertexLabel; name != "" && namedColumn(row, name) != noColumn {
		label, ok = namedColumn(row, name), true
		if vertex == label {
			vertex = 0
		}
	}
	if name := f.options.VertexName; name != "" && namedColumn(row, name) != noColumn {
		vertex, ok = namedColumn(row, name), true
	}
	return vertex, label, ok
}

func (f *labelFile) columns(l layout) (vertex, label int, err error) {
	if l.head == nil {
		if i := slices.IndexFunc(l.rows, func(row sampleRow) bool { return len(row.fields) > 2 }); i >= 0 {
			f.notef(l.rows[i].line, "only the second column is read as the label: quote one that holds the delimiter")
		}
		return 0, 1, nil
	}
	header := l.head.fields
	for _, asked := range []remedy.Remedy{remedy.VertexName.To(f.options.VertexName), remedy.VertexLabel.To(f.options.VertexLabel)} {
		if asked.Value != "" && namedColumn(header, asked.Value) == noColumn {
			return 0, 0, f.errorAt(l.head.line, "%v names the column %s, but the columns are %s", asked.Option, show(asked.Value), listColumns(header))
		}
	}
	vertex, label, _ = f.usualColumns(header)
	if isIndexName(header[0]) && f.options.VertexName == "" {
		if vertex == 0 && label > 1 {
			vertex = max(slices.IndexFunc(header, func(name []byte) bool { return isThingWord(columnWord(name)) }), 0)
		}
		if vertex > 0 && vertex != label {
			f.key = byVertexOrRowName
		} else {
			vertex = 0
		}
	}
	if vertex == label {
		label = labelColumn(header, func(column int) bool { return column != vertex })
	}
	f.facts.vertexName, f.facts.vertexLabel = cmp.Or(string(header[vertex]), "1"), string(cell(header, label))
	for column, name := range header {
		if len(name) > 0 && column != f.onlyKey(vertex) {
			f.facts.vertexAttributes = append(f.facts.vertexAttributes, string(name))
		}
	}
	return vertex, label, nil
}
