package ranked

import (
	"math/bits"

	"pmatch/core/graph"
	"pmatch/core/internal/base/pages"
	"pmatch/core/internal/engine/set"
)

// A rowWriter renumbers and sorts rows, for one worker.
type rowWriter struct {
	*Graph
	keys, spare []uint64 // a neighbour's rank, above its link
	// The buffers of edgesOf:
	neighbors []graph.Vertex
	links     []graph.Link
}

// edgesOf returns the usable edges of a data vertex, valid until the next call. Where the data
// lists no links, its only one is the unusable one.
func (w *rowWriter) edgesOf(v graph.Vertex) ([]graph.Vertex, []graph.Link) {
	neighbors, links := w.Data.Neighbors(v), w.Data.Links(v)
	if w.usable == nil {
		return neighbors, links
	}
	if len(links) > len(w.links) {
		w.neighbors, w.links = pages.Own[graph.Vertex](2*len(links)), pages.Own[graph.Link](2*len(links))
	}
	n := 0
	for i, link := range links {
		w.neighbors[n], w.links[n] = neighbors[i], link
		n += set.OneIf(w.usable[link])
	}
	return w.neighbors[:n], w.links[:n]
}

func (w *rowWriter) write(v graph.Vertex) {
	rank := w.Ranks[v]
	if rank == Absent {
		return
	}
	neighbors, links := w.edgesOf(v)
	if len(neighbors) > len(w.keys) {
		w.keys, w.spare = pages.Own[uint64](2*len(neighbors)), pages.Own[uint64](2*len(neighbors))
	}
	keys, n := w.keys, 0
	for i, x := range neighbors {
		other := w.Ranks[x]
		keys[n] = uint64(other) << 32
		if links != nil {
			keys[n] |= uint64(links[i])
		}
		if other != Absent && x != v {
			n++
		}
	}
	start := w.rows[rank].start
	split := start
	for i, key := range w.sort(keys[:n]) {
		w.Neighbors[int(start)+i] = uint32(key >> 32)
		split += uint32((key>>32 - uint64(rank)) >> 63)
		if w.Links != nil {
			w.Links[int(start)+i] = graph.Link(key)
		}
	}
	w.rows[rank].split = split
}

// sort returns distinct keys in order. Both of its ways are free of the branches on
// comparisons that take most of the time of slices.Sort; BenchmarkSort shows it.
func (w *rowWriter) sort(keys []uint64) []uint64 {
	const mostCounted, digitBits = 32, 7
	spare := w.spare[:len(keys)]
	if len(keys) <= mostCounted { // a key's place is the number of those below it
		for _, key := range keys {
			place := uint64(0)
			for _, other := range keys {
				_, isBelow := bits.Sub64(other, key, 0)
				place += isBelow
			}
			spare[place] = key
		}
		return spare
	}
	for shift := 32; shift < 32+bits.Len(uint(w.Len())); shift += digitBits {
		var next [1 << digitBits]uint32
		for _, key := range keys {
			next[key>>shift%(1<<digitBits)]++
		}
		sum := uint32(0)
		for digit, count := range next {
			next[digit], sum = sum, sum+count
		}
		for _, key := range keys {
			digit := key >> shift % (1 << digitBits)
			spare[next[digit]] = key
			next[digit]++
		}
		keys, spare = spare, keys
	}
	return keys
}
