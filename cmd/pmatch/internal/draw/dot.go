package draw

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"pmatch/core/graph"
)

const (
	// maxCurvedLines is the most edges that are routed around vertices. That takes
	// Graphviz minutes in a large picture, where it does not help the eye.
	maxCurvedLines = 150
	// maxTextRunes keeps one name from filling the picture, and within the length
	// that Graphviz can read.
	maxTextRunes = 200
)

// A look is how one emphasis is drawn.
type look struct {
	node, edge string  // attributes
	saturation float64 // of the label's colour
}

func (e emphasis) look() look {
	switch e {
	case strong:
		return look{`penwidth=2.5, fontname="Helvetica-Bold"`, `penwidth=3, color="#202020"`, 0.5}
	case faint:
		return look{`color="#a0a0a0", fontcolor="#505050"`, `color="#a0a0a0", fontcolor="#707070"`, 0.16}
	default:
		return look{`color="#505050"`, `color="#707070"`, 0.35}
	}
}

// DOT returns the picture in Graphviz's language. A vertex shows its name above
// its label, and has its label's colour. Names and labels appear only as
// escaped text, never as identifiers.
func (p *Picture) DOT() []byte {
	var b bytes.Buffer
	kind, operator := "graph", "--"
	if p.graph.Directed() {
		kind, operator = "digraph", "->"
	}
	fmt.Fprintf(&b, "%s pmatch {\n", kind)
	fmt.Fprintf(&b, "  graph [layout=neato, overlap=false, sep=\"+10\", splines=%t, outputorder=edgesfirst, pad=0.2, fontname=Helvetica];\n",
		len(p.lines) <= maxCurvedLines)
	b.WriteString("  node [shape=box, style=\"rounded,filled\", fontname=Helvetica, fontsize=12, width=0.4, height=0.3];\n")
	b.WriteString("  edge [fontname=Helvetica, fontsize=10, len=1.4];\n")
	if p.caption != "" {
		fmt.Fprintf(&b, "  label=%s;\n", quote(p.caption))
	}
	p.writeNodes(&b, operator)
	p.writeLines(&b, operator)
	b.WriteString("}\n")
	return b.Bytes()
}

func (p *Picture) writeNodes(b *bytes.Buffer, operator string) {
	hues := p.hues()
	for _, n := range p.nodes {
		label := p.graph.Label(n.vertex)
		text := []string{p.graph.Name(n.vertex)}
		if n.roles != nil {
			text[0] = strings.Join(n.roles, ", ") + " = " + text[0]
		}
		if label != graph.NoLabel {
			text = append(text, "("+p.graph.LabelText(label)+")")
		}
		look := n.emphasis.look()
		fmt.Fprintf(b, "  v%d [label=%s, fillcolor=\"%.3f %.2f 1\", %s];\n", n.vertex, quote(text...), hues[label], look.saturation, look.node)
		if n.hidden > 0 {
			fmt.Fprintf(b, "  more%d [label=\"+%d more\", shape=plaintext, style=\"\", fontsize=10, %s];\n", n.vertex, n.hidden, faint.look().node)
			fmt.Fprintf(b, "  v%d %s more%[1]d [style=dotted, dir=none, len=1, %[3]s];\n", n.vertex, operator, faint.look().edge)
		}
	}
}

// hues steps round the colour wheel by the golden angle, from blue, which keeps
// the first hues furthest apart. The commonest labels get those.
func (p *Picture) hues() map[graph.Label]float64 {
	const blue, step = 0.58, math.Phi - 1
	uses := map[graph.Label]int{}
	for _, n := range p.nodes {
		uses[p.graph.Label(n.vertex)]++
	}
	hues := map[graph.Label]float64{}
	for rank, label := range slices.SortedFunc(maps.Keys(uses), func(k, l graph.Label) int {
		return cmp.Or(cmp.Compare(uses[l], uses[k]), cmp.Compare(p.graph.LabelText(k), p.graph.LabelText(l)))
	}) {
		hues[label] = math.Mod(blue+float64(rank)*step, 1)
	}
	return hues
}

func (p *Picture) writeLines(b *bytes.Buffer, operator string) {
	// The challenge's format gives every edge the label 0, which says nothing.
	labelled := slices.ContainsFunc(p.lines, func(l line) bool { return labelOf(p.graph, l.edge.Label) != graph.NoLabelText })
	for _, l := range p.lines {
		if l.edge.Direction == graph.In {
			l.from, l.to = l.to, l.from
		}
		fmt.Fprintf(b, "  v%d %s v%d [%s", l.from, operator, l.to, l.emphasis.look().edge)
		if p.graph.Directed() && l.edge.Direction == graph.Undirected && l.from != l.to {
			b.WriteString(", dir=none")
		}
		if labelled && l.edge.Label != graph.NoLabel {
			fmt.Fprintf(b, ", label=%s", quote(p.graph.LabelText(l.edge.Label)))
		}
		b.WriteString("];\n")
	}
}

// quote returns a DOT string that Graphviz shows as the given lines. It gives a
// meaning to backslashes and to HTML's entities, and cannot show control characters.
func quote(lines ...string) string {
	var b strings.Builder
	b.WriteByte('"')
	for i, text := range lines {
		if i > 0 {
			b.WriteString(`\n`)
		}
		runes := []rune(text)
		if len(runes) > maxTextRunes {
			runes = append(runes[:maxTextRunes], '…')
		}
		for _, r := range runes {
			switch {
			case r == '"' || r == '\\':
				b.WriteString(`\` + string(r))
			case r == '&':
				b.WriteString("&amp;")
			case !unicode.IsGraphic(r):
				b.WriteString(`\` + strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
			default:
				b.WriteRune(r)
			}
		}
	}
	b.WriteByte('"')
	return b.String()
}
