package adjacency

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// packRandom packs the same edges among so many vertices, and describes each end.
func packRandom(t *testing.T, seed uint64, vertices int) (ends []string) {
	t.Helper()
	random, d := rand.New(rand.NewPCG(seed, 0)), new(Draft)
	d.SetNumbered(vertices)
	used := 1 + random.Uint32N(40)
	var column *Column
	if seed%2 == 0 {
		column = d.Attributes().Edges.Add("w")
	}
	for edge := range 1 + random.IntN(500) {
		d.AddEdge(random.Uint32N(used), random.Uint32N(used), KindOf(d.NumberLabel(random.Uint64N(1+seed%3)), Direction(random.IntN(3))))
		if column != nil {
			column.Set(edge, fmt.Append(nil, random.IntN(1+int(seed))))
		}
	}
	a, err := d.Pack(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	for v := range used {
		for i := a.Offsets[v]; i < a.Offsets[v+1]; i++ {
			var link uint32
			if a.Links != nil {
				link = a.Links[i]
			}
			ends = append(ends, fmt.Sprint(v, a.Neighbors[i], a.Sets.At(int(link))))
			for at := 0; column != nil && at < len(a.Sets.At(int(link))); at++ {
				ends = append(ends, column.Text(column.Code(d.attributes.Item(link, at))))
			}
		}
	}
	return append(ends, fmt.Sprint(a.Size, a.Sets.Len()))
}

func TestTransposingEqualsSorting(t *testing.T) {
	for seed := range uint64(60) {
		if got, want := packRandom(t, seed, 40), packRandom(t, seed, maxDirectKindVertices+1); !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n got %q\nwant %q", seed, got, want)
		}
	}
}

func TestInterningAgreesWithAMap(t *testing.T) {
	random, c, codes := rand.New(rand.NewPCG(1, 1)), new(Column), map[string]uint32{"": Missing}
	for range 50_000 {
		text := make([]byte, random.IntN(20))
		for i := range text {
			text[i] = "ab"[random.IntN(2)]
		}
		want, known := codes[string(text)]
		if !known {
			want = uint32(len(codes))
			codes[string(text)] = want
		}
		hash := c.Hasher().Hash(text) &^ (1<<20 - 1) // so that many collide
		if code, added := c.InternHashed(text, hash); code != want || added == known || c.Text(code) != string(text) {
			t.Fatalf("%q has the code %d, added: %t; want %d", text, code, added, want)
		}
	}
}
