package graphio

import (
	"bytes"
	"cmp"
	"strings"

	"pmatch/core/internal/base/adjacency"
)

// pajekExtras are the sections of a project that are about no edges. Each has a
// list of vertices of its own.
const pajekExtras = "*partition *vector *permutation *cluster *hierarchy"

// A pajekParser reads Pajek's networks and projects: sections that each start
// with a keyword such as *Vertices or *Arcs. Vertices count from 1. Infomap's dialect
// adds *Links and *Bipartite, which leave the direction to the reader.
type pajekParser struct {
	*input
	sink         edgeSink
	verticesLine int    // 0 before *Vertices
	firstMode    uint64 // the vertices of the first kind, in a two-mode network
	listed       map[uint32]item
	relations    map[string]string // names by number
	relation     string            // the label of this section's edges
	hasLinks     bool              // a section of edges has been seen
}

func pajekKeyword(line []byte) string {
	if len(line) == 0 || line[0] != '*' {
		return ""
	}
	if end := bytes.IndexAny(line, " \t:"); end >= 0 {
		line = line[:end]
	}
	return strings.ToLower(string(line))
}

func (s sample) isPajek() bool {
	keyword := pajekKeyword(s.lines[0])
	return among(keyword, "*network *vertices") || among(keyword, pajekExtras) && len(s.lines) > 1 && pajekKeyword(s.lines[1]) != ""
}

// pajekTitles returns how many lines of free text stand above "*Vertices N". Pajek passes over them.
func (s sample) pajekTitles() int {
	for i, line := range s.lines[:min(len(s.lines), maxTitle+1)] {
		switch keyword := pajekKeyword(line); {
		case keyword == "*vertices" && isCount(cell(s.words[i], 1)):
			return i
		case keyword != "":
			return 0
		}
	}
	return 0
}

// newPajekParser moves past the titles at the start of a file.
func (in *input) newPajekParser() *pajekParser {
	s := in.sample(maxTitle + 1)
	if titles := s.pajekTitles(); titles > 0 {
		in.noteTitle(sampleRow{line: s.numbers[0], text: s.lines[0]}, "")
		in.skipTo(s.numbers[titles-1])
	}
	return &pajekParser{input: in}
}

func (p *pajekParser) more() (int, bool) {
	for line := p.content(); line != nil; line = p.content() {
		if pajekKeyword(line) == "*network" {
			p.Unread()
			return p.Line() + 1, true
		}
	}
	return 0, false
}

// row returns the next line of this section, or nil.
func (p *pajekParser) row() []byte {
	line := p.content()
	if pajekKeyword(line) != "" {
		p.Unread()
		return nil
	}
	return line
}

func (p *pajekParser) parse(d *adjacency.Draft) error {
	*p = pajekParser{input: p.input, sink: edgeSink{draft: d, base: 1}, listed: map[uint32]item{}, relations: map[string]string{}}
	for line := p.content(); line != nil; line = p.content() {
		var err error
		switch keyword := pajekKeyword(line); {
		case keyword == "*network" && p.verticesLine > 0:
			p.Unread()
			return p.finish()
		case keyword == "*network":
		case among(keyword, pajekExtras):
			p.more()
		case keyword == "*vertices" && p.verticesLine == 0:
			err = p.vertices(line)
		case p.verticesLine == 0:
			err = p.malformed(`"*Vertices N"`, [][]byte{line})
		case among(keyword, "*edges *arcs *edgeslist *arcslist *matrix *links *bipartite"):
			err = p.links(keyword, bytes.TrimSpace(line[len(keyword):]))
		default:
			err = p.malformed("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix", [][]byte{line})
		}
		if err != nil {
			return err
		}
	}
	return p.finish()
}

