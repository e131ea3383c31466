package graphio

import "slices"

// chooseValues finds the attributes of edges: the header's other columns or, without
// a header, the keys of NetworkX's dictionaries.
func (p *edgeListParser) chooseValues(l layout) (err error) {
	if p.hasHeader {
		p.values, err = p.tableValues(l, p.wanted.edge, p.newEdgeSink, p.source, p.target)
		return err
	}
	for _, row := range l.rows {
		p.hasDictionaries = p.hasDictionaries || isDictionary(cell(row.fields, p.label))
		eachEntry(cell(row.fields, p.label), func(key, _ []byte) bool {
			p.offer(key)
			return true
		})
	}
	return nil
}

// offer lists a dictionary's key among the attributes of edges.
func (p *edgeListParser) offer(key []byte) {
	if p.isNewKey(key) {
		p.facts.edgeAttributes = append(p.facts.edgeAttributes, string(key))
	}
}

func (p *edgeListParser) isNewKey(key []byte) bool {
	known := p.facts.edgeAttributes
	return len(known) < maxAttributes && !slices.ContainsFunc(known, func(name string) bool { return name == string(key) })
}

// takesValues reports whether rows may hold values that are wanted.
func (p *edgeListParser) takesValues() bool {
	return p.values.sinks != nil || p.hasDictionaries && p.wanted.edge != nil
}

// readValues takes the values of the last row, whose edge is added next.
func (p *edgeListParser) readValues(fields [][]byte) (err error) {
	if p.hasHeader {
		if err := p.values.check(p.table, fields); err != nil {
			return err
		}
		return p.values.set(p.draft.Edges(), fields, p.input, p.Line())
	}
	text := cell(fields, p.label)
	wellFormed := eachEntry(text, func(key, literal []byte) bool {
		p.offer(key)
		if s := p.openSink(key); s != nil {
			err = s.set(p.draft.Edges(), pythonValue(literal), p.input, p.Line())
		}
		return err == nil
	})
	if !wellFormed && len(text) > 0 {
		return p.errorf("expected a dictionary of attributes, found %s", show(text))
	}
	return err
}

// sinkOf returns the place of the sink for a dictionary's key, or -1.
func (p *edgeListParser) sinkOf(key []byte) int {
	return slices.IndexFunc(p.values.sinks, func(s *valueSink) bool { return s.Name == string(key) })
}

// openSink returns the sink for a dictionary's key, which may be new, or nil if the key is not wanted.
func (p *edgeListParser) openSink(key []byte) *valueSink {
	if at := p.sinkOf(key); at >= 0 {
		return p.values.sinks[at]
	}
	at := findAttribute(p.wanted.edge, key)
	if at < 0 {
		return nil
	}
	s := p.newEdgeSink(p.wanted.edge[at])
	p.values.sinks = append(p.values.sinks, s)
	return s
}
