package output

import (
	"context"
	"fmt"
	"io"
	"sync"

	"pmatch/core"
	"pmatch/sched"
)

// Options say how to write. The zero value is plain text.
type Options struct {
	Format Format
	// Zstd compresses the rows of each task as zstd frames of their own, which
	// any zstd reader joins. Each frame has a checksum.
	Zstd bool
	// ZstdLevel is a level of the zstd program, 1 to 22; 0 means 1. There are four
	// ways to compress, which begin at the levels 1, 3, 6 and 10.
	ZstdLevel int
}

const (
	// directBytes is the size from which a chunk is not worth buffering.
	directBytes = 32 << 10
	// columnBytes is about what an encoder holds for each column.
	columnBytes = 96
)

// A Writer writes a plan's header and rows. Each write that it makes holds
// whole rows, or whole frames.
type Writer struct {
	w       io.Writer
	layout  layout
	level   int // 0 for no compression
	pending []byte
	err     error

	plan  *core.Plan
	mu    sync.Mutex // held while names is made
	names *names

	workspaces workspaces // of its differs
}

// NewWriter returns a sink for [sched.List] on the same plan. The header goes
// out with the first flush.
func NewWriter(w io.Writer, plan *core.Plan, o Options) (*Writer, error) {
	if o.Format > JSONL {
		return nil, fmt.Errorf("unknown format %d", o.Format)
	}
	if err := checkZstdLevel(o.ZstdLevel); err != nil {
		return nil, err
	}
	if err := core.CheckMemory(layoutBytes(o.Format) * int64(plan.Query().Len())); err != nil {
		return nil, err
	}
	l := newLayout(o.Format, plan.Query())
	writer := &Writer{w: w, layout: l, pending: []byte(l.header), plan: plan}
	if o.Zstd {
		writer.level = max(o.ZstdLevel, 1)
		writer.pending = plainFrame(writer.pending)
	}
	return writer, nil
}

// Prepare quotes the names that rows may hold, which takes long for millions.
// [sched.List] calls it. It fails if ctx ends or memory is short, and may then be
// called again.
func (w *Writer) Prepare(ctx context.Context) (err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.names == nil {
		w.names, err = newNames(ctx, w.plan, w.layout.quote)
	}
	return err
}

// NewEncoder implements [sched.Sink].
func (w *Writer) NewEncoder() sched.Encoder {
	if err := w.Prepare(context.Background()); err != nil {
		panic(err)
	}
	if err := core.CheckMemory(encoderBytes(w.level) + columnBytes*int64(len(w.layout.prefixes))); err != nil {
		panic(err)
	}
	e := newEncoder(w.layout, w.names)
	if w.level == 0 {
		return e
	}
	return newDiffer(e, &w.workspaces, newSqueezer(w.level))
}

// Write implements [sched.Sink]. After an error it writes nothing more.
func (w *Writer) Write(chunk []byte) error {
	if len(w.pending)+len(chunk) >= directBytes {
		w.err = w.Flush()
	}
	switch {
	case w.err != nil:
	case len(chunk) >= directBytes:
		_, w.err = w.w.Write(chunk)
	default:
		w.pending = append(w.pending, chunk...)
	}
	return w.err
}

// Flush writes what is buffered.
func (w *Writer) Flush() error {
	if len(w.pending) > 0 && w.err == nil {
		_, w.err = w.w.Write(w.pending)
		w.pending = w.pending[:0]
	}
	return w.err
}

// Close flushes. It does not close the underlying writer.
func (w *Writer) Close() error { return w.Flush() }
