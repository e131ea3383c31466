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

// maxDirectKindVertices is that bound for edges of several kinds, which fill two arrays. Against
// sorting, 250,000 arcs take 0.7 times as long among 30,000 vertices, and 1.4 times among 300,000.
const maxDirectKindVertices = 1 << 16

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
	if err := d.fill(ctx, a, jobs, len(variants)); err != nil {
		return nil, err
	}
	if d.hasEdgeAttributes() {
		d.leaveVariants(ctx, a, variants)
	}
	d.packed = a
	return a, nil
}

// fill puts the edges in the arrays. Their kinds hold so many variants, or labels if that is 0.
func (d *Draft) fill(ctx context.Context, a *Arrays, jobs, variants int) (err error) {
	var p *partition
	switch {
	case d.edges == 0: // every offset is 0 already
		return nil
	case d.edges > maxDirect || len(d.labels) > maxDirectVertices || d.needsLinks() && len(d.labels) > maxDirectKindVertices:
		if p, err = d.sortInto(ctx, a, d.workers(jobs)); err != nil {
			return err
		}
	case d.needsLinks():
		p = d.transposeKinds(a)
	default:
		d.transposeInto(a)
		return nil
	}
	var links linkTable
	if variants > 0 {
		links.rankSingles(abort.NewWatch(ctx), p, variants)
	}
	return p.join(ctx, a, &links)
}

// needsLinks reports whether two ends of edges may differ in kind.
func (d *Draft) needsLinks() bool { return d.mixed || d.directed }

// startsFromCounts replaces the sizes of consecutive runs by their starts.
func startsFromCounts(counts []uint32, start uint32) {
	for i, count := range counts {
		counts[i] = start
		start += count
	}
}

// sortInto sorts any edges in linear time: it partitions their ends into buckets that
// fit the cache, and sorts each bucket there. Repeats leave gaps between the buckets.
func (d *Draft) sortInto(ctx context.Context, a *Arrays, workers int) (*partition, error) {
	p, err := d.partition(ctx, a.Neighbors, workers)
	if err != nil {
		return nil, err
	}
	for _, b := range d.blocks {
		pages.Release(b.pairs)
		pages.Release(b.kinds)
	}
	d.blocks = nil
	sorters := make([]sorter, workers)
	err = each(ctx, workers, len(p.buckets), func(worker, i int) {
		sorters[worker].sort(ctx, p, &p.buckets[i], a.Offsets[1:])
	})
	pages.Release(p.from)
	return p, err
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
