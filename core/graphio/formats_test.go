package graphio_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pmatch/core/graphio"
)

func TestLAD(t *testing.T) {
	checkAll(t, []readCase{
		{text: "3\n1 1\n2 0 2\n1 1\n", want: "0 1 2 | 0-1 1-2"},
		{text: "# by hand\n3\n0\n1 2\n0\n", want: "0 1 2 | 1-2"},
		{text: "2 1 1\n1\n0", name: "f.lad", want: "0 1 | 0-1"},
		{text: "2\n7 1 1\n8 1 0\n", name: "f.lad", want: "0:7 1:8 | 0-1"},
		{text: "2\n7 1 1 5\n8 0\n", want: "0:7 1:8 | 0>1:5"},
		{text: "2\n2 1 1\n2 1 0\n", want: "0 1 | 0-1 1-1", note: "fits vertexlabelledlad too"},
		{text: "3\n1 1\n1 2\n1 0\n", want: "0 1 2 | 0-1 0-2 1-2", note: "Directed keeps their direction"},
		{text: "3\n1 1\n1 2\n1 0\n", o: graphio.Options{Format: graphio.DirectedLAD}, want: "0 1 2 | 0>1 1>2 2>0"},
		{text: "2\n1 1\n1 0\n0=a\n1=b\n", want: "a b | a-b"},
		{text: "2\n1 1\n1 0\n0=1\n", want: `!both named "1"`},
		{text: "3\n1 1\n2 0", want: "!f:3: the file ends before the lists of its 3 vertices do"},
		{text: "2\n1 1\n1 2\n", want: "!f:3: vertex 1 has the neighbour 2"},
		{text: "1\n0\n0\n", want: `!f:3: found "0" after the last of 1 vertex`},
		{text: "2000000000\n0\n", want: "!f:1: 2000000000 vertices are more than the limit"},
	})
}

func TestGFU(t *testing.T) {
	checkAll(t, []readCase{
		{text: "#water\n3\nH\nO\nH\n2\n0 1\n1 2\n", want: "0:H 1:O 2:H | 0-1 1-2"},
		{text: "#g\n2\n0\n0\n1\n1 0 7\n", name: "f.gfd", want: "0:0 1:0 | 1>0:7"},
		{text: "#g\n2\nA\nB\n1\n1 0 r\n", name: "f.ged", want: "0:A 1:B | 1>0:r"},
		{text: "#g\n2\nA\nB\n1\n1 0 r\n", name: "f.geu", want: "0:A 1:B | 0-1:r"},
		{text: "#g\n2\nA\nB\n2\n0 1\n", want: "!f:6: the graph ends where an edge is expected"},
		{text: "#g\n2\nA\nB\n1\n0 1\n1 0\n", want: "!f:7: found \"1 0\" after the 1 edge"},
		{text: "#g\n2\nA\nB\n2\n0 1\n1 2\n", want: `!f:7: there is no vertex "2"`},
	})
}

func TestDIMACS(t *testing.T) {
	checkAll(t, []readCase{
		{text: "c a path, and a lone vertex\nc\np edge 4 2\ne 1 2\ne 3 2\n", want: "1 2 3 4 | 1-2 2-3"},
		{text: "p col 2 1\nn 2 9\ne 1 2\ne 2 1\n", want: "1 2:9 | 1-2"},
		{text: "p sp 3 2\na 1 2 40\na 3 2 50\n", want: "1 2 3 | 1>2 3>2"},
		{text: "p sp 3 2\na 1 2 40\na 3 2 50\n", o: graphio.Options{ThirdColumn: graphio.ThirdLabel}, want: "1 2 3 | 1>2:40 3>2:50"},
		{text: "p edge 3 2\ne 1 2\n", want: "!f:1: the header declares 2 edges, but 1 follow"},
		{text: "p edge 2 2\ne 1 2\ne 0 1\n", want: `!f:3: there is no vertex "0": the file declares 2 vertices, numbered from 1`},
		{text: "e 1 2\n", name: "f.col", want: `!f.col:1: expected "p edge`},
		{text: "p edge 2 0\np edge 2 0\n", want: "!f:2: a second p line"},
		{text: "p edge 2000000000 0\n", want: "!raise MaxVertices"},
	})
}

