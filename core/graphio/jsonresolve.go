package graphio

import (
	"cmp"
	"slices"
	"strconv"

	"pmatch/core/internal/base/adjacency"
)

// resolve declares the nodes, and points the edges at them. A node's key is then
// its position in the list.
func (p *jsonParser) resolve() error {
	a := p.assembly
	p.identifyByKeys()
	hasIDs := slices.ContainsFunc(p.nodes, func(node jsonNode) bool { return node.id != "" })
	byAlias := !hasIDs && (p.textReferences || p.aliasesDiffer())
	for i, node := range p.nodes {
		switch {
		case byAlias:
			node.id = node.alias
		case !hasIDs:
			node.id = strconv.Itoa(i)
		}
		if err := cmp.Or(p.stopped(i), a.addVertex([]byte(node.id), node.item)); err != nil {
			return err
		}
	}
	keys, err := p.referredNodes(hasIDs)
	if err != nil {
		return err
	}
	if p.listEdges > 0 && p.listEdges < len(a.edges) {
		return p.errorAt(1, `the JSON has both "adjacency" and a list of edges`)
	}
	for i := range a.edges {
		e := &a.edges[i]
		e.w = keys[e.w]
		if p.listEdges == 0 {
			e.v = keys[e.v]
		} else if int(e.v) >= len(p.nodes) {
			return p.errorAt(1, `"adjacency" has more lists than there are nodes`)
		}
	}
	return nil
}

// aliasesDiffer reports whether each node has a "name" of its own.
func (p *jsonParser) aliasesDiffer() bool {
	seen := map[string]bool{"": true}
	for i, node := range p.nodes {
		if seen[node.alias] || p.stopped(i) != nil {
			return false
		}
		seen[node.alias] = true
	}
	return true
}

// referredNodes returns the node of each reference. The references are all ids,
// or else all positions, as in d3 and in early NetworkX.
func (p *jsonParser) referredNodes(hasIDs bool) ([]uint32, error) {
	ids := &p.assembly.ids
	byID, stray := p.lookUp(func(text string) (uint32, bool) {
		key, added := ids.intern([]byte(text))
		return key, !added
	})
	ids.texts = ids.texts[:len(p.nodes)] // without a stray, as nothing more is looked up
	byPosition, beyond := p.lookUp(func(text string) (uint32, bool) {
		x, ok := adjacency.ParseNumber(text)
		return uint32(x), ok && x < uint64(len(p.nodes))
	})
	arePositions := beyond < 0 && !p.textReferences && p.listEdges == 0
	switch {
	case p.ctx.Err() != nil:
		return nil, p.ctx.Err()
	case arePositions && !hasIDs && !p.numericIDs:
		return byPosition, nil
	case stray < 0:
		return byID, nil
	case arePositions && p.numericIDs:
		p.notef(p.referenceLines[stray], "no node has the id %s, so the ends of all edges are read as positions in the list of nodes", p.references.texts[stray])
		return byPosition, nil
	case arePositions:
		return byPosition, nil
	case !p.textReferences && !p.numericIDs && beyond >= 0:
		stray = beyond
	}
	return nil, p.errorAt(p.referenceLines[stray], "the edge names the node %s, which the graph lacks", show(p.references.texts[stray]))
}

// lookUp finds the node of every reference, or else the first reference that has
// none. That is -1 if all have one.
func (p *jsonParser) lookUp(find func(string) (uint32, bool)) (keys []uint32, failed int) {
	for i, text := range p.references.texts {
		key, ok := find(text)
		if !ok || p.stopped(i) != nil {
			return nil, i
		}
		keys = append(keys, key)
	}
	return keys, -1
}
