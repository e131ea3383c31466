package filter

// A collection has millions of small data graphs, and setting up the roles and the
// refiner would take far longer than to search one. There the filter stops at labels,
// degrees and loops. A graph is profiled once, in one pass over its vertices, and each
// query's sieve then takes a few words for each kind of vertex that the query has.

import (
	"cmp"
	"math/bits"
	"slices"

	"pmatch/core/graph"
	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/base/pages"
	"pmatch/core/internal/engine/query"
	"pmatch/core/internal/engine/set"
)

// A Profile holds the vertices of one window at a time, by label and by degree. It
// belongs to one goroutine.
type Profile struct {
	_ pages.Margin
	query.Window
	alphabet query.Alphabet
	labels   []query.Label // by the data's own label

	words    int      // in one set of vertices
	byLabel  []uint64 // a set for each label + 1; that of Any has every vertex
	byDegree []uint64 // for each degree up to the greatest, the vertices that have at least it
	ends     int      // of edges
	labelled fingerprint
	loops    loopState
	_        pages.Margin
}

// A loopState tells whether a window has a loop. Few queries ask.
type loopState uint8

const (
	loopsUnknown loopState = iota
	noLoops
	someLoops
)

// A fingerprint has a bit for the first vertex of each label, another for the second, and so on.
// Many share a bit, but a query that has one which a graph lacks has too many vertices of some
// label. Of many queries with labels, this one test rejects most.
type fingerprint uint64

// fingerprintStride gives up to 11 labels 5 bits each of their own. As it is odd, one label can use all 64.
const fingerprintStride = 11

// with adds a vertex of a label, after so many earlier ones.
func (f fingerprint) with(l query.Label, earlier int) fingerprint {
	return f | 1<<(uint(int(l)+fingerprintStride*earlier)%64)
}

// NewProfile returns a profile for the queries of an alphabet. It aborts if memory is short.
func NewProfile(alphabet query.Alphabet) *Profile {
	words := set.Words(query.MaxWindow)
	return &Profile{alphabet: alphabet, byLabel: pages.Own[uint64]((len(alphabet) + 1) * words), byDegree: pages.Own[uint64](query.MaxWindow)}
}

// Enter profiles a window, in place of the one before. It aborts if memory is short.
func (p *Profile) Enter(w query.Window) {
	clear(p.byLabel[:p.words])
	for i := 0; i < p.Len && len(p.alphabet) > 0; i++ {
		p.byLabel[p.labelAt(i)+i/64] = 0
	}
	if w.Data != p.Data {
		p.labels = p.alphabet.Translate(p.labels[:0], w.Data)
	}
	words := set.Words(w.Len)
	p.Window, p.words, p.loops = w, words, loopsUnknown
	byDegree := memory.Grow(p.byDegree[:0], words*(w.Len+1))[:words*(w.Len+1)]
	clear(byDegree)
	most, ends := 0, 0
	for i := range w.Len {
		word, bit := i/64, uint64(1)<<(i%64)
		degree := len(w.Data.Neighbors(w.First + graph.Vertex(i)))
		most, ends = max(most, degree), ends+degree
		byDegree[degree*words+word] |= bit
		p.byLabel[p.labelAt(i)+word] |= bit
	}
	for i := most*words - 1; i >= 0; i-- {
		byDegree[i] |= byDegree[i+words]
	}
	copy(p.byLabel, byDegree[:words])
	p.byDegree, p.ends = byDegree[:(most+1)*words], ends
	p.labelled = p.fingerprint()
}

// fingerprint has every bit for a window of several words, which would set most.
func (p *Profile) fingerprint() (f fingerprint) {
	if p.words > 1 || len(p.alphabet) == 0 {
		return ^f
	}
	for i := range p.Len {
		if l := p.labels[p.Data.Label(p.First+graph.Vertex(i))]; l != query.Any {
			f = f.with(l, bits.OnesCount64(p.byLabel[l+1]&(1<<i-1)))
		}
	}
	return f
}

// labelAt returns where byLabel has the set for the label of candidate i.
func (p *Profile) labelAt(i int) int {
	return int(p.labels[p.Data.Label(p.First+graph.Vertex(i))]+1) * p.words
}