func TestMatrixMarket(t *testing.T) {
	const banner = "%%MatrixMarket matrix "
	checkAll(t, []readCase{
		{text: banner + "coordinate pattern symmetric\n% note\n3 3 2\n2 1\n3 3\n", want: "1 2 3 | 1-2 3-3"},
		{text: banner + "Coordinate Complex General\n2 2 2\n1 2 1.0 2.0\n2 1 0 -1e3\n", want: "1 2 | 1>2 2>1"},
		{text: banner + "coordinate integer general\n2 2 2\n1 2 4\n2 1 5\n", o: graphio.Options{ThirdColumn: graphio.ThirdLabel}, want: "1 2 | 1>2:4 2>1:5"},
		{text: banner + "array real skew-symmetric\n3 3\n1\n0.0\n-2\n", want: "1 2 3 | 1-2 2-3"},
		{text: banner + "array real general\n2 2\n0.0D+00\n1.0D+00\n0d0\n0\n", want: "1 2 | 2>1"},
		{text: banner + "coordinate real general\n2 2 2\n1 2 1.0D+00\n2 1 2.5D-01\n", want: "1 2 | 1>2 2>1"},
		{text: banner + "coordinate pattern general\n2 3 0\n", want: "!f:2: the matrix has 2 rows and 3 columns"},
		{text: banner + "coordinate pattern general\n2 2 2\n1 2\n", want: "!f:2: the header declares 2 entries, but 1 follow"},
		{text: banner + "array real general\n2 2\n1\n", want: "!f:3: the file ends before the matrix does"},
		{text: "1 1 0\n", name: "f.mtx", want: "!f.mtx:1: expected a banner"},
	})
}

func TestGraphML(t *testing.T) {
	document := func(keys, body string) string {
		return "<graphml>" + keys + "\n<graph edgedefault=\"undirected\">\n" + body + "\n</graph></graphml>"
	}
	const colour = `<key id="k" for="all" attr.name="colour"><default>red</default></key>`
	const twoKeys = `<key id="s" for="node" attr.name="label"/><key id="n" for="node" attr.name="label" attr.type="long"/>`
	const yEdKeys = `<key id="u" attr.name="url"/><key id="g" for="node" yfiles.type="nodegraphics"/><key id="h" for="edge" yfiles.type="edgegraphics"/>`
	const drawn = `<node id="a"><data key="g"><y:ShapeNode><y:NodeLabel hasText="false"/><y:NodeLabel>hub<y:LabelModel/>
		</y:NodeLabel></y:ShapeNode></data></node><node id="b"/>
		<edge source="a" target="b"><data key="h"><y:PolyLineEdge><y:EdgeLabel>likes</y:EdgeLabel></y:PolyLineEdge></data></edge>`
	const two = `<node id="a"><data key="k"> blue </data></node><node id="b"/>`
	checkAll(t, []readCase{
		{text: document(colour, two+`<edge source="a" target="b"/>`), o: graphio.Options{VertexLabel: "colour", EdgeLabel: "k"}, want: "a:blue b:red | a-b:red"},
		{text: document(colour, two), want: "a b |"},
		{text: document(colour, two), o: graphio.Options{IsQuery: true}, want: "a b |", note: `VertexLabel picks one of "colour"`},
		{text: document(colour, two), o: graphio.Options{VertexLabel: "size"}, want: `!f:1: VertexLabel names the attribute "size"`},
		{text: document("", `<edge source="b" target="a" directed="true"/>`+two), want: "b a | b>a"},
		{text: document("", `<node id="a"><port name="p"/><graph edgedefault="directed"><node id="a::1"/><edge source="a::1" target="a"/></graph></node>`), want: "a a::1 | a::1>a"},
		{text: `<?xml version="1.0" encoding="ISO-8859-1"?>` + document("", "<node id=\"caf\xe9\"/>"), want: "café |"},
		{text: document("", "<node id=\"caf\xe9\"/>"), want: "!f:3: the text is not UTF-8"},
		{text: document("", two+`<edge source="a" target="c"/>`), want: `!f:3: the edge names the node "c"`},
		{text: document("", two+two), want: `!f:3: the node "a" is declared twice`},
		{text: document("", "<hyperedge/>"), want: "!f:3: hyperedges"},
		{text: document("", two)[:70], want: "!the file looks cut"},
		{text: document("", strings.Repeat("<x>", 300)), want: "!nest more than 256 deep"},
		{text: `<!DOCTYPE graphml [<!ENTITY e "x">]>` + document("", `<node id="&e;"/>`), want: "!bad XML: invalid character entity"},
		{text: `<gexf/>`, o: graphio.Options{Format: graphio.GraphML}, want: "!not graphml"},
		{text: `<?xml version="1.0" encoding="windows-1252"?>` + document("", "<node id=\"a\x81\"/>"), want: `!f:3: the text has a byte that "windows-1252" lacks`},
		{text: `<?xml version="1.0" encoding="UTF-8"?>` + document("", "<node id=\"caf\xe9\"/>"), want: "!correct the encoding in the XML declaration"},
		{text: document(colour, two), o: graphio.Options{VertexName: "colour"}, want: "blue red |"},
		{text: document(colour, two+"\n<node id='c'/>"), o: graphio.Options{VertexName: "colour"}, want: `!f:4: a second node has the "colour" "red"`},
		{text: document(twoKeys, `<node id="a"><data key="s">x</data></node><node id="b"><data key="n">5</data></node>`), want: "a:x b:5 |"},
		{text: document(twoKeys, `<node id="a"><data key="s">x</data></node><node id="b"><data key="n">5</data></node>`), o: graphio.Options{VertexLabel: "n"}, want: "a b:5 |"},
		{text: document(yEdKeys, drawn), want: "a:hub b | a-b:likes"},
		{text: document(yEdKeys, drawn), o: graphio.Options{VertexLabel: "url"}, want: "a b | a-b:likes"},
		{text: document(yEdKeys+twoKeys, drawn), want: "a b | a-b:likes"},
		{text: document("", `<node id="a"></edge>`), want: `!f:3: bad XML: "edge" ends`},
		{text: "<graphml/>", want: "!no graph element"},
	})
}

