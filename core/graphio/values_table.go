package graphio

import (
	"bytes"
	"slices"

	"pmatch/core/internal/base/condition"
)

// tableValues takes the wanted attributes from the rows of a table with a header.
type tableValues struct {
	sinks   []*valueSink
	columns []int // beside sinks
	width   int   // of the header
	// ambiguous tells that white space delimits, and a short row may lack any of several cells.
	ambiguous bool
}

// tableValues finds the wanted attributes in a layout's header, but for some columns.
func (in *input) tableValues(l layout, wanted []condition.Attribute, newSink sinkMaker, except ...int) (v tableValues, err error) {
	if l.head == nil || wanted == nil {
		return v, nil
	}
	v.width = len(l.head.fields)
	v.ambiguous = l.delimiter == ' ' && v.width > len(l.ends)+1
	var names []string
	for _, name := range l.head.fields {
		names = append(names, string(name))
	}
	for column, name := range names {
		at := findAmong(wanted, name, names)
		if at < 0 || len(name) == 0 || slices.Contains(except, column) {
			continue
		}
		if slices.ContainsFunc(v.sinks, func(s *valueSink) bool { return s.Name == wanted[at].Name }) {
			return v, in.errorAt(l.head.line, "two columns are named %s: rename one", show(name))
		}
		v.sinks, v.columns = append(v.sinks, newSink(wanted[at])), append(v.columns, column)
	}
	return v, nil
}

// fits reports whether a row's fields can be told to stand under their names.
func (v *tableValues) fits(fields [][]byte) bool {
	return len(fields) == v.width || len(fields) < v.width && !v.ambiguous
}

// check refuses the last row of a table if its values may be in the wrong columns, or cut off.
func (v *tableValues) check(t *table, fields [][]byte) error {
	switch {
	case v.sinks == nil:
	case len(fields) > v.width:
		return t.errorf("the row has %d fields, but the header has %d: quote a field that holds the delimiter", len(fields), v.width)
	case len(fields) < v.width && t.cut:
		return t.errorf("the row ends in a comment before its last column: if the # is part of a value, put that in quotes")
	case !v.fits(fields):
		return t.errorf(`the row has %d fields, but the header has %d: where spaces delimit, write "" for a missing value`, len(fields), v.width)
	case len(fields) < v.width && t.Unterminated() && bytes.Count(t.raw, []byte{t.delimiter}) < v.width-1:
		return t.errorf("the last row is shorter than the header and has no line end: the file looks cut")
	}
	return nil
}

// set gives an item the values in a row.
func (v *tableValues) set(item int, fields [][]byte, in *input, line int) error {
	for i, s := range v.sinks {
		if err := s.set(item, cell(fields, v.columns[i]), in, line); err != nil {
			return err
		}
	}
	return nil
}
