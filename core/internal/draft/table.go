package draft

import (
	"math/bits"

	"pmatch/core/internal/pages"
)

// A table maps numbers to values, by linear probing. It serves where a map
// would be looked up for every field of a file: a hit touches one cache line,
// which can be fetched ahead. Its zero value is empty.
type table struct {
	slots []slot // a power of two of them, at most half used
	used  int
}

type slot struct {
	key   uint64
	value uint32
	full  bool
}

const minSlots = 16

// intern returns the value of key. A new key gets the value fresh.
func (t *table) intern(key uint64, fresh uint32) (value uint32, added bool) {
	if 2*t.used >= len(t.slots) {
		t.grow()
	}
	s := t.find(key)
	if s.full {
		return s.value, false
	}
	*s = slot{key, fresh, true}
	t.used++
	return fresh, true
}

// guess returns the value in the first slot that key probes: often its own, and
// otherwise another key's or 0.
func (t *table) guess(key uint64) uint32 {
	if len(t.slots) == 0 {
		return 0
	}
	return t.slots[spread(key)&uint64(len(t.slots)-1)].value
}

func spread(key uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(key, golden)
	return high ^ low
}

func (t *table) find(key uint64) *slot {
	for i := spread(key); ; i++ {
		if s := &t.slots[i&uint64(len(t.slots)-1)]; s.key == key || !s.full {
			return s
		}
	}
}

func (t *table) grow() {
	old := t.slots
	t.slots = pages.Make[slot](max(minSlots, 2*len(old)))
	for _, s := range old {
		if s.full {
			*t.find(s.key) = s
		}
	}
	pages.Release(old)
}
