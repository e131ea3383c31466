package graphio

import (
	"bytes"
	"strconv"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/memory"
	"pmatch/core/remedy"
)

// maxUnlisted bounds the names that are made up for vertices without a line, so
// that memory follows what is read.
const maxUnlisted = 1 << 20

// vertices reads "*Vertices N [FIRST_MODE]", and the lines "NUMBER NAME ..." that
// any of the vertices have. Without N, as Infomap allows, the highest number listed is N.
func (p *pajekParser) vertices(line []byte) error {
	line, _, _ = bytes.Cut(line, []byte("%"))
	words := bytes.Fields(line)
	n, ok := parseCount(cell(words, 1))
	firstMode, _ := parseCount(cell(words, 2))
	isOpen := len(words) == 1
	if !ok && !isOpen || firstMode > n || len(words) > 3 {
		return p.malformed(`"*Vertices N"`, words)
	}
	p.verticesLine, p.sink.span, p.firstMode = p.Line(), n, firstMode
	if err := p.checkVertices(p.Line(), n); err != nil {
		return err
	}
	for line := p.row(); line != nil; line = p.row() {
		number, rest, _ := cutPajekWord(line)
		if x, ok := parseCount([]byte(number)); ok && isOpen {
			if err := p.checkVertices(p.Line(), x); err != nil {
				return err
			}
			p.sink.span = max(p.sink.span, x)
		}
		v, err := p.vertexIndex(p.sink, []byte(number))
		if err != nil {
			return err
		}
		name, _, closed := cutPajekWord(rest)
		if _, twice := p.listed[v]; twice {
			return p.errorf("vertex %s is listed twice", show(number))
		}
		if !closed {
			return p.malformed("a name whose quotes close", [][]byte{line})
		}
		if err := p.checkText([]byte(name)); err != nil {
			return err
		}
		p.listed[v] = item{line: p.Line(), name: name}
	}
	if isOpen && len(p.listed) == 0 {
		return p.errorAt(p.verticesLine, `expected "*Vertices N", or lines that list them`)
	}
	return nil
}

// cutPajekWord takes a word, or a text in quotes, and reports whether those close.
func cutPajekWord(line []byte) (word string, rest []byte, closed bool) {
	line, quoted := bytes.CutPrefix(bytes.TrimSpace(line), []byte(`"`))
	if !quoted {
		text, rest, _ := cutField(line, ' ')
		return string(text), rest, true
	}
	// Writers differ on quotes inside a text, so it ends at one that ends a word.
	last := bytes.LastIndexByte(line, '"')
	for i := range last + 1 {
		escaped := i > 0 && line[i-1] == '\\'
		if i == last || line[i] == '"' && line[i+1] <= ' ' && !escaped {
			return expandEntities(bytes.ReplaceAll(line[:i], []byte(`\"`), []byte(`"`))), line[i+1:], true
		}
	}
	return "", nil, false
}

// setVertices gives the draft its vertices. Their texts, which options call
// "label", are their names if all differ.
func (p *pajekParser) setVertices() error {
	d, n := p.sink.draft, int(p.sink.span)
	d.SetVertices(adjacency.Consecutive(1, n), nil)
	if len(p.listed) == 0 {
		return nil
	}
	p.facts.vertexAttributes = []string{"label"}
	if p.options.VertexLabel == "label" {
		for v := range uint32(n) {
			d.Labels()[v] = d.Label(p.listed[v].name)
		}
		p.facts.vertexLabel = "label"
		return nil
	}
	if p.options.VertexName == idAttribute {
		return nil
	}
	texts, err := p.distinctNames()
	if texts == nil {
		return err
	}
	names, positions := orderNames(texts)
	d.SetVertices(names, nil)
	p.facts.vertexName = "label"
	return d.EachSegment(p.ctx, p.options.Jobs, func(pairs []adjacency.Pair) {
		for i, e := range pairs {
			pairs[i] = adjacency.Pair{V: positions[e.V], W: positions[e.W]}
		}
	})
}

// distinctNames returns each vertex's text, or else its number. Where those
// cannot be the names, it says so in a note and returns none.
func (p *pajekParser) distinctNames() ([]string, error) {
	n, numbers := int(p.sink.span), remedy.VertexName.To(idAttribute)
	if n-len(p.listed) > maxUnlisted {
		p.notef(p.verticesLine, "only %d of %s have names, so all go by their numbers, as with %v", len(p.listed), vertexCount(n), numbers)
		return nil, nil
	}
	const entryBytes = 64 // of a map from strings
	memory.Need(entryBytes * int64(n))
	texts, lines := memory.Make[string](n), make(map[string]int, n)
	for v := range texts {
		if err := p.stopped(v); err != nil {
			return nil, err
		}
		it := p.listed[uint32(v)]
		if it.name == "" {
			it.name = strconv.Itoa(v + 1)
		}
		if line, repeated := lines[it.name]; repeated {
			p.notef(max(line, it.line), "two vertices are called %s, so all go by their numbers, as with %v", show(it.name), numbers)
			return nil, nil
		}
		texts[v], lines[it.name] = it.name, it.line
	}
	return texts, nil
}
