package filter

// In a large query without labels a data vertex has thousands of roles, and mostly keeps
// or loses them in runs. So the refiner first tries to decide 64 at once, from all their
// neighbours together. That is what lets it finish on a long path.

import (
	"math"

	"pmatch/core/internal/engine/query"
	"pmatch/core/internal/engine/set"
)

const (
	// groupedVertices is the size from which a query's roles are grouped.
	groupedVertices = 256
	// A wrong candidate costs the search a descent as long as the query, whose steps also grow with
	// it. So the refiner may look at each role once more for every squaredPerPass in the square of the
	// query's size, up to mostLongPasses times. Under a thousand vertices the search does that for less.
	squaredPerPass, mostLongPasses = 1 << 20, 12
)

// A roleGroup sums up what one word of roles asks of a data vertex's neighbours.
type roleGroup struct {
	neighbors set.Set // of any of the roles
	// Each role needs so many different neighbours, at least and at most. most is
	// beyond any degree if an edge has a test.
	least, most int
}

func (r *refiner) newGroups() []roleGroup {
	if r.q.Len() < groupedVertices {
		return nil
	}
	groups, collector := make([]roleGroup, r.stride), set.NewCollector(r.q.Len())
	for word := range groups {
		g := roleGroup{least: math.MaxInt}
		for u := 64 * word; u < min(64*(word+1), r.q.Len()); u++ {
			r.watch.Spend(1 + len(r.q.Arcs[u]))
			collector.Include(set.Packed{Blocks: r.neighbors[u]})
			degree := r.minDegree(query.Vertex(u))
			g.least, g.most = min(g.least, degree), max(g.most, degree)
			for _, arc := range r.q.Arcs[u] {
				if arc.Test != query.AnyLink {
					g.most = math.MaxInt
				}
			}
		}
		g.neighbors = collector.Flush(nil)
		groups[word] = g
	}
	return groups
}

// checkGroup returns those of a word of roles that the vertex in hand can play, if it
// sees that those are all or none.
func (r *refiner) checkGroup(word int, roles uint64) (kept uint64, decided bool) {
	if r.groups == nil || roles == 0 {
		return 0, roles == 0
	}
	g := &r.groups[word]
	r.work++
	if g.most <= len(r.live) && g.neighbors.SizeOutside(r.common) == 0 {
		return roles, true
	}
	return 0, g.least > 0 && !r.enough(&demand{roles: g.neighbors, count: g.least})
}
