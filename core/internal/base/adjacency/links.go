package adjacency

import (
	"math/bits"
	"slices"

	"pmatch/core/internal/base/abort"
	"pmatch/core/internal/base/intmap"
	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/base/mix"
	"pmatch/core/internal/base/pages"
)

// isSet marks a code that indexes a bucket's sets. No kind has this bit: that
// would take 2^29 labels.
const isSet = 1 << 31

// KindSets holds numbered sets of kinds, end to end. With attributes there may be
// millions, so a set has no slice or pointer of its own.
type KindSets struct {
	Kinds  []Kind
	Starts []uint32 // where each set starts, and the last ends; nil without any
}

// Len returns the number of sets.
func (s *KindSets) Len() int { return max(len(s.Starts)-1, 0) }

// At returns the set with a number.
func (s *KindSets) At(number int) []Kind { return s.Kinds[s.Starts[number]:s.Starts[number+1]] }

// add numbers a copy of a set.
func (s *KindSets) add(set ...Kind) uint32 {
	if s.Starts == nil {
		s.Starts = make([]uint32, 1, 2)
	}
	s.Kinds = append(memory.Grow(s.Kinds, len(set)), set...)
	s.Starts = memory.Append(s.Starts, uint32(len(s.Kinds)))
	return uint32(s.Len() - 1)
}

// indexedSets numbers distinct sets of kinds in the order in which they come.
type indexedSets struct {
	KindSets
	index intmap.Map // by hash; of two sets with one hash, the later has the next key
}

// intern returns the number of an ascending set, and keeps a copy of a new one.
func (s *indexedSets) intern(set []Kind) uint32 {
	var key uint64
	for _, k := range set {
		key = key*mix.Golden + uint64(k) + 1
	}
	for ; ; key++ {
		number, added := s.index.Intern(key, uint32(s.Len()))
		if added {
			return s.add(set...)
		}
		if slices.Equal(s.At(int(number)), set) {
			return number
		}
	}
}

// A linkTable numbers a whole graph's links, bucket after bucket, in the order in which they come.
type linkTable struct {
	sets   indexedSets
	single []uint32  // for each kind, 1 + the link of it alone, or 0
	ranks  kindRanks // or nil; in place of single
}

// number writes the link for each of a bucket's codes. The slices may overlap
// if links does not start after codes.
func (t *linkTable) number(links, codes []uint32, sets *KindSets) {
	ofSet := memory.Make[uint32](sets.Len())
	for i := range ofSet {
		ofSet[i] = t.sets.intern(sets.At(i))
	}
	for i, code := range codes {
		switch {
		case code&isSet != 0:
			links[i] = ofSet[code&^isSet]
		case t.ranks != nil:
			links[i] = t.ranks.of(code)
		case int(code) < len(t.single) && t.single[code] != 0:
			links[i] = t.single[code] - 1
		default:
			links[i] = t.addSingle(code)
		}
	}
}

func (t *linkTable) addSingle(kind uint32) (link uint32) {
	if missing := int(kind) + 1 - len(t.single); missing > 0 {
		t.single = memory.Grow(t.single, missing)[:kind+1]
	}
	link = t.sets.add(Kind(kind))
	t.single[kind] = link + 1
	return link
}

// kindRanks gives some kinds their places in ascending order. It takes two bits for each
// possible kind, so it stays in the cache where a table of millions of links would not.
type kindRanks []struct{ bits, before uint32 }

func (r kindRanks) of(kind uint32) uint32 {
	word := r[kind/32]
	return word.before + uint32(bits.OnesCount32(word.bits&(1<<(kind%32)-1)))
}

// rankSingles gives the first links to the kinds that stand alone in some sorted buckets, in
// ascending order. Where each edge has values of its own, a pass over the links then reads those
// in the order in which they were stored.
func (t *linkTable) rankSingles(watch *abort.Watch, p *partition, labels int) {
	t.ranks = memory.Make[struct{ bits, before uint32 }](labels<<directionBits/32 + 1)
	sets, kinds := 0, 0 // at most
	for _, b := range p.buckets {
		watch.Spend(int(b.end - b.start))
		for _, code := range p.kinds[b.start:b.end] {
			if code&isSet == 0 {
				t.ranks[code/32].bits |= 1 << (code % 32)
			}
		}
		sets, kinds = sets+b.sets.Len(), kinds+len(b.sets.Kinds)
	}
	singles := 0
	for i := range t.ranks {
		t.ranks[i].before = uint32(singles)
		singles += bits.OnesCount32(t.ranks[i].bits)
	}
	s := &t.sets.KindSets
	s.Kinds, s.Starts = pages.Make[Kind](singles + kinds)[:0], pages.Make[uint32](1 + singles + sets)[:1]
	for i, word := range t.ranks {
		watch.Spend(1)
		for ; word.bits != 0; word.bits &= word.bits - 1 {
			s.Kinds = append(s.Kinds, Kind(32*i+bits.TrailingZeros32(word.bits)))
			s.Starts = append(s.Starts, uint32(len(s.Kinds)))
		}
	}
}
