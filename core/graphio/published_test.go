package graphio_test

import (
	"fmt"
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
