package graphio_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"pmatch/core/graph"
	"pmatch/core/graphio"
)

// folderOf writes files, given as names and texts in turn, into a new folder.
func folderOf(t testing.TB, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		if err := os.WriteFile(filepath.Join(dir, file[0]), []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func membersOf(t *testing.T, path string, o graphio.Options) (all []graphio.Member, err error) {
	t.Helper()
	c, err := graphio.OpenCollection(t.Context(), path, o)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	for {
		chunk, err := c.Next(3)
		if chunk == nil {
			return all, err
		}
		members, err := chunk.Parse(t.Context())
		if err != nil {
			return nil, err
		}
		all = append(all, members...)
	}
}

// soundGraph returns a member's own graph, once it has checked that the member's place
// within another holds the same.
func soundGraph(t *testing.T, m *graphio.Member) *graph.Graph {
	t.Helper()
	g, err := m.Graph(t.Context())
	within, first, n := m.Within()
	if err != nil || n != g.Len() || m.Directed() != g.Directed() {
		t.Fatalf("%s has %d vertices in place, but by itself: %v", m.Name(), n, err)
	}
	edges := func(g *graph.Graph, v, w graph.Vertex) (texts []string) {
		for _, e := range g.Between(v, w) {
			texts = append(texts, g.LabelText(e.Label)+string('0'+rune(e.Direction)))
		}
		return slices.Sorted(slices.Values(texts))
	}
	for v := range graph.Vertex(n) {
		same := g.LabelText(g.Label(v)) == within.LabelText(within.Label(first+v)) && len(g.Neighbors(v)) == len(within.Neighbors(first+v))
		for _, w := range g.Neighbors(v) {
			same = same && slices.Equal(edges(g, v, w), edges(within, first+v, first+w))
		}
		if !same {
			t.Fatalf("vertex %d of %s differs in place from %s", v, m.Name(), describe(g))
		}
	}
	return g
}

// collected describes each graph of a collection, or its error, without the folder's path.
func collected(t *testing.T, dir, name string) (got []string) {
	t.Helper()
	members, err := membersOf(t, filepath.Join(dir, name), graphio.Options{})
	for i := range members {
		if m := &members[i]; m.Err() != nil {
			got = append(got, m.Name()+" !"+m.Err().Error())
		} else {
			got = append(got, m.Name()+" "+describe(soundGraph(t, m)))
		}
	}
	if err != nil {
		got = append(got, "!"+err.Error())
	}
	for i := range got {
		got[i] = strings.NewReplacer(dir+string(filepath.Separator), "", dir, "DIR").Replace(got[i])
	}
	return got
}

// expectStarts requires that each line start as its counterpart does.
func expectStarts(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(line, start string) bool {
		return line == start || strings.Contains(start, "!") && strings.HasPrefix(line, start)
	}) {
		t.Errorf("\n got %q\nwant %q", got, want)
	}
}

const manyGraphML = `<?xml version="1.0" encoding="UTF-8"?>
<!-- a <graph> in a comment -->
<graphml><key id="k" for="node" attr.name="label"/>
<graph edgedefault="directed"><node id="a"><data key="k"><![CDATA[</graph>]]></data></node><node id="b>"/>
<edge source="a" target="b>"/></graph>
<graph>
<node/></graph>
<graph><node id="a"><graph><node id="in"/></graph></node></graph>
<graph><node id="unclosed"/>
<graph><node id="last"/></graph>
</graphml>
`

// collections holds a text of each format, and what it reads as.
var collections = map[string][]string{
	"% about\nt # 1\nv 0 x\nv 1 y\ne 0 1 p\n\nt # 2\nv 0\ne 0 7\nt 2 1\nv a\nv b\ne a b\ne b a\nt # -1\n": {
		"f#1 0:x 1:y | 0-1:p", "f#2 !f:9: the edge names vertex \"7\"", "f#3 a b | a-b",
	},
	"#a\n2\nx\ny\n1\n0 1\n#cut\n2\nx\n#long\n1\nz\n0\n0 0\n#b\n1\nx\n0\n\n1\ny\n1\n0 0 p\n": {
		"f#1 0:x 1:y | 0-1", "f#2 !f:9: the graph ends", "f#3 !f:14: found \"0 0\"", "f#4 0:x |", "f#5 0:y | 0-0:p",
	},
	"#a\n1\nx\n0\n#b\n":        {"f#1 0:x |", "f#2 !f:5: the graph ends where the number of vertices"},
	"# a\n1\nx\n0\n# b":        {"f#1 0:x |", "f#2 !f:5: the graph ends where the number of vertices"},
	"#a\n1\nx\n0\n# the end\n": {"f#1 0:x |"},
	">>graph6<<A_\nBw\n\nB\n:An\n&AO\n?": {
		"f#1 0 1 | 0-1", "f#2 0 1 2 | 0-1 0-2 1-2", "f#3 !f:4: graph6 of 3 vertices", "f#4 0 1 | 0-1", "f#5 0 1 | 0>1", "f#6 |",
	},
	manyGraphML: {"f#1 a:</graph> b> | a>b>", "f#2 !f:7: the node has no id", "f#3 a in |", "f#4 !f:10: bad XML", "f#5 last |"},
	"<graphml>\n<graph><node id='a'/></graph>\n<graph><node":                                                    {"f#1 a |", "f#2 !f:3: the XML ends"},
	"<graphml><graph><node id='a'/></graph></graphml>\n\n<graphml>\n<graph/>\n<graph><node/></graph></graphml>": {"f#1 a |", "f#2 |", "f#3 !f:5: the node"},
	"<graphml><graph><node id='a'/></graph>\n<key id='k' attr.name='label'/>\n<graph/></graphml>":               {"f#1 a |", "f#2 !f:2: a key is declared after"},
	"<graphml><graph><node id='a'/></graph></graphml>\nt # 0\nv 0 x\n":                                          {"f#1 a |", "f#2 !f:"},
	"<graphml><graph><node id='a'/></graph></graphml>\n<!-- end -->\n":                                          {"f#1 a |"},
	"a,b\nb,c\n": {"f#1 a b c | a-b b-c"},
	"graph [ node [ id 1 ] ]\ngraph [ node [ id 2 ] ]\n": {"f#1 !f:2: a second graph"},
	"\n": nil,
}

func TestCollectionAsSaved(t *testing.T) {
	for text, want := range collections {
		var zipped bytes.Buffer
		z := gzip.NewWriter(&zipped)
		_, _ = z.Write([]byte(text)) // a buffer does not fail
		_ = z.Close()
		wide := []byte("\xff\xfe")
		for _, unit := range utf16.Encode([]rune(text)) {
			wide = append(wide, byte(unit), byte(unit>>8))
		}
		for _, saved := range []string{
			text, zipped.String(), string(wide), "\xef\xbb\xbf" + text, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"),
		} {
			expectStarts(t, collected(t, folderOf(t, "f", saved), "f"), want...)
		}
	}
}

func TestLongCollectionKeepsItsLines(t *testing.T) {
	const graphs = 3000 // of several buffers
	text := strings.Repeat("t # 0\nv 0 x\nv 1 y\ne 0 1\n", graphs) + "t # 1\nnonsense\n"
	got := collected(t, folderOf(t, "f", text), "f")
	expectStarts(t, got[graphs-1:], "f#3000 0:x 1:y | 0-1", "f#3001 !f:12002: expected a t, v or e line")

	var zipped bytes.Buffer
	z := gzip.NewWriter(&zipped)
	_, _ = z.Write([]byte(text)) // a buffer does not fail
	_ = z.Close()
	got = collected(t, folderOf(t, "f", zipped.String()[:zipped.Len()-20]), "f")
	if len(got) < 2 || !strings.Contains(got[len(got)-1], "gzip data is cut") || strings.Contains(got[len(got)-2], "!") {
		t.Errorf("a cut file ends with %q", got[max(len(got)-2, 0):])
	}
}

func TestCollectionOfFiles(t *testing.T) {
	large := "t # 0\nv 0 x\n" + strings.Repeat("% filler\n", 10_000)
	dir := folderOf(t, "a.csv", "x,y\n", "b.g6", "A_\nA?\n", "c.txt", "", "d.lg", large, "e.bin", "\x00\x01\x02", ".hidden", "p,q\n")
	expectStarts(t, collected(t, dir, ""),
		"a.csv x y | x-y", "b.g6#1 0 1 | 0-1", "b.g6#2 0 1 |", "c.txt !c.txt:1: the file holds no graph", "d.lg 0:x |", "e.bin !e.bin")
}

func tuFiles(edges, indicator, labels string) []string {
	return []string{"S_A.txt", edges, "S_graph_indicator.txt", indicator, "S_node_labels.txt", labels, "README.txt", "About S"}
}

func TestTUDataSet(t *testing.T) {
	const indicator, labels = "1\n1\n2\n2\n3\n4\n4\n", "5\n6\n5\n5\n1, 0\n7\n7\n"
	dir := folderOf(t, append(tuFiles("6, 7\n1, 2\n2, 1\n3, 4\n", indicator, labels), "S_edge_labels.txt", "9\n8\n8\n7\n")...)
	expectStarts(t, collected(t, dir, ""), "DIR#1 1:5 2:6 | 1-2:8", "DIR#2 3:5 4:5 | 3-4:7", "DIR#3 5:1, 0 |", "DIR#4 6:7 7:7 | 6-7:9")
	expectStarts(t, collected(t, dir, "S_A.txt")[:1], "S_A.txt#1 1:5 2:6 | 1-2:8")
	expectStarts(t, collected(t, folderOf(t, tuFiles("1, 2\n4, 5\n6, 7\n", indicator, labels)...), ""),
		"DIR#1 1:5 2:6 | 1-2", "DIR#2 !S_A.txt:2: expected an edge", "DIR#3 !S_A.txt:2:", "DIR#4 6:7 7:7 | 6-7")
	expectStarts(t, collected(t, folderOf(t, tuFiles("1, 2\n", indicator, "5\n")...), ""), "!S_node_labels.txt: the file has 1 label")
	expectStarts(t, collected(t, folderOf(t, tuFiles("1, 2\n", "2\n1\n", "5\n5\n")...), ""), "!S_graph_indicator.txt:2: graph 1 comes after")
}

// checkReprint requires that a collection's sound graphs, from the first or the second on,
// are printed as a text that reads as the same graphs.
func checkReprint(t *testing.T, path string, o graphio.Options) {
	t.Helper()
	members, err := membersOf(t, path, o)
	if _, placed := errors.AsType[*graphio.Error](err); err != nil && !placed {
		t.Fatalf("%v does not name the file", err)
	}
	for first := range min(len(members), 2) {
		var r graphio.Reprint
		var text []byte
		var want, got []string
		for i := first; i < len(members); i++ {
			if m := &members[i]; m.Err() != nil {
				checkOutcome(t, nil, m.Err())
			} else if text, err = r.Append(context.Background(), text, m); err != nil {
				t.Fatal(err)
			} else {
				want = append(want, describe(soundGraph(t, m)))
			}
		}
		again, err := membersOf(t, filepath.Join(folderOf(t, "f", string(r.End(text))), "f"), o)
		for i := range again {
			if again[i].Err() == nil {
				got = append(got, describe(soundGraph(t, &again[i])))
			}
		}
		if err != nil || len(again) != len(want) || !slices.Equal(got, want) {
			t.Fatalf("%q reads as %d graphs, %q, %v; want %q", text, len(again), got, err, want)
		}
	}
}

func TestReprint(t *testing.T) {
	for text := range collections {
		checkReprint(t, filepath.Join(folderOf(t, "f", text), "f"), graphio.Options{})
	}
	for _, files := range [][]string{
		{"a.csv", "x,y\n", "b.lg", "v 0 p\nv 1 q\ne 0 1", "c.g6", "Bw\n"},
		{"a.d6", "&AO\n", "b.g6", "Bw\n"},
		{"a.net", "*Vertices 2\n*Arcs\n1 2\n", "b.graphml", manyGraphML, "c.csv", "x,y\n"},
		tuFiles("1, 2\n", "1\n1\n2\n", "a b\n#c\n\"\n"),
	} {
		checkReprint(t, folderOf(t, files...), graphio.Options{})
	}
}

func TestReprintKeepsDirectionsApart(t *testing.T) {
	const edge = "#g\n2\nx\ny\n1\n0 1\n"
	members, err := membersOf(t, folderOf(t, "a.gfu", edge, "b.gfd", edge), graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var r graphio.Reprint
	if _, err := r.Append(t.Context(), nil, &members[0]); err != nil {
		t.Fatal(err)
	}
	if text, err := r.Append(t.Context(), nil, &members[1]); err == nil {
		t.Errorf("a directed graph follows an undirected one as %q", text)
	}
}

func fuzzCollection(f *testing.F, format graphio.Format) {
	for text := range collections {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkReprint(t, filepath.Join(folderOf(t, "f", text), "f"), graphio.Options{Format: format, MaxVertices: 1000, MaxBytes: 1 << 20})
	})
}

func FuzzIGraphCollection(f *testing.F)  { fuzzCollection(f, graphio.IGraph) }
func FuzzGFUCollection(f *testing.F)     { fuzzCollection(f, graphio.GFU) }
func FuzzGraph6Collection(f *testing.F)  { fuzzCollection(f, graphio.Graph6) }
func FuzzGraphMLCollection(f *testing.F) { fuzzCollection(f, graphio.GraphML) }

func FuzzTUDataSet(f *testing.F) {
	f.Add("1, 2\n4, 3\n2, 3\n", "1\n1\n3\n3\n", "5\n6\nx y\n8\n")
	f.Fuzz(func(t *testing.T, edges, indicator, labels string) {
		checkReprint(t, folderOf(t, tuFiles(edges, indicator, labels)...), graphio.Options{MaxBytes: 1 << 20})
	})
}
