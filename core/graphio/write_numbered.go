package graphio

import (
	"cmp"

	"pmatch/core/graph"
)

// These writers are for the formats that give vertices by their numbers.

// labelOrZero returns a label's text where a format requires one.
func labelOrZero(g *graph.Graph, l graph.Label) string {
	return cmp.Or(g.LabelText(l), graph.NoLabelText)
}

func writeGFU(p printer, g *graph.Graph) {
	p.text("#graph\n").number(g.Len()).end()
	for v := range graph.Vertex(g.Len()) {
		p.text(labelOrZero(g, g.Label(v))).end()
	}
	p.number(g.Size()).end()
	for e := range p.edges(g, false) {
		p.number(int(e.v)).text(" ").number(int(e.w)).end()
	}
}

func writeLAD(p printer, g *graph.Graph, format Format) {
	p.number(g.Len()).end()
	for v := range graph.Vertex(g.Len()) {
		if p.failed() {
			return
		}
		if format == VertexLabelledLAD || format == LabelledLAD {
			p.text(labelOrZero(g, g.Label(v))).text(" ")
		}
		p.number(length(edgesFrom(g, v)))
		for e := range edgesFrom(g, v) {
			p.text(" ").number(int(e.w))
			if format == LabelledLAD {
				p.text(" ").text(labelOrZero(g, e.label))
			}
		}
		p.end()
	}
}

func writeDIMACS(p printer, g *graph.Graph) {
	p.text("p edge ").number(g.Len()).text(" ").number(g.Size()).end()
	for v := range graph.Vertex(g.Len()) {
		if l := g.Label(v); l != graph.NoLabel {
			p.text("n ").number(int(v) + 1).text(" ").text(g.LabelText(l)).end()
		}
	}
	for e := range p.edges(g, false) {
		p.text("e ").number(int(e.v) + 1).text(" ").number(int(e.w) + 1).end()
	}
}

func writeMatrixMarket(p printer, g *graph.Graph) {
	symmetry, edges := "symmetric", p.edges(g, g.Directed())
	if g.Directed() {
		symmetry = "general"
	}
	p.text(mtxBanner + " matrix coordinate pattern ").text(symmetry).end()
	p.number(g.Len()).text(" ").number(g.Len()).text(" ").number(length(edges)).end()
	for e := range edges {
		if !g.Directed() {
			e.v, e.w = e.w, e.v // the format stores the lower triangle
		}
		p.number(int(e.v) + 1).text(" ").number(int(e.w) + 1).end()
	}
}
