package graphio_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pmatch/core/graphio"
)

// These tests hold layouts that publishers use, on graphs that are made up.

// allPairs returns a row for each pair of n vertices, with 1 for the arcs of a ring and 0 for the rest.
func allPairs(n int) string {
	var text strings.Builder
	for i := range n * n {
		tie := 0
		if (i/n+1)%n == i%n {
			tie = 1
		}
		fmt.Fprintf(&text, "%d,%d,%d\n", i/n, i%n, tie)
	}
	return text.String()
}

// notesOf reads a text, and returns its notes.
func notesOf(t *testing.T, text string, o graphio.Options) (notes string) {
	t.Helper()
	o.Note = func(note string) { notes += note + "\n" }
	mustRead(t, text, o)
	return notes
}

func TestAMatrixInLongFormGetsANote(t *testing.T) {
	for _, n := range []int{6, 60} {
		text := "from,to,tie\n" + allPairs(n)
		if notes := notesOf(t, text, graphio.Options{}); !strings.Contains(notes, `f:2: the rows list every pair of vertices, and those where "tie" is zero`) {
			t.Errorf("%d vertices: notes %q", n, notes)
		}
		for _, o := range []graphio.Options{{Where: []string{"edges.tie = 1"}}, {ThirdColumn: graphio.ThirdIgnore}} {
			if notes := notesOf(t, text, o); notes != "" {
				t.Errorf("%d vertices, %+v: notes %q", n, o, notes)
			}
		}
	}
}

func TestEndsAreFoundAmongOtherColumns(t *testing.T) {
	g := randomNetwork(rand.New(rand.NewPCG(6, 6)), 40, 60)
	number, text := named("%d", 0), named("p%d", 0)
	ends := func(_, v, w int) []any { return []any{v, w} }
	sliced := func(i, v, w int) []any { return []any{i / 9, v, w} }
	for _, f := range []form{
		{"a field's own words", g.rows("class,day,send_col,receive_col\n", "7,1,%d,%d", ends), number, ""},
		{"egos", g.rows("ego,alter\n", "p%d,p%d", ends), text, ""},
		{"the usual words first", g.rows("buyer,seller,from,to\n", "x,y,%d,%d", ends), number, ""},
		{"times first", g.rows("time,x,y\n", "%d,%d,%d", sliced), number, "a time or a layer"},
		{"layers first", g.rows("layerID nodeID nodeID weight\n", "%d %d %d 1", sliced), number, "a time or a layer"},
		{"pandas, no names", g.rows("0,1\n", "p%d,p%d", ends), text, "taken as a header"},
		{"a comment with a weight", g.rows("#Sample_id1 Sample_id2 Weight\n", "%d %d 2", ends), number, ""},
		{"a comment of SNAP's", g.rows("# SrcNId\tDstNId  Capacity\n", "%d %d 2", ends), number, ""},
		{"ids with gaps", g.rows("", "L%d,%s,p%d,%s,p%d", func(i, v, w int) []any {
			carrier, port := fmt.Sprint(35+i%30), fmt.Sprint(v)
			if i == 50 {
				carrier, port = `\N`, `\N`
			}
			return []any{i % 30, carrier, v, port, w}
		}), text, "columns 3,5"},
	} {
		if strings.HasSuffix(f.note, "layer") { // its header gets a note too
			g.checkWith(t, f, graphio.Options{Header: graphio.HeaderYes})
			continue
		}
		g.check(t, f, 1)
	}
}

func TestTriplesOfASmallGraphWithManyRelations(t *testing.T) {
	var text strings.Builder
	for i := range 600 {
		fmt.Fprintf(&text, "land%d\trelation%d\tland%d\n", i%10, i%37, (i+1+i/10%9)%10)
	}
	if g := mustRead(t, text.String(), graphio.Options{}); g.Len() != 10 {
		t.Errorf("%d vertices, want 10", g.Len())
	}
}

func TestAFirstRowOfStrangersGetsANote(t *testing.T) {
	var rows strings.Builder
	for i := range 30 {
		fmt.Fprintf(&rows, "%c%c,%c%c\n", 'a'+i%11, 'n', 'a'+(i+1+i/11)%11, 'n')
	}
	if notes := notesOf(t, "mentor,pupil\n"+rows.String(), graphio.Options{}); !strings.Contains(notes, "if it is a header") {
		t.Errorf("notes %q", notes)
	}
	for _, clean := range []string{"an,pupil\n" + rows.String(), "mentor,pupil\n" + rows.String() + "one,other\n"} {
		if notes := notesOf(t, clean, graphio.Options{}); notes != "" {
			t.Errorf("%.20q: notes %q", clean, notes)
		}
	}
}
