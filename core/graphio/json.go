package graphio

import (
	"errors"
	"io"

	"pmatch/core/internal/base/adjacency"
)

// A jsonParser reads an object with the lists "nodes" and "links" or "edges", as
// NetworkX and d3 have it, or NetworkX's "nodes" and "adjacency", or the
// "elements" of Cytoscape.js, or graphology's keyed nodes. It also reads an array of
// edges or of elements. What the ends of the edges refer to is settled last.
type jsonParser struct {
	jsonReader
	assembly           *assembly
	hasNodes, hasEdges bool

	nodes      []jsonNode
	numericIDs bool // some node is identified by a number
	keyed      bool // the last node has a "key" and neither "id" nor "name", as in graphology
	directs    bool // the file says whether it is directed

	// Until they are resolved, the assembly's edges hold keys of references.
	references     idTable
	referenceLines []int
	textReferences bool // some reference is not a number
	listEdges      int  // edges of "adjacency", whose sources are positions

	element jsonElement
}

// A jsonNode is a node, with the attributes that may identify it.
type jsonNode struct {
	item
	id, alias, key string // "id", "name" and "key"
}

// A jsonField is the value of a key that identifies a node.
type jsonField struct {
	text     []byte
	isNumber bool
}

// A jsonElement is the last node or edge read.
type jsonElement struct {
	item
	id, alias, key, source, target jsonField
	direction                      adjacency.Direction
}

const nodeLinkShape = `node-link JSON is one object with the lists "nodes" and "links" or "edges", or an array of objects with "source" and "target"`

func (in *input) parseJSON(d *adjacency.Draft) error {
	nodes, edges := in.schemas("label", "label")
	p := jsonParser{jsonReader: jsonReader{input: in, source: newScanner(in), line: 1}, assembly: in.newAssembly(d, nodes, edges)}
	first := p.next()
	switch {
	case first == 0 && errors.Is(p.source.err, io.EOF):
		return in.errorAt(1, "the file is empty")
	case first == '[':
		p.array()
	default:
		for key := range p.members {
			p.member(string(key))
		}
	}
	switch after := p.next(); {
	case p.err != nil:
		return p.err
	case after == '{', after == '[':
		return in.errorAt(p.line, "this is JSON Lines, which is not read: %s", nodeLinkShape)
	case !errors.Is(p.source.err, io.EOF):
		p.unexpected("the end of the file")
		return p.err
	case !p.hasNodes || !p.hasEdges:
		return in.errorAt(1, "this JSON is of a kind that is not read: %s", nodeLinkShape)
	}
	if err := p.resolve(); err != nil {
		return err
	}
	return p.assembly.finish()
}

func (p *jsonParser) member(key string) {
	switch first := p.next(); {
	case key == "directed":
		p.directed()
	case key == "options" && first == '{':
		p.graphOptions()
	case key == "nodes" && first == '[':
		p.nodeList(p.fields)
	case (key == "links" || key == "edges") && first == '[':
		p.edgeList(p.fields)
	case key == "adjacency" && first == '[':
		p.adjacency()
	case key == "elements" && first == '{':
		p.groups()
	case key == "elements" && first == '[':
		p.mixedList()
	default:
		p.skipValue()
	}
}

func (p *jsonParser) directed() {
	switch text := string(p.appendValue(nil)); text {
	case "true", "1":
		p.assembly.direction, p.directs = adjacency.Out, true
	case "false", "0":
		p.assembly.direction, p.directs = adjacency.Undirected, true
	case "":
	default:
		p.record(p.errorAt(p.line, `"directed" is %s, not true or false`, show(text)))
	}
}

// start begins an element, which must be an object.
func (p *jsonParser) start() {
	first := p.next()
	if first != '{' && first != 0 && first != ']' {
		p.record(p.errorAt(p.line, "this JSON is of a kind that is not read: each node and each edge must be an object"))
	}
	e := &p.element
	e.item, e.direction = item{line: p.line}, unsaid
	for _, f := range []*jsonField{&e.id, &e.alias, &e.key, &e.source, &e.target} {
		*f = jsonField{text: f.text[:0]}
	}
}

