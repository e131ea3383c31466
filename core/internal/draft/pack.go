package draft

import (
	"context"
	"fmt"
)

// Arrays holds a graph's packed edges. The neighbours of v, distinct and ascending, are
// Neighbors[Offsets[v]:Offsets[v+1]].
type Arrays struct {
	Offsets   []uint32
	Neighbors []uint32
	Links     []uint32 // beside Neighbors; nil when every link is 0
	Kinds     [][]Kind // the ascending kinds of each link
	Size      int      // distinct edges
	Directed  bool
}

// maxDirect is the most edges whose arrays stay in the cache, so that they can
// be scattered straight to their places.
const maxDirect = 512 << 10

// Pack turns the draft into arrays, on up to jobs workers. The result does not
// depend on jobs. Afterwards only labels may change; a second call returns the
// same arrays.
func (d *Draft) Pack(ctx context.Context, jobs int) (*Arrays, error) {
	if d.packed != nil {
		return d.packed, nil
	}
	if d.edges > MaxEdges {
		return nil, fmt.Errorf("more than %d edges, the most that a graph can have", MaxEdges)
	}
	a := &Arrays{
		Offsets: allocate[uint32](len(d.labels) + 1), Neighbors: allocate[uint32](2 * d.edges),
		Directed: d.directed,
	}
	if d.edges > 0 && !d.needsLinks() {
		a.Kinds = [][]Kind{{d.first}}
	}
	if d.edges <= maxDirect && !d.needsLinks() && d.ordered() {
		d.scatterOrdered(a)
	} else if err := d.sortInto(ctx, a, d.workers(jobs)); err != nil {
		return nil, err
	}
	d.packed = a
	return a, nil
}

// needsLinks reports whether two ends of edges may differ in kind.
func (d *Draft) needsLinks() bool { return d.mixed || d.directed }

// ordered reports whether the pairs strictly ascend, each with V below W, as
// they do in most files that a program wrote.
func (d *Draft) ordered() bool {
	var last uint64
	for _, b := range d.blocks {
		for _, e := range b.pairs {
			key := uint64(e.V)<<32 | uint64(e.W)
			if e.V >= e.W || key <= last {
				return false
			}
			last = key
		}
	}
	return true
}

// scatterOrdered packs ordered edges. They reach each vertex in ascending order
// of their other end and never twice, so nothing needs sorting.
func (d *Draft) scatterOrdered(a *Arrays) {
	next, neighbors := a.Offsets[1:], a.Neighbors
	for _, b := range d.blocks {
		for _, e := range b.pairs {
			next[e.V]++
			next[e.W]++
		}
	}
	startsFromCounts(next, 0)
	for _, b := range d.blocks {
		for _, e := range b.pairs {
			i, j := next[e.V], next[e.W]
			neighbors[i], neighbors[j] = e.W, e.V
			next[e.V], next[e.W] = i+1, j+1
		}
	}
	a.Size, d.blocks = d.edges, nil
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
// repeats leave.
func (d *Draft) sortInto(ctx context.Context, a *Arrays, workers int) error {
	p, err := d.partition(ctx, a.Neighbors, workers)
	if err != nil {
		return err
	}
	d.blocks = nil
	sorters := make([]sorter, workers)
	err = each(ctx, workers, len(p.buckets), func(worker, i int) {
		sorters[worker].sort(p, &p.buckets[i], a.Offsets[1:])
	})
	if err != nil {
		return err
	}
	return p.join(ctx, a)
}

// join moves the sorted buckets together, and numbers their links.
func (p *partition) join(ctx context.Context, a *Arrays) error {
	var links linkTable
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
			links.number(p.kinds[end:], p.kinds[b.start:b.end], b.sets.kinds)
		}
		end += b.end - b.start
		a.Size += b.size
	}
	a.Neighbors = p.to[:end]
	if p.kinds != nil {
		a.Kinds = links.sets.kinds
	}
	if len(a.Kinds) > 1 {
		a.Links = p.kinds[:end]
	}
	return nil
}
