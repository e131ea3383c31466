package gen

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pmatch/core/graph"
)

// TestMain seeds the property tests. -rapid.seed=0 draws new cases.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// generate returns the graph of s, having checked it against s.
func generate(t rapid.TB, s Spec) *graph.Graph {
	var text strings.Builder
	if err := errors.Join(s.Validate(), WriteGraph(context.Background(), &text, s)); err != nil {
		t.Fatal(err)
	}
	var b graph.Builder
	lines := strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")
	for _, line := range lines[1:] {
		var kind rune
		var x, y int
		switch _, err := fmt.Sscanf(line, "%c %d %d", &kind, &x, &y); {
		case err == nil && kind == 'v' && y < s.Labels:
			b.AddVertex("", fmt.Sprint(y))
		case err == nil && kind == 'e' && x != y:
			b.AddEdge(graph.Vertex(x), graph.Vertex(y), "")
		default:
			t.Fatalf("bad line %q", line)
		}
	}
	g := b.Build()
	if g.Len() != s.Vertices || uint64(g.Size()) != s.Edges || len(lines) != 1+g.Len()+g.Size() {
		t.Fatalf("%+v gave %d vertices and %d distinct edges in %d lines", s, g.Len(), g.Size(), len(lines))
	}
	return g
}

func TestGraphsHaveTheSizeAsked(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.Uint64Range(1, 30).Draw(t, "vertices")
		generate(t, Spec{
			Model: rapid.SampledFrom([]Model{Uniform, PowerLaw}).Draw(t, "model"), Vertices: int(n),
			Edges:  n*(n-1)/2 - rapid.Uint64Range(0, n*(n-1)/2).Draw(t, "non-edges"),
			Labels: rapid.IntRange(1, 5).Draw(t, "labels"), Seed: rapid.Uint64().Draw(t, "seed"),
		})
	})
}

func TestDegrees(t *testing.T) {
	atLeast := func(g *graph.Graph, degree int) (count int) {
		for v := range graph.Vertex(g.Len()) {
			if len(g.Neighbors(v)) >= degree {
				count++
			}
		}
		return count
	}
	// With a mean degree of 10, rank r of 20,000 expects 5√(20000/r) neighbours.
	power := generate(t, Spec{PowerLaw, 20000, 100000, 1, 1})
	for degree, want := range map[int]int{50: 200, 100: 50} {
		if got := atLeast(power, degree); got < want*8/10 || got > want*12/10 {
			t.Errorf("%d vertices have degree %d or more, want about %d", got, degree, want)
		}
	}
	if got := atLeast(generate(t, Spec{Uniform, 20000, 100000, 1, 1}), 35); got > 0 {
		t.Errorf("a uniform graph has %d hubs", got)
	}
}

func TestUniformGraphsAreEquallyLikely(t *testing.T) {
	const graphs, each = 20, 200 // of 4 vertices and 3 edges
	counts := map[string]int{}
	for seed := range uint64(graphs * each) {
		g := generate(t, Spec{Uniform, 4, 3, 1, seed})
		counts[fmt.Sprint(g.Neighbors(0), g.Neighbors(1), g.Neighbors(2))]++
	}
	for edges, count := range counts {
		if count < each*3/4 || count > each*5/4 {
			t.Errorf("%s came %d times, want about %d", edges, count, each)
		}
	}
}

// The digests hold the output still, so that a seed names one graph on every
// machine and in every release.
func TestSeedsAreStable(t *testing.T) {
	for model, want := range map[Model]string{Uniform: "2f255937547c1d79", PowerLaw: "8f4677677ab1bb50"} {
		var text bytes.Buffer
		s := Spec{model, 1000, 5000, 7, 42}
		if err := WriteGraph(t.Context(), &text, s); err != nil {
			t.Fatal(err)
		}
		walker, err := NewWalker(generate(t, s), Walk{20, Crossed, 42})
		if err != nil {
			t.Fatal(err)
		}
		_, images := walker.Query(3)
		if got := fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(text.Bytes(), images))); got != want {
			t.Errorf("%s: digest %s, want %s", model, got, want)
		}
	}
}

func TestWritingStopsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := WriteGraph(ctx, io.Discard, Spec{Uniform, 1e6, 1e11, 1, 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// describe returns the edges between two vertices, with their labels as text.
func describe(g *graph.Graph, v, w graph.Vertex) (edges []string) {
	for _, e := range g.Between(v, w) {
		edges = append(edges, fmt.Sprint(e.Direction, ":", g.LabelText(e.Label)))
	}
	slices.Sort(edges)
	return edges
}

func TestQueriesAreConnectedPiecesOfTheData(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b graph.Builder
		label := rapid.SampledFrom([]string{"", "x", "y"})
		n := rapid.IntRange(1, 10).Draw(t, "vertices")
		for range n {
			b.AddVertex("", label.Draw(t, "label"))
		}
		end := rapid.Map(rapid.IntRange(0, n-1), func(v int) graph.Vertex { return graph.Vertex(v) })
		for range rapid.IntRange(n, 4*n).Draw(t, "edges") {
			add := []func(v, w graph.Vertex, label string){b.AddEdge, b.AddArc}[rapid.IntRange(0, 1).Draw(t, "arc")]
			add(end.Draw(t, "v"), end.Draw(t, "w"), label.Draw(t, "label"))
		}
		data := b.Build()
		walk := Walk{rapid.IntRange(1, n).Draw(t, "size"), rapid.SampledFrom([]EdgeRule{Induced, Crossed}).Draw(t, "rule"), 1}
		walker, err := NewWalker(data, walk)
		if err != nil {
			t.Skip(err)
		}
		query, images := walker.Query(rapid.IntRange(0, 99).Draw(t, "number"))
		if query.Len() != walk.Vertices || len(slices.Compact(slices.Sorted(slices.Values(images)))) != walk.Vertices {
			t.Fatalf("%d vertices, cut from %v", query.Len(), images)
		}
		for u := range graph.Vertex(query.Len()) {
			if query.LabelText(query.Label(u)) != data.LabelText(data.Label(images[u])) {
				t.Fatalf("vertex %d has another label", u)
			}
			if u > 0 && query.Neighbors(u)[0] >= u {
				t.Fatalf("vertex %d is joined to no earlier one", u)
			}
			for w := range graph.Vertex(query.Len()) {
				got, want := describe(query, u, w), describe(data, images[u], images[w])
				if !slices.Equal(got, want) && (walk.Edges == Induced || got != nil) {
					t.Fatalf("between %d and %d: %v, want %v", u, w, got, want)
				}
			}
		}
	})
}

func TestWalkLeavesATrap(t *testing.T) {
	const half = 300 // a clique of this many, with a tail as long
	var b graph.Builder
	for v := range graph.Vertex(2 * half) {
		b.AddVertex("", "")
		for w := range v {
			if v < half || w == v-1 {
				b.AddEdge(v, w, "")
			}
		}
	}
	data := b.Build()
	walker, err := NewWalker(data, Walk{2 * half, Crossed, 1})
	if err != nil {
		t.Fatal(err)
	}
	if query, _ := walker.Query(1); query.Len() != 2*half {
		t.Errorf("%d vertices", query.Len())
	}
	if _, err := NewWalker(data, Walk{2*half + 1, Crossed, 1}); err == nil {
		t.Error("a walk larger than the graph is accepted")
	}
}
