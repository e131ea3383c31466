package graphio_test

import (
	"slices"
	"strings"
	"testing"

	"pmatch/core/graphio"
)

const (
	pathFile  = "t 0 3\nv 0 5\nv 1 8\nv 2 8\ne 0 1 0\ne 1 2 0\n"
	pathGraph = "0:5 1:8 2:8 | 0-1:0 1-2:0"
)

func TestIGraphAndItsRelatives(t *testing.T) {
	for _, text := range []string{
		pathFile,
		"t 3 2\nv 0 5 1\nv 1 8 2\nv 2 8 1\ne 0 1 0\ne 1 2 0\n",
		"t # 7\nv 0 5\nv 1 8\nv 2 8\ne 0 1 0\ne 1 2 0\nt # -1\n",
		"v 0 5\nv 1 8\nv 2 8\ne 0 1 0\ne 1 2 0",
		"# made by hand\n\nt\t0\t3\n  v  2  8 \nv 0 5 # the hub\n% so far\nv 1 8\n\ne 2 1 0\ne 1 0 0\n",
		"t 0 3\nv 1 8\ne 0 1 0\ne 1 2 0\nv 2 8\nv 0 5\n",
		"t 3 2\nv 0 5\nv 1 8\nv 2 8\ne 0 1 0\ne 1 0 0\ne 1 2 0\ne 2 1 0\n",
		strings.Repeat("# a long preamble\n", 10_000) + pathFile,
	} {
		readCase{text: text, want: pathGraph}.check(t)
	}
	checkAll(t, []readCase{
		{text: "t 0 0\n", want: "|"},
		{text: "t 2 1\nv 1 a\nv 2\ne 1 2\n", want: "1:a 2 | 1-2"},
		{text: "v 18446744073709551615 1\nv 0 2\ne 0 18446744073709551615 3\n", want: "0:2 18446744073709551615:1 | 0-18446744073709551615:3"},
		{text: "t 0 3\nv 5 x\nv 3 07\nv \"a b\" #\ne 5 \"a b\" =\n", want: "5:x 3:07 a b:# | 5-a b:="},
		{text: "t 0 2\nv 0 1\nv 1 1\ne 0 1 2\ne 0 1 3\ne 1 1 2\n", want: "0:1 1:1 | 0-1:2 0-1:3 1-1:2"},
		{text: pathFile, o: graphio.Options{Directed: true}, want: "0:5 1:8 2:8 | 0>1:0 1>2:0"},
	})
}

func TestMinersRemarks(t *testing.T) {
	const edge = "v 0 5\nv 1 6\ne 0 1 0\n"
	for _, text := range []string{
		"t # 0 * 12\n" + edge + "x 0 3 7\n",
		"t # 0\n" + edge + "\nSupport: 12\nwhere: [0, 3, 7]\n\n-----------------\n\nRead:\t0.01 s\n",
		"t # 0 * 2\nparent : -1\n" + edge + "{0 3}\n",
	} {
		readCase{text: text, want: "0:5 1:6 | 0-1:0"}.check(t)
	}
	readCase{text: "t # 0\n" + edge + "u 1 0 0\n", want: "!f:5: expected a t, v or e line"}.check(t)
}

func TestBadIGraph(t *testing.T) {
	checkAll(t, []readCase{
		{text: "", want: "!f:1: the file is empty"},
		{text: "# nothing\n\n", want: "!f:1: the file is empty"},
		{text: "t 0 3\nv 0 5\nv 1 8\n", want: "!f:1: the header fits neither"},
		{text: "t 3 2\nv 0 5\nv 1 8\nv 2 8\ne 0 1\n", want: "!f:1: the header fits neither"},
		{text: "t 3 3\nv 0 5 2\nv 1 8 2\nv 2 8 2\ne 0 1\n", want: "!f:1: the header fits neither"},
		{text: "t 0 2000000000\nv 0 1\n", want: "!as 1 vertex and 0 edges follow it"},
		{text: "t # 0\n", want: "!f:1: the graph has no v lines"},
		{text: pathFile + "e 1", want: `!f:7: expected "e ID ID LABEL", found "e 1": the file looks cut`},
		{text: pathFile + "e 0 2", want: "!f:7: the last line has no label"},
		{text: pathFile + "e 0 2 0\ne 0 3 0\ne 0 4 0\n", want: `!f:8: the edge names vertex "3", which no v line declares`},
		{text: pathFile + "e 0 -1 0\n", want: `!f:7: the edge names vertex "-1"`},
		{text: "t 0 3\nv 0 1\nv 1 1\nv 0 2\n", want: `!f:4: vertex "0" is declared twice`},
		{text: "t 0 3\nv 2 1\nv 1 1\nv 2 1\n", want: `!f:4: vertex "2" is declared twice`},
		{text: "t 0 1\nv 0 \"a\n", want: "!f:2: a quoted name"},
		{text: "t 0 1\nv 0 caf\xe9\n", want: "!f:2: \"caf\\xe9\" is not UTF-8: name the file's encoding"},
		{text: pathFile + "x 1\n", want: "!f:7: expected a t, v or e line"},
		{text: pathFile + pathFile, want: "!f:7: a second graph starts here, so the file is a collection in the format igraph, where one graph is expected: Scan"},
		{text: "t 2\nc 0 1 5\nc 1 1 6\n", want: "!f:2: this is a file of candidate sets"},
		{text: pathFile, o: graphio.Options{MaxVertices: 2}, want: "!raise MaxVertices"},
		{text: pathFile + "# " + strings.Repeat("x", 100) + "\n", o: graphio.Options{MaxLine: 50}, want: "!f:7: the line is longer than 50 bytes: raise MaxLine"},
		{text: strings.Repeat("x", 200_000), o: graphio.Options{MaxLine: 50}, want: "!f:1: the line is longer"},
		{text: pathFile, o: graphio.Options{Format: "dot"}, want: `!unknown format "dot": use one of igraph, gfu`},
	})
}

func TestReadAllGoesOnAfterABadGraph(t *testing.T) {
	graphML := func(body string) string { return `<graph edgedefault="undirected">` + body + "</graph>\n" }
	for text, want := range map[string][]string{
		"t # 0\nv 0 a\nt # 1\nv 0 b\nv 0 b\ne 0 0\nt 2 5\nv 0 c\nt # 3\nv 0 d\nt # -1\n": {"0:a |", "f:5:", "f:7:", "0:d |"},
		"#one\n1\na\n0\n#two\n2\nb\n#three\n1\nc\n1\n0 4\n#four\n1\nd\n0\n":              {"0:a |", "f:8:", "f:12:", "0:d |"},
		"<graphml>\n" + graphML(`<node id="a"/>`) + graphML(`<node/><node id="x"/>`) + graphML(`<node id="b"/>`) + "</graphml>": {
			"a |", "f:3:", "b |",
		},
		"#one\n1\na\n0\n#two\n": {"0:a |", "f:5:"},
		"a b\n":                 {"a b | a-b"},
		"":                      {"f:1:"},
	} {
		var got []string
		for g, err := range graphio.ReadAll(t.Context(), strings.NewReader(text), "f", graphio.Options{}) {
			if err != nil {
				got = append(got, strings.Fields(err.Error())[0])
			} else {
				got = append(got, describe(g))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
