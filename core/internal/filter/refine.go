package filter

import (
	"context"
	"maps"
	"slices"

	"pmatch/core/graph"
	"pmatch/core/internal/query"
	"pmatch/core/internal/set"
)

const (
	// freeWork is how many adjacency entries and roles the refiner may look
	// at before it asks whether that pays: about a millisecond.
	freeWork = 1 << 19
	// workPerRemoval is the most that a removed candidate may cost after that.
	workPerRemoval = 32
	// pollVertices is how many data vertices pass between looks at the context.
	pollVertices = 1 << 12
)

// A demand asks a candidate for so many neighbours that have one of some
// roles, behind links that pass a test.
type demand struct {
	roles   set.Set
	accepts []bool
	count   int
}

// A refiner keeps v a candidate of u only while each neighbour of u has a
// candidate next to v, and v meets the demands of u.
type refiner struct {
	*Sets
	neighbors []set.Set // by query vertex
	demands   [][]demand
	work      int
	offered   set.Bits // the roles of some neighbour of the vertex in hand
	common    set.Bits // the roles of all its neighbours
}

func newRefiner(s *Sets) *refiner {
	n := s.q.Len()
	r := &refiner{
		Sets: s, neighbors: make([]set.Set, n), demands: make([][]demand, n),
		offered: set.NewBits(n), common: set.NewBits(n),
	}
	byLabel := map[query.Label]set.Set{}
	for u, arcs := range s.q.Arcs {
		clear(byLabel)
		for _, arc := range arcs {
			w, label := set.Item(arc.To), s.q.Labels[arc.To]
			r.neighbors[u] = r.neighbors[u].Append(w)
			byLabel[label] = byLabel[label].Append(w)
			if arc.Test != query.AnyLink {
				r.demands[u] = append(r.demands[u], demand{set.Set{}.Append(w), s.q.Accepts(arc.Test), 1})
			}
		}
		if s.q.Homomorphism || len(byLabel) == len(arcs) {
			continue
		}
		for _, label := range slices.Sorted(maps.Keys(byLabel)) {
			if alike := byLabel[label]; alike.Size() > 1 {
				r.demands[u] = append(r.demands[u], demand{alike, nil, alike.Size()})
			}
		}
	}
	return r
}

// run refines until nothing changes, a pass does not pay, or ctx ends.
func (r *refiner) run(ctx context.Context) {
	for visited := 0; ; {
		before, removed := r.work, 0
		for item := range r.dirty.All() {
			r.dirty.Remove(item)
			if r.Alive.Has(item) {
				removed += r.check(graph.Vertex(item))
			}
			if visited++; visited%pollVertices == 0 && ctx.Err() != nil {
				return
			}
		}
		r.work += len(r.dirty)
		if removed == 0 || r.work > freeWork && r.work-before > workPerRemoval*removed {
			return
		}
	}
}

// check drops the roles that v cannot play, and returns their number.
func (r *refiner) check(v graph.Vertex) int {
	r.gather(r.q.Data.Neighbors(v))
	removed := 0
	for u := range r.Roles(v).All() {
		r.work++
		if r.neighbors[u].SizeOutside(r.offered) > 0 || !r.meetsDemands(query.Vertex(u), v) {
			r.drop(query.Vertex(u), v)
			removed++
		}
	}
	if removed > 0 {
		r.changed(v)
	}
	return removed
}

// gather sets offered and common from the roles of some data vertices.
func (r *refiner) gather(vertices []graph.Vertex) {
	r.work += len(vertices)
	roles, stride := r.roles, r.stride
	for word := range r.offered {
		some, all := uint64(0), ^uint64(0)
		for _, w := range vertices {
			bits := roles[int(w)*stride+word]
			some |= bits
			all &= bits
		}
		r.offered[word], r.common[word] = some, all
	}
}

func (r *refiner) meetsDemands(u query.Vertex, v graph.Vertex) bool {
	for i := range r.demands[u] {
		// The seed has checked that v has enough neighbours.
		if d := &r.demands[u][i]; (d.accepts != nil || !d.roles.Meets(r.common)) && !r.meets(d, v) {
			return false
		}
	}
	return true
}

func (r *refiner) meets(d *demand, v graph.Vertex) bool {
	missing, links := d.count, r.q.Data.Links(v)
	for i, w := range r.q.Data.Neighbors(v) {
		if d.roles.Meets(r.roles[int(w)*r.stride:]) && (d.accepts == nil || d.accepts[query.LinkAt(links, i)]) {
			if missing--; missing == 0 {
				return true
			}
		}
	}
	return false
}
