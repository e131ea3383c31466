package filter

import (
	"slices"

	"pmatch/core/graph"
	"pmatch/core/internal/query"
	"pmatch/core/internal/set"
)

// seed gives every query vertex its first candidates, by label and degree.
//
// Supplied sets come first, then the rarest label. From those it reaches other
// query vertices through adjacency for as long as that is cheaper than looking
// at every vertex with their label. One scan of the data serves the rest.
func (s *Sets) seed() {
	q := s.q
	frequency := make([]int, q.LabelCount+1) // by label + 1
	for v := range graph.Vertex(q.Data.Len()) {
		frequency[q.DataLabel(v)+1]++
	}
	frequency[query.Any+1] = q.Data.Len()

	s.Before = make([]int, q.Len())
	lists := make([][]graph.Vertex, q.Len()) // nil until seeded
	var queue []query.Vertex
	for u := range query.Vertex(q.Len()) {
		s.Before[u] = frequency[q.Labels[u]+1]
		if supplied := s.opts.Supplied[u]; supplied != nil {
			s.Before[u] = 0
			for _, v := range supplied {
				if s.labelFits(u, v) {
					s.Before[u]++
				}
			}
			lists[u] = s.admit(u, supplied, []graph.Vertex{})
			queue = append(queue, u)
		}
	}
	if rarest := query.Vertex(slices.Index(s.Before, slices.Min(s.Before))); lists[rarest] == nil {
		lists[rarest] = s.scanFor(rarest)
		queue = append(queue, rarest)
	}

	for ; len(queue) > 0; queue = queue[1:] {
		from := lists[queue[0]]
		reach := 0
		for _, v := range from {
			reach += len(q.Data.Neighbors(v))
		}
		for _, arc := range q.Arcs[queue[0]] {
			if w := arc.To; lists[w] == nil && reach <= reachFactor*s.Before[w] {
				lists[w] = []graph.Vertex{}
				for _, v := range from {
					lists[w] = s.admit(w, q.Data.Neighbors(v), lists[w])
				}
				queue = append(queue, w)
			}
		}
	}
	s.scan(lists)
}

// reachFactor is how many adjacency entries it is worth reading to spare the
// refiner one vertex, all of whose neighbours it would read.
const reachFactor = 4

func (s *Sets) labelFits(u query.Vertex, v graph.Vertex) bool {
	return s.q.Labels[u] == query.Any || s.q.Labels[u] == s.q.DataLabel(v)
}

// minDegree returns the fewest neighbours that a candidate of u can have.
func (s *Sets) minDegree(u query.Vertex) int {
	switch {
	case s.opts.AsSupplied:
		return 0
	case s.q.Homomorphism:
		return min(len(s.q.Arcs[u]), 1)
	}
	return len(s.q.Arcs[u])
}

// offer makes v, which has the right label, a candidate of u if its degree and
// its loop fit, and reports whether it did.
func (s *Sets) offer(u query.Vertex, v graph.Vertex) bool {
	if len(s.q.Data.Neighbors(v)) < s.minDegree(u) || s.q.HasLoopRule(u) && !s.q.LoopFits(u, v) {
		return false
	}
	s.Roles(v).Add(set.Item(u))
	s.Alive.Add(set.Item(v))
	s.sizes[u]++
	return true
}

// admit offers vertices to u, and appends the new candidates to list.
func (s *Sets) admit(u query.Vertex, vertices, list []graph.Vertex) []graph.Vertex {
	for _, v := range vertices {
		if s.labelFits(u, v) && !s.Roles(v).Has(set.Item(u)) && s.offer(u, v) {
			list = append(list, v)
		}
	}
	return list
}

// scanFor offers every data vertex to u, and returns the candidates.
func (s *Sets) scanFor(u query.Vertex) []graph.Vertex {
	list := make([]graph.Vertex, 0, s.Before[u])
	for v := range graph.Vertex(s.q.Data.Len()) {
		if s.labelFits(u, v) && s.offer(u, v) {
			list = append(list, v)
		}
	}
	return list
}

// scan offers every data vertex to the query vertices that have no list.
func (s *Sets) scan(lists [][]graph.Vertex) {
	byLabel := make([][]query.Vertex, s.q.LabelCount+1) // by label + 1
	for u, l := range s.q.Labels {
		if lists[u] == nil {
			byLabel[l+1] = append(byLabel[l+1], query.Vertex(u))
		}
	}
	wildcards := byLabel[query.Any+1]
	for l := 1; l < len(byLabel); l++ {
		byLabel[l] = append(byLabel[l], wildcards...)
	}
	for v := range graph.Vertex(s.q.Data.Len()) {
		for _, u := range byLabel[s.q.DataLabel(v)+1] {
			s.offer(u, v)
		}
	}
}
