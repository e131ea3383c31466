package graphio_test

import (
	"strings"
	"testing"

	"pmatch/core/graphio"
)

func TestGML(t *testing.T) {
	const edge = "edge [ source 1 target 2 ] ]"
	const kinds = "graph [\nnode [ id 1 label \"b\" kind 7 ]\nnode [ id 2 label \"a\" kind 7 ]\n" + edge
	checkAll(t, []readCase{
		{text: kinds, want: "b a | a-b"},
		{text: kinds, o: graphio.Options{Directed: true}, want: "b a | a-b"},
		{text: kinds, o: graphio.Options{VertexLabel: "kind"}, want: "b:7 a:7 | a-b"},
		{text: kinds, o: graphio.Options{VertexLabel: "label"}, want: "1:b 2:a | 1-2"},
		{text: kinds, o: graphio.Options{VertexName: "id"}, want: "1 2 | 1-2"},
		{text: kinds, o: graphio.Options{VertexName: "kind"}, want: `!f:3: a second node has the "kind" "7"`},
		{text: kinds, o: graphio.Options{VertexLabel: "size"}, want: `!f:2: VertexLabel names the attribute "size", but nodes have only "label", "kind"`},
		{text: kinds, o: graphio.Options{VertexName: "size"}, want: `!f:2: VertexName names the attribute "size"`},
		{text: "graph [\nnode [ id 1 ]\nnode [ id 2 name \"a\" ] ]", o: graphio.Options{VertexName: "name"}, want: `!f:2: the node "1" has no "name"`},
		{text: `graph [ node [ id 1 label "C" ] node [ id 2 label "C" ] ` + edge, want: "1:C 2:C | 1-2"},
		{text: `graph [ node [ id 1 label "C" ] node [ id 2 label "" ] ` + edge, want: "1 2 | 1-2"},
		{text: `graph [ node [ id 1 label "10" ] node [ id 2 label "9" ] directed 1 ` + edge, want: "9 10 | 10>9"},
		{text: "Creator \"yFiles\"\nVersion \"2.2\"\n# a remark\ngraph\n[\n\tnode\n\t[\n\t\tid 1 graphics [ label \"x\" Line [ point [ x -1.5E3 ] ] ]\n\t]\n]\n", want: "1 |"},
		{text: `graph[edge[source 2 target 1 label "x"]edge[source 2 target 1 label "y" directed 0]node[id 1]node[id 2]multigraph 1 directed 1]`, want: "1 2 | 1-2:y 2>1:x"},
		{text: "graph [ node [ id 1 label \"&quot;&eacute;&yuml;&#268;&#x41; R&D &x; ]\n\n# b\" ] ]", want: "\"éÿČA R&D &x; ]\n\n# b |"},
		{text: "graph [ node [ id 1 label \"caf\xe9\" ] ]", want: "!is not UTF-8"},
		{text: "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", want: `!f:3: the node "1" is declared twice`},
		{text: "graph [ node [ id 1 ]\n" + edge, want: `!f:2: the edge names the node "2"`},
		{text: "graph [ node [ id 1 ] ]\nnode [ id 2 ] ]", want: "!f:2: this node is outside of any graph"},
		{text: "graph [ node [ id 1\nnode [ id 2 ] ] ]", want: "!f:2: this node is inside the list of line 1"},
		{text: "graph [ node [ label \"a\" ] ]", want: "!the node has no id"},
		{text: "graph [ directed 2 ]", want: `!directed is "2"`},
		{text: "graph [ ]\ngraph [ ]", want: "!f:2: a second graph"},
		{text: "graph [ ]\ngraph [ ]", want: "!save each data graph in a file of its own"},
		{text: "graph a\ngraph b\n", want: "graph a b | a-graph b-graph"},
	})
}

func TestGEXF(t *testing.T) {
	document := func(edgeType, body string) string {
		return `<gexf version="1.3"><meta/><graph ` + edgeType + `><attributes class="node"><attribute id="0" title="kind"><default>x</default></attribute></attributes>` +
			"\n" + body + "</graph></gexf>"
	}
	const nodes = `<nodes><node id="a" label="Ana"><attvalues><attvalue for="0" value="y"/></attvalues></node><node id="b" label="Bo"/></nodes>`
	edge := func(more string) string { return nodes + `<edges><edge source="b" target="a" ` + more + `/></edges>` }
	checkAll(t, []readCase{
		{text: document("", edge(`weight="2"`)), want: "a b | a-b"},
		{text: document(`defaultedgetype="directed"`, edge(`label="r"`)), want: "a b | b>a:r"},
		{text: document(`defaultedgetype="directed"`, edge(`type="undirected"`)), want: "a b | a-b"},
		{text: document("", edge(`type="mutual" kind="k"`)), o: graphio.Options{EdgeLabel: "kind"}, want: "a b | a>b:k b>a:k"},
		{text: document("", edge("")), o: graphio.Options{VertexName: "label", VertexLabel: "kind"}, want: "Ana:y Bo:x | Ana-Bo"},
		{text: document("", `<nodes><node id="a" label="C"><nodes><node id="b" label="C"/></nodes><edges><edge source="a" target="b"/></edges></node></nodes>`), want: "a:C b:C | a-b"},
		{text: "<!--" + strings.Repeat(" ", 1000) + "-->" + document("", nodes), want: "a b |"},
		{text: document("", nodes), o: graphio.Options{VertexLabel: "size"}, want: `!nodes have only "kind", "label"`},
		{text: document("", edge(`type="both"`)), want: `!f:2: the edge's type is "both"`},
		{text: document("", `<edges><edge source="a" target="b"/></edges>`), want: `!f:2: the edge names the node "a"`},
	})
}
