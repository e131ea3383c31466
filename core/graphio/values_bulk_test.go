package graphio_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pmatch/core/graph"
	"pmatch/core/graphio"
	"pmatch/core/internal/base/condition"
)

// readTold returns a graph, which is nil after an error, and all that reading it has told.
func readTold(t *testing.T, text string, o graphio.Options) (g *graph.Graph, told []string) {
	t.Helper()
	o.Note = func(note string) { told = append(told, note) }
	g, err := graphio.Read(t.Context(), strings.NewReader(text), "f", o)
	if err != nil {
		told = append(told, err.Error())
	}
	return g, told
}

// TestBulkValuesReadAsOthersDo compares each table with itself padded, which keeps every row
// from the bulk paths.
func TestBulkValuesReadAsOthersDo(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	pick := func(texts ...string) string { return texts[random.IntN(1+random.IntN(len(texts)))] }
	for round := range 120 {
		prefix, end, isDictionary := pick("", "v", "v"), pick("\n", "\r\n"), round%3 == 0
		var tight, padded strings.Builder
		if !isDictionary {
			tight.WriteString("from,to,w,unused,x" + end)
			padded.WriteString(tight.String())
		}
		for i := range 400 {
			w := pick(fmt.Sprint(random.IntN(30)), "0.123456789012345", "-1e3", "12345678", "7")
			rest := "," + w + ",u," + pick("a", "b", "é", "", `"q,""r"""`, " c ", "NA", "a b", "z{")
			switch {
			case isDictionary && i > 150 && i%50 == 0:
				rest = "," + pick("{'w': 1, 'w': 2}", "{'late': 1}", "{'x': 'it\\'s'}", "{}", "{'w': None}", "{'w': np.float64(0.5), 'x': 'y'}")
			case isDictionary:
				rest = ",{'w': " + w + "}"
			case i > 150 && i%50 == 0:
				rest = pick(",1.5", ",,,x", ",NA,u,a")
			}
			if i == 390 && round%4 == 0 {
				rest = pick(",1,u,\xff", ",1,u,a,extra", ",{'w': (}", ",{'w': '\xff'}")
			}
			row := fmt.Sprintf("%s%d,%[1]s%[3]d%s%s", prefix, random.IntN(40), random.IntN(40), rest, end)
			tight.WriteString(row)
			padded.WriteString(" " + row)
		}
		o := graphio.Options{Where: []string{"edges.w > 3 and edges.x != A"}, Directed: round%2 == 0, Delimiter: ","}
		got, gotTold := readTold(t, tight.String(), o)
		want, wantTold := readTold(t, padded.String(), o)
		if !slices.Equal(gotTold, wantTold) {
			t.Fatalf("round %d:\n got %q\nwant %q", round, gotTold, wantTold)
		}
		if want != nil && (describeValues(got) != describeValues(want) || got.Size() != want.Size()) {
			t.Fatalf("round %d:\n got %s\nwant %s", round, describeValues(got), describeValues(want))
		}
	}
}

// passingPairs returns the pairs of vertices with an edge that meets a condition on every edge.
func passingPairs(t *testing.T, g *graph.Graph, where string) (pairs [][2]graph.Vertex) {
	t.Helper()
	conditions, err := condition.Bind([]string{where}, g, mustPattern(t, "a-b"))
	if err != nil {
		t.Fatal(err)
	}
	meets := condition.NewEvaluator(t.Context(), g).Edge(conditions.OnEdge(0, 1, graph.Edge{}))
	for v := range graph.Vertex(g.Len()) {
		for _, w := range g.Neighbors(v) {
			link, _ := g.LinkBetween(v, w)
			for i := range g.Edges(link) {
				if meets(link, i) {
					pairs = append(pairs, [2]graph.Vertex{v, w})
				}
			}
		}
	}
	return slices.Compact(pairs)
}

func TestPooledValuesMeetTheSameConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	whole := func() string { return fmt.Sprint(random.IntN(200_000) - 100_000) }
	weight := func() string { return fmt.Sprintf("%.5f", random.Float64()) }
	date := func() string {
		return fmt.Sprintf("2024-%02d-%02dT%02d:00", 1+random.IntN(12), 1+random.IntN(28), random.IntN(24))
	}
	const rows, calmRows = 24_000, 22_000
	for _, c := range []struct {
		where   string
		draw    func() string
		late    []string // mixed into the last rows
		isExact bool
	}{
		{where: "edges.w >= 0.5", draw: weight, late: []string{"0.5", "5e-1", "", "NA"}},
		{where: "edges.w > 0.25 and edges.w < .75 or edges.w in (0.1, 0.10, 2)", draw: weight, late: []string{"0.250", "1e-1", "2", "0.3x"}},
		{where: "not edges.w <= -7", draw: whole, late: []string{"-7", `"-6,5"`}},
		{where: "edges.w != 3", draw: whole, late: []string{"3.0", "77.5", `"6,5"`}},
		{where: "edges.w >= 2024-06-01 and edges.w != 2024-07-01T10:30", draw: date, late: []string{"2024-06-01", "2024-07-01t10:30", "5"}},
		{where: "edges.w < 2024-06-01", draw: date, late: []string{"31/12/2024"}},
		{where: "edges.w > 5 or edges.w < 3x", draw: whole, isExact: true},
		{where: "edges.w > 5 and edges.w < edges.x", draw: whole, isExact: true},
	} {
		var text strings.Builder
		text.WriteString("from,to,w,x,unused\n")
		padding := strings.Repeat("1", 200) // so that the workers have a part
		for i := range rows {
			w := c.draw()
			if i > calmRows && i%20 == 0 && c.late != nil {
				w = c.late[random.IntN(len(c.late))]
			}
			fmt.Fprintf(&text, "%d,%d,%s,500,%s\n", random.IntN(1000), random.IntN(1000), w, padding)
		}
		exact, wantTold := readTold(t, text.String(), graphio.Options{Where: []string{c.where}})
		links := -1
		for _, jobs := range []int{1, 3} {
			g, told := readTold(t, text.String(), graphio.Options{Where: []string{c.where}, OnlyForWhere: true, Jobs: jobs})
			switch {
			case !slices.Equal(told, wantTold):
				t.Errorf("%s:\n got %q\nwant %q", c.where, told, wantTold)
			case g == nil:
			case g.Size() != exact.Size() || !slices.Equal(passingPairs(t, g, c.where), passingPairs(t, exact, c.where)):
				t.Errorf("%s: other edges pass", c.where)
			case (g.LinkCount() == exact.LinkCount()) != c.isExact, links >= 0 && links != g.LinkCount():
				t.Errorf("%s: %d links on %d workers, %d before, %d without pools", c.where, g.LinkCount(), jobs, links, exact.LinkCount())
			default:
				links = g.LinkCount()
			}
		}
	}
}

func TestAnAttributeThatIsAskedForIsNotPooled(t *testing.T) {
	var text strings.Builder
	text.WriteString("from,to,w\n")
	const rows = 6000
	for i := range rows {
		fmt.Fprintf(&text, "%d,%d,%[1]d\n", i, i+1)
	}
	g := mustRead(t, text.String(), graphio.Options{Where: []string{"edges.w > 1"}, OnlyForWhere: true, EdgeAttributes: []string{"w"}})
	if g.LinkCount() != rows {
		t.Errorf("got %d links", g.LinkCount())
	}
}