// links reads a section of edges, whose keyword may be followed by `:1 "name"`.
func (p *pajekParser) links(keyword string, rest []byte) error {
	p.hasLinks, p.relation = true, ""
	if numbered, ok := bytes.CutPrefix(rest, []byte(":")); ok {
		number, rest, _ := cutPajekWord(numbered)
		name, _, closed := cutPajekWord(rest)
		if !isCount([]byte(number)) || !closed {
			return p.malformed(`a relation such as :1 "name"`, [][]byte{numbered})
		}
		p.relations[number] = cmp.Or(name, p.relations[number], number)
		p.relation = p.relations[number]
	}
	switch {
	case among(keyword, "*links *bipartite"):
		p.sink.direction = p.options.direction()
	case strings.HasPrefix(keyword, "*edges"), keyword == "*matrix" && p.firstMode > 0:
		p.sink.direction = adjacency.Undirected
	default:
		p.sink.direction = adjacency.Out
	}
	if err := p.checkText([]byte(p.relation)); err != nil {
		return err
	}
	switch keyword {
	case "*matrix":
		return p.matrix()
	case "*edges", "*arcs", "*links", "*bipartite":
		return p.pairs()
	}
	return p.lists()
}

// kind returns the kind of an edge of a relation, with a weight that may be nil.
func (p *pajekParser) kind(relation string, weight []byte) adjacency.Kind {
	switch {
	case p.options.ThirdColumn == ThirdIgnore:
		relation = ""
	case p.options.ThirdColumn == ThirdLabel && relation == "" && isMeasure(weight):
		relation = string(weight)
	}
	return adjacency.KindOf(p.sink.draft.Label(relation), p.sink.direction)
}

// pairs reads lines "[RELATION:] V W [WEIGHT ...]".
func (p *pajekParser) pairs() error {
	weighted := false // the line before was
	for line := p.row(); line != nil; line = p.row() {
		p.scratch = appendWords(p.scratch[:0], line)
		words, relation := p.scratch, p.relation
		if number, ok := bytes.CutSuffix(words[0], []byte(":")); ok && isCount(number) {
			words, relation = words[1:], cmp.Or(p.relations[string(number)], string(number))
		}
		if len(words) < 2 || len(words) == 2 && weighted && p.Unterminated() {
			return p.malformed(`"VERTEX VERTEX WEIGHT"`, p.scratch)
		}
		weighted = len(words) > 2
		if err := p.star(words[:2], p.kind(relation, cell(words, 2))); err != nil {
			return err
		}
		if p.relation == "" && p.options.ThirdColumn != ThirdLabel {
			p.Plain(p.sink.shape(0), p.sink.take)
		}
	}
	return nil
}

// lists reads lines "V NEIGHBOUR...".
func (p *pajekParser) lists() error {
	for line := p.row(); line != nil; line = p.row() {
		p.scratch = appendWords(p.scratch[:0], line)
		if err := p.star(p.scratch, p.kind(p.relation, nil)); err != nil {
			return err
		}
	}
	return nil
}

// star joins the first vertex to each of the others.
func (p *pajekParser) star(words [][]byte, kind adjacency.Kind) error {
	v, err := p.vertexIndex(p.sink, words[0])
	if err != nil {
		return err
	}
	for _, word := range words[1:] {
		w, err := p.vertexIndex(p.sink, word)
		if err != nil {
			return err
		}
		p.sink.draft.AddEdge(v, w, kind)
	}
	return nil
}

// matrix reads a value for every place, row by row. In a two-mode network the
// rows are of one kind and the columns of the other. Zero is no edge.
func (p *pajekParser) matrix() error {
	rows, columns := cmp.Or(p.firstMode, p.sink.span), p.sink.span-p.firstMode
	var place uint64
	for line := p.row(); line != nil; line = p.row() {
		for word := range bytes.FieldsSeq(line) {
			x, err := parseReal(word)
			switch {
			case err != nil:
				return p.errorf("expected a number of the matrix, found %s", show(word))
			case place == rows*columns:
				return p.errorf("found %s after the last value of a matrix of %d by %d", show(word), rows, columns)
			case x != 0:
				p.sink.draft.AddEdge(uint32(place/columns), uint32(p.firstMode+place%columns), p.kind(p.relation, word))
			}
			place++
		}
	}
	if place < rows*columns {
		return p.errorf("the matrix of %d by %d ends after %d values: it looks cut", rows, columns, place)
	}
	return nil
}

func (p *pajekParser) finish() error {
	switch n := p.sink.span; {
	case p.verticesLine == 0:
		return p.errorf(`the file has no line "*Vertices N"`)
	case !p.hasLinks && len(p.listed) > 0 && uint64(len(p.listed)) < n:
		return p.errorf("the network ends after %d of its %s, before any edges: it looks cut", len(p.listed), vertexCount(n))
	}
	return cmp.Or(p.failure(), p.setVertices())
}
