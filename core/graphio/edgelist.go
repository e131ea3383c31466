package graphio

import (
	"cmp"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/reading/symtab"
	"pmatch/core/remedy"
)

// A reading is what an edge list's label column has turned out to hold.
type reading uint8

const (
	undecided reading = iota // no row has had the column yet
	asLabels
	asMeasures
	asDictionaries
)

// An edgeListParser reads rows of two vertices and perhaps more columns. Rows of
// the Glasgow solver's CSV are a dialect of them: see glasgow.go.
type edgeListParser struct {
	*table
	draft   *adjacency.Draft
	symbols *symtab.Table
	limit   vertexLimit

	source, target, label int                 // columns
	directions            int                 // Gephi's column of "Directed" and "Undirected"
	direction             adjacency.Direction // where that has none
	reading               reading
	hasHeader, glasgow    bool
	labelNamed            bool      // the header names the label's column
	sizes                 *sizeLine // a first row that is held back, or nil
	konect                konectHeader
	values                tableValues // whose items are the edges
	hasDictionaries       bool        // some row of the sample ends with one

	width       int  // the fields in the first row
	ragged      bool // some row has had another number
	dropped     bool // some row's third field was passed over
	notedArrows bool
	notedName   bool
	numeric     [2]bool // most sources, most targets, in the sample are whole numbers
}

func (in *input) parseEdgeList(d *adjacency.Draft) error {
	p := edgeListParser{draft: d, symbols: symtab.NewOpen(d), target: 1, label: 2, directions: noColumn, direction: in.options.direction()}
	p.limit = vertexLimit{input: in, draft: d, symbols: p.symbols}
	if err := p.open(in); err != nil {
		return err
	}
	for {
		fields, err := p.row()
		if err != nil {
			return err
		}
		if len(fields) == 0 {
			return p.finish()
		}
		if err := cmp.Or(p.readRow(fields), p.limit.check()); err != nil {
			return err
		}
	}
}

// open decides how to read the rows, and moves to the first.
func (p *edgeListParser) open(in *input) error {
	switch in.options.ThirdColumn {
	case ThirdLabel:
		p.reading = asLabels
	case ThirdIgnore:
		p.reading = asMeasures
	default:
	}
	s := in.sample(sampleLines)
	if leadingTuples(s.lines) == 1 && in.options.Format == "" {
		return in.errorAt(s.numbers[0], "each row is one tuple, as in %s: remove the brackets, or name the format with %v", show(s.lines[0]), remedy.Format)
	}
	p.table = &table{input: in}
	p.obeyKONECT(s)

	asked, _ := parseColumns(in.options.Columns) // validated
	kind := tableKind{ends: []int{0, 1}, header: in.options.Header, option: remedy.Header, usual: endColumns}
	if asked.places != nil {
		kind.ends = asked.places
	} else if in.options.Columns != "" {
		kind.usual = asked.find
	}
	var l layout
	p.table, l = in.openTable(kind)
	p.hasHeader = l.head != nil
	if err := p.chooseDialect(l); err != nil {
		return err
	}
	p.holdSizeLine(l)
	if p.sizes != nil {
		l.rows = l.rows[1:]
	}
	if err := p.chooseColumns(l, asked); err != nil {
		return err
	}
	p.numeric = [2]bool{l.mostlyNumbers(p.source), l.mostlyNumbers(p.target)}
	l.ends = []int{p.source, p.target}
	if err := p.chooseValues(l); err != nil {
		return err
	}
	p.doubtFlags(l)
	p.doubtZeros(l)
	return nil
}

func (p *edgeListParser) finish() error {
	if p.width == 0 {
		return p.errorf("no edge follows the header: if that is one, use %v", remedy.Header.To("no"))
	}
	if p.sizes != nil {
		if err := p.settleSizeLine(); err != nil {
			return err
		}
	}
	if p.konect.kind != "bip" { // whose vertices are yet to be named
		if err := p.mentionLabelled(p.symbols); err != nil {
			return err
		}
	}
	if p.reading != asLabels {
		p.facts.edgeLabel = ""
	}
	if p.values.sinks != nil {
		if err := p.keep(p.values.sinks, &p.draft.Attributes().Edges); err != nil {
			return err
		}
	}
	if err := p.symbols.Finish(p.ctx, p.options.Jobs); err != nil {
		return err
	}
	return p.finishKONECT()
}

func parseDirection(text []byte) (adjacency.Direction, bool) {
	if is(text, "directed") {
		return adjacency.Out, true
	}
	return adjacency.Undirected, is(text, "undirected")
}

func (p *edgeListParser) readRow(fields [][]byte) error {
	p.width = cmp.Or(p.width, len(fields))
	source, target := cell(fields, p.source), cell(fields, p.target)
	if p.glasgow || len(target) == 0 && p.source == 0 && p.target == 1 {
		return p.glasgowRow(fields)
	}
	if len(source) == 0 || len(target) == 0 {
		return p.malformed("two vertices", [][]byte{p.raw})
	}
	label, err := p.labelOf(fields)
	if err = cmp.Or(err, p.checkText(source, target, label), p.doubtRow(fields)); err != nil {
		return err
	}
	p.doubtName(p.Line(), source, p.numeric[0])
	p.doubtName(p.Line(), target, p.numeric[1])
	direction := p.direction
	if text := cell(fields, p.directions); len(text) > 0 {
		var ok bool
		direction, ok = parseDirection(text)
		if !ok {
			return p.errorf(`expected the type "Directed" or "Undirected", found %s`, show(text))
		}
	}
	if p.takesValues() {
		if err := p.readValues(fields); err != nil {
			return err
		}
	}
	p.symbols.AddEdge(source, target, adjacency.KindOf(p.draft.Label(string(label)), direction), p.Line())
	p.likeRows(source, target, direction)
	return nil
}

// labelOf returns the text of a row's label. The first row that has the column
// decides how all are read.
func (p *edgeListParser) labelOf(fields [][]byte) ([]byte, error) {
	text := cell(fields, p.label)
	switch {
	case len(text) == 0:
		return nil, nil
	case p.reading != asMeasures && isDictionary(text) && !p.hasHeader:
		p.reading = asDictionaries
	case p.reading != undecided:
	case isMeasure(text) && p.labelNamed: // an attribute
		p.reading = asMeasures
	case isMeasure(text):
		p.reading = asMeasures
		p.notef(p.Line(), "%s is taken as a weight or a time, and its column is ignored: %v reads edge labels there, and %v silences this",
			show(text), remedy.ThirdColumn.To("label"), remedy.ThirdColumn.To("ignore"))
	default:
		p.reading = asLabels
		if p.hasHeader {
			p.notef(p.Line(), "%s is taken as an edge label, with the rest of its column: %v names the column, and %v reads none",
				show(text), remedy.EdgeLabel, remedy.ThirdColumn.To("ignore"))
		}
	}
	switch p.reading {
	case asLabels:
		return text, nil
	case asDictionaries:
		label, ok := dictionaryValue(text, p.labelKey())
		if !ok {
			return nil, p.errorf("expected a dictionary of attributes, found %s", show(text))
		}
		return label, nil
	default:
		p.dropped = true
		return nil, nil
	}
}

func (p *edgeListParser) labelKey() string { return cmp.Or(p.options.EdgeLabel, "label") }
