// Package draw pictures a graph, or an embedding among its neighbours, in
// Graphviz's DOT language.
package draw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"pmatch/core/graph"
)

// Options bound a picture, and say what stands out in it.
type Options struct {
	// MaxVertices caps the vertices, though an embedding is always drawn whole.
	// Zero means no cap.
	MaxVertices int
	// Neighbors caps the neighbours outside an embedding that are drawn for each
	// of its vertices. The rest are counted.
	Neighbors int
	// Matched holds the edges that an embedding uses, by their ends and as seen from the first.
	Matched map[[2]graph.Vertex][]graph.Edge
}

// A Picture is a choice of a graph's vertices and edges, and of their emphasis.
type Picture struct {
	graph   *graph.Graph
	nodes   []node
	shown   map[graph.Vertex]int // the place of each vertex in nodes
	lines   []line
	caption string
}

type emphasis uint8

const (
	normal emphasis = iota
	strong          // part of the embedding
	faint           // its surroundings
)

type node struct {
	vertex   graph.Vertex
	emphasis emphasis
	roles    []string // the query vertices that go to it
	hidden   int      // its neighbours that are counted and not drawn
}

// A line is an edge, as seen from its first vertex.
type line struct {
	from, to graph.Vertex
	edge     graph.Edge
	emphasis emphasis
}

// Len returns the number of vertices in the picture.
func (p *Picture) Len() int { return len(p.nodes) }

func (o Options) room() int { return cmp.Or(o.MaxVertices, math.MaxInt) }

// show adds v unless it is there, and returns its node until the next call.
func (p *Picture) show(v graph.Vertex, e emphasis) *node {
	if !p.has(v) {
		p.shown[v] = len(p.nodes)
		p.nodes = append(p.nodes, node{vertex: v, emphasis: e})
	}
	return &p.nodes[p.shown[v]]
}

func (p *Picture) has(v graph.Vertex) bool {
	_, ok := p.shown[v]
	return ok
}

// join adds the edges between v and w. Those that differ in attributes alone are one line.
func (p *Picture) join(v, w graph.Vertex, emphasise func(graph.Edge) emphasis) {
	for _, e := range slices.Compact(slices.Clone(p.graph.Between(v, w))) {
		p.lines = append(p.lines, line{v, w, e, emphasise(e)})
	}
}

// joinShown adds every edge among the vertices shown so far.
func (p *Picture) joinShown(emphasise func(v, w graph.Vertex, e graph.Edge) emphasis) {
	for _, n := range p.nodes {
		for _, w := range p.graph.Neighbors(n.vertex) {
			if n.vertex <= w && p.has(w) {
				p.join(n.vertex, w, func(e graph.Edge) emphasis { return emphasise(n.vertex, w, e) })
			}
		}
	}
}

// Graph pictures g. Of a graph above the cap it takes the vertices nearest to
// the first, and says so in a caption.
func Graph(g *graph.Graph, o Options) *Picture {
	p := &Picture{graph: g, shown: map[graph.Vertex]int{}}
	size := min(g.Len(), o.room())
	for root, next := graph.Vertex(0), 0; p.Len() < size; root++ {
		for p.show(root, normal); next < p.Len(); next++ {
			for _, w := range g.Neighbors(p.nodes[next].vertex) {
				if p.Len() < size {
					p.show(w, normal)
				}
			}
		}
	}
	p.joinShown(func(_, _ graph.Vertex, _ graph.Edge) emphasis { return normal })
	if size < g.Len() {
		p.caption = fmt.Sprintf("%d of %d vertices", size, g.Len())
	}
	return p
}

// Embedding pictures the images in row, every edge among them, and some of
// their neighbours. The images and the matched edges stand out.
func Embedding(data, query *graph.Graph, row []graph.Vertex, o Options) *Picture {
	p := &Picture{graph: data, shown: map[graph.Vertex]int{}}
	for u, v := range row {
		n := p.show(v, strong)
		n.roles = append(n.roles, query.Name(graph.Vertex(u)))
	}
	p.joinShown(func(v, w graph.Vertex, e graph.Edge) emphasis {
		if slices.Contains(o.Matched[[2]graph.Vertex{v, w}], e) {
			return strong
		}
		return faint
	})
	p.surround(o)
	return p
}

// labelOf returns the label that a data vertex or edge matches as.
func labelOf(data *graph.Graph, l graph.Label) string {
	return cmp.Or(data.LabelText(l), graph.NoLabelText)
}

// surround adds neighbours of the vertices shown, who take turns so that all
// get a share of the room. Neighbours common to many of them come first.
func (p *Picture) surround(o Options) {
	outside := make([][]graph.Vertex, p.Len())
	common := map[graph.Vertex]int{}
	for i, n := range p.nodes {
		for _, w := range p.graph.Neighbors(n.vertex) {
			if !p.has(w) {
				outside[i] = append(outside[i], w)
				common[w]++
			}
		}
	}
	turns := 0
	for i, neighbors := range outside {
		slices.SortStableFunc(neighbors, func(v, w graph.Vertex) int { return cmp.Compare(common[w], common[v]) })
		p.nodes[i].hidden = len(neighbors)
		turns = max(turns, len(neighbors))
	}
	for turn := range min(turns, o.Neighbors) {
		for i, neighbors := range outside {
			if turn < len(neighbors) && (p.Len() < o.room() || p.has(neighbors[turn])) {
				p.show(neighbors[turn], faint)
				p.join(p.nodes[i].vertex, neighbors[turn], func(graph.Edge) emphasis { return faint })
				p.nodes[i].hidden--
			}
		}
	}
}
