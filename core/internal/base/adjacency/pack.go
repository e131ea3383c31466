package adjacency

import (
	"context"
	"fmt"

	"pmatch/core/internal/base/abort"
	"pmatch/core/internal/base/pages"
)

// Arrays holds a graph's packed edges. The neighbours of v, distinct and ascending, are
// Neighbors[Offsets[v]:Offsets[v+1]].
type Arrays struct {
	Offsets   []uint32
	Neighbors []uint32
	Links     []uint32 // beside Neighbors; nil when every link is 0
	Sets      KindSets // the ascending kinds of each link; edges that differ in an attribute repeat one
	Size      int      // distinct edges, whatever their attributes
	Directed  bool
}

// maxDirect is the most edges whose arrays stay in the cache, so that they can
// be scattered straight to their places.
const maxDirect = 256 << 10

// maxDirectVertices bounds the vertices of such a graph, which each cost two more
// words and cannot be interrupted.
const maxDirectVertices = 1 << 20

// workerBuckets is the fewest buckets that are worth a worker and its scratch space: about a millisecond.
const workerBuckets = 4

// Pack turns the draft into arrays, on up to jobs workers. The result does not
// depend on jobs. Afterwards only the vertices' labels and attributes may change; a
// second call returns the same arrays.
func (d *Draft) Pack(ctx context.Context, jobs int) (*Arrays, error) {
	if d.packed != nil {
		return d.packed, nil
	}
	if d.edges > MaxEdges {
		return nil, fmt.Errorf("more than %d edges, the most that a graph can have", MaxEdges)
	}
	var variants []variant
	if d.hasEdgeAttributes() {
		var err error
		if variants, err = d.enterVariants(ctx); err != nil {
			return nil, err
		}
	}
	a := &Arrays{
		Offsets: pages.Make[uint32](len(d.labels) + 1), Neighbors: pages.Make[uint32](2 * d.edges),
		Directed: d.directed,
	}
	if d.edges > 0 && !d.needsLinks() {
		a.Sets.add(d.first)
	}
	switch {
	case d.edges == 0: // every offset is 0 already
	case d.edges <= maxDirect && len(d.labels) <= maxDirectVertices && !d.needsLinks():
		d.transposeInto(a)
	default:
		if err := d.sortInto(ctx, a, jobs, len(variants)); err != nil {
			return nil, err
		}
	}
	if d.hasEdgeAttributes() {
		d.leaveVariants(ctx, a, variants)
	}
	d.packed = a
	return a, nil
}

// needsLinks reports whether two ends of edges may differ in kind.
func (d *Draft) needsLinks() bool { return d.mixed || d.directed }

// transposeInto packs edges of one undirected kind, in place and with no sort.
// A vertex's neighbours are its lower ones and then its higher. Going through
// the vertices in order, and entering each with those on one of its sides,
// fills in their other sides in ascending order.
func (d *Draft) transposeInto(a *Arrays) {
	n := len(d.labels)
	offsets, neighbors := a.Offsets, a.Neighbors
	for _, b := range d.blocks {
		countEnds(offsets, b.pairs, 0)
	}
	startsFromCounts(offsets, 0)
	middle, next := pages.Make[uint32](n), pages.Make[uint32](n)
	copy(middle, offsets[1:])
	copy(next, offsets)
	enter := func(v uint32, others []uint32) {
		for _, w := range others {
			i := next[w]
			neighbors[i], next[w] = v, i+1
		}
	}

	for _, b := range d.blocks { // the higher sides, in any order
		for _, e := range b.pairs {
			low := min(e.V, e.W)
			i := middle[low] - 1
			neighbors[i], middle[low] = max(e.V, e.W), i
		}
	}
	for v, start := range middle {
		enter(uint32(v), neighbors[start:offsets[v+1]])
	}
	for v, end := range middle {
		enter(uint32(v), neighbors[offsets[v]:end])
	}

	a.Size, d.blocks = d.edges, nil
	if hasRepeat(neighbors, offsets) {
		all := bucket{}
		all.dropRepeats(neighbors, offsets[1:])
		a.Neighbors, a.Size = neighbors[:all.end], all.size
	}
}

// hasRepeat reports whether some ascending list holds a vertex twice.
func hasRepeat(neighbors, offsets []uint32) bool {
	v := 0
	for i := 1; i < len(neighbors); i++ {
		if neighbors[i] == neighbors[i-1] {
			for offsets[v] < uint32(i) {
				v++
			}
			if offsets[v] > uint32(i) {
				return true
			}
		}
	}
	return false
}

// startsFromCounts replaces the sizes of consecutive runs by their starts.
func startsFromCounts(counts []uint32, start uint32) {
	for i, count := range counts {
		counts[i] = start
		start += count
	}
}

// sortInto packs any edges in linear time: it partitions their ends into
// buckets that fit the cache, sorts each bucket there, and closes the gaps that
// repeats leave. The kinds hold so many variants, or labels if that is 0.
func (d *Draft) sortInto(ctx context.Context, a *Arrays, jobs, variants int) error {
	p, err := d.partition(ctx, a.Neighbors, d.workers(jobs))
	if err != nil {
		return err
	}
	for _, b := range d.blocks {
		pages.Release(b.pairs)
		pages.Release(b.kinds)
	}
	d.blocks = nil
	workers := max(1, min(jobs, len(p.buckets)/workerBuckets))
	sorters := make([]sorter, workers)
	err = each(ctx, workers, len(p.buckets), func(worker, i int) {
		sorters[worker].sort(ctx, p, &p.buckets[i], a.Offsets[1:])
	})
	if err != nil {
		return err
	}
	pages.Release(p.from)
	var links linkTable
	if variants > 0 {
		links.rankSingles(abort.NewWatch(ctx), p, variants)
	}
	return p.join(ctx, a, &links)
}

// join moves the sorted buckets together, and numbers their links.
func (p *partition) join(ctx context.Context, a *Arrays, links *linkTable) error {
	var end uint32
	for _, b := range p.buckets {
		if err := ctx.Err(); err != nil {
			return err
		}
		if gap := b.start - end; gap > 0 {
			copy(p.to[end:], p.to[b.start:b.end])
			for v := b.first; v < b.limit; v++ {
				a.Offsets[v+1] -= gap
			}
		}
		if p.kinds != nil {
			links.number(p.kinds[end:], p.kinds[b.start:b.end], &b.sets.KindSets)
		}
		end += b.end - b.start
		a.Size += b.size
	}
	a.Neighbors = p.to[:end]
	if p.kinds != nil {
		a.Sets = links.sets.KindSets
	}
	if a.Sets.Len() > 1 {
		a.Links = p.kinds[:end]
	}
	return nil
}
