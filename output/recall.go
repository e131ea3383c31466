package output

import (
	"encoding/binary"
	"math/bits"

	"pmatch/core"
	"pmatch/output/internal/frame"
)

const (
	// placeBits sizes the table of names for those of a usual frame, and wordBits that of
	// words for the new names of a block.
	placeBits, wordBits = 14, 12
	// wordBytes is the shortest part of a new name that is worth a copy.
	wordBytes = 6
	// fewBytes is the number of bytes that take no more bits than a copy from afar.
	fewBytes = 5
	// spread is 2^64 divided by the golden ratio: a product's upper bits are a hash.
	spread = 0x9e3779b97f4a7c15
)

// A recall finds copies for long names: a whole name where the frame last had it, and
// the words of a new name, such as the host of a web address, in other new names.
type recall struct {
	places [1 << placeBits]place
	names  int // in places
	words  [1 << wordBits]uint32
}

// A place is where in the frame a candidate's name ends. It is 0 in an empty slot.
type place struct {
	candidate core.Candidate
	end       uint32
}

// spell adds copies for chunk[from:to], a part of v's name, which ends at end.
func (d *differ) spell(v core.Candidate, end, from, to int) {
	if to-from <= fewBytes {
		return
	}
	p := d.recall.placeOf(v)
	earlier := p.end
	*p = place{v, uint32(d.base + end)}
	if earlier > 0 {
		d.copies = append(d.copies, frame.Copy{Start: uint32(from), End: uint32(to), Offset: p.end - earlier})
	} else {
		d.copies = d.recall.spellWords(d.copies, d.chunk, d.base, from, to)
	}
}

// placeOf returns a candidate's slot, or an empty one. A table that gets crowded is emptied.
func (r *recall) placeOf(v core.Candidate) *place {
	if r.names >= len(r.places)*3/4 {
		clear(r.places[:])
		r.names = 0
	}
	for slot := uint64(v) * spread >> (64 - placeBits); ; slot++ {
		p := &r.places[slot%(1<<placeBits)]
		if p.end == 0 {
			r.names++
			return p
		}
		if p.candidate == v {
			return p
		}
	}
}

// spellWords appends copies for the parts of text[from:to] that it has met in text before.
// The text stands at base in the frame.
func (r *recall) spellWords(copies []frame.Copy, text []byte, base, from, to int) []frame.Copy {
	const skipBytes = 16 // after each so many bytes without a match, the search steps one byte further
	for at := from; at+wordBytes <= to; {
		word := binary.LittleEndian.Uint64(text[at:at+8]) << (64 - 8*wordBytes)
		slot := &r.words[word*spread>>(64-wordBits)]
		source := int(*slot) - base
		*slot = uint32(base + at)
		if source <= 0 || binary.LittleEndian.Uint64(text[source:source+8])<<(64-8*wordBytes) != word {
			at += 1 + (at-from)/skipBytes
			continue
		}
		start, end := at-commonSuffix(text[from:at], text[:source]), at+commonPrefix(text[at:to], text[source:])
		copies = append(copies, frame.Copy{Start: uint32(start), End: uint32(end), Offset: uint32(at - source)})
		from, at = end, end
	}
	return copies
}

// commonPrefix returns how many bytes a and b both begin with. b must be no shorter than a.
func commonPrefix(a, b []byte) int {
	n := 0
	for ; n+8 <= len(a); n += 8 {
		if x := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); x != 0 {
			return n + bits.TrailingZeros64(x)/8
		}
	}
	for n < len(a) && a[n] == b[n] {
		n++
	}
	return n
}

// commonSuffix returns how many bytes a and b both end with.
func commonSuffix(a, b []byte) int {
	n, most := 0, min(len(a), len(b))
	for ; n+8 <= most; n += 8 {
		if x := binary.LittleEndian.Uint64(a[len(a)-n-8:]) ^ binary.LittleEndian.Uint64(b[len(b)-n-8:]); x != 0 {
			return n + bits.LeadingZeros64(x)/8
		}
	}
	for n < most && a[len(a)-n-1] == b[len(b)-n-1] {
		n++
	}
	return n
}