// TestFilesOfOtherPrograms reads what testdata/write.py had NetworkX, SciPy, igraph and nauty write.
func TestFilesOfOtherPrograms(t *testing.T) {
	const (
		kite     = "0 1 2 3 | 0-1 0-2 1-2 2-3"
		kiteFrom = "1 2 3 4 | 1-2 1-3 2-3 3-4"
		trades   = "Ana>Čeněk:yeast Bo & Co>Ana:flour Dee>Bo & Co:Dee's wheat"
		numbered = "1 2 3 4 | 1>3 2>1 4>2"
		traders  = "Ana:baker Bo & Co:miller Čeněk:baker Dee:farmer | " + trades
		square   = "(0, 0) (0, 1) (1, 0) (1, 1) | (0, 0)-(0, 1) (0, 0)-(1, 0) (0, 1)-(1, 1) (1, 0)-(1, 1)"
		weights  = "taken as a weight"
	)
	kind, directed := graphio.Options{VertexLabel: "kind"}, graphio.Options{Directed: true}
	for _, c := range []readCase{
		{name: "networkx/kite.edgelist", want: kite},
		{name: "networkx/kite.graphml", want: kite},
		{name: "networkx/kite.mtx", want: kiteFrom},
		{name: "networkx/kite-dense.mtx", want: kiteFrom},
		{name: "networkx/trade.graphml", o: kind, want: "Ana:baker Bo & Co:miller Čeněk:baker Dee:farmer | " + trades},
		{name: "networkx/trade.tsv", o: directed, want: "Ana Čeněk Bo & Co Dee | " + trades},
		{name: "networkx/trade-weighted.csv", o: directed, want: "Ana Čeněk Bo & Co Dee | Ana>Čeněk Bo & Co>Ana Dee>Bo & Co", note: weights},
		{name: "networkx/trade.mtx", want: numbered},
		{name: "networkx/trade-dense.mtx", want: numbered},
		{name: "networkx/kite.gml", want: kite},
		{name: "networkx/kite.gexf", want: kite},
		{name: "networkx/kite.net", want: kite},
		{name: "networkx/kite.g6", want: kite},
		{name: "networkx/kite.s6", want: kite},
		{name: "networkx/trade.gml", o: kind, want: traders},
		{name: "networkx/trade.gexf", o: kind, want: traders},
		{name: "networkx/trade.json", o: kind, want: traders},
		{name: "networkx/trade-adjacency.json", o: kind, want: traders},
		{name: "networkx/trade.cyjs", o: kind, want: traders},
		{name: "networkx/trade.net", want: "Ana Bo & Co Čeněk Dee | Ana>Čeněk Bo & Co>Ana Dee>Bo & Co"},
		{name: "networkx/square.json", want: square},
		{name: "networkx/square.cyjs", want: square},
		{name: "igraph/kite.gml", o: graphio.Options{VertexName: "name"}, want: "a b c d | a-b a-c b-c c-d"},
		{name: "igraph/kite.net", want: kiteFrom},
		{name: "igraph/two-mode.net", want: "1 2 3 | 1-3 2-3"},
		{name: "nauty/kite.g6", want: kite},
		{name: "nauty/kite.s6", want: kite},
		{name: "nauty/cycle.d6", want: "0 1 2 | 0>1 1>2 2>0"},
		{name: "igraph/kite.txt", want: kite},
		{name: "igraph/kite.ncol", want: "a b c d | a-b a-c b-c c-d", note: weights},
		{name: "igraph/trade.dimacs", want: numbered},
		{name: "igraph/trade.graphml", o: kind, want: "n0:baker n1:miller n2:baker n3:farmer | n0>n2:yeast n1>n0:flour n3>n1:Dee's wheat"},
	} {
		text, err := os.ReadFile(filepath.Join("testdata", c.name))
		if err != nil {
			t.Fatal(err)
		}
		c.text = string(text)
		c.check(t)
		c.name = "" // content alone must tell the format
		c.check(t)
	}
}
