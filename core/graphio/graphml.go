package graphio

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"pmatch/core/internal/base/adjacency"
)

// A graphmlKey declares an attribute.
type graphmlKey struct {
	attributeKey
	domain   string
	graphics bool // yEd keeps the drawing of a node or an edge under it
}

// A graphmlDomain holds the keys of nodes, or of edges.
type graphmlDomain struct {
	*schema
	graphics []string // the ids of yEd's keys, whose text counts as the attribute "label"
}

// A graphmlParser reads each top-level graph of a GraphML document, from inside
// its root. Nested graphs join the one around them.
type graphmlParser struct {
	*xmlReader
	keys         []graphmlKey
	nodes, edges graphmlDomain
	next         xml.StartElement
	nextLine     int // 0 if no graph is next

	assembly *assembly
	fault    error // the first in this graph, which ends its reading
}

func (p *graphmlParser) more() (int, bool) {
	if p.fault != nil {
		p.leave(1) // up to the root
		p.advance()
		p.fault = nil
	}
	return p.nextLine, p.nextLine > 0
}

func (p *graphmlParser) parse(d *adjacency.Draft) error {
	if p.nextLine == 0 {
		if err := p.start(); err != nil {
			p.nextLine = 0
			return err
		}
	}
	p.assembly, p.fault = p.newAssembly(d, p.nodes.schema, p.edges.schema), nil
	p.graph(p.next)
	if p.fault != nil {
		return p.fault
	}
	p.advance()
	if p.err != nil {
		return p.err
	}
	return p.assembly.finish()
}

// start reads up to the first graph.
func (p *graphmlParser) start() error {
	p.advance()
	if p.nextLine == 0 {
		return cmp.Or(p.err, p.errorAt(p.line(), "the file has no graph element"))
	}
	nodes, edges := p.schemas("label", "label")
	p.nodes, p.edges = p.domain("node", nodes), p.domain("edge", edges)
	return p.checkAttributes(nodes, edges)
}

const lateKeyCause = "a key is declared after the first graph"

// advance moves into the next top-level graph, past any keys.
func (p *graphmlParser) advance() {
	p.nextLine = 0
	for e := range p.children {
		switch e.Name.Local {
		case "graph":
			p.next, p.nextLine = e, p.line()
			return
		case "key":
			if p.nodes.schema != nil {
				p.notef(p.line(), lateKeyCause+", and is ignored: declare all keys first")
			}
			key := p.key(e, "attr.name")
			p.keys = append(p.keys, graphmlKey{key, attribute(e, "for"), among(attribute(e, "yfiles.type"), "nodegraphics edgegraphics")})
		}
	}
}

// key reads the declaration of an attribute, whose name is in the given XML attribute.
func (x *xmlReader) key(e xml.StartElement, name string) attributeKey {
	key := attributeKey{id: attribute(e, "id"), name: attribute(e, name), line: x.line()}
	for child := range x.children {
		if child.Name.Local == "default" {
			key.fallback = x.content(child)
		}
	}
	return key
}

// domain declares the keys for nodes or for edges.
func (p *graphmlParser) domain(name string, s *schema) graphmlDomain {
	d := graphmlDomain{schema: s}
	var keys []attributeKey
	for _, k := range p.keys {
		switch {
		case k.domain != name && k.domain != "all" && k.domain != "":
		case k.graphics:
			d.graphics = append(d.graphics, k.id)
		default:
			keys = append(keys, k.attributeKey)
		}
	}
	s.declare(keys)
	hasLabel := slices.ContainsFunc(s.names, func(name string) bool { return strings.EqualFold(name, "label") })
	switch {
	case name == "node" && p.labels != nil:
		s.label.usual = "" // a drawing gives way to the file of labels
	case p.options.IsQuery && len(d.graphics) == 0 && s.label.asked == "" && s.label.taken == "":
		p.noteNoLabels(s, keys)
	}
	if hasLabel {
		d.graphics = nil
	} else if len(d.graphics) > 0 {
		s.see([]byte("label"), p.keys[0].line)
	}
	return d
}

// noteNoLabels notes a query whose attributes may be meant as labels: without those it matches more.
// A data graph needs no such note, as a query's label that it lacks gets one.
func (p *graphmlParser) noteNoLabels(s *schema, keys []attributeKey) {
	var names []string
	for _, k := range keys {
		if k.name != "" && k.name != s.name.taken && !isMeasureName([]byte(k.name)) && !slices.Contains(names, k.name) && len(names) < maxAttributes {
			names = append(names, k.name)
		}
	}
	if len(names) > 0 {
		p.notef(s.line, `%s have no attribute "label", so they have no labels: %s picks one of %s`, s.things, s.label.option, show(strings.Join(names, ", ")))
	}
}

func (p *graphmlParser) record(err error) { p.fault = cmp.Or(p.fault, err) }

func (p *graphmlParser) faultf(format string, args ...any) {
	p.record(p.errorAt(p.line(), format, args...))
}

// graph reads a graph's content, up to the first fault.
func (p *graphmlParser) graph(g xml.StartElement) {
	direction := p.options.direction()
	if text := attribute(g, "edgedefault"); text != "" {
		var ok bool
		direction, ok = parseDirection([]byte(text))
		if !ok {
			p.faultf(`edgedefault is %s, not "directed" or "undirected"`, show(text))
		}
	}
	for e := range p.children {
		switch e.Name.Local {
		case "node":
			p.node(e)
		case "edge":
			p.edge(e, direction)
		case "hyperedge":
			p.faultf("hyperedges cannot be matched: replace each by a node joined to its ends")
		case "locator":
			p.faultf("the graph is kept in another document, which is not fetched")
		}
		if p.fault != nil {
			return
		}
	}
}

func (p *graphmlParser) node(e xml.StartElement) {
	id := attribute(e, "id")
	if id == "" {
		p.faultf("the node has no id")
		return
	}
	// With its key taken first, a node comes before those nested in it.
	key, err := p.assembly.key([]byte(id), p.line())
	if err != nil {
		p.record(err)
		return
	}
	p.record(p.assembly.declare(key, p.item(p.nodes)))
}

func (p *graphmlParser) edge(e xml.StartElement, direction adjacency.Direction) {
	switch text := attribute(e, "directed"); strings.ToLower(text) {
	case "true", "1":
		direction = adjacency.Out
	case "false", "0":
		direction = adjacency.Undirected
	case "":
	default:
		p.faultf(`directed is %s, not "true" or "false"`, show(text))
	}
	p.record(p.assembly.addEdge([]byte(attribute(e, "source")), []byte(attribute(e, "target")), direction, p.item(p.edges)))
}

// item reads the rest of a node or an edge.
func (p *graphmlParser) item(d graphmlDomain) item {
	it := d.newItem(p.line())
	for e := range p.children {
		switch id := attribute(e, "key"); {
		case e.Name.Local == "graph":
			p.graph(e)
		case e.Name.Local != "data" || id == "":
		case d.byID[id] != unused:
			it.set(d.byID[id], p.content(e))
		case slices.Contains(d.graphics, id):
			it.set(d.byName["label"], p.drawnText())
		}
	}
	return it
}

// drawnText returns the first text that yEd shows in the open element.
func (p *graphmlParser) drawnText() (text string) {
	for e := range p.children {
		switch {
		case text != "":
		case e.Name.Local == "NodeLabel", e.Name.Local == "EdgeLabel":
			text = strings.TrimSpace(p.content(e))
		default:
			text = p.drawnText()
		}
	}
	return text
}
