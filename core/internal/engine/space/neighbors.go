package space

// A one-to-one map sends two query vertices with k common neighbours to candidates with
// at least k. That gives, for each k, implied arcs and their table: the supplemental graphs
// of McCreesh and Prosser (CP 2015). In each of them, as in the query, a candidate's
// neighbours must also have degrees that cover those of its query vertex's. It costs the
// paths of two edges, and pays only where labels say little and a search keeps failing.

import (
	"slices"

	"pmatch/core/internal/base/abort"
	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/engine/query"
	"pmatch/core/internal/engine/set"
	"pmatch/core/internal/engine/structure"
)

const (
	// maxPaths bounds the paths of two edges that are walked, and with
	// them its memory. pathWork is the cost of one, in the search's unit.
	maxPaths, pathWork = 1 << 23, 16
	// maxDegreeChecks bounds the comparisons of degree sequences likewise.
	maxDegreeChecks = 1 << 27
	// maxShared is the most common neighbours that get a table of their own.
	maxShared = 4
	// sparseSharing is the mean degree up to which a supplemental graph is tested for what fits.
	sparseSharing = 32
)

// sharingWork estimates the cost of shareNeighbors.
func (s *Space) sharingWork() int64 {
	var paths int64
	for _, table := range s.tables {
		for v := 0; table != nil && v < len(s.Vertices) && paths < maxPaths; v++ {
			degree := int64(table.Of(set.Item(v)).Size())
			paths += degree * degree
		}
	}
	return pathWork * min(paths, maxPaths)
}

// shareNeighbors adds the inference to a space that has its own domains and no implied arcs.
// It reports whether the query may still have an embedding.
func (s *Space) shareNeighbors(watch *abort.Watch, own, data structure.Graph) bool {
	if tooManyPaths(watch, own) || tooManyPaths(watch, data) {
		return true
	}
	checks := maxDegreeChecks
	s.keepCovering(watch, newTable(watch, own), newTable(watch, data), &checks)

	ownShared := shared(watch, own, maxShared)
	most := slices.IndexFunc(append(ownShared, &Table{}), func(t *Table) bool { return len(t.blocks) == 0 })
	for k, table := range shared(watch, data, most) {
		s.keepCovering(watch, ownShared[k], table, &checks)
		// A table that relates most pairs costs more than it takes away.
		if 2*table.blocks.Size() > len(data)*len(data) {
			continue
		}
		// Where every edge of a lattice has a vertex in its middle, only this graph shows its sides.
		if k == 0 && table.size() <= sparseSharing*len(data) {
			fits := s.keepFitting(watch, ownShared[k].graph(watch), table.graph(watch))
			if !fits {
				return false
			}
		}
		for u := range s.Implied {
			for w := range ownShared[k].Of(set.Item(u)).All() {
				watch.Spend(1 + len(s.Implied[u]))
				// A pair with k+1 common neighbours also has k, so each table is a subset of the one before.
				if at := slices.IndexFunc(s.Implied[u], func(a Arc) bool { return a.To == query.Vertex(w) }); at >= 0 {
					s.Implied[u][at].Table = table
				} else {
					s.Implied[u] = memory.Append(s.Implied[u], Arc{query.Vertex(w), table})
				}
			}
		}
	}
	return true
}

// tooManyPaths reports whether there are more than maxPaths paths of two edges.
func tooManyPaths(watch *abort.Watch, g structure.Graph) bool {
	n := 0
	for _, neighbors := range g {
		watch.Spend(1 + len(neighbors))
		for _, w := range neighbors {
			n += len(g[w])
		}
		if n > maxPaths {
			return true
		}
	}
	return false
}

// shared returns, for k from 1 to most, the pairs with k or more common neighbours.
func shared(watch *abort.Watch, g structure.Graph, most int) []*Table {
	writers, tables := make([]*tableWriter, most), make([]*Table, most)
	for k := range writers {
		writers[k] = newTableWriter(len(g), 0)
		tables[k] = writers[k].table
	}
	counts := memory.Make[int32](len(g))
	for v, neighbors := range g {
		watch.Spend(most)
		counts[v] = int32(most)
		for _, middle := range neighbors {
			watch.Spend(len(g[middle]))
			for _, w := range g[middle] {
				if k := counts[w]; int(k) < most {
					writers[k].add(w)
					counts[w]++
				}
			}
		}
		for _, middle := range neighbors {
			for _, w := range g[middle] {
				counts[w] = 0
			}
		}
		counts[v] = 0
		for _, w := range writers {
			w.endSet()
		}
	}
	return tables
}

func (t *Table) degrees() []int32 {
	degrees := memory.Make[int32](len(t.offsets) - 1)
	for v := range degrees {
		degrees[v] = int32(t.Of(set.Item(v)).Size())
	}
	return degrees
}

// sequences returns the negated degrees of each vertex's neighbours, ascending.
func (t *Table) sequences(watch *abort.Watch) [][]int32 {
	degrees := t.degrees()
	sequences, all := memory.Make[[]int32](len(degrees)), memory.Make[int32](t.blocks.Size())[:0]
	for v := range sequences {
		watch.Spend(1 + int(degrees[v]))
		first := len(all)
		for w := range t.Of(set.Item(v)).All() {
			all = append(all, -degrees[w])
		}
		sequences[v] = all[first:]
		slices.Sort(sequences[v])
	}
	return sequences
}

// keepCovering drops the candidates whose neighbours' degrees in one relation
// do not cover their query vertex's, while it has checks to spend.
func (s *Space) keepCovering(watch *abort.Watch, own, data *Table, checks *int) {
	*checks -= sortCost * data.blocks.Size()
	if *checks < 0 {
		return
	}
	wanted, offered, covering := own.sequences(watch), data.sequences(watch), set.NewBits(len(s.Vertices))
	for u := 0; u < s.Len() && *checks > 0; u++ {
		for v := range s.Domains[u].All() {
			watch.Spend(1 + len(wanted[u]))
			if covers(offered[v], wanted[u]) {
				covering.Add(v)
			}
		}
		*checks -= s.Sizes[u] * len(wanted[u])
		s.keep(watch, set.Item(u), covering)
		covering.Exclude(s.Domains[u])
	}
}

// sortCost is what sorting an entry of a sequence costs, in checks.
const sortCost = 32

// covers compares two ascending sequences of negated degrees.
func covers(offered, wanted []int32) bool {
	if len(offered) < len(wanted) {
		return false
	}
	for i, degree := range wanted {
		if offered[i] > degree {
			return false
		}
	}
	return true
}
