package adjacency

// A graph whose arrays stay in the cache is packed in place and with no sort, by three moves for
// each edge. A vertex's neighbours are its lower ones and then its higher. Going through the
// vertices in order, and entering each with those on one of its sides, fills in their other sides
// in ascending order.

import "pmatch/core/internal/base/pages"

// layOut sets the offsets, and returns where the neighbours of each vertex end and start.
func (d *Draft) layOut(offsets []uint32) (ends, starts []uint32) {
	for _, b := range d.blocks {
		countEnds(offsets, b.pairs, 0)
	}
	startsFromCounts(offsets, 0)
	ends, starts = pages.Make[uint32](len(d.labels)), pages.Make[uint32](len(d.labels))
	copy(ends, offsets[1:])
	copy(starts, offsets)
	return ends, starts
}

// transposeInto packs edges of one undirected kind.
func (d *Draft) transposeInto(a *Arrays) {
	offsets, neighbors := a.Offsets, a.Neighbors
	middle, next := d.layOut(offsets)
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

// transposeKinds is transposeInto for any edges. It leaves one sorted bucket, to be joined.
func (d *Draft) transposeKinds(a *Arrays) *partition {
	offsets, neighbors, kinds := a.Offsets, a.Neighbors, pages.Make[uint32](len(a.Neighbors))
	middle, next := d.layOut(offsets)
	enter := func(v int, start, end uint32) {
		for at, w := range neighbors[start:end] {
			i := next[w]
			neighbors[i], kinds[i], next[w] = uint32(v), uint32(Kind(kinds[int(start)+at]).reversed()), i+1
		}
	}

	for _, b := range d.blocks { // the higher sides, in any order
		kind := d.first
		for at, e := range b.pairs {
			if b.kinds != nil {
				kind = b.kinds[at]
			}
			own, other := kind.ends(e)
			if e.W < e.V {
				own = other
			}
			low := min(e.V, e.W)
			i := middle[low] - 1
			neighbors[i], kinds[i], middle[low] = max(e.V, e.W), uint32(own), i
		}
	}
	for v, start := range middle {
		enter(v, start, offsets[v+1])
	}
	for v, end := range middle {
		enter(v, offsets[v], end)
	}

	d.blocks = nil
	p := &partition{to: neighbors, kinds: kinds, buckets: []bucket{{limit: uint32(len(d.labels)), end: uint32(len(neighbors))}}}
	new(sorter).mergeParallel(p, &p.buckets[0], offsets[1:])
	return p
}
