// Package symtab is the symbol table of a file: it turns the names of vertices
// into the numbers that a graph's edges are stored with.
package symtab

import (
	"slices"
	"strconv"
	"unsafe"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/pages"
)

// A Table gives a key to each vertex name in a file, for use in the draft's
// edges until [Table.Finish] turns keys into positions.
//
// It starts out direct: a key is the vertex's number less a base, and nothing
// is looked up. That holds for a file that first declares consecutive numbers,
// and for an open table of small numbers with no declarations. Any other name
// makes it indexed: keys then count the names in order of first appearance.
type Table struct {
	draft  *adjacency.Draft
	open   bool     // a vertex needs no declaration
	labels []uint32 // by key

	base, span uint64   // direct: the numbers that have keys
	loose      []uint32 // direct and open: keys that may be in no edge

	indexed bool
	index   index
	named   bool     // some name is not a number
	numbers []uint64 // by key, while every name is a number
	texts   []byte   // all names, once one is not
	ends    []int    // by key: where its name ends in texts
	lines   []int    // by key, unless open: where the name first appeared
}

// maxDirect bounds the numbers of a direct open table. Larger ones are nearly
// always sparse, and a bit for each would take longer than the index does.
const maxDirect = 1 << 27

// undeclared is the label of a vertex that only edges have named.
const undeclared = ^uint32(0)

// New returns a table for a file that declares all its vertices.
func New(d *adjacency.Draft) *Table { return &Table{draft: d} }

// NewOpen returns a table for a file in which an edge may bring new vertices.
func NewOpen(d *adjacency.Draft) *Table {
	return &Table{draft: d, open: true, span: maxDirect}
}

// Reserve makes room for n declarations in all.
func (t *Table) Reserve(n int) {
	old := t.labels
	t.labels = pages.Make[uint32](n)[:len(old)]
	copy(t.labels, old)
	pages.Release(old)
}

// Len returns the number of vertices so far, but 0 for a direct open table.
func (t *Table) Len() int { return len(t.labels) }

// Direct returns the numbers, span of them from base, whose key is the number
// less base. It reports false once keys have to be looked up.
func (t *Table) Direct() (base, span uint64, ok bool) { return t.base, t.span, !t.indexed }

// Declare declares a vertex, and gives it a label unless it has one. It returns
// the vertex's label, and false if it was declared before.
func (t *Table) Declare(name []byte, label uint32) (uint32, bool) {
	if x, ok := adjacency.ParseNumber(name); ok {
		return t.DeclareNumber(x, label)
	}
	return t.declare(t.key(name, 0), label)
}

// DeclareNumber is [Table.Declare] for the name that x prints as.
func (t *Table) DeclareNumber(x uint64, label uint32) (uint32, bool) {
	if !t.indexed && len(t.labels) == 0 && len(t.loose) == 0 && t.draft.Edges() == 0 {
		t.base, t.span = x, 0
	}
	if !t.indexed && x >= t.base && x-t.base == t.span && t.span == uint64(len(t.labels)) {
		if len(t.labels) == cap(t.labels) {
			t.Reserve(2*len(t.labels) + 1)
		}
		t.labels = append(grow(t.labels, 1), label)
		t.span++
		return label, true
	}
	if x-t.base >= uint64(len(t.labels)) {
		t.startIndex()
	}
	return t.declare(t.numberKey(x, 0), label)
}

func (t *Table) declare(key, label uint32) (uint32, bool) {
	had := t.labels[key]
	if had == undeclared || had == 0 {
		t.labels[key] = label
	}
	return t.labels[key], had == undeclared
}

// AddEdge adds an edge, found on a line, between two named vertices.
func (t *Table) AddEdge(v, w []byte, k adjacency.Kind, line int) {
	if !t.indexed && (t.directKey(v) == missing || t.directKey(w) == missing) {
		t.startIndex() // before either key is taken, as indexing changes them
	}
	t.draft.AddEdge(t.key(v, line), t.key(w, line), k)
}

// Mention makes sure that an open table has a vertex. It is for use after the
// last edge.
func (t *Table) Mention(name []byte) {
	if key := t.key(name, 0); !t.indexed && len(t.labels) == 0 {
		t.loose = append(t.loose, key)
	}
}

// directKey returns the key of a name in a direct table, or missing.
func (t *Table) directKey(name []byte) uint32 {
	if x, ok := adjacency.ParseNumber(name); ok && x-t.base < t.span {
		return uint32(x - t.base)
	}
	return missing
}

func (t *Table) key(name []byte, line int) uint32 {
	if x, ok := adjacency.ParseNumber(name); ok {
		return t.numberKey(x, line)
	}
	t.startIndex()
	t.index.learnPrefix(name)
	return t.intern(t.index.identify(name), name, line)
}

// numberKey returns the key of the name that x prints as. If x is not direct,
// keys returned earlier hold only inside the draft's edges.
func (t *Table) numberKey(x uint64, line int) uint32 {
	if !t.indexed {
		if x-t.base < t.span {
			return uint32(x - t.base)
		}
		t.startIndex()
	}
	return t.intern(numberIdentity(x), nil, line)
}

// intern returns the key of a name in an indexed table. A number needs no text.
func (t *Table) intern(id identity, name []byte, line int) uint32 {
	key, added := t.index.intern(id, name, uint32(len(t.labels)))
	if !added {
		return key
	}
	switch {
	case id.tail != numberForm:
		t.admitTexts()
		t.addText(name)
	case t.named:
		t.addNumberText(id.head)
	default:
		t.numbers = append(grow(t.numbers, 1), id.head)
	}
	t.labels = append(grow(t.labels, 1), undeclared)
	if !t.open {
		t.lines = append(grow(t.lines, 1), line)
	}
	return key
}

// admitTexts prepares for names that are not numbers.
func (t *Table) admitTexts() {
	for _, x := range t.numbers {
		t.addNumberText(x)
	}
	t.named, t.numbers = true, nil
}

func (t *Table) addNumberText(x uint64) {
	var digits [20]byte
	t.addText(strconv.AppendUint(digits[:0], x, 10))
}

func (t *Table) addText(name []byte) {
	t.texts = append(grow(t.texts, len(name)), name...)
	t.ends = append(grow(t.ends, 1), len(t.texts))
}

// startIndex makes the table indexed, and changes the keys in the draft to match.
func (t *Table) startIndex() {
	if t.indexed {
		return
	}
	declared := t.labels
	t.indexed, t.index, t.labels = true, newIndex(), nil
	for i, label := range declared {
		t.declare(t.numberKey(t.base+uint64(i), 0), label)
	}
	if len(declared) > 0 {
		return // their keys stay, and no edge has any other
	}
	t.rekeyEdges()
	for _, key := range t.loose {
		t.numberKey(uint64(key), 0)
	}
}

// names returns the text of each key's name, in a table that has texts.
func (t *Table) names() []string {
	all := unsafe.String(unsafe.SliceData(t.texts), len(t.texts)) // texts are only ever appended to
	names, start := pages.Make[string](len(t.ends)), 0
	for key, end := range t.ends {
		names[key], start = all[start:end], end
	}
	return names
}

// Undeclared finds the first vertex that an edge names and nothing declares,
// in a table that is not open.
func (t *Table) Undeclared() (name string, line int, found bool) {
	if !t.indexed {
		return "", 0, false
	}
	key := slices.Index(t.labels, undeclared)
	switch {
	case key < 0:
		return "", 0, false
	case t.named:
		return t.names()[key], t.lines[key], true
	}
	return strconv.FormatUint(t.numbers[key], 10), t.lines[key], true
}
