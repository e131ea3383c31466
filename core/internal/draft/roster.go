package draft

import (
	"hash/maphash"
	"slices"
	"strconv"

	"pmatch/core/internal/pages"
)

// A Roster gives a key to each vertex name in a file, for use in the draft's
// edges until [Roster.Finish] turns keys into positions.
//
// It starts out direct: a key is the vertex's number less a base, and nothing
// is looked up. That holds for a file that first declares consecutive numbers,
// and for an open roster of small numbers with no declarations. Any other name
// makes it indexed: keys then count the names in order of first appearance.
type Roster struct {
	draft  *Draft
	open   bool     // a vertex needs no declaration
	labels []uint32 // by key

	base, span uint64   // direct: the numbers that have keys
	loose      []uint32 // direct and open: keys that may be in no edge

	indexed  bool
	byNumber table
	byText   table // by hash
	seed     maphash.Seed
	hashes   []uint64 // of the last batch
	named    bool     // some name is not a number
	numbers  []uint64 // by key, while every name is a number
	texts    []string // by key, once one is not
	lines    []int    // by key, unless open: where the name first appeared
}

// undeclared is the label of a vertex that only edges have named.
const undeclared = ^uint32(0)

// NewRoster returns a roster for a file that declares all its vertices.
func NewRoster(d *Draft) *Roster { return &Roster{draft: d} }

// NewOpenRoster returns a roster for a file in which an edge may bring new vertices.
func NewOpenRoster(d *Draft) *Roster { return &Roster{draft: d, open: true, span: MaxVertices} }

// Reserve makes room for n declarations in all.
func (r *Roster) Reserve(n int) {
	old := r.labels
	r.labels = pages.Make[uint32](n)[:len(old)]
	copy(r.labels, old)
	pages.Release(old)
}

// Len returns the number of vertices so far, but 0 for a direct open roster.
func (r *Roster) Len() int { return len(r.labels) }

// Direct returns the numbers, span of them from base, whose key is the number
// less base. It reports false once keys have to be looked up.
func (r *Roster) Direct() (base, span uint64, ok bool) { return r.base, r.span, !r.indexed }

// Declare declares a vertex, and gives it a label unless it has one. It returns
// the vertex's label, and false if it was declared before.
func (r *Roster) Declare(name []byte, label uint32) (uint32, bool) {
	if x, ok := ParseNumber(name); ok {
		return r.DeclareNumber(x, label)
	}
	return r.declare(r.textKey(name, 0), label)
}

// DeclareNumber is [Roster.Declare] for the name that x prints as.
func (r *Roster) DeclareNumber(x uint64, label uint32) (uint32, bool) {
	if !r.indexed && len(r.labels) == 0 && len(r.loose) == 0 && r.draft.edges == 0 {
		r.base, r.span = x, 0
	}
	if !r.indexed && x >= r.base && x-r.base == r.span && r.span == uint64(len(r.labels)) {
		if len(r.labels) == cap(r.labels) {
			r.Reserve(2*len(r.labels) + 1)
		}
		r.labels = append(r.labels, label)
		r.span++
		return label, true
	}
	if x-r.base >= uint64(len(r.labels)) {
		r.index()
	}
	return r.declare(r.numberKey(x, 0), label)
}

func (r *Roster) declare(key, label uint32) (uint32, bool) {
	had := r.labels[key]
	if had == undeclared || had == 0 {
		r.labels[key] = label
	}
	return r.labels[key], had == undeclared
}

// AddEdge adds an edge, found on a line, between two named vertices.
func (r *Roster) AddEdge(v, w []byte, k Kind, line int) {
	if !r.isDirect(v) || !r.isDirect(w) {
		r.index() // before either key is taken, as indexing changes them
	}
	r.draft.AddEdge(r.key(v, line), r.key(w, line), k)
}

// Mention makes sure that an open roster has a vertex. It is for use after the
// last edge.
func (r *Roster) Mention(name []byte) {
	if key := r.key(name, 0); !r.indexed && len(r.labels) == 0 {
		r.loose = append(r.loose, key)
	}
}

func (r *Roster) isDirect(name []byte) bool {
	if r.indexed {
		return false
	}
	x, ok := ParseNumber(name)
	return ok && x-r.base < r.span
}

func (r *Roster) key(name []byte, line int) uint32 {
	if x, ok := ParseNumber(name); ok {
		return r.numberKey(x, line)
	}
	return r.textKey(name, line)
}

// numberKey returns the key of the name that x prints as. If x is not direct,
// keys returned earlier hold only inside the draft's edges.
func (r *Roster) numberKey(x uint64, line int) uint32 {
	if !r.indexed {
		if x-r.base < r.span {
			return uint32(x - r.base)
		}
		r.index()
	}
	key, added := r.byNumber.intern(x, uint32(len(r.labels)))
	if added {
		if !r.named {
			r.numbers = append(r.numbers, x)
		} else {
			r.texts = append(r.texts, strconv.FormatUint(x, 10))
		}
		r.enter(line)
	}
	return key
}

func (r *Roster) textKey(name []byte, line int) uint32 {
	r.admitTexts()
	return r.hashedKey(name, maphash.Bytes(r.seed, name), line)
}

// admitTexts prepares for names that are not numbers.
func (r *Roster) admitTexts() {
	if r.named {
		return
	}
	r.index()
	for _, x := range r.numbers {
		r.texts = append(r.texts, strconv.FormatUint(x, 10))
	}
	r.named, r.numbers, r.seed = true, nil, maphash.MakeSeed()
}

// hashedKey returns the key of a text. One whose hash is taken tries the next.
func (r *Roster) hashedKey(name []byte, hash uint64, line int) uint32 {
	for ; ; hash++ {
		key, added := r.byText.intern(hash, uint32(len(r.labels)))
		if added {
			r.texts = append(r.texts, string(name))
			r.enter(line)
		}
		if r.texts[key] == string(name) {
			return key
		}
	}
}

func (r *Roster) enter(line int) {
	r.labels = append(r.labels, undeclared)
	if !r.open {
		r.lines = append(r.lines, line)
	}
}

// index makes the roster indexed, and changes the keys in the draft to match.
func (r *Roster) index() {
	if r.indexed {
		return
	}
	declared := r.labels
	r.indexed, r.labels = true, nil
	for i, label := range declared {
		r.declare(r.numberKey(r.base+uint64(i), 0), label)
	}
	if len(declared) > 0 {
		return // their keys stay, and no edge has any other
	}
	for _, b := range r.draft.blocks {
		for i, e := range b.pairs {
			b.pairs[i] = Pair{r.numberKey(uint64(e.V), 0), r.numberKey(uint64(e.W), 0)}
		}
	}
	for _, key := range r.loose {
		r.numberKey(uint64(key), 0)
	}
}

// Undeclared finds the first vertex that an edge names and nothing declares,
// in a roster that is not open.
func (r *Roster) Undeclared() (name string, line int, found bool) {
	if !r.indexed {
		return "", 0, false
	}
	key := slices.Index(r.labels, undeclared)
	switch {
	case key < 0:
		return "", 0, false
	case r.named:
		return r.texts[key], r.lines[key], true
	}
	return strconv.FormatUint(r.numbers[key], 10), r.lines[key], true
}
