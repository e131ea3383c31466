package graphio

import (
	"cmp"
	"strconv"

	"pmatch/core/remedy"
)

// chooseColumns finds the columns of the ends, of the label and of the direction.
// The options come first, then a header's words, then the evidence of the rows.
func (p *edgeListParser) chooseColumns(l layout, asked columnsOption) error {
	if p.hasHeader && lacksFirstName(*l.head, l.rows) && p.hasRowNames(l) {
		l.nameRowNames()
	}
	var header [][]byte
	if p.hasHeader {
		header = l.head.fields
	}
	source, target, named := l.usual(header)
	switch {
	case asked.places != nil:
		p.source, p.target = asked.places[0], asked.places[1]
		if len(l.rows) > 0 && len(l.rows[0].fields) <= max(p.source, p.target) {
			return p.errorAt(l.rows[0].line, "%v names column %d, but the row has %d", remedy.Columns, max(p.source, p.target)+1, len(l.rows[0].fields))
		}
	case named:
		p.source, p.target = source, target
	case p.options.Columns != "":
		if !p.hasHeader && len(l.rows) > 0 {
			header = l.rows[0].fields
		}
		return p.errorAt(max(p.Line(), 1), "%v names the columns %s, but the first row has %s", remedy.Columns, show(p.options.Columns), listColumns(header))
	case len(l.rows) > 0 && len(l.rows[0].fields) > 2 && !p.glasgow && p.konect.kind == "":
		p.weighColumns(header)
	}
	if !named {
		l.ends = []int{p.source, p.target}
	}
	p.doubtHeader(l)
	err := p.chooseLabel(l, named && p.options.Columns == "")
	p.describeColumns(header)
	return err
}

// hasRowNames reports whether the first column, which a short header does not name,
// holds R's row names. Otherwise the last one lacks its name.
func (p *edgeListParser) hasRowNames(l layout) bool {
	if len(l.rows[0].fields) < 3 {
		return false
	}
	rows, _ := p.moreRows()
	first, second, third := profileOf(rows, 0), profileOf(rows, 1), profileOf(rows, 2)
	alike := second.whole == third.whole && second.measure == third.measure
	counted := first.running && first.names["1"] && !first.names["0"] && !second.running && alike
	if counted && second.whole && len(rows) < fewRows {
		p.tossUpf(l.head.line, "the header is one name short, and the first two columns are read: if the first holds row names, use %v", remedy.Columns.To("2,3"))
		return false
	}
	if !counted && weighEnds(rows, 0).source == 0 {
		return false
	}
	p.notef(l.head.line, "the header is one name short, so the first column is taken as row names: %v reads the first two", remedy.Columns.To("1,2"))
	return true
}

// weighColumns chooses the ends from the rows themselves.
func (p *edgeListParser) weighColumns(header [][]byte) {
	rows, _ := p.moreRows()
	if len(rows) == 0 {
		return
	}
	line, from := rows[0].line, 0
	for from+2 < len(header) && isIndexName(header[from]) && !isMeasureName(header[from+2]) && isDistinct(rows, from) {
		from++
	}
	passed := "the first holds row names"
	for from+2 < len(header) && isSliceName(header[from]) && !isMeasureName(header[from+2]) && startsWithEnds(rows, from+1) {
		from, passed = from+1, "a time or a layer comes before them"
	}
	if p.delimiter == ' ' && !p.hasHeader && p.options.Delimiter == "" && splitsNames(rows) {
		p.tossUpf(line, "the rows are split at spaces, but their names seem to hold spaces, as in %s: quote such names, or write the file with another delimiter", show(rows[0].text))
		return
	}
	v := weighEnds(rows, from)
	if v.why == "" && from > 0 {
		v.why = passed
	}
	p.source, p.target = v.source, v.target
	switch {
	case v.why != "":
		p.notef(line, "the columns %s are taken as the ends of an edge, since %s: %v reads the first two", numberColumns(v.source, v.target), v.why, remedy.Columns.To("1,2"))
	case v.doubt != "":
		p.tossUpf(line, "the first two columns are taken as the ends of an edge, though %s: %v chooses", v.doubt, remedy.Columns)
	}
}

// chooseLabel finds the column of labels, once those of the ends are known.
func (p *edgeListParser) chooseLabel(l layout, usualHeader bool) error {
	var header, first [][]byte
	if p.hasHeader {
		header = l.head.fields
	}
	if len(l.rows) > 0 {
		first = l.rows[0].fields
	}
	free := func(column int) bool { return column != p.source && column != p.target && column != p.directions }
	if column := namedColumn(header, "type"); free(column) {
		if _, ok := parseDirection(cell(first, column)); ok {
			p.directions = column
		}
	}
	for p.label = max(p.source, p.target) + 1; !free(p.label); {
		p.label++
	}
	if between := (p.source + p.target) / 2; !usualHeader && max(p.source, p.target) == between+1 && free(between) &&
		(!isMeasure(cell(first, between)) || p.reading == asLabels) {
		p.label = between // subject, relation, object
	}
	p.labelNamed = len(cell(header, p.label)) > 0
	switch name, usual := p.options.EdgeLabel, labelColumn(header, free); {
	case p.reading == asMeasures || !p.hasHeader:
	case name != "" && len(header) > 2:
		p.label, p.reading = namedColumn(header, name), asLabels
		if p.label == noColumn {
			return p.errorAt(l.head.line, "%v names the column %s, but the columns are %s", remedy.EdgeLabel, show(name), listColumns(header))
		}
	case usual != noColumn:
		p.label, p.reading = usual, asLabels
	case p.reading == undecided && (isMeasureName(cell(header, p.label)) || describeEnds(header, p.label)):
		p.reading = asMeasures
	}
	return nil
}

// describeEnds reports whether a column and the next are a pair that tells more of
// the two ends, such as their ids in another database.
func describeEnds(header [][]byte, column int) bool {
	_, numbered := numberedStem(columnWord(cell(header, column)), columnWord(cell(header, column+1)))
	return numbered
}

// describeColumns fills in the facts.
func (p *edgeListParser) describeColumns(header [][]byte) {
	name := func(column int) string { return cmp.Or(string(cell(header, column)), strconv.Itoa(column+1)) }
	p.facts.source, p.facts.target, p.facts.edgeLabel = name(p.source), name(p.target), name(p.label)
	for column, text := range header {
		if len(text) > 0 && column != p.source && column != p.target {
			p.facts.edgeAttributes = append(p.facts.edgeAttributes, string(text))
		}
	}
}
