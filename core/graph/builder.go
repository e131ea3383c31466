package graph

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// A Builder collects vertices and edges. Its zero value is an empty graph.
type Builder struct {
	names    []string
	labels   []Label
	texts    []string
	interned map[string]Label
	ends     []end
	directed bool
}

// An end is an edge as seen from one of its two vertices.
type end struct {
	from, to Vertex
	edge     Edge
}

// AddVertex adds a vertex and returns its position. An empty name stands for
// that position in decimal, and an empty label for none. Names must differ.
func (b *Builder) AddVertex(name, label string) Vertex {
	v := Vertex(len(b.labels))
	if name == "" {
		name = strconv.Itoa(int(v))
	}
	b.names = append(b.names, name)
	b.labels = append(b.labels, b.intern(label))
	return v
}

// AddEdge joins two vertices by an undirected edge. An empty label stands for
// none. An edge added twice is one edge.
func (b *Builder) AddEdge(v, w Vertex, label string) {
	l := b.intern(label)
	b.ends = append(b.ends, end{v, w, Edge{l, Undirected}}, end{w, v, Edge{l, Undirected}})
}

// AddArc is like AddEdge, but the edge runs from v to w.
func (b *Builder) AddArc(v, w Vertex, label string) {
	b.directed = true
	if v == w {
		b.AddEdge(v, w, label)
		return
	}
	l := b.intern(label)
	b.ends = append(b.ends, end{v, w, Edge{l, Out}}, end{w, v, Edge{l, In}})
}

func (b *Builder) intern(text string) Label {
	if text == "" {
		return NoLabel
	}
	l, ok := b.interned[text]
	if !ok {
		if b.interned == nil {
			b.interned = map[string]Label{}
		}
		b.texts = append(b.texts, text)
		l = Label(len(b.texts))
		b.interned[text] = l
	}
	return l
}

// Build returns the graph and leaves the builder empty.
func (b *Builder) Build() *Graph {
	slices.SortFunc(b.ends, func(x, y end) int {
		return cmp.Or(cmp.Compare(x.from, y.from), cmp.Compare(x.to, y.to),
			cmp.Compare(x.edge.Label, y.edge.Label), cmp.Compare(x.edge.Direction, y.edge.Direction))
	})
	ends := slices.Compact(b.ends)
	g := &Graph{
		offsets: make([]uint32, len(b.labels)+1), labels: b.labels, names: b.names,
		texts: append([]string{""}, b.texts...), directed: b.directed,
	}
	links := map[string]Link{}
	for len(ends) > 0 {
		first := ends[0]
		var edges []Edge
		for ; len(ends) > 0 && ends[0].from == first.from && ends[0].to == first.to; ends = ends[1:] {
			edges = append(edges, ends[0].edge)
		}
		key := fmt.Sprint(edges)
		if _, ok := links[key]; !ok {
			links[key] = Link(len(g.edges))
			g.edges = append(g.edges, edges)
		}
		g.offsets[first.from+1]++
		g.neighbors = append(g.neighbors, first.to)
		g.links = append(g.links, links[key])
		if first.from <= first.to {
			g.size += len(edges)
		}
	}
	for v := range b.labels {
		g.offsets[v+1] += g.offsets[v]
	}
	if len(g.edges) <= 1 {
		g.links = nil
	}
	*b = Builder{}
	return g
}
