package filter

import (
	"maps"
	"math/bits"
	"slices"

	"pmatch/core/graph"
	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/engine/query"
	"pmatch/core/internal/engine/set"
)

const (
	// freeWork is how many adjacency entries and roles the refiner may look
	// at before it asks whether that pays: about a millisecond.
	freeWork = 1 << 19
	// workPerRemoval is the most that a removed candidate may cost after that.
	workPerRemoval = 32
	// workPerEdge caps the total work, even while removals are cheap: a large
	// unlabelled query always has more to remove, and the search does that for less.
	workPerEdge = 8
	// demandWork is the cost of checking one role's demands.
	demandWork = 2
	// arcBytes is about what a query's arc and its demand take.
	arcBytes = 96
)

// A demand asks a candidate for so many neighbours that have one of some
// roles, or for one whose link also passes a test.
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
	groups    []roleGroup // by word of roles; nil for a small query
	work      int
	demanding set.Bits // the query vertices that have demands
	spent     bool     // refining has stopped paying

	// Of the neighbours of the vertex in hand that have a role:
	live    []int       // where their roles are
	offered [3]set.Bits // the roles of at least one, two and three of them
	lacking int         // how many roles none has
	common  set.Bits    // the roles of all
}

func newRefiner(s *Sets) *refiner {
	n := s.q.Len()
	r := &refiner{
		Sets: s, neighbors: make([]set.Set, n), demands: make([][]demand, n),
		demanding: set.NewBits(n), common: set.NewBits(n),
		offered: [...]set.Bits{set.NewBits(n), set.NewBits(n), set.NewBits(n)},
	}
	byLabel := map[query.Label]set.Set{}
	for u, arcs := range s.q.Arcs {
		s.watch.Spend(1 + len(arcs))
		memory.Need(arcBytes * int64(len(arcs)))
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
	for u, demands := range r.demands {
		if len(demands) > 0 {
			r.demanding.Add(set.Item(u))
		}
	}
	r.groups = r.newGroups()
	return r
}

// run refines until nothing changes, or a pass does not pay.
func (r *refiner) run() {
	mostWork := workPerEdge * (r.q.Data.Size() + r.q.Data.Len())
	if r.groups != nil {
		mostWork += r.q.Data.Len() * r.q.Len() * min(r.q.Len()*r.q.Len()/squaredPerPass, mostLongPasses)
	}
	for total := 0; !r.spent; {
		before, removed := r.work, 0
		for word, alive := range r.Alive {
			for b := (set.Block{Bits: alive & r.dirty[word], Word: uint32(word)}); b.Bits != 0; b.Bits &= b.Bits - 1 {
				r.dirty.Remove(b.First())
				removed += r.check(graph.Vertex(b.First()))
			}
		}
		r.work += len(r.dirty)
		total += removed
		pays := r.work-before <= workPerRemoval*removed
		if r.groups != nil { // a pass may do no more than start the next wave of removals
			pays = r.work <= workPerRemoval*total
		}
		r.spent = r.work > freeWork && (!pays || r.work > mostWork)
		if removed == 0 {
			return
		}
	}
}

// check drops the roles that v cannot play, and returns their number.
func (r *refiner) check(v graph.Vertex) int {
	r.gather(r.q.Data.Neighbors(v))
	roles, removed := r.Roles(v), 0
	for word, held := range roles {
		kept, decided := r.checkGroup(word, held)
		if !decided {
			kept = r.checkEach(v, word, held)
		}
		roles[word] = kept
		removed += bits.OnesCount64(held &^ kept)
	}
	if removed > 0 {
		r.changed(v)
	}
	return removed
}

// checkEach returns those of a word of roles that v can play.
func (r *refiner) checkEach(v graph.Vertex, word int, roles uint64) uint64 {
	r.work += bits.OnesCount64(roles)
	if r.lacking > 0 {
		roles = r.supported(word, roles)
	}
	for b := (set.Block{Bits: roles & r.demanding[word], Word: uint32(word)}); b.Bits != 0; b.Bits &= b.Bits - 1 {
		r.work += demandWork
		r.watch.Spend(len(r.live))
		if !r.meetsDemands(query.Vertex(b.First()), v) {
			roles &^= b.Bits & -b.Bits
		}
	}
	return roles
}

// gather notes the roles of the vertex in hand's neighbours.
func (r *refiner) gather(neighbors []graph.Vertex) {
	r.work += len(neighbors)
	r.watch.Spend(r.q.Len() + len(neighbors))
	r.live = memory.Grow(r.live[:0], len(neighbors))[:len(neighbors)]
	live, n, alive := r.live, 0, r.Alive
	for _, w := range neighbors {
		live[n] = int(w) * r.stride
		n += int(alive[w/64] >> (w % 64) & 1) // a branch here would be mispredicted
	}
	r.live, r.lacking = live[:n], r.q.Len()
	if r.places != nil {
		for i, at := range r.live {
			r.live[i] = r.start(graph.Vertex(at / r.stride))
		}
	}
	for word := range r.stride {
		r.watch.Spend(n)
		roles := r.roles[word:]
		var once, twice, thrice uint64
		all := ^uint64(0)
		for _, at := range r.live {
			held := roles[at]
			thrice |= twice & held
			twice |= once & held
			once |= held
			all &= held
		}
		r.offered[0][word], r.offered[1][word], r.offered[2][word], r.common[word] = once, twice, thrice, all
		r.lacking -= bits.OnesCount64(once)
	}
}

// supported returns those of a word of roles whose neighbours are all offered.
func (r *refiner) supported(word int, roles uint64) uint64 {
	offered, neighbors := r.offered[0], r.neighbors[word*64:]
	for rest := roles; rest != 0; rest &= rest - 1 {
		var lacking uint64
		for _, b := range neighbors[bits.TrailingZeros64(rest)] {
			lacking |= b.Bits &^ offered[b.Word]
		}
		if lacking != 0 {
			roles &^= rest & -rest
		}
	}
	return roles
}

func (r *refiner) meetsDemands(u query.Vertex, v graph.Vertex) bool {
	for i := range r.demands[u] {
		switch d := &r.demands[u][i]; {
		case d.accepts != nil:
			if !r.linked(d, v) {
				return false
			}
		case d.count > len(r.live):
			return false
		case d.count <= len(r.offered) && d.roles.Meets(r.offered[d.count-1]), d.roles.Meets(r.common):
		case !r.enough(d):
			return false
		}
	}
	return true
}

// enough counts the neighbours that have one of a demand's roles.
func (r *refiner) enough(d *demand) bool {
	missing := d.count
	for _, at := range r.live {
		var held uint64
		for _, b := range d.roles {
			held |= b.Bits & r.roles[at+int(b.Word)]
		}
		missing -= int((held | -held) >> 63)
		if missing == 0 {
			return true
		}
	}
	return false
}

// linked looks for a neighbour of v that has a demand's role and passes its test.
func (r *refiner) linked(d *demand, v graph.Vertex) bool {
	links := r.q.Data.Links(v)
	r.watch.Spend(len(links))
	for i, w := range r.q.Data.Neighbors(v) {
		if d.accepts[query.LinkAt(links, i)] && d.roles.Meets(r.Roles(w)) {
			return true
		}
	}
	return false
}
