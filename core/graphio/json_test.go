package graphio_test

import (
	"strings"
	"testing"

	"pmatch/core/graphio"
)

func TestJSON(t *testing.T) {
	const link = `"links": [{"source": 1, "target": 0}]}`
	checkAll(t, []readCase{
		{text: `{"edges": [{"source": "b", "target": "a", "label": "x"}], "graph": {"nodes": 5}, "nodes": [{"id": "a", "label": 1.5}, {"id": "b", "label": null}], "directed": true}`, want: "a:1.5 b | b>a:x"},
		{text: `{"directed": false, "nodes": [{"id": 1}, {"id": 0}], ` + link, o: graphio.Options{Directed: true}, want: "0 1 | 0-1"},
		{text: `{"nodes": [{"id": 1}, {"id": 0}], ` + link, o: graphio.Options{Directed: true}, want: "0 1 | 1>0"},
		{text: `{"nodes": [{"name": "a", "group": 1}, {"name": "b", "group": 2}], ` + link, o: graphio.Options{VertexLabel: "group"}, want: "a:1 b:2 | a-b"},
		{text: `{"nodes": [{"name": "1"}, {"name": "0"}], "directed": 1, ` + link, want: "0 1 | 0>1"},
		{text: `{"nodes": [{"name": "a"}, {"name": "a"}], ` + link, want: "0 1 | 0-1"},
		{text: `{"nodes": [{"id": "a"}, {"id": "b"}], ` + link, want: "a b | a-b"},
		{text: `{"nodes": [{"id": 7}, {"id": 8}], ` + link, want: "7 8 | 7-8", note: "read as positions"},
		{text: `{"nodes": [{"name": "a"}, {"name": "\ud83d\ude00\""}], "links": [{"source": "a", "target": "😀\""}]}`, want: `a 😀" | a-😀"`},
		{text: `{"nodes": [{"id": 0, "n": "x"}, {"id": 1, "n": "y"}], ` + link, o: graphio.Options{VertexName: "n"}, want: "x y | x-y"},
		{text: `{"elements": [{"data": {"label": "x", "source": "a", "target": "a"}}, {"data": {"id": "a", "label": "y"}, "position": {}}]}`, want: "a:y | a-a:x"},
		{text: "{\"nodes\": [{\"id\": \"a\"}],\n\"links\": [{\"source\": \"a\", \"target\": \"b\"}]}", want: `!f:2: the edge names the node "b"`},
		{text: `[{"source": 5, "target": 0, "label": "x"}, {"source": 0, "target": 1, "data": {"w": 2}}]`, want: "0 1 5 | 0-1 0-5:x"},
		{text: `[{"data": {"id": "a"}, "position": {"x": 1}}, {"data": {"id": "c"}}, {"group": "edges", "data": {"source": "a", "target": "a"}}]`, want: "a c | a-a"},
		{text: `[{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b"}}]`, want: `!the edge names the node "b"`},
		{text: `[{"source": 0, "target": 1}, {"name": "a"}]`, want: "!JSON array of a kind that is not read"},
		{text: `[{"source": 0, "target": 1}`, want: "!looks cut"},
		{text: `[ ]`, want: "!of a kind that is not read"},
		{text: `{"nodes": [{"key": "b", "attributes": {"label": "x"}}, {"key": "a"}], "edges": [{"key": "e", "source": "b", "target": "a"}]}`, want: "b:x a | b>a"},
		{text: `{"nodes": [{"key": "1"}, {"key": "0"}], "edges": [{"source": "1", "target": "0", "undirected": true, "attributes": {"label": "x"}}]}`, want: "0 1 | 0-1:x"},
		{text: `{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "a", "target": "b"}], "options": {"type": "undirected"}}`, want: "a b | a-b"},
		{text: `{"nodes": [{"key": "a"}, {"key": "b"}], ` + link, want: "0 1 | 0-1"},
		{text: `{"nodes": [{}], ` + link, want: `!the edge names the node "1"`},
		{text: `{"nodes": [{"id": 1}, {"id": "1"}], "links": []}`, want: "!declared twice"},
		{text: `{"nodes": [{"id": 1}], "links": [{"from": 1, "to": 1}]}`, want: `!lacks a "source"`},
		{text: `{"nodes": [{"id": 1},], "links": []}`, want: "!bad JSON"},
		{text: `{"nodes": [], "links": []} x`, want: "!expected the end of the file"},
		{text: `{"a": ` + strings.Repeat("[", 300), want: "!nests more than 256 deep"},
	})
}
