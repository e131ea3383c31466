package graphio

import (
	"bytes"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/reading/lines"
)

// A gfuParser reads RI's formats. Each graph is a line "#name", the number of
// vertices, a label for each, the number of edges, and for each edge two vertices
// from 0 and perhaps a label. Only the endings .gfd and .ged say that it is directed.
type gfuParser struct {
	*input
	failed bool // the last graph was not read to its end
	naming gfuNaming
}

// A gfuNaming tells a graph's name from a remark at the end of a file. That matters
// only there: a name with no graph after it shows that the file is cut.
type gfuNaming struct {
	spaced  bool // the last graph's name was written "# name"
	pending bool // a line since that graph may be a name
	last    bool // the last line with a # has a space after it
}

// see takes in a comment above a graph, or at the end of the file.
func (n *gfuNaming) see(line []byte) {
	if len(line) == 0 || line[0] != '#' {
		return
	}
	n.last = len(line) > 1 && line[1] <= ' '
	n.pending = n.pending || !n.last || n.spaced
}

// begin takes in the start of a graph.
func (n *gfuNaming) begin() { *n = gfuNaming{spaced: n.last} }

func isDirectedGFU(name string) bool { return among(extension(name), "gfd ged") }

func (p *gfuParser) more() (int, bool) {
	for line := p.nonBlank(); line != nil; line = p.nonBlank() {
		if line[0] == '#' {
			start := p.Line()
			p.Unread()
			hasCount := p.skipNames()
			return start, hasCount || p.naming.pending
		}
		if !p.failed {
			p.Unread()
			return p.Line() + 1, true
		}
	}
	return 0, false
}

func (p *gfuParser) nonBlank() []byte {
	for line, ok := p.Next(); ok; line, ok = p.Next() {
		line = bytes.TrimSpace(line)
		if len(line) > 0 {
			return line
		}
	}
	return nil
}

// skipNames moves to the number of vertices, and reports whether there is one.
func (p *gfuParser) skipNames() bool {
	for line := p.nonBlank(); line != nil; line = p.nonBlank() {
		if !isComment(line) {
			p.Unread()
			return true
		}
		p.naming.see(line)
	}
	return false
}

// line returns the next line of this graph.
func (p *gfuParser) line(want string) ([]byte, error) {
	line := p.nonBlank()
	if line != nil && line[0] != '#' {
		return line, p.checkText(line)
	}
	err := p.errorf("the graph ends where %s is expected: it looks cut", want)
	if line != nil {
		p.Unread()
	}
	return nil, err
}

func (p *gfuParser) count(want string) (uint64, error) {
	line, err := p.line(want)
	n, ok := parseCount(line)
	if err == nil && !ok {
		err = p.malformed(want, [][]byte{line})
	}
	return n, err
}

func (p *gfuParser) parse(d *adjacency.Draft) error {
	p.failed = true
	p.skipNames()
	p.naming.begin()
	n, err := p.count("the number of vertices")
	if err != nil {
		return err
	}
	if err := p.checkVertices(p.Line(), n); err != nil {
		return err
	}
	var labels []uint32
	for range n {
		line, err := p.line("a vertex label")
		if err != nil {
			return err
		}
		labels = append(labels, d.Label(string(line)))
	}
	d.SetVertices(adjacency.Consecutive(0, len(labels)), labels)
	if err := p.edges(d, n); err != nil {
		return err
	}
	if line := p.nonBlank(); line != nil {
		if line[0] != '#' && !isCount(line) {
			return p.errorf("found %s after the %s that the graph declares", show(line), edgeCount(d.Edges()))
		}
		p.Unread()
	}
	p.failed = false
	return nil
}

func (p *gfuParser) edges(d *adjacency.Draft, n uint64) error {
	m, err := p.count("the number of edges")
	if err != nil {
		return err
	}
	sink := edgeSink{draft: d, span: n, labelled: true, direction: p.options.direction()}
	if isDirectedGFU(p.name) {
		sink.direction = adjacency.Out
	}
	for uint64(d.Edges()) < m {
		line, err := p.line("an edge")
		if err != nil {
			return err
		}
		p.scratch = appendWords(p.scratch[:0], line)
		if len(p.scratch) < 2 || len(p.scratch) > 3 {
			return p.malformed("an edge", p.scratch)
		}
		if err := p.addEdge(sink, p.scratch, cell(p.scratch, 2)); err != nil {
			return err
		}
		p.Plain(sink.shape(0), func(rows []lines.Row) int {
			return sink.take(rows[:min(uint64(len(rows)), m-uint64(d.Edges()))])
		})
	}
	return nil
}
