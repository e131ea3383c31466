// Package graph holds immutable graphs in adjacency arrays.
//
// One representation serves undirected, directed and mixed graphs, with or
// without labels. Two vertices are neighbours when any edge joins them, in
// either direction. What joins them, the labels, directions and attributes of all
// their parallel edges, is a [Link].
package graph

import (
	"slices"

	"pmatch/core/internal/base/adjacency"
)

// A Vertex is a position in a graph, from 0 to [Graph.Len] - 1.
type Vertex uint32

// A Label stands for a label's text within one graph. Labels of different
// graphs are compared through [Graph.LabelText].
type Label uint32

// NoLabel marks a vertex or an edge without a label. Its text is empty.
const NoLabel Label = 0

// NoLabelText is the label by which a query or a condition asks for what has none.
const NoLabelText = "0"

// A Direction tells which way an edge runs, as seen from one of its ends.
type Direction uint8

// The directions of an edge. A loop is always Undirected.
const (
	Undirected Direction = iota
	Out
	In
)

// An Edge is one of the parallel edges between two vertices.
type Edge struct {
	Label     Label
	Direction Direction
}

// A Link stands for the set of edges between a vertex and one neighbour, as
// seen from the vertex. Within one graph, equal sets have equal links.
type Link uint32

// A Graph is immutable, and safe for concurrent use. Callers must not change
// the slices that its methods return.
type Graph struct {
	offsets   []uint32
	neighbors []Vertex
	links     []Link   // beside neighbors; nil when every link is 0
	edges     []Edge   // of all links, end to end
	starts    []uint32 // where each link's edges start, and the last ones end
	labels    []Label
	texts     []string
	names     *adjacency.Names
	size      int
	directed  bool

	attributes *Attributes
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.labels) }

// Size returns the number of distinct edges, loops included. Edges that differ only
// in attributes count as one.
func (g *Graph) Size() int { return g.size }

// Directed reports whether any edge was given a direction.
func (g *Graph) Directed() bool { return g.directed }

// Neighbors returns the distinct neighbours of v in ascending order. A vertex
// with a loop is its own neighbour.
func (g *Graph) Neighbors(v Vertex) []Vertex {
	return g.neighbors[g.offsets[v]:g.offsets[v+1]]
}

// Links returns the link to each of v's neighbours, or nil if the whole graph
// has only link 0.
func (g *Graph) Links(v Vertex) []Link {
	if g.links == nil {
		return nil
	}
	return g.links[g.offsets[v]:g.offsets[v+1]]
}

// LinkCount returns a bound on the graph's links: each is less than it.
func (g *Graph) LinkCount() int { return max(len(g.starts)-1, 0) }

// Edges returns the distinct edges that a link stands for. Those that differ only in
// their [Attributes] are equal values, next to each other.
func (g *Graph) Edges(l Link) []Edge { return g.edges[g.starts[l]:g.starts[l+1]:g.starts[l+1]] }

// Between returns the edges between v and w, as seen from v.
func (g *Graph) Between(v, w Vertex) []Edge {
	link, ok := g.LinkBetween(v, w)
	if !ok {
		return nil
	}
	return g.Edges(link)
}

// LinkBetween returns the link from v to w, if they are neighbours.
func (g *Graph) LinkBetween(v, w Vertex) (Link, bool) {
	i, ok := slices.BinarySearch(g.Neighbors(v), w)
	if !ok || g.links == nil {
		return 0, ok
	}
	return g.Links(v)[i], true
}

// Label returns the label of v.
func (g *Graph) Label(v Vertex) Label { return g.labels[v] }

// LabelCount returns a bound on the graph's labels, which its vertices and
// edges share: each is less than it.
func (g *Graph) LabelCount() int { return len(g.texts) }

// LabelText returns a label as it was written.
func (g *Graph) LabelText(l Label) string { return g.texts[l] }

// Name returns the name of v.
func (g *Graph) Name(v Vertex) string { return g.names.Name(uint32(v)) }

// Lookup finds a vertex by its name.
func (g *Graph) Lookup(name string) (Vertex, bool) {
	v, ok := g.names.Lookup(name)
	return Vertex(v), ok
}
