package count

import (
	"math/bits"
	"slices"

	"pmatch/core/internal/query"
)

// maxFew is the most vertices that countFew takes. Its work grows as 3^n.
const maxFew = 7

// uncachedFew is the most for which that beats splitting them and a look in the cache.
const uncachedFew = 5

// few is the scratch of countFew. Its tables are indexed by sets of vertices.
type few struct {
	common [1 << maxFew]uint64 // the candidates of all of them, in one word
	shared [1 << maxFew]uint64 // the number of those in all words
	ways   [1 << maxFew]uint64
}

// countFew counts the one-to-one maps of a few vertices that no constraint
// joins, if the count is sure to fit a word. It is Möbius inversion over the
// ways in which they could collide.
func (w *worker) countFew(vertices []query.Vertex) (number, bool) {
	s, f, n := w.state, &w.few, len(vertices)
	if n > maxFew {
		return number{}, false
	}
	all := 1<<n - 1
	common, shared, ways := f.common[:all+1], f.shared[:all+1], f.ways[:all+1]
	clear(shared)

	// Each word is handled with the first vertex that has it. Only the later
	// vertices can then have it too.
	magnitude := 0
	for i, u := range vertices {
		s.Settle(u)
		size := 0
		for _, b := range s.Sets[u] {
			size += bits.OnesCount64(b.Bits &^ s.Used[b.Word])
			w.columns[b.Word][i] = b.Bits &^ s.Used[b.Word]
		}
		magnitude += bits.Len(uint(size))
	}
	for i, u := range vertices {
		for _, b := range s.Sets[u] {
			column := &w.columns[b.Word]
			if column[i] == 0 {
				continue
			}
			common[0] = ^uint64(0)
			for j, word := range column[:n] {
				lower, upper, sizes := common[:1<<j], common[1<<j:2<<j], shared[1<<j:2<<j]
				for k, held := range lower {
					upper[k] = held & word
					sizes[k] += uint64(bits.OnesCount64(held & word))
				}
			}
			*column = [maxFew]uint64{}
			s.Work += int64(all)
		}
	}
	if magnitude > 64 {
		return number{}, false
	}

	// A group of k that all go to one candidate weighs (-1)^(k-1) (k-1)!. The
	// sums may wrap on the way, but not in the end.
	weights := [maxFew + 1]int64{0, 1, -1, 2, -6, 24, -120, 720}
	for group := range shared {
		shared[group] *= uint64(weights[bits.OnesCount(uint(group))])
	}
	ways[0] = 1
	for some := 1; some <= all/2; some++ {
		ways[some] = partitions(some, shared, ways)
	}
	s.Work += int64(all * n)
	return number{word: partitions(all, shared, ways)}, true
}

// partitions sums over the group that the last of some vertices is in.
func partitions(some int, weighted, ways []uint64) uint64 {
	last := 1 << (bits.Len(uint(some)) - 1)
	others := some &^ last
	sum := weighted[last] * ways[others]
	for with := others; with > 0; with = (with - 1) & others {
		sum += weighted[last|with] * ways[others&^with]
	}
	return sum
}

// shortcut counts vertices that no constraint joins, if few are of one class.
func (w *worker) shortcut(vertices []query.Vertex) (number, bool) {
	s, sp := w.state, w.Space
	if sp.Adjacency != nil || sp.Query.Homomorphism {
		return number{}, false
	}
	for i, u := range vertices {
		if int(s.Joined[u]) < len(sp.Arcs[u]) || w.bounded(u) || i >= uncachedFew && sp.Classes[vertices[i-uncachedFew]] == sp.Classes[u] {
			return number{}, false
		}
	}
	result := small(1)
	for n := 0; len(vertices) > 0; vertices = vertices[n:] {
		if n = w.classRun(vertices); n == 1 {
			s.Settle(vertices[0])
			result = result.times(small(s.Free(vertices[0])))
		} else if ways, ok := w.countFew(vertices[:n]); ok {
			result = result.times(ways)
		} else {
			return number{}, false
		}
	}
	return result, true
}

// chained reports whether some vertices have the same candidates, and nothing
// between them but bounds that put them all in order. Each choice of so many
// candidates then counts once.
func (w *worker) chained(vertices []query.Vertex) bool {
	s, sp := w.state, w.Space
	for _, u := range vertices {
		bounds := 0
		for _, bound := range sp.Bounds[u] {
			if !s.IsMatched(bound.To) {
				bounds++
			}
		}
		if bounds < len(vertices)-1 || sp.Adjacency != nil || int(s.Joined[u]) < len(sp.Arcs[u]) {
			return false
		}
		if s.Settle(u); !slices.Equal(s.Sets[u], s.Sets[vertices[0]]) {
			return false
		}
	}
	return true
}
