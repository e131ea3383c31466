package symtab

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/mix"
	"pmatch/core/internal/base/pages"
)

// An index finds the key of a name, by linear probing. A number or a short text
// stands in its slot, so that finding it is one cache miss; a long text takes
// two. Any number of goroutines may look names up while none adds one.
type index struct {
	slots []slot // a power of two of them, at most half used
	shift uint   // from a hash to a slot
	used  int
	texts []byte // the long texts, each followed by endOfText
	// prefix starts the first long text. Accession numbers and addresses mostly share
	// theirs, and are short without it.
	prefix string
	salt   uint64
	seed   maphash.Seed
}

// An identity stands for a name. The top byte of tail tells its form:
//
//	1 to maxShort  a text of that length, in head and the rest of tail
//	prefixedForm + that  likewise, after the index's prefix
//	numberForm     the number in head
//	longForm       48 bits of a text's hash, in the low 24 bits of head and of
//	               tail. In a slot, the rest of head is the text's place in texts.
type identity struct {
	head uint64
	tail uint32
}

type slot struct {
	head uint64
	tail uint32 // 0 if the slot is empty
	key  uint32
}

const (
	maxShort     = 11
	prefixedForm = 0x40 << 24
	numberForm   = 0xfe << 24
	longForm     = 0xff << 24
	low24        = 1<<24 - 1
	endOfText    = 0xff // is in no UTF-8
	lineSlots    = 4    // in a cache line
	minSlots     = 16
)

func newIndex() index {
	x := index{salt: rand.Uint64(), seed: maphash.MakeSeed()}
	x.resize(minSlots)
	return x
}

func numberIdentity(number uint64) identity { return identity{number, numberForm} }

// learnPrefix takes the prefix from a name, if it is the first long one. It leaves room
// for others to be a little longer.
func (x *index) learnPrefix(name []byte) {
	const kept = maxShort - 2
	if len(name) > maxShort && x.prefix == "" && len(x.texts) == 0 {
		x.prefix = string(name[:len(name)-kept])
	}
}

func (x *index) identify(name []byte) identity {
	if len(name) > 0 && name[0]-'0' <= 9 {
		if number, ok := adjacency.ParseNumber(name); ok {
			return numberIdentity(number)
		}
	}
	form := uint32(0)
	if p := len(x.prefix); len(name) > maxShort && len(name) > p && len(name)-p <= maxShort && string(name[:p]) == x.prefix {
		name, form = name[p:], prefixedForm
	}
	n := uint(len(name))
	if n > maxShort || n == 0 {
		hash := maphash.Bytes(x.seed, name)
		return identity{hash & low24, longForm | uint32(hash>>40)}
	}
	var padded [maxShort + 1]byte
	if cap(name) >= len(padded) {
		padded = [maxShort + 1]byte(name[:len(padded)]) // one move, and the masks below drop the excess
	} else {
		copy(padded[:], name)
	}
	head, tail := binary.LittleEndian.Uint64(padded[:]), binary.LittleEndian.Uint32(padded[8:])
	return identity{head & (1<<(8*n) - 1), tail&(1<<(8*(max(n, 8)-8))-1) | form | uint32(n)<<24}
}

// home returns the first slot to probe, which starts a line. It uses the top bits of
// a hash, so that growing moves through the old slots and the new ones in step.
func (x *index) home(id identity) uint64 {
	if id.tail >= longForm {
		return (uint64(id.tail)<<40 | id.head&low24<<16) >> (x.shift & 63) &^ (lineSlots - 1)
	}
	return mix.Hash(id.head^x.salt+uint64(id.tail)*mix.Golden) >> (x.shift & 63) &^ (lineSlots - 1)
}

// skip moves from a name's home to the first slot of that line that seems to hold it. If none
// does, it moves past a full line. It has no branch, as which slot that is cannot be predicted.
func (x *index) skip(id identity, home uint64) uint64 {
	line, mask := (*[lineSlots]slot)(x.slots[home:]), ^uint64(0)
	if id.tail >= longForm {
		mask = low24
	}
	differs := func(i int) uint64 {
		d := (line[i].head^id.head)&mask | uint64(line[i].tail^id.tail)
		return (d | -d) >> 63
	}
	full := -uint64(line[lineSlots-1].tail) >> 63 // a line fills from its start
	step := uint64(bits.TrailingZeros64(^(differs(0) | differs(1)<<1 | differs(2)<<2 | differs(3)<<3)))
	return (home + step&(lineSlots-1|full*lineSlots)) & uint64(len(x.slots)-1)
}

// find returns the slot of a name, or the empty one where it belongs.
func (x *index) find(id identity, at uint64, name []byte) *slot {
	for mask := uint64(len(x.slots) - 1); ; at++ {
		s := &x.slots[at&mask]
		switch {
		case s.tail == 0:
			return s
		case s.tail != id.tail:
		case id.tail < longForm:
			if s.head == id.head {
				return s
			}
		case s.head&low24 == id.head:
			if text := x.texts[s.head>>24:]; len(text) > len(name) && text[len(name)] == endOfText && string(text[:len(name)]) == string(name) {
				return s
			}
		}
	}
}

// intern returns the key of a name. A new name gets the key fresh.
func (x *index) intern(id identity, name []byte, fresh uint32) (key uint32, added bool) {
	if 2*x.used >= len(x.slots) {
		x.resize(2 * len(x.slots))
	}
	s := x.find(id, x.home(id), name)
	if s.tail != 0 {
		return s.key, false
	}
	*s = slot{id.head, id.tail, fresh}
	if id.tail >= longForm {
		s.head |= uint64(len(x.texts)) << 24
		x.texts = append(append(grow(x.texts, len(name)+1), name...), endOfText)
	}
	x.used++
	return fresh, true
}

func (x *index) resize(n int) {
	old := x.slots
	x.slots, x.shift = pages.Make[slot](n), uint(64-bits.Len(uint(n-1)))
	for _, s := range old {
		if s.tail == 0 {
			continue
		}
		at := x.home(identity{s.head, s.tail})
		for x.slots[at].tail != 0 {
			at = (at + 1) & uint64(n-1)
		}
		x.slots[at] = s
	}
	pages.Release(old)
}

// grow makes room for n more values, by doubling.
func grow[T byte | uint32 | uint64 | int](values []T, n int) []T {
	if len(values)+n <= cap(values) {
		return values
	}
	return append(pages.Make[T](2 * (len(values) + n))[:0], values...)
}
