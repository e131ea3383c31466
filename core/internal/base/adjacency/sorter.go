package adjacency

import (
	"context"
	"slices"

	"pmatch/core/internal/base/abort"
	"pmatch/core/internal/base/pages"
)

// maxDigitBits bounds a radix digit, so that its counters fit the first cache.
const maxDigitBits = 12

// An end is an edge as seen from one of its vertices, numbered within a bucket.
type end struct{ from, to, kind uint32 }

// A sorter holds one worker's scratch space for sorting buckets.
type sorter struct {
	ends, spare []end
	counts      []uint32
	run         []Kind
}

// sort orders a bucket by seeing vertex and then by other vertex, merges
// parallel ends, and sets limits[v] to where the neighbours of each v end.
// A hub makes a bucket of any size, so it aborts between passes if ctx ends.
func (s *sorter) sort(ctx context.Context, p *partition, b *bucket, limits []uint32) {
	limits = limits[b.first:b.limit]
	s.load(p, b, limits)
	passes := (p.toBits + maxDigitBits - 1) / maxDigitBits
	width := (p.toBits + passes - 1) / passes
	for pass := range passes {
		abort.On(ctx.Err())
		s.sortByDigit(uint(pass*width), uint(width))
	}
	abort.On(ctx.Err())
	startsFromCounts(limits, b.start)
	to, kinds := p.to, p.kinds
	for _, e := range s.ends {
		i := limits[e.from]
		limits[e.from]++
		to[i] = e.to
		if kinds != nil {
			kinds[i] = e.kind
		}
	}
	abort.On(ctx.Err())
	if kinds == nil {
		b.dropRepeats(to, limits)
	} else {
		s.mergeParallel(p, b, limits)
	}
}

// load copies a bucket into s.ends, and counts the ends of each vertex.
func (s *sorter) load(p *partition, b *bucket, degrees []uint32) {
	size := int(b.end - b.start)
	if cap(s.ends) < size {
		room := size + size/4 // the next buckets are about as large
		s.ends, s.spare = pages.Make[end](room), pages.Make[end](room)
	}
	s.ends, s.spare = s.ends[:size], s.spare[:size]
	ends, to, first := s.ends, p.to[b.start:b.end], uint16(b.first)
	for i, low := range p.from[b.start:b.end] {
		from := uint32(low - first)
		ends[i] = end{from: from, to: to[i]}
		degrees[from]++
	}
	if p.kinds != nil {
		for i, kind := range p.kinds[b.start:b.end] {
			ends[i].kind = kind
		}
	}
}

// sortByDigit is one stable pass of a radix sort by the other vertex.
func (s *sorter) sortByDigit(shift, width uint) {
	shift &= 31
	s.counts = append(s.counts[:0], make([]uint32, 1<<width)...)
	counts, spare, mask := s.counts, s.spare, uint32(1)<<width-1
	for _, e := range s.ends {
		counts[e.to>>shift&mask]++
	}
	startsFromCounts(counts, 0)
	for _, e := range s.ends {
		next := &counts[e.to>>shift&mask]
		spare[*next] = e
		*next++
	}
	s.ends, s.spare = s.spare, s.ends
}

// dropRepeats keeps one of each run of equal neighbours.
func (b *bucket) dropRepeats(to, limits []uint32) {
	read, write, loops := b.start, b.start, 0
	size := uint32(0)
	for i, limit := range limits {
		v, last := b.first+uint32(i), ^uint32(0)
		for _, w := range to[read:limit] {
			if w == last {
				continue
			}
			to[write], last = w, w
			write++
			size += (v - w) >> 31 // 1 if v < w, without a branch
			if w == v {
				loops++
			}
		}
		read, limits[i] = limit, write
	}
	b.end, b.size = write, int(size)+loops
}

// mergeParallel is dropRepeats for ends with kinds. It leaves a code for each
// neighbour: the one kind of a run, or isSet and an index into b.sets.
func (s *sorter) mergeParallel(p *partition, b *bucket, limits []uint32) {
	to, kinds := p.to, p.kinds
	read, write, size := b.start, b.start, 0
	for i, limit := range limits {
		for v := b.first + uint32(i); read < limit; write++ {
			w, code, edges := to[read], kinds[read], 1
			first := read
			for read++; read < limit && to[read] == w; {
				read++
			}
			if read-first > 1 {
				code, edges = s.codeOf(kinds[first:read], &b.sets)
			}
			to[write], kinds[write] = w, code
			if v <= w {
				size += edges
			}
		}
		limits[i] = write
	}
	b.end, b.size = write, size
}

// codeOf returns the code of two or more parallel ends, and how many of them differ.
func (s *sorter) codeOf(kinds []uint32, sets *indexedSets) (code uint32, distinct int) {
	s.run = append(s.run[:0], Kind(min(kinds[0], kinds[1])), Kind(max(kinds[0], kinds[1]))) // most are two opposite arcs
	if len(kinds) > len(s.run) {
		for _, kind := range kinds[len(s.run):] {
			s.run = append(s.run, Kind(kind))
		}
		slices.Sort(s.run)
	}
	run := s.run
	if run[0] == run[len(run)-1] {
		return uint32(run[0]), 1
	}
	run = slices.Compact(run)
	return isSet | sets.intern(run), len(run)
}