// fields reads the members of a node's or an edge's object.
func (p *jsonParser) fields(s *schema) {
	e, isNode := &p.element, s == p.assembly.vertexKeys
	for key := range p.members {
		switch {
		case string(key) == "id":
			p.field(&e.id)
		case string(key) == "source" && !isNode:
			p.field(&e.source)
		case string(key) == "target" && !isNode:
			p.field(&e.target)
		case string(key) == "name" && isNode:
			p.identifier(&e.alias, s.see(key, p.line))
		case string(key) == "key" && isNode:
			p.identifier(&e.key, s.see(key, p.line))
			p.keyed = p.keyed || len(e.id.text) == 0 && len(e.alias.text) == 0
		case string(key) == "attributes" && p.keyed:
			p.nestedAttributes(s)
		case string(key) == "undirected" && p.keyed && !isNode:
			p.undirected()
		default:
			p.attribute(s.see(key, p.line))
		}
	}
}

// identifier reads an attribute that may also identify its node.
func (p *jsonParser) identifier(f *jsonField, u use) {
	p.field(f)
	p.element.set(u, string(f.text))
}

func (p *jsonParser) attribute(u use) {
	if u == unused {
		p.skipValue()
		return
	}
	p.element.set(u, string(p.appendValue(nil)))
}

func (p *jsonParser) field(f *jsonField) {
	first := p.next()
	f.text, f.isNumber = p.appendValue(f.text[:0]), first-'0' < 10
}

// nodeList reads an array of nodes, each with read.
func (p *jsonParser) nodeList(read func(*schema)) {
	p.hasNodes = true
	for range p.elements {
		p.start()
		read(p.assembly.vertexKeys)
		p.addNode()
	}
}

// edgeList reads an array of edges, each with read.
func (p *jsonParser) edgeList(read func(*schema)) {
	p.hasEdges = true
	for range p.elements {
		p.start()
		read(p.assembly.edgeKeys)
		p.addLink()
	}
}

// adjacency reads a list of neighbours for each node, in the nodes' order.
func (p *jsonParser) adjacency() {
	p.hasEdges = true
	var position uint32
	for range p.elements {
		for range p.elements {
			p.start()
			p.fields(p.assembly.edgeKeys)
			p.record(p.assembly.join(position, p.reference(p.element.id), unsaid, p.element.item))
			p.listEdges++
		}
		position++
	}
}

func (p *jsonParser) addNode() {
	e := &p.element
	p.numericIDs = p.numericIDs || e.id.isNumber || len(e.id.text) == 0 && e.alias.isNumber
	node := jsonNode{item: e.item, id: string(e.id.text)}
	if node.id == "" {
		node.alias, node.key = string(e.alias.text), string(e.key.text)
	}
	p.keyed = p.keyed && node.id == "" && node.alias == ""
	p.nodes = appendDoubling(p.nodes, node)
	p.record(p.checkVertices(e.line, uint64(len(p.nodes))))
}

func (p *jsonParser) addLink() {
	e := &p.element
	p.record(p.assembly.join(p.reference(e.source), p.reference(e.target), e.direction, e.item))
}

// reference returns the key of an edge's end.
func (p *jsonParser) reference(f jsonField) uint32 {
	line := p.element.line
	if len(f.text) == 0 {
		p.record(p.errorAt(line, `the edge lacks a "source" or a "target", which node-link JSON needs`))
	}
	p.textReferences = p.textReferences || !f.isNumber
	key, added := p.references.intern(f.text)
	if added {
		p.referenceLines = append(p.referenceLines, line)
		p.record(p.checkVertices(line, uint64(len(p.referenceLines))))
	}
	return key
}
