package graphio

// A cutter finds where one graph's text ends and the next begins, at a small part of the
// cost of parsing it. It judges nothing: what it cuts off may well be broken.

import (
	"bytes"

	"pmatch/core/internal/reading/decode"
)

// A piece is a kind of text.
type piece uint8

const (
	incomplete piece = iota // more text is needed to tell
	oneGraph
	filler  // belongs to no graph
	opening // belongs to all graphs that follow
	lateKey // ends where a key of GraphML stands after a graph
)

type cutter interface {
	// cut returns the length and the kind of the first piece of text. If that is
	// incomplete, n is how much has been looked at, and the next call brings more of the
	// same text. Otherwise it brings what follows the piece.
	cut(text []byte, rest supply) (n int, kind piece)
	// mayEnd reports whether the file can end where it has, once all is cut.
	mayEnd() bool
}

// cutterOf returns nil for a format that is not read as a collection.
func cutterOf(format Format) cutter {
	switch format {
	case Graph6, Sparse6, Digraph6:
		return new(sixCutter)
	case IGraph:
		return new(igraphCutter)
	case GFU:
		return new(gfuCutter)
	case GraphML:
		return new(graphmlCutter)
	default:
		return nil
	}
}

// A wholeCutter takes all of a file for one graph.
type wholeCutter struct{}

func (*wholeCutter) mayEnd() bool { return true }

func (*wholeCutter) cut(text []byte, rest supply) (int, piece) {
	if rest == finished && len(bytes.TrimSpace(text)) > 0 {
		return len(text), oneGraph
	}
	return len(text), incomplete
}

// A lineCursor goes through the lines of a piece.
type lineCursor struct {
	start, end int // of the last line
}

func (*lineCursor) mayEnd() bool { return true }

// advance returns the next line, trimmed, if all of it has come.
func (c *lineCursor) advance(text []byte, rest supply) (line []byte, ok bool) {
	size := bytes.IndexByte(text[c.end:], '\n') + 1
	if size == 0 && rest == finished {
		size = len(text) - c.end
	}
	if size == 0 {
		return nil, false
	}
	c.start, c.end = c.end, c.end+size
	line = text[c.start:c.end]
	if size > 1 && isGraphic(line[0]) && isGraphic(line[size-2]) && line[size-1] == '\n' { // as nearly all are
		return line[:size-1], true
	}
	return bytes.TrimSpace(bytes.TrimPrefix(line, []byte(decode.ByteOrderMark))), true
}

func isGraphic(c byte) bool { return '!' <= c && c <= '~' }

// A sixCutter cuts nauty's formats, a line at a time.
type sixCutter struct{ lineCursor }

func (c *sixCutter) cut(text []byte, rest supply) (int, piece) {
	c.end = 0
	line, ok := c.advance(text, rest)
	if !ok {
		return 0, incomplete
	}
	if line, _ = cutSixHeader(line); isComment(line) {
		return c.end, filler
	}
	return c.end, oneGraph
}

// An igraphCutter cuts before each t line. A header need not count the edges, so a graph
// is known to be whole only when the next begins.
type igraphCutter struct {
	lineCursor
	kind piece // of the lines so far
}

func (c *igraphCutter) cut(text []byte, rest supply) (int, piece) {
	for line, ok := c.advance(text, rest); ok; line, ok = c.advance(text, rest) {
		switch {
		case c.kind != incomplete && isHeaderLine(line):
			return c.restart(c.start, c.kind)
		case c.kind != incomplete:
		case isComment(line):
			return c.restart(c.end, filler)
		case isEndMark(line):
			c.kind = filler
		default:
			c.kind = oneGraph
		}
	}
	if rest == finished {
		return c.restart(c.end, c.kind)
	}
	return c.end, incomplete
}

func (c *igraphCutter) restart(n int, kind piece) (int, piece) {
	*c = igraphCutter{}
	return n, kind
}

// isHeaderLine reports whether a trimmed line is a t line.
func isHeaderLine(line []byte) bool {
	return len(line) > 0 && line[0]|0x20 == 't' && (len(line) == 1 || len(bytes.TrimSpace(line[1:])) < len(line)-1)
}

// isEndMark reports whether a line is gSpan's "t # -1".
func isEndMark(line []byte) bool {
	if !bytes.HasSuffix(line, []byte("-1")) {
		return false
	}
	words := appendWords(nil, line)
	return len(words) == 3 && is(words[0], "t") && is(words[1], "#") && is(words[2], "-1")
}

// A gfuCutter follows a graph's counts, since the next may have no line "#name".
type gfuCutter struct {
	lineCursor
	stage  gfuStage
	left   uint64 // lines of labels or of edges
	naming gfuNaming
}

// A gfuStage names the line that comes next.
type gfuStage uint8

const (
	gfuVertexCount gfuStage = iota
	gfuEdgeCount
	gfuNextGraph
	gfuNextName // the counts have gone wrong, so only a name starts a graph
)

func (c *gfuCutter) cut(text []byte, rest supply) (int, piece) {
	for line, ok := c.advance(text, rest); ok; line, ok = c.advance(text, rest) {
		switch {
		case len(line) == 0 && c.start == 0:
			return c.restart(c.end, filler)
		case len(line) == 0:
		case c.stage == gfuVertexCount && isComment(line):
			c.naming.see(line)
		case line[0] == '#':
			return c.restart(c.start, oneGraph)
		case c.left > 0:
			c.left--
		case c.stage == gfuNextGraph && isCount(line):
			return c.restart(c.start, oneGraph)
		default:
			c.takeCount(line)
		}
	}
	isWhole := c.stage == gfuNextGraph && c.left == 0 && c.end == len(text)
	hasBegun := c.stage != gfuVertexCount || c.naming.pending
	if rest == finished && hasBegun || rest == awaited && isWhole {
		return c.restart(c.end, oneGraph)
	}
	return c.end, incomplete
}

func (c *gfuCutter) takeCount(line []byte) {
	if c.stage == gfuVertexCount {
		c.naming.begin()
	}
	if n, ok := parseCount(line); ok && c.stage < gfuNextGraph {
		c.stage, c.left = c.stage+1, n
	} else {
		c.stage = gfuNextName
	}
}

func (c *gfuCutter) restart(n int, kind piece) (int, piece) {
	*c = gfuCutter{naming: gfuNaming{spaced: c.naming.spaced}}
	return n, kind
}
