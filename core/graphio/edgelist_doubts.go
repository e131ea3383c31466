package graphio

import (
	"bytes"
	"slices"

	"pmatch/core/remedy"
)

// doubtRow refuses or notes a row that is likely not what it seems.
func (p *edgeListParser) doubtRow(fields [][]byte) error {
	if !p.hasHeader && !p.notedArrows && p.options.Format == "" && isArc(fields[0]) {
		p.notedArrows = true
		p.notef(p.Line(), "%s is read as one name: if it is an arc, name the format glasgow with %s", show(fields[0]), remedy.Format)
	}
	spaced := p.delimiter == ' ' && !p.hasHeader
	if spaced && len(fields) > 2 && slices.Contains([]string{"-", "--", "->", "<-"}, string(fields[1])) {
		return p.patternRow()
	}
	if spaced && len(fields) > 3 && isDictionary(fields[len(fields)-1]) {
		return p.errorf("more than two names come before the attributes: quote names that hold spaces, or write the file with another delimiter")
	}
	if spaced && len(fields) == 2 && isDictionary(fields[1]) && p.raw[len(p.raw)-1] != '"' {
		return p.errorf("the row has one name and then attributes, as in a multiline adjacency list, which is not read: save the graph as an edge list")
	}
	if len(fields) == p.width || p.ragged {
		return nil
	}
	p.ragged = true
	if p.Unterminated() && len(fields) < p.width && p.reading != asMeasures {
		return p.errorf("the last row is shorter than the others and has no line end: the file looks cut")
	}
	if spaced && p.options.ThirdColumn == ThirdAuto && p.reading == asLabels {
		p.notef(p.Line(), "the rows differ in length, and a third word is read as an edge label: quote names that hold spaces, or see %v and %v",
			remedy.Delimiter, remedy.ThirdColumn)
	}
	return nil
}

// doubtName notes a name that may be a number that a spreadsheet has respelled,
// or a missing one.
func (p *edgeListParser) doubtName(line int, name []byte, amongNumbers bool) {
	if !p.notedName && !isCount(name) && (amongNumbers || bytes.HasSuffix(name, []byte(".0")) && isMeasure(name)) {
		p.notedName = true
		p.notef(line, "%s is not a whole number in plain digits, so it names a vertex of its own", show(name))
	}
}

func (p *edgeListParser) patternRow() error {
	return p.errorf("%s is not a row of an edge list: write two names and no arrow, or give a pattern with %v", show(bytes.TrimSpace(p.raw)), remedy.Patterns)
}

// doubtZeros notes a matrix in long form: a row for every pair of vertices, with a zero
// where they have no edge. Read as it is, that is a complete graph.
func (p *edgeListParser) doubtZeros(l layout) {
	isAbsent := func(row sampleRow) bool { return isZero(cell(row.fields, p.label)) }
	if !p.labelNamed || p.reading == asLabels || p.options.ThirdColumn != ThirdAuto || p.values.sinks != nil || !slices.ContainsFunc(l.rows, isAbsent) {
		return
	}
	name, line := show(l.head.fields[p.label]), l.rows[slices.IndexFunc(l.rows, isAbsent)].line
	rows, _ := p.moreRows()
	ends := pair(rows, profileOf(rows, p.source), profileOf(rows, p.target))
	sources, targets := len(ends.a.names), len(ends.b.names)
	// The diagonal may be left out, and the sample may end within the rows of one vertex.
	isComplete := min(sources, targets) > fewRows && ends.edges >= (sources-1)*(targets-1)
	if isComplete && !slices.ContainsFunc(rows, func(row sampleRow) bool { return !isCell(cell(row.fields, p.label)) }) {
		p.notef(line, "the rows list every pair of vertices, and those where %s is zero or missing are edges too: a condition on that attribute leaves them out, and %v silences this",
			name, remedy.ThirdColumn.To("ignore"))
	}
}

// doubtFlags notes ends that a header's words have led to, but that hold only zeros and ones.
func (p *edgeListParser) doubtFlags(l layout) {
	const leastRows = 20
	if !p.hasHeader || p.options.Columns != "" || len(l.rows) < leastRows || len(l.head.fields) <= fewRows {
		return
	}
	isName := func(text []byte) bool { return !among(string(text), "0 1") }
	if !slices.ContainsFunc(l.rows, func(row sampleRow) bool { return slices.ContainsFunc(l.vertexFields(row), isName) }) {
		p.notef(l.rows[0].line, "the columns %s are taken as the ends of an edge, though they start with only zeros and ones: %v chooses",
			numberColumns(p.source, p.target), remedy.Columns)
	}
}
