package graphio

import (
	"bufio"
	"io"
	"iter"
	"strconv"

	"pmatch/core/graph"
	"pmatch/core/internal/field"
)

// TextField returns a name as a field of a row that spaces separate. A name
// that is empty or holds white space, a control character or a double quote is
// quoted as a Go string.
func TextField(name string) string { return field.Text(name) }

// CSVField returns a name as a field of RFC 4180. One that a spreadsheet would
// run as a formula gets a leading apostrophe, which this package's readers remove.
func CSVField(name string) string { return field.CSV(name) }

// writeBuffer makes system calls a small part of writing.
const writeBuffer = 64 << 10

// A printer writes the pieces of lines. Its buffer keeps the first error, for
// Flush to return.
type printer struct{ w *bufio.Writer }

func newPrinter(w io.Writer) printer { return printer{bufio.NewWriterSize(w, writeBuffer)} }

func (p printer) failed() bool {
	_, err := p.w.Write(nil)
	return err != nil
}

// edges is [edgesOf], but ends early once a write has failed.
func (p printer) edges(g *graph.Graph, twice bool) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for e := range edgesOf(g, twice) {
			if p.failed() || !yield(e) {
				return
			}
		}
	}
}

func (p printer) text(s string) printer {
	_, _ = p.w.WriteString(s)
	return p
}

func (p printer) number(n int) printer {
	_, _ = p.w.Write(strconv.AppendInt(p.w.AvailableBuffer(), int64(n), 10))
	return p
}

func (p printer) end() { _ = p.w.WriteByte('\n') }
