package adjacency

// A column finds the code of a text in a hash table of its own. Where most values differ, that
// table is far beyond the cache. So its slots are small, a text can be hashed on any goroutine,
// and the slots of many texts can be fetched at once.

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"

	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/base/mix"
	"pmatch/core/internal/base/pages"
)

// A TextHash is what a column's [Hasher] makes of a text.
type TextHash = uint32

// A Hasher hashes texts for one column. It is a random seed, so no file is slow every time.
type Hasher uint64

// Hash takes half the time of package maphash for a short text.
func (h Hasher) Hash(text []byte) TextHash {
	sum := uint64(h) + uint64(len(text))*mix.Golden
	for ; len(text) > 8; text = text[8:] {
		sum = mix.Hash(sum ^ binary.LittleEndian.Uint64(text))
	}
	switch n := len(text); { // these loads overlap, and cover the rest
	case n >= 4:
		sum ^= uint64(binary.LittleEndian.Uint32(text)) | uint64(binary.LittleEndian.Uint32(text[n-4:]))<<32
	case n > 0:
		sum ^= uint64(text[0]) | uint64(text[n/2])<<8 | uint64(text[n-1])<<16
	}
	return TextHash(mix.Hash(sum))
}

// A textIndex uses linear probing, from the slot that the top bits of a hash give. So it grows
// in one pass in order, and without the texts.
type textIndex struct {
	slots  []textSlot // a power of two of them, at most three quarters used
	shift  int        // leaves those top bits
	hasher Hasher     // 0 until it is needed
}

// A textSlot is empty if its code is Missing.
type textSlot struct {
	hash TextHash
	code uint32
}

const minTextSlots = 16

func (x *textIndex) grow() {
	old := x.slots
	x.slots = pages.Make[textSlot](max(minTextSlots, 2*len(old)))
	x.shift = 32 - bits.TrailingZeros(uint(len(x.slots)))
	for _, s := range old {
		if s.code == Missing {
			continue
		}
		at := int(s.hash >> x.shift)
		for x.slots[at].code != Missing {
			at = (at + 1) & (len(x.slots) - 1)
		}
		x.slots[at] = s
	}
	pages.Release(old)
}

// Hasher returns the one whose hashes the column takes.
func (c *Column) Hasher() Hasher {
	if c.index.hasher == 0 {
		c.index.hasher = Hasher(rand.Uint64() | 1)
	}
	return c.index.hasher
}

// Intern returns the code of a text, and whether the text is new.
func (c *Column) Intern(text []byte) (code uint32, added bool) {
	return c.InternHashed(text, c.Hasher().Hash(text))
}

// InternHashed is [Column.Intern] for a text with its hash.
func (c *Column) InternHashed(text []byte, hash TextHash) (code uint32, added bool) {
	if len(text) == 0 {
		return Missing, false
	}
	x := &c.index
	if len(c.ends) >= len(x.slots)/4*3 {
		x.grow()
	}
	for at := int(hash >> x.shift); ; at = (at + 1) & (len(x.slots) - 1) {
		s := &x.slots[at]
		if s.code == Missing {
			c.texts = append(memory.Grow(c.texts, len(text)), text...)
			c.ends = memory.Append(c.ends, len(c.texts))
			*s = textSlot{hash, uint32(len(c.ends))}
			return s.code, true
		}
		if s.hash == hash && c.Text(s.code) == string(text) {
			return s.code, false
		}
	}
}

// Fetch begins to load the slot of a hash. No branch depends on that load, so those of many
// calls overlap. The caller must keep the result, or the compiler drops it.
func (c *Column) Fetch(hash TextHash) uint32 {
	if len(c.index.slots) == 0 {
		return 0
	}
	return c.index.slots[hash>>c.index.shift].code
}

// dropIndex ends the adding of texts.
func (c *Column) dropIndex() {
	pages.Release(c.index.slots)
	c.index = textIndex{}
}
