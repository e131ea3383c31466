package adjacency

// Attributes of edges are part of what a link stands for. While a draft is packed,
// each distinct combination of a label and values, a variant, takes the place of the
// label in the edges' kinds. So packing knows nothing of attributes, and a graph
// without any costs nothing more.

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sort"

	"pmatch/core/internal/base/abort"
	"pmatch/core/internal/base/intmap"
	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/base/pages"
)

// Attributes holds the columns of a graph.
//
// The items of a vertex column are the vertices. Those of an edge column are the
// edges in the order of adding until the draft is packed, and then those of [Attributes.Item].
type Attributes struct {
	Vertices, Edges Columns

	starts []uint32 // by link: the item of its first edge
}

// Item returns the item that stands for a link's edge number i in the edge columns.
func (a *Attributes) Item(link uint32, i int) int { return int(a.starts[link]) + i }

// Attributes returns the draft's columns, for the caller to add to and fill.
func (d *Draft) Attributes() *Attributes {
	if d.attributes == nil {
		d.attributes = &Attributes{}
	}
	return d.attributes
}

// TakeAttributes returns the columns of a packed draft, or nil if it was never
// asked for any. No text can be added to them any more.
func (d *Draft) TakeAttributes() *Attributes {
	if d.attributes != nil {
		for _, c := range slices.Concat(d.attributes.Vertices.Loaded, d.attributes.Edges.Loaded) {
			c.dropIndex()
		}
	}
	return d.attributes
}

func (d *Draft) hasEdgeAttributes() bool {
	return d.attributes != nil && len(d.attributes.Edges.Loaded) > 0
}

// maxVariants is how many labels a kind can hold beside the bit isSet.
const maxVariants = isSet >> directionBits

// A variant is a label with a value of each attribute, given by the first edge that has them.
type variant struct{ label, edge uint32 }

// enterVariants replaces the label in each edge's kind by the number of its variant.
func (d *Draft) enterVariants(ctx context.Context) ([]variant, error) {
	watch := abort.NewWatch(ctx)
	numbers := pages.Make[uint32](d.edges)[:0]
	for _, kind := range d.Added() {
		numbers = append(numbers, kind.Label())
	}
	count := uint32(0)
	for _, c := range d.attributes.Edges.Loaded {
		c.dropIndex() // before the arrays are made
		count = refine(watch, numbers, c)
	}
	if count > maxVariants {
		return nil, fmt.Errorf("the edges have more than %d different sets of values, the most that a graph can have", maxVariants)
	}
	variants, edge := pages.Make[variant](int(count))[:0], uint32(0)
	for at := range d.blocks {
		b := &d.blocks[at]
		if b.kinds == nil {
			b.kinds = pages.Make[Kind](cap(b.pairs))
			fill(b.kinds[:len(b.pairs)], d.first)
		}
		watch.Spend(len(b.pairs))
		for i, kind := range b.kinds[:len(b.pairs)] {
			if int(numbers[edge]) == len(variants) {
				variants = append(variants, variant{kind.Label(), edge})
			}
			b.kinds[i] = KindOf(numbers[edge], kind.Direction())
			edge++
		}
	}
	d.mixed = true
	pages.Release(numbers)
	return variants, nil
}

// refine numbers the edges anew, from 0 in order of first appearance, so that two share
// a number if they did and also agree in c. It returns how many numbers there are.
func refine(watch *abort.Watch, numbers []uint32, c *Column) (count uint32) {
	// Most values come with one old number only, and need no hashing.
	type first struct{ old, numberPlusOne uint32 }
	firsts := pages.Make[first](c.Codes())
	defer pages.Release(firsts)
	var others intmap.Map
	for edge, old := range numbers {
		watch.Spend(1)
		code := c.Code(edge)
		f := &firsts[code]
		if f.numberPlusOne == 0 {
			count++
			*f = first{old, count}
		}
		if f.old == old {
			numbers[edge] = f.numberPlusOne - 1
			continue
		}
		number, added := others.Intern(uint64(old)<<32|uint64(code), count)
		if added {
			count++
		}
		numbers[edge] = number
	}
	return count
}

// leaveVariants puts the labels back into packed arrays, where a link may then have a
// kind several times, and moves the edges' values beside them.
func (d *Draft) leaveVariants(ctx context.Context, a *Arrays, variants []variant) {
	watch := abort.NewWatch(ctx)
	plain := func(k Kind) Kind { return KindOf(variants[k.Label()].label, k.Direction()) }
	sources := pages.Make[uint32](len(a.Sets.Kinds))[:0]
	singles := sort.Search(a.Sets.Len(), func(link int) bool { return len(a.Sets.At(link)) > 1 }) // see rankSingles
	repeats := memory.Make[uint32](a.Sets.Len() - singles)
	for link := range a.Sets.Len() {
		kinds := a.Sets.At(link)
		watch.Spend(len(kinds))
		if link >= singles {
			slices.SortFunc(kinds, func(k, l Kind) int { return cmp.Or(cmp.Compare(plain(k), plain(l)), cmp.Compare(k, l)) })
		}
		for i, k := range kinds {
			sources, kinds[i] = append(sources, variants[k.Label()].edge), plain(k)
			if i > 0 && kinds[i] == kinds[i-1] {
				repeats[link-singles]++
			}
		}
	}
	pages.Release(variants)
	for _, c := range d.attributes.Edges.Loaded {
		watch.Spend(len(sources))
		c.Gather(sources)
	}
	pages.Release(sources)
	d.attributes.starts = a.Sets.Starts
	if slices.ContainsFunc(repeats, func(n uint32) bool { return n > 0 }) {
		a.Size -= a.countRepeats(watch, uint32(singles), repeats)
	}
}

// countRepeats returns how many edges differ from a parallel one only in their values, given
// that number for each link from first on.
func (a *Arrays) countRepeats(watch *abort.Watch, first uint32, byLink []uint32) (repeats int) {
	for v := range uint32(len(a.Offsets) - 1) {
		watch.Spend(1 + int(a.Offsets[v+1]-a.Offsets[v]))
		for i := a.Offsets[v]; i < a.Offsets[v+1]; i++ {
			var link uint32
			if a.Links != nil {
				link = a.Links[i]
			}
			if link >= first && a.Neighbors[i] >= v {
				repeats += int(byLink[link-first])
			}
		}
	}
	return repeats
}
