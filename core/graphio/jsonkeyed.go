package graphio

import (
	"slices"

	"pmatch/core/internal/base/adjacency"
)

// graphology, the library under sigma.js and Gephi Lite, identifies a node by "key" and keeps
// the rest in "attributes". An edge is an arc unless it or the graph's "options" say otherwise.

// graphOptions reads the object that has the graph's "type".
func (p *jsonParser) graphOptions() {
	for key := range p.members {
		if string(key) != "type" {
			p.skipValue()
			continue
		}
		kind := p.appendValue(nil)
		if direction, ok := parseDirection(kind); ok {
			p.assembly.direction, p.directs = direction, true
		}
	}
}

func (p *jsonParser) nestedAttributes(s *schema) {
	first := p.next()
	if first != '{' {
		p.skipValue()
		return
	}
	for key := range p.members {
		p.attribute(s.see(key, p.line))
	}
}

func (p *jsonParser) undirected() {
	value := p.appendValue(nil)
	if string(value) == "true" {
		p.element.direction = adjacency.Undirected
	}
}

// identifyByKeys makes the nodes' keys their ids, if they have nothing else and the edges
// name them. Numbers at the ends of edges are positions, as in d3.
func (p *jsonParser) identifyByKeys() {
	if !p.keyed || !p.textReferences && len(p.references.texts) > 0 ||
		slices.ContainsFunc(p.nodes, func(node jsonNode) bool { return node.key == "" || node.alias != "" }) {
		return
	}
	for i := range p.nodes {
		p.nodes[i].id = p.nodes[i].key
	}
	if !p.directs {
		p.assembly.direction = adjacency.Out
	}
}
