package graphio_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pmatch/core/graph"
	"pmatch/core/graphio"
)

// A largeFile is long enough for the parallel paths of scanning and packing.
type largeFile struct {
	name     string
	tag      string // "e " for the challenge's format
	id       func(v int) uint64
	labels   int
	directed bool
}

const largeVertices, largeEdges = 70_000, 400_000

var largeFiles = []largeFile{
	{name: "challenge", tag: "e ", id: func(v int) uint64 { return uint64(v) }, labels: 1},
	{name: "labelled arcs", tag: "e ", id: func(v int) uint64 { return uint64(v + 1) }, labels: 3, directed: true},
	{name: "edge list", id: func(v int) uint64 { return uint64(3 * v) }},
	{name: "sparse ids", id: func(v int) uint64 { return uint64(v) << 40 }},
}

// make returns the file, and the same graph from a builder. Vertex 0 is a hub.
func (f largeFile) make() ([]byte, *graph.Graph) {
	var text bytes.Buffer
	var b graph.Builder
	for v := range largeVertices {
		label := ""
		if f.tag != "" {
			label = strconv.Itoa(v % 20)
			fmt.Fprintf(&text, "v %d %s\n", f.id(v), label)
		}
		b.AddVertex(strconv.FormatUint(f.id(v), 10), label)
	}
	add, random := b.AddEdge, rand.New(rand.NewPCG(1, 1))
	if f.directed {
		add = b.AddArc
	}
	for i := range largeEdges {
		v, w, label := random.IntN(1+random.IntN(largeVertices)), random.IntN(largeVertices), ""
		if i < largeVertices {
			v, w = 0, largeVertices-1-i
		}
		if f.labels > 0 {
			label = strconv.Itoa(random.IntN(f.labels))
		}
		if i == largeEdges-1000 {
			text.WriteString("# a line that is not plain\n")
		}
		fmt.Fprintf(&text, "%s%d %d %s\n", f.tag, f.id(v), f.id(w), label)
		add(graph.Vertex(v), graph.Vertex(w), label)
	}
	return text.Bytes(), b.Build()
}

func TestLargeFilesReadAlikeOnAnyJobs(t *testing.T) {
	for _, f := range largeFiles {
		text, want := f.make()
		for _, jobs := range []int{1, 3} {
			got := mustRead(t, string(text), graphio.Options{Jobs: jobs, Directed: f.directed})
			if got.Len() != want.Len() || got.Size() != want.Size() {
				t.Fatalf("%s, %d jobs: %d vertices and %d edges, want %d and %d", f.name, jobs, got.Len(), got.Size(), want.Len(), want.Size())
			}
			for v := range graph.Vertex(want.Len()) {
				if got.Name(v) != want.Name(v) || got.Label(v) != want.Label(v) ||
					!slices.Equal(got.Neighbors(v), want.Neighbors(v)) || !slices.Equal(got.Links(v), want.Links(v)) {
					t.Fatalf("%s, %d jobs: vertex %d differs", f.name, jobs, v)
				}
			}
		}
	}
}

// TestBulkRowsReadAsOthersDo compares each table with itself padded, which keeps
// every row from the bulk paths.
func TestBulkRowsReadAsOthersDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, names := range [][]string{{"1", "2", "30", "400"}, {"1", "5000000000", "7"}, {"a", "b_2", "New York", "1", "2", "07", "é", "-x"}} {
		for _, thirds := range [][]string{{""}, {",x", ",y", ",3", ""}, {",1.5", ",2,z", ",\"a\nb\""}, {",{}", ",{'label': 'x'}", ",{'w': 1}"}} {
			for _, third := range []graphio.ThirdColumn{graphio.ThirdAuto, graphio.ThirdLabel} {
				pick := func(texts []string) string { return texts[random.IntN(1+random.IntN(len(texts)))] }
				var tight, padded strings.Builder
				for i := range 1500 {
					v, w, rest := pick(names)+strconv.Itoa(i%50), pick(names), pick(thirds)
					if i == 0 {
						rest = thirds[0]
					}
					fmt.Fprintf(&tight, "%s,%s%s\n", v, w, rest)
					fmt.Fprintf(&padded, " %s,%s%s\n", v, w, rest)
				}
				o := graphio.Options{ThirdColumn: third, Header: graphio.HeaderNo}
				if got, want := describe(mustRead(t, tight.String(), o)), describe(mustRead(t, padded.String(), o)); got != want {
					t.Errorf("names %q and thirds %q:\n got %s\nwant %s", names, thirds, got, want)
				}
			}
		}
	}
}

