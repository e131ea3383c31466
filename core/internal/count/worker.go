package count

import (
	"cmp"
	"slices"

	"pmatch/core/internal/partial"
	"pmatch/core/internal/query"
	"pmatch/core/internal/set"
)

// vertexWork is the cost of ranking, splitting and hashing one vertex.
const vertexWork = 16

// A worker counts by recursion: a product over components, each a sum over the
// candidates of one of its vertices.
type worker struct {
	*Counter
	state    *partial.State
	splitter splitter
	leaves   leaves
	scratch  set.Bits // over candidates; empty between uses
	wholes   []set.Bits
	twinAt   []int32 // by least twin: its place among the branches, plus 1

	// Stacks that the levels of the recursion share:
	vertices []query.Vertex
	lengths  []int
	branches []branch
	sums     []sum

	outer       bound // of the outermost sum
	nextPoll    int64
	reported    int64 // the work that the counter knows of
	nodes, hits uint64
	nested      *worker // helps others while this one waits for them
	nesting     int
}

// A branch is a candidate to try, for itself and its unused twins.
type branch struct {
	value set.Item
	times uint32
}

// A sum is a level of the recursion.
type sum struct {
	vertex   query.Vertex
	rest     []query.Vertex // the component's other vertices
	branches []branch
	next     int
	depth    int
	total    number
	// factor is the product of the sibling components, or zero while some are
	// uncounted. times is that of the branch in hand.
	factor, times number
	shared        *sharedSum // set once other workers may take branches
}

func newWorker(c *Counter, nesting int) *worker {
	return &worker{
		Counter: c, state: partial.New(c.Space), splitter: newSplitter(c.Space.Len()),
		scratch: set.NewBits(len(c.Space.Vertices)), nesting: nesting,
	}
}

// countBelow counts the embeddings that extend some choices.
func (w *worker) countBelow(choices []partial.Choice) number {
	w.replay(choices)
	vertices := slices.Clone(w.state.Unmatched())
	slices.SortFunc(vertices, func(a, b query.Vertex) int {
		return cmp.Or(cmp.Compare(w.Space.Classes[a], w.Space.Classes[b]), cmp.Compare(a, b))
	})
	return w.product(vertices)
}

func (w *worker) replay(choices []partial.Choice) {
	w.report()
	w.state.Replay(w.Space, choices)
	w.state.Work, w.reported, w.nextPoll = 0, 0, w.PollWork
}

// product counts the ways to match some vertices, sorted by class, that have
// nothing to do with the other unmatched ones.
func (w *worker) product(vertices []query.Vertex) number {
	s := w.state
	if len(vertices) == 1 {
		s.Settle(vertices[0])
		return small(s.Free(vertices[0]))
	}
	depth, firstVertex, firstLength := s.Depth(), len(w.vertices), len(w.lengths)
	w.vertices = append(w.vertices, vertices...)
	vertices, alive := w.matchForced(w.vertices[firstVertex:])

	var result number
	if alive {
		result = small(1)
		if len(vertices) > 0 {
			w.split(vertices)
		}
	}
	for _, length := range w.lengths[firstLength:] {
		var factor number
		if length == len(vertices) {
			factor = result
		}
		if result = result.times(w.component(vertices[:length], factor)); result.isZero() {
			break
		}
		vertices = vertices[length:]
	}
	for s.Depth() > depth {
		s.Unmatch()
	}
	w.vertices, w.lengths = w.vertices[:firstVertex], w.lengths[:firstLength]
	return result
}

// matchForced matches every vertex that has one candidate left, and returns
// the others; or false if some vertex has none.
func (w *worker) matchForced(vertices []query.Vertex) ([]query.Vertex, bool) {
	s := w.state
	for before := -1; before != len(vertices); {
		before = len(vertices)
		s.Work += int64(vertexWork * before)
		open := vertices[:0]
		for _, u := range vertices {
			size := s.Estimate(u)
			if size > 1 || s.Waiting(u) {
				open = append(open, u)
				continue
			}
			if v, ok := s.Sets[u].FirstOutside(s.Used); !ok || s.Try(u, v) != query.None {
				return nil, false
			}
		}
		vertices = open
	}
	return vertices, true
}

// component counts one component. factor is as in a sum.
func (w *worker) component(vertices []query.Vertex, factor number) number {
	s := w.state
	if len(vertices) == 1 {
		return w.product(vertices)
	}
	u, constrained := w.choose(vertices)
	if !constrained && len(vertices) == 2 {
		return w.twoLeaves(vertices[0], vertices[1])
	}
	if len(vertices) == 2 && w.cheapPair(vertices[0], vertices[1]) {
		if n, ok := w.edge(u, vertices[0]+vertices[1]-u); ok {
			return n
		}
	}
	k, cacheable := w.keyOf(vertices)
	if cacheable {
		if n, ok := w.cache.get(k); ok {
			w.hits++
			return n
		}
	}
	work := s.Work
	var n number
	closed := false
	if !constrained {
		n, closed = w.countLeaves(vertices)
	}
	if !closed && !w.crowded(vertices) {
		n = w.branchOn(u, vertices, factor)
	}
	if cacheable && !w.stopped.Load() {
		w.cache.put(k, n, s.Work-work)
	}
	return n
}

