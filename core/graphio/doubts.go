package graphio

import (
	"cmp"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/memory"

	"golang.org/x/text/unicode/norm"
)

// These doubts concern a whole graph, in any format.

// doubtNames notes one pair of names that differ only in case, padding or Unicode
// form. They stay different vertices.
func (in *input) doubtNames(names []string) {
	if !mayFoldTogether(names) {
		return
	}
	seed := maphash.MakeSeed()
	hashes := memory.Make[uint64](len(names))
	var folded []byte
	for v, name := range names {
		folded = appendFolded(folded[:0], name)
		hashes[v] = maphash.Bytes(seed, folded)
	}
	// A bit for each hash stays in the cache, and leaves few for a map to look at.
	size := uint64(16*len(names) + 1)
	once, twice := make([]uint64, size/64+1), make([]uint64, size/64+1)
	for v, hash := range hashes {
		hashes[v], _ = bits.Mul64(hash, size)
		word, bit := hashes[v]/64, uint64(1)<<(hashes[v]%64)
		twice[word] |= once[word] & bit
		once[word] |= bit
	}
	first := map[string]string{}
	for v, at := range hashes {
		if twice[at/64]>>(at%64)&1 == 0 {
			continue
		}
		key := string(appendFolded(folded[:0], names[v]))
		if other, ok := first[key]; ok {
			in.notef(0, "%+.60q and %+.60q differ only in case, padding or Unicode form, and are different vertices", other, names[v])
			return
		}
		first[key] = names[v]
	}
}

// mayFoldTogether rules out the usual names: plain ASCII, all in one case.
func mayFoldTogether(names []string) bool {
	if len(names) < 2 {
		return false
	}
	var occurs [256]bool
	for _, name := range names {
		if len(name) > 1 && name[0] == '0' {
			return true
		}
		for i := range len(name) {
			occurs[name[i]] = true
		}
	}
	has := func(first, last int) bool { return slices.Contains(occurs[first:last+1], true) }
	return has(0, ' ') || has(utf8.RuneSelf, len(occurs)-1) || has('A', 'Z') && has('a', 'z')
}

// appendFolded appends a name in lower case and composed form, with single spaces
// between its words, without invisible characters, and a number without leading zeros.
func appendFolded(folded []byte, name string) []byte {
	if strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r >= utf8.RuneSelf }) {
		name = strings.Map(func(r rune) rune {
			if unicode.Is(unicode.Cf, r) {
				return -1
			}
			return unicode.ToLower(r)
		}, norm.NFKC.String(name))
		name = strings.Join(strings.Fields(name), " ")
	}
	if len(name) > 1 && name[0] == '0' && isCount([]byte(name)) {
		name = cmp.Or(strings.TrimLeft(name, "0"), "0")
	}
	for i := range len(name) {
		c := name[i]
		if c-'A' < 26 {
			c += 'a' - 'A'
		}
		folded = append(folded, c)
	}
	return folded
}

// maxQueryEdges bounds the search for a repeat. A file with more is no query.
const maxQueryEdges = 1 << 20

// repeatedEdge returns an edge that a draft has twice, as it was written. It
// overlooks a file that lists every edge once from each end.
func repeatedEdge(d *adjacency.Draft, bothEnds bool) (text string, found bool) {
	type edge struct {
		adjacency.Pair
		kind adjacency.Kind
	}
	if d.Edges() > maxQueryEdges {
		return "", false
	}
	seen := map[edge]bool{}
	var repeat, mirrored *edge
	mirrors := 0
	for pair, kind := range d.Added() {
		e := edge{pair, kind}
		switch {
		case seen[e]:
			repeat = cmp.Or(repeat, &e)
		case kind.Direction() == adjacency.Undirected && seen[edge{adjacency.Pair{V: e.W, W: e.V}, kind}]:
			mirrored, mirrors = cmp.Or(mirrored, &e), mirrors+2
		case e.V == e.W:
			mirrors++
		}
		seen[e] = true
	}
	if !bothEnds || mirrors < d.Edges() {
		repeat = cmp.Or(repeat, mirrored)
	}
	if repeat == nil {
		return "", false
	}
	return show(d.Names().Name(repeat.V)) + " and " + show(d.Names().Name(repeat.W)), true
}

const repeatNote = "the query has the edge between %s twice, and it counts once"

// doubtRepeats notes an edge that a query lists twice. Some formats list an edge at
// each of its ends by design.
func (in *input) doubtRepeats(d *adjacency.Draft) {
	switch in.detection.format {
	case LAD, VertexLabelledLAD, METIS, Matrix, AdjacencyList:
	default:
		if text, found := repeatedEdge(d, d.Edges() > 2); found {
			in.notef(0, repeatNote, text)
		}
	}
}