func TestAFaultDeepInALargeFileHasItsLine(t *testing.T) {
	const before = 500_000
	run := strings.Repeat("e 0 1 0\n", before)
	for _, bad := range []string{"e 0 9 0\n", "e 0\n"} {
		for _, jobs := range []int{1, 3} {
			readCase{text: pathFile + run + bad + run, o: graphio.Options{Jobs: jobs}, want: fmt.Sprintf("!f:%d:", before+7)}.check(t)
		}
	}
}

// Workers scan a window of named rows before the one in hand has been taken. A line that ends
// the run there must lose no row, and repeat none.
func TestNamedRowsSurviveABreakInALongRun(t *testing.T) {
	const rows, rowsPerRun = 600_000, 250_000 // a run is some windows long
	var text strings.Builder
	for v := range rows {
		if v%rowsPerRun == rowsPerRun-1 {
			text.WriteString("# a remark\n")
		}
		fmt.Fprintf(&text, "vertex%07d vertex%07d\n", v, v+1)
	}
	g := mustRead(t, text.String(), graphio.Options{Jobs: 2})
	if g.Len() != rows+1 || g.Size() != rows {
		t.Fatalf("%d vertices and %d edges, want a path of %d edges", g.Len(), g.Size(), rows)
	}
	for v := range graph.Vertex(rows) {
		if g.Name(v) != fmt.Sprintf("vertex%07d", v) || len(g.Between(v, v+1)) != 1 {
			t.Fatalf("vertex %d is %s, next to %v", v, g.Name(v), g.Neighbors(v))
		}
	}
	readCase{text: text.String() + "alone\n", o: graphio.Options{Jobs: 2}, want: fmt.Sprintf("!f:%d:", rows+rows/rowsPerRun+1)}.check(t)
}

func BenchmarkRead(b *testing.B) {
	for _, f := range largeFiles {
		b.Run(f.name, func(b *testing.B) {
			text, _ := f.make()
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := graphio.Read(b.Context(), bytes.NewReader(text), "f", graphio.Options{Directed: f.directed}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// Long names that share a start are kept short, and a run of rows with one source looks it
// up once. Neither may join or split vertices.
func TestLongNamesInRunsReadAlikeOnAnyJobs(t *testing.T) {
	name := func(v int) string {
		return []string{"ENSG00000", "ENSP00000", "", "ENSG00000000000000", "g", "ENSG"}[v%6] + fmt.Sprintf("%06d", v/6)
	}
	var text strings.Builder
	want, random := map[[2]string]bool{}, rand.New(rand.NewPCG(2, 2))
	for v := range 20_000 {
		for range 1 + random.IntN(8) {
			e := [2]string{name(v), name(random.IntN(20_000))}
			want[e] = true
			fmt.Fprintln(&text, e[0], e[1])
		}
	}
	for _, jobs := range []int{1, 3} {
		g := mustRead(t, text.String(), graphio.Options{Jobs: jobs, Directed: true})
		if g.Len() != 20_000 || g.Size() != len(want) {
			t.Fatalf("%d jobs: %d vertices and %d edges, want %d edges", jobs, g.Len(), g.Size(), len(want))
		}
		for e := range want {
			v, _ := g.Lookup(e[0])
			w, _ := g.Lookup(e[1])
			if len(g.Between(v, w)) == 0 {
				t.Fatalf("%d jobs: the edge %v is lost", jobs, e)
			}
		}
	}
}