// choose returns a vertex with few candidates and many unmatched neighbours,
// and whether any constraint but injectivity joins the component.
func (w *worker) choose(vertices []query.Vertex) (query.Vertex, bool) {
	s, sp := w.state, w.state.Space
	best, bestSize, bestOpen := query.None, 0, 0
	for _, u := range vertices {
		open := len(sp.Arcs[u]) - int(s.Joined[u])
		if open == 0 && (sp.Adjacency != nil || w.bounded(u)) {
			open = 1
		}
		size := s.Estimate(u)
		if best == query.None || size*bestOpen*bestOpen < bestSize*open*open || bestOpen == 0 && size < bestSize {
			best, bestSize, bestOpen = u, size, open
		}
	}
	return best, bestOpen > 0
}

// bounded reports whether a bound joins u to an unmatched vertex.
func (w *worker) bounded(u query.Vertex) bool {
	for _, bound := range w.Space.Bounds[u] {
		if !w.state.IsMatched(bound.To) {
			return true
		}
	}
	return false
}

// crowded reports whether the vertices of some class have fewer unused
// candidates between them than they are.
func (w *worker) crowded(vertices []query.Vertex) bool {
	s, classes := w.state, w.Space.Classes
	for n := 0; len(vertices) > 0 && !w.Space.Query.Homomorphism; vertices = vertices[n:] {
		for n = 1; n < len(vertices) && classes[vertices[n]] == classes[vertices[0]]; {
			n++
		}
		if n < 3 || slices.ContainsFunc(vertices[:n], func(u query.Vertex) bool { return s.Estimate(u) >= n }) {
			continue
		}
		candidates := 0
		for _, u := range vertices[:n] {
			for _, b := range s.Sets[u] {
				b.Bits &^= s.Used[b.Word] | w.scratch[b.Word]
				candidates += set.Set{b}.Size()
				w.scratch[b.Word] |= b.Bits
			}
		}
		for _, u := range vertices[:n] {
			w.scratch.Exclude(s.Sets[u])
		}
		if candidates < n {
			return true
		}
	}
	return false
}

// keyOf hashes a component, if its sets say all that there is to say about it.
func (w *worker) keyOf(vertices []query.Vertex) (key, bool) {
	s := w.state
	var k key
	if w.cache == nil {
		return k, false
	}
	for _, u := range vertices {
		tag := uint64(u) << 32
		if s.Narrowed(u) {
			for _, b := range s.Sets[u] {
				if bits := b.Bits &^ s.Used[b.Word]; bits != 0 {
					k.add(tag|uint64(b.Word), bits)
				}
			}
			continue
		}
		if s.Waiting(u) {
			return k, false
		}
		// A whole set is named by what has been taken from it.
		const whole, taken = 1<<32 - 1, 1<<32 - 2
		k.add(tag|whole, 0)
		for _, x := range s.Matched() {
			if v := s.Images[x]; w.Space.Classes[x] == w.Space.Classes[u] && s.Used.Has(v) && s.Sets[u].Has(v) {
				k.add(tag|taken, uint64(v))
			}
		}
	}
	return k, true
}

// branchOn counts a component as a sum over the candidates of u.
func (w *worker) branchOn(u query.Vertex, vertices []query.Vertex, factor number) number {
	firstVertex, firstBranch := len(w.vertices), len(w.branches)
	for _, x := range vertices {
		if x != u {
			w.vertices = append(w.vertices, x)
		}
	}
	w.listBranches(u)
	total, shared := w.addUp(sum{
		vertex: u, rest: w.vertices[firstVertex:], branches: w.branches[firstBranch:], factor: factor,
	})
	if shared != nil {
		total = w.await(shared)
	}
	w.vertices, w.branches = w.vertices[:firstVertex], w.branches[:firstBranch]
	return total
}

// listBranches appends the unused candidates of u, one for each set of twins.
func (w *worker) listBranches(u query.Vertex) {
	s, first := w.state, len(w.branches)
	s.Settle(u)
	if w.twins != nil && w.twinAt == nil {
		w.twinAt = make([]int32, len(w.twins))
	}
	for v := range s.Sets[u].All() {
		switch {
		case s.Used.Has(v):
		case w.twins == nil:
			w.branches = append(w.branches, branch{v, 1})
		case w.twinAt[w.twins[v]] > 0:
			w.branches[first+int(w.twinAt[w.twins[v]])-1].times++
		default:
			w.branches = append(w.branches, branch{v, 1})
			w.twinAt[w.twins[v]] = int32(len(w.branches) - first)
		}
	}
	if w.twins != nil {
		for _, b := range w.branches[first:] {
			w.twinAt[w.twins[b.value]] = 0
		}
	}
}

// addUp works through the branches of a sum. If it has been shared meanwhile,
// the total is in the shared sum.
func (w *worker) addUp(level sum) (number, *sharedSum) {
	s, at := w.state, len(w.sums)
	level.depth = s.Depth()
	w.sums = append(w.sums, level)
	for !w.stopped.Load() {
		b, ok := w.sums[at].take()
		if !ok {
			break
		}
		w.nodes++
		w.sums[at].times = small(int(b.times))
		if s.Try(level.vertex, b.value) == query.None {
			if s.Work >= w.nextPoll {
				w.poll()
			}
			n := w.product(level.rest).times(w.sums[at].times)
			w.sums[at].total = w.sums[at].total.plus(n)
		}
		s.Unmatch()
	}
	level, w.sums = w.sums[at], w.sums[:at]
	if level.shared != nil {
		w.leave(level.shared, level.total)
	}
	return level.total, level.shared
}
