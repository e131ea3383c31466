package graphio

import (
	"bufio"
	"fmt"
	"io"

	"pmatch/core/graph"
)

// WriteOptions adjust writing.
type WriteOptions struct {
	// Format is the format to write; "" means IGraph.
	Format Format
}

// Write writes a graph.
func Write(w io.Writer, g *graph.Graph, o WriteOptions) error {
	if o.Format != "" && o.Format != IGraph || g.Directed() {
		return fmt.Errorf("only undirected graphs in the format %s can be written yet", IGraph)
	}
	p := printer{bufio.NewWriterSize(w, writeBuffer)}
	label := func(l graph.Label) {
		if l != graph.NoLabel {
			p.text(" ").text(TextField(g.LabelText(l)))
		}
		p.end()
	}
	p.text("t 0 ").number(g.Len()).end()
	for v := range graph.Vertex(g.Len()) {
		p.text("v ").text(TextField(g.Name(v)))
		label(g.Label(v))
	}
	for v := range graph.Vertex(g.Len()) {
		for _, x := range g.Neighbors(v) {
			for _, e := range g.Between(v, x) {
				if v <= x {
					p.text("e ").text(TextField(g.Name(v))).text(" ").text(TextField(g.Name(x)))
					label(e.Label)
				}
			}
		}
	}
	return p.w.Flush()
}
