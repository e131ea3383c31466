package graphio_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"pmatch/core/graph"
	"pmatch/core/graphio"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// describe writes a graph as "a:x b | a-b a>b:y": its vertices in order, and
// then its edges, sorted.
func describe(g *graph.Graph) string {
	labelled := func(text string, l graph.Label) string {
		if l == graph.NoLabel {
			return text
		}
		return text + ":" + g.LabelText(l)
	}
	var vertices, edges []string
	for v := range graph.Vertex(g.Len()) {
		vertices = append(vertices, labelled(g.Name(v), g.Label(v)))
		for _, w := range g.Neighbors(v) {
			for _, e := range g.Between(v, w) {
				if e.Direction == graph.Out {
					edges = append(edges, labelled(g.Name(v)+">"+g.Name(w), e.Label))
				} else if e.Direction == graph.Undirected && g.Name(v) <= g.Name(w) {
					edges = append(edges, labelled(g.Name(v)+"-"+g.Name(w), e.Label))
				}
			}
		}
	}
	slices.Sort(edges)
	return strings.TrimSpace(strings.Join(vertices, " ") + " | " + strings.Join(edges, " "))
}

// A readCase is a file, and what it must read as.
type readCase struct {
	text string
	want string // as describe writes it, or "!" and a part of the error
	note string // a part of the notes; "" for none
	name string // of the file; "" for "f"
	o    graphio.Options
}

func (c readCase) check(t *testing.T) {
	t.Helper()
	if c.name == "" {
		c.name = "f"
	}
	var notes string
	c.o.Note = func(note string) { notes += note + "\n" }
	g, err := graphio.Read(context.Background(), strings.NewReader(c.text), c.name, c.o)
	shown := c.text[:min(len(c.text), 200)]
	switch want, fails := strings.CutPrefix(c.want, "!"); {
	case err != nil && (!fails || !strings.Contains(err.Error(), want)):
		t.Errorf("%q: error %q, want %s", shown, err, c.want)
	case err != nil:
	case describe(g) != c.want:
		t.Errorf("%q:\n got %s\nwant %s", shown, describe(g), c.want)
	case !strings.Contains(notes, c.note) || c.note == "" && notes != "":
		t.Errorf("%q: notes %q, want %q", shown, notes, c.note)
	}
}

func checkAll(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		c.check(t)
	}
}

func mustRead(t testing.TB, text string, o graphio.Options) *graph.Graph {
	t.Helper()
	g, err := graphio.Read(context.Background(), strings.NewReader(text), "f", o)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func mustPattern(t testing.TB, text string) *graph.Graph {
	t.Helper()
	g, err := graphio.ParsePattern(text)
	if err != nil {
		t.Fatal(err)
	}
	return g
}
