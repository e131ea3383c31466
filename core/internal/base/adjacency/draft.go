// Package adjacency is the storage below package graph: it collects vertices
// and edges in a [Draft], and packs them into adjacency arrays.
//
// The public graph.Builder is a Draft under another name. Readers fill a Draft
// in bulk and convert the pointer, which keeps all of this out of the public API.
//
// Whatever adds to a draft or packs it aborts, as package memory does, if there is no room.
package adjacency

import (
	"strconv"

	"pmatch/core/internal/base/intmap"
	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/base/pages"
)

// Bounds that the 32-bit arrays set. An edge counts each time it is added.
const (
	MaxVertices = 1<<31 - 1
	MaxEdges    = 1<<31 - 1
)

// A Direction has the values of graph.Direction.
type Direction uint8

// The directions of an edge, as seen from its first vertex.
const (
	Undirected Direction = iota
	Out
	In
)

// A Kind is an edge's label and direction. Kinds order by label first.
type Kind uint32

const directionBits = 2

// KindOf combines a label and a direction.
func KindOf(label uint32, d Direction) Kind { return Kind(label)<<directionBits | Kind(d) }

// Label returns the label of k.
func (k Kind) Label() uint32 { return uint32(k >> directionBits) }

// Direction returns the direction of k.
func (k Kind) Direction() Direction { return Direction(k & (1<<directionBits - 1)) }

// ends returns k as seen from the first and from the second vertex of e.
func (k Kind) ends(e Pair) (Kind, Kind) {
	if k.Direction() == Undirected || e.V == e.W {
		k = KindOf(k.Label(), Undirected)
		return k, k
	}
	return k, k ^ Kind(Out^In)
}

// reversed returns k as seen from the other end. It swaps the bits of Out and In.
func (k Kind) reversed() Kind { return k ^ ((k^k>>1)&1)*Kind(Out^In) }

// A Pair holds the two vertices of an edge.
type Pair struct{ V, W uint32 }

// A block is a run of edges. Blocks never move, so adding an edge copies nothing.
type block struct {
	pairs []Pair
	kinds []Kind // beside pairs; nil while every edge has the draft's first kind
}

// Blocks grow with the graph, between these numbers of edges.
const (
	minBlock = 64
	maxBlock = 8 << 20
)

// A Draft is a graph being made. Its zero value is an empty graph.
type Draft struct {
	names    *Names
	labels   []uint32
	texts    []string // of the labels from 1
	byText   map[string]uint32
	byNumber intmap.Map

	blocks   []block
	edges    int
	first    Kind
	mixed    bool // some edge's kind is not first
	directed bool

	attributes *Attributes // nil until some are asked for
	packed     *Arrays
}

// Label returns the label that stands for text. The empty text is label 0.
func (d *Draft) Label(text string) uint32 {
	if text == "" {
		return 0
	}
	if x, ok := ParseNumber(text); ok {
		return d.NumberLabel(x)
	}
	label, ok := d.byText[text]
	if !ok {
		if d.byText == nil {
			d.byText = map[string]uint32{}
		}
		memory.Need(indexEntryBytes + int64(len(text)))
		d.texts = memory.Append(d.texts, string([]byte(text))) // a copy, so that text need not escape
		label = uint32(len(d.texts))
		d.byText[d.texts[label-1]] = label
	}
	return label
}

// NumberLabel is [Draft.Label] for the decimal text of x.
func (d *Draft) NumberLabel(x uint64) uint32 {
	label, added := d.byNumber.Intern(x, uint32(len(d.texts)+1))
	if added {
		memory.Need(numberBytes)
		d.texts = memory.Append(d.texts, strconv.FormatUint(x, 10))
	}
	return label
}

// AddVertex adds a vertex and returns its position, which also names it if
// name is empty.
func (d *Draft) AddVertex(name string, label uint32) uint32 {
	d.Names().add(name)
	d.labels = memory.Append(d.labels, label)
	return uint32(len(d.labels) - 1)
}

// SetVertices gives the draft all its vertices at once. With nil labels, none
// has a label.
func (d *Draft) SetVertices(names *Names, labels []uint32) {
	if labels == nil {
		labels = pages.Make[uint32](names.count)
	}
	d.names, d.labels = names, labels
}

// Names returns the names of the vertices.
func (d *Draft) Names() *Names {
	if d.names == nil {
		d.names = &Names{}
	}
	return d.names
}

// Labels returns the label of each vertex, for the caller to read or change.
func (d *Draft) Labels() []uint32 { return d.labels }

// Texts returns the text of each label.
func (d *Draft) Texts() []string {
	texts := memory.Make[string](len(d.texts) + 1)
	copy(texts[1:], d.texts)
	return texts
}

// Edges returns how many edges were added, repeats included.
func (d *Draft) Edges() int { return d.edges }

// AddEdge adds an edge. Its vertices need exist only when the draft is packed.
func (d *Draft) AddEdge(v, w uint32, k Kind) { d.Extend(1, k)[0] = Pair{v, w} }

// Extend adds n edges of one kind, n at least 1, and returns their pairs for
// the caller to fill in.
func (d *Draft) Extend(n int, k Kind) []Pair {
	if d.edges == 0 {
		d.first = k
	}
	if last := len(d.blocks) - 1; last < 0 || len(d.blocks[last].pairs)+n > cap(d.blocks[last].pairs) {
		size := max(n, minBlock, min(d.edges/2, maxBlock))
		d.blocks = append(d.blocks, block{pairs: pages.Make[Pair](size)[:0]})
	}
	b := &d.blocks[len(d.blocks)-1]
	start := len(b.pairs)
	b.pairs = b.pairs[:start+n]
	if k != d.first && b.kinds == nil {
		b.kinds, d.mixed = pages.Make[Kind](cap(b.pairs)), true
		fill(b.kinds[:start], d.first)
	}
	if b.kinds != nil {
		fill(b.kinds[start:start+n], k)
	}
	d.edges += n
	d.directed = d.directed || k.Direction() != Undirected
	return b.pairs[start:]
}

func fill(kinds []Kind, k Kind) {
	for i := range kinds {
		kinds[i] = k
	}
}
