package symtab

// The index of a large file is far beyond the cache, and looking names up one by
// one would be most of the time of loading. So rows are looked up on all workers,
// in batches whose cache misses overlap. Only the names that are new are then
// entered on one goroutine, in order, which keeps the keys independent of the
// number of workers.

import (
	"math/bits"
	"runtime"

	"pmatch/core/internal/reading/lines"
)

// batchSize is how many names are fetched into the cache at a time.
const batchSize = 128

// A batch is some names on their way through the index.
type batch struct {
	n     int
	ids   [batchSize]identity
	homes [batchSize]uint64
}

func (b *batch) add(x *index, id identity) {
	b.ids[b.n%batchSize], b.homes[b.n%batchSize] = id, x.home(id)
	b.n++
}

// fetch brings the batch's slots, and their long texts, into the cache.
func (b *batch) fetch(x *index) {
	var touched uint32
	for _, at := range b.homes[:b.n] {
		touched += x.slots[at].tail
	}
	for i, at := range b.homes[:b.n] {
		b.homes[i] = x.skip(b.ids[i], at)
	}
	for _, at := range b.homes[:b.n] { // some lie past a full line
		touched += x.slots[at].tail
	}
	if len(x.texts) > 0 {
		for _, at := range b.homes[:b.n] {
			if s := &x.slots[at]; s.tail >= longForm {
				touched += uint32(x.texts[s.head>>24])
			}
		}
	}
	runtime.KeepAlive(touched)
}

// found is added to a key that stands in the place of a number. No plain number
// is as large.
const found = 1<<64 - 1<<33

// FindNumbers is the Prepare of a [lines.Sink], for [Table.KeyNumbers].
func (t *Table) FindNumbers(_ []byte, rows []lines.Row) {
	var b batch
	var fields [batchSize]*uint64
	for len(rows) > 0 && t.indexed {
		some := rows[:min(len(rows), batchSize/2)]
		rows, b.n = rows[len(some):], 0
		var repeats uint64 // a bit for each row with the source of the one before
		for i := range some {
			if i > 0 && some[i][0] == some[i-1][0] {
				repeats |= 1 << i
			} else {
				fields[b.n] = &some[i][0]
				b.add(&t.index, numberIdentity(some[i][0]))
			}
			fields[b.n] = &some[i][1]
			b.add(&t.index, numberIdentity(some[i][1]))
		}
		b.fetch(&t.index)
		for i, field := range fields[:b.n] {
			if s := t.index.find(b.ids[i], b.homes[i], nil); s.tail != 0 {
				*field = found + uint64(s.key)
			}
		}
		for ; repeats != 0; repeats &= repeats - 1 {
			i := bits.TrailingZeros64(repeats)
			some[i][0] = some[i-1][0]
		}
	}
}

// KeyNumbers replaces the first two numbers of each row by their keys, in a table
// that is not direct. The first row is from the given line.
func (t *Table) KeyNumbers(rows []lines.Row, line int) {
	var b batch
	var places [batchSize]int
	flush := func() {
		b.fetch(&t.index)
		for i, at := range places[:b.n] {
			rows[at/2][at%2] = uint64(t.intern(b.ids[i], nil, line+at/2))
		}
		b.n = 0
	}
	for i := range rows {
		for side, x := range rows[i][:2] {
			if x >= found {
				rows[i][side] = x - found
				continue
			}
			places[b.n] = 2*i + side
			b.add(&t.index, numberIdentity(x))
		}
		if b.n > batchSize-2 {
			flush()
		}
	}
	flush()
}

const (
	// missing is the key of a name that FindWords has not found.
	missing = ^uint32(0)
	// repeated is that of a source that the row before has too, as most have in a sorted file.
	repeated = missing - 1
)

// FindWords is the Prepare of a [lines.Sink], for [Table.KeyWords].
func (t *Table) FindWords(text []byte, rows []lines.WordRow) {
	if !t.indexed {
		for i := range rows {
			rows[i].Keys = [2]uint32{t.directKey(rows[i].Fields[0].In(text)), t.directKey(rows[i].Fields[1].In(text))}
		}
		return
	}
	var b batch
	var places [batchSize]int
	flush := func() {
		b.fetch(&t.index)
		for i, at := range places[:b.n] {
			row := &rows[at/2]
			row.Keys[at%2] = missing
			if s := t.index.find(b.ids[i], b.homes[i], row.Fields[at%2].In(text)); s.tail != 0 {
				row.Keys[at%2] = s.key
			}
		}
		b.n = 0
	}
	var last []byte
	for i := range rows {
		if source := rows[i].Fields[0].In(text); string(source) == string(last) {
			rows[i].Keys[0] = repeated
		} else {
			places[b.n], last = 2*i, source
			b.add(&t.index, t.index.identify(source))
		}
		places[b.n] = 2*i + 1
		b.add(&t.index, t.index.identify(rows[i].Fields[1].In(text)))
		if b.n > batchSize-2 {
			flush()
		}
	}
	flush()
}

// KeyWords completes the keys of rows, and returns for how many it could. A direct
// table stops at a name that would make it indexed, since that changes the keys
// of all rows that have been prepared.
func (t *Table) KeyWords(text []byte, rows []lines.WordRow) int {
	var b batch
	var places [batchSize]int
	flush := func() {
		b.fetch(&t.index)
		for i, at := range places[:b.n] {
			row := &rows[at/2]
			row.Keys[at%2] = t.intern(b.ids[i], row.Fields[at%2].In(text), 0)
		}
		b.n = 0
	}
	for i := range rows {
		for side, key := range rows[i].Keys {
			switch {
			case key != missing:
			case !t.indexed:
				return i
			default:
				places[b.n] = 2*i + side
				b.add(&t.index, t.index.identify(rows[i].Fields[side].In(text)))
			}
		}
		if b.n > batchSize-2 {
			flush()
		}
	}
	flush()
	for i := 1; i < len(rows) && t.indexed; i++ {
		if rows[i].Keys[0] == repeated {
			rows[i].Keys[0] = rows[i-1].Keys[0]
		}
	}
	return len(rows)
}
