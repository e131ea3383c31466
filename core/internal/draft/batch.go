package draft

import (
	"hash/maphash"
	"runtime"
)

// The tables of a large roster are far beyond the cache. These methods first
// touch all that a batch of names will need, in short loops whose cache misses
// overlap, and only then look the names up.

// Rekey replaces the first two numbers of each row by their keys, in a roster
// that is not direct. The first row is from the given line.
func (r *Roster) Rekey(rows [][3]uint64, line int) {
	var touched uint32
	for i := range rows {
		touched += r.byNumber.guess(rows[i][0]) + r.byNumber.guess(rows[i][1])
	}
	runtime.KeepAlive(touched)
	for i := range rows {
		row := &rows[i]
		row[0], row[1] = uint64(r.numberKey(row[0], line+i)), uint64(r.numberKey(row[1], line+i))
	}
}

// Keys appends the keys of the first two names of each row, in an open roster.
func (r *Roster) Keys(keys []Pair, rows [][3][]byte) []Pair {
	r.admitTexts()
	r.hashes = r.hashes[:0]
	for i := range rows {
		r.hashes = append(r.hashes, maphash.Bytes(r.seed, rows[i][0]), maphash.Bytes(r.seed, rows[i][1]))
	}
	var touched uint32
	for _, hash := range r.hashes {
		touched += r.byText.guess(hash)
	}
	for _, hash := range r.hashes {
		if key := int(r.byText.guess(hash)); key < len(r.texts) && r.texts[key] != "" {
			touched += uint32(r.texts[key][0])
		}
	}
	runtime.KeepAlive(touched)
	key := func(name []byte, hash uint64) uint32 {
		if x, ok := ParseNumber(name); ok {
			return r.numberKey(x, 0)
		}
		return r.hashedKey(name, hash, 0)
	}
	for i := range rows {
		keys = append(keys, Pair{key(rows[i][0], r.hashes[2*i]), key(rows[i][1], r.hashes[2*i+1])})
	}
	return keys
}
