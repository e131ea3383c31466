package draft

import (
	"context"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"pmatch/core/internal/pages"
)

// Finish gives the draft its vertices, and turns the keys in its edges into
// positions: ascending where every name is a number, and otherwise in order of
// first appearance.
func (r *Roster) Finish(ctx context.Context, jobs int) error {
	if !r.indexed && (len(r.labels) > 0 || !r.open) {
		r.draft.SetVertices(Consecutive(r.base, len(r.labels)), r.labels)
		return nil
	}
	if !r.indexed {
		top, err := r.highestKey(ctx, jobs)
		if err != nil {
			return err
		}
		// A bit for each number up to top may take the room of the edges, no more.
		if words := int(top/64) + 1; words <= r.draft.edges+len(r.loose) {
			return r.rankByBits(ctx, jobs, words)
		}
		r.index()
	}
	for key, label := range r.labels {
		if label == undeclared {
			r.labels[key] = 0
		}
	}
	if r.named {
		r.draft.SetVertices(Texts(r.texts), r.labels)
		return nil
	}
	return r.rankBySorting(ctx, jobs)
}

func (r *Roster) highestKey(ctx context.Context, jobs int) (top uint32, err error) {
	if len(r.loose) > 0 {
		top = slices.Max(r.loose)
	}
	var lock sync.Mutex
	err = r.draft.eachSegment(ctx, jobs, func(pairs []Pair) {
		var highest uint32
		for _, e := range pairs {
			highest = max(highest, e.V, e.W)
		}
		lock.Lock()
		defer lock.Unlock()
		top = max(top, highest)
	})
	return top, err
}

// rankByBits numbers direct keys through a bit set, which stays in the cache
// where a table of positions would not.
func (r *Roster) rankByBits(ctx context.Context, jobs, words int) error {
	seen := make([]uint64, words)
	mark := func(key uint32) {
		if word, bit := &seen[key/64], uint64(1)<<(key%64); atomic.LoadUint64(word)&bit == 0 {
			atomic.OrUint64(word, bit)
		}
	}
	for _, key := range r.loose {
		mark(key)
	}
	err := r.draft.eachSegment(ctx, jobs, func(pairs []Pair) {
		for _, e := range pairs {
			mark(e.V)
			mark(e.W)
		}
	})
	if err != nil {
		return err
	}
	before, count := make([]uint32, words), 0
	for i, word := range seen {
		before[i] = uint32(count)
		count += bits.OnesCount64(word)
	}
	if count == 64*(words-1)+bits.Len64(seen[words-1]) {
		r.draft.SetVertices(Consecutive(0, count), nil)
		return nil
	}
	numbers := make([]uint64, 0, count)
	for i, word := range seen {
		for ; word != 0; word &= word - 1 {
			numbers = append(numbers, uint64(64*i+bits.TrailingZeros64(word)))
		}
	}
	r.draft.SetVertices(ascending(numbers), nil)
	rank := func(key uint32) uint32 {
		return before[key/64] + uint32(bits.OnesCount64(seen[key/64]&(1<<(key%64)-1)))
	}
	return r.draft.eachSegment(ctx, jobs, func(pairs []Pair) {
		for i, e := range pairs {
			pairs[i] = Pair{rank(e.V), rank(e.W)}
		}
	})
}

// rankBySorting numbers indexed keys whose names are all numbers.
func (r *Roster) rankBySorting(ctx context.Context, jobs int) error {
	slices.Sort(r.numbers)
	position, labels := pages.Make[uint32](len(r.numbers)), make([]uint32, len(r.numbers))
	for v, x := range r.numbers {
		key := r.byNumber.find(x).value
		position[key], labels[v] = uint32(v), r.labels[key]
	}
	r.draft.SetVertices(ascending(r.numbers), labels)
	return r.draft.eachSegment(ctx, jobs, func(pairs []Pair) {
		for i, e := range pairs {
			pairs[i] = Pair{position[e.V], position[e.W]}
		}
	})
}