func (p *Profile) hasLoops() bool {
	for v := p.First; p.loops == loopsUnknown && v < p.First+graph.Vertex(p.Len); v++ {
		if slices.Contains(p.Data.Neighbors(v), v) {
			p.loops = someLoops
		}
	}
	p.loops = max(p.loops, noLoops)
	return p.loops == someLoops
}

// A need asks for so many vertices that have a label and at least a degree.
type need struct {
	label         query.Label
	degree, count int
}

// A Sieve holds what a query needs of any data graph. It is immutable.
type Sieve struct {
	labelled       fingerprint
	vertices, ends int    // the fewest that a data graph can have
	own            []need // by query vertex; without counts
	needs          []need // those of the most vertices first, as they fail most often
}

// NewSieve returns the sieve of a query, which may be bound to any graph, and adds its
// labels to an alphabet. It aborts if memory is short.
func NewSieve(q *query.Query, alphabet query.Alphabet) *Sieve {
	s, sets := &Sieve{vertices: 1, own: memory.Make[need](q.Len())}, Sets{q: q}
	var all []need
	for u, label := range alphabet.Add(q) {
		s.own[u] = need{label: label, degree: sets.minDegree(query.Vertex(u))}
		all = memory.Append(all, need{label: query.Any, degree: s.own[u].degree})
		if label != query.Any {
			all = memory.Append(all, s.own[u])
		}
		if !q.Homomorphism {
			s.vertices, s.ends = q.Len(), s.ends+len(q.Arcs[u])
		}
	}
	// Distinct images for the k vertices of highest degree need k vertices of the least of those degrees.
	slices.SortFunc(all, func(a, b need) int { return cmp.Or(cmp.Compare(a.label, b.label), cmp.Compare(b.degree, a.degree)) })
	for i := range all {
		all[i].count = 1
		if i > 0 && all[i].label == all[i-1].label && !q.Homomorphism {
			all[i].count += all[i-1].count
		}
		if all[i].label != query.Any {
			s.labelled = s.labelled.with(all[i].label, all[i].count-1)
		}
		if i+1 == len(all) || all[i+1].label != all[i].label || all[i+1].degree != all[i].degree {
			s.needs = memory.Append(s.needs, all[i])
		}
	}
	slices.SortStableFunc(s.needs, func(a, b need) int { return cmp.Compare(b.count, a.count) })
	return s
}

// Passes reports whether a window has enough vertices of each label and degree. If not,
// it holds no embedding.
func (s *Sieve) Passes(p *Profile) bool { return s.labelled&^p.labelled == 0 && s.isMet(p) }

func (s *Sieve) isMet(p *Profile) bool {
	if p.Len < s.vertices || p.ends < s.ends {
		return false
	}
	words := p.words
	for _, n := range s.needs {
		labelled, large := int(n.label+1)*words, n.degree*words
		if large >= len(p.byDegree) {
			return false
		}
		for word := range words {
			n.count -= bits.OnesCount64(p.byLabel[labelled+word] & p.byDegree[large+word])
		}
		if n.count > 0 {
			return false
		}
	}
	return true
}

// AppendDomain appends the candidates of u in a window that has passed. q is the
// sieve's query, bound to the window's data.
func (s *Sieve) AppendDomain(dst set.Set, p *Profile, q *query.Query, u query.Vertex) set.Set {
	checksLoops := q.HasLoopRule(u)
	if checksLoops && !p.hasLoops() {
		if !q.LoopFits(u, p.First) { // then neither does any other vertex
			return dst
		}
		checksLoops = false
	}
	labelled, large := p.byLabel[int(s.own[u].label+1)*p.words:], p.byDegree[s.own[u].degree*p.words:]
	for word := range p.words {
		kept := set.Block{Bits: labelled[word] & large[word], Word: uint32(word)}
		for b := kept; checksLoops && b.Bits != 0; b.Bits &= b.Bits - 1 {
			if !q.LoopFits(u, p.First+graph.Vertex(b.First())) {
				kept.Bits &^= b.Bits & -b.Bits
			}
		}
		if kept.Bits != 0 {
			dst = append(dst, kept)
		}
	}
	return dst
}
