package lines

import (
	"bytes"
)

const (
	// batchRows is how many rows one goroutine scans at a time; they stay in
	// its first cache.
	batchRows = 256
	// parallelAfter is how long a run of like lines must have lasted before
	// workers and large buffers pay. It also bounds what they can scan in vain,
	// at one window for each such run.
	parallelAfter = 3 << 20
	// maxPause is the most calls that are skipped after one has found nothing.
	maxPause = 64
)

// A Sink takes the rows of lines that are read in bulk. Its functions get the
// text that the rows came from.
type Sink[T Row | WordRow] struct {
	// Prepare, if not nil, may change rows before they are taken. Its calls run on
	// all workers at once, but never at the same time as Take.
	Prepare func(text []byte, rows []T)
	// Take gets the rows in order, on the caller's goroutine, and returns how many
	// it accepts. During it, [Reader.Line] is the line before the first row.
	Take func(text []byte, rows []T) int
	// Cells, if not nil, appends what else it finds in the first n lines of text, which
	// [Reader.Cells] then returns during their Take. Its calls run on all workers at once,
	// and also at the same time as Take.
	Cells func(cells []Cell, text []byte, n int) []Cell
}

// A bulk reads runs of like lines as rows of type T, and keeps its buffers
// between runs.
type bulk[T Row | WordRow] struct {
	Sink[T]
	// scan parses the like lines at the start of text, and returns how many there
	// were and their length.
	scan func(text []byte, rows []T) (n, used int)

	rows        []T
	cells       []Cell
	pieces      []piece[T] // of the window in hand
	ahead       []piece[T] // of the next one, if it has been cut
	pause, wait int
}

// A piece is a run of lines that one worker scans.
type piece[T Row | WordRow] struct {
	text    []byte
	rows    []T
	cells   []Cell
	n, used int
	scanned bool
	done    chan struct{}
}

// read reads lines up to the first that scan or the sink refuses. It may leave
// any line to Next, and always leaves an unterminated one.
func (b *bulk[T]) read(r *Reader) {
	if b.wait > 0 {
		b.wait--
		return
	}
	if b.rows == nil {
		b.rows = make([]T, batchRows)
	}
	b.ahead = b.ahead[:0]
	firstLine, run := r.line, 0
	for more := true; more; {
		r.fill()
		if r.at >= min(r.whole, len(r.text)) {
			break
		}
		start := r.at
		if run >= parallelAfter && r.jobs > 1 {
			more = b.readWindow(r)
		} else {
			p := piece[T]{text: r.text[r.at:r.whole], rows: b.rows, cells: b.cells}
			b.parse(&p)
			b.cells = p.cells
			accepted := b.accept(r, &p)
			more = accepted && (p.n == len(b.rows) || r.at == r.whole)
		}
		run += r.at - start
	}
	if r.line > firstLine {
		b.pause = 0
	} else {
		b.wait, b.pause = b.pause, min(2*b.pause+1, maxPause)
	}
}

func (b *bulk[T]) parse(p *piece[T]) {
	if !p.scanned {
		b.scanPiece(p)
	}
	if b.Prepare != nil {
		b.Prepare(p.text, p.rows[:p.n])
	}
}

// scanPiece does the part of parse that may run at the same time as Take.
func (b *bulk[T]) scanPiece(p *piece[T]) {
	p.n, p.used = b.scan(p.text, p.rows)
	if b.Cells != nil {
		p.cells = b.Cells(p.cells[:0], p.text, p.n)
	}
	p.scanned = true
}

// accept offers the sink a piece's rows, moves past the lines accepted, and
// reports whether that was all of them.
func (b *bulk[T]) accept(r *Reader, p *piece[T]) bool {
	if p.n == 0 {
		return true
	}
	r.cells = p.cells
	taken := b.Take(p.text, p.rows[:p.n])
	r.line += taken
	if taken == p.n {
		r.at += p.used
		return true
	}
	for range taken {
		r.at += bytes.IndexByte(r.text[r.at:], '\n') + 1
	}
	return false
}
