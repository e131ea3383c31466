package space

// The graphs of a collection are searched one window after another, in memory that is
// reused. Every vertex of a window is a candidate, so the table of all its edges serves
// every query, and only the domains and the tables of other tests are made for each.

import (
	"math/bits"
	"slices"

	"pmatch/core/graph"
	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/base/pages"
	"pmatch/core/internal/engine/filter"
	"pmatch/core/internal/engine/query"
	"pmatch/core/internal/engine/set"
)

// Windows lays out the spaces of one goroutine, each of which replaces the last.
type Windows struct {
	_        pages.Margin
	vertices []graph.Vertex // only its length counts: it sizes the search's arrays
	tables   []*Table       // by test
	adjacent query.Window   // whose edges the table of AnyLink holds
	domains  set.Set
	_        pages.Margin
}

// NewWindows aborts if memory is short.
func NewWindows() *Windows {
	return &Windows{vertices: memory.Make[graph.Vertex](query.MaxWindow), tables: []*Table{query.AnyLink: newOwnTable()}, domains: pages.Own[set.Block](usualWindow)}
}

// usualWindow starts an array too large to share its cache lines as it grows.
const usualWindow = 64

// newOwnTable returns a table for one goroutine to keep writing.
func newOwnTable() *Table {
	t := &pages.Own[Table](1)[0]
	t.offsets, t.blocks = pages.Own[int](usualWindow), pages.Own[set.Block](usualWindow)
	return t
}

// Adopt returns a copy of a dense space, with its orderings, for [Windows.Bind] and
// [Windows.Fill] to change. It aborts if memory is short.
func (w *Windows) Adopt(model *Space) *Space {
	s := *model
	s.Vertices, s.Domains, s.Sizes = w.vertices, pages.Own[set.Set](s.Len()), pages.Own[int](s.Len())
	s.Arcs = slices.Clone(s.Arcs)
	for u, arcs := range s.Arcs {
		s.Arcs[u] = memory.Make[Arc](len(arcs))
	}
	if s.Adjacency != nil {
		s.Adjacency = w.tables[query.AnyLink]
	}
	return &s
}

// Bind makes an adopted space ready for the windows of the data that q is bound to.
func (w *Windows) Bind(s *Space, q *query.Query) {
	for len(w.tables) < q.Tests() {
		w.tables = memory.Append(w.tables, newOwnTable())
	}
	s.Query = q
	for u, arcs := range q.Arcs {
		for i, arc := range arcs {
			s.Arcs[u][i] = Arc{arc.To, w.tables[arc.Test]}
		}
	}
}

// Fill makes a bound space that of a window which has passed the query's sieve. It
// reports false if a domain is empty, and aborts if memory is short.
func (w *Windows) Fill(s *Space, sieve *filter.Sieve, p *filter.Profile) bool {
	w.domains = memory.Grow(w.domains[:0], s.Len()*set.Words(p.Len))
	for u := range query.Vertex(s.Len()) {
		from := len(w.domains)
		w.domains = sieve.AppendDomain(w.domains, p, s.Query, u)
		if len(w.domains) == from {
			return false
		}
		s.Domains[u] = w.domains[from:]
		s.Sizes[u] = s.Domains[u].Size()
	}
	if w.adjacent != p.Window {
		w.tables[query.AnyLink].refill(p.Window, nil)
		w.adjacent = p.Window
	}
	for test := query.AnyLink + 1; int(test) < s.Query.Tests(); test++ {
		w.tables[test].refill(p.Window, s.Query.Accepts(test))
	}
	if set.Words(p.Len) > 1 || s.Query.LabelCount < 2 {
		return true
	}
	return s.narrowByArcs()
}

// narrowByArcs keeps, in one pass, the candidates that are next to one of each neighbour's. It
// reports false if a domain is left empty. Each domain must be one word. Where labels make them
// small, this takes a fraction of the time that it takes to begin a search.
func (s *Space) narrowByArcs() bool {
	for u, arcs := range s.Arcs {
		var table *Table
		var reached uint64
		for _, arc := range arcs {
			if arc.Table != table {
				table, reached = arc.Table, 0
				for rest := s.Domains[u][0].Bits; rest != 0; rest &= rest - 1 {
					reached |= table.blocks[bits.TrailingZeros64(rest)].Bits
				}
			}
			other := &s.Domains[arc.To][0]
			other.Bits &= reached
			if other.Bits == 0 {
				return false
			}
			s.Sizes[arc.To] = bits.OnesCount64(other.Bits)
		}
	}
	return true
}

// refill makes the table that of a window's edges whose links a test accepts. Each set
// has a block for every word, so that the kernels can index it.
func (t *Table) refill(w query.Window, accepts []bool) {
	words := set.Words(w.Len)
	t.offsets = memory.Grow(t.offsets[:0], w.Len+1)[:w.Len+1]
	t.blocks = memory.Grow(t.blocks[:0], w.Len*words)[:w.Len*words]
	for i := range w.Len {
		v, row := w.First+graph.Vertex(i), t.blocks[i*words:(i+1)*words]
		t.offsets[i+1] = (i + 1) * words
		for word := range row {
			row[word] = set.Block{Word: uint32(word)}
		}
		if words == 1 && accepts == nil { // the usual case, in a register
			var all uint64
			for _, x := range w.Data.Neighbors(v) {
				all |= 1 << ((x - w.First) % 64)
			}
			row[0].Bits = all
			continue
		}
		links := w.Data.Links(v)
		for j, x := range w.Data.Neighbors(v) {
			if accepts == nil || accepts[query.LinkAt(links, j)] {
				row[(x-w.First)/64].Bits |= 1 << ((x - w.First) % 64)
			}
		}
	}
}
