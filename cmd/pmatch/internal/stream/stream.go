// Package stream is the program's side of its standard streams and signals.
//
// A write to a pipe, socket or terminal can block for ever, and an inherited
// descriptor takes no deadline. So that a timeout or a signal still ends the run,
// such calls are made on a goroutine that can be left behind. Regular files are
// written directly. Readers need no help: graphio and verify give up by
// themselves when their context ends.
package stream

import (
	"context"
	"io"
	"os"
	"time"
)

const (
	// PieceSize bounds one write to a stream. It is a few times a pipe's
	// usual capacity, for speed, and well below what widenPipe makes room for.
	PieceSize = 256 << 10
	// MaxPiece bounds a write that has no boundary within PieceSize. A widened pipe holds
	// it besides what it held before, and some last words.
	MaxPiece = 3 * PieceSize
	// writeGrace is how long an interrupted run waits for a reader to take the
	// rest of a write. It is long for a live reader and short for a person.
	writeGrace = 500 * time.Millisecond
	// newFileMode leaves a new file's permissions to the umask.
	newFileMode = 0o666
)

type outcome[T any] struct {
	value T
	err   error
}

// begin starts a call that may block for ever.
func begin[T any](call func() (T, error)) <-chan outcome[T] {
	done := make(chan outcome[T], 1)
	go func() {
		value, err := call()
		done <- outcome[T]{value, err}
	}()
	return done
}

// OpenFile is os.OpenFile, but gives up on a named pipe when ctx ends.
func OpenFile(ctx context.Context, path string, flag int) (*os.File, error) {
	open := func() (*os.File, error) { return os.OpenFile(path, flag, newFileMode) }
	switch info, err := os.Stat(path); {
	case err != nil || info.Mode().IsRegular():
		return openRegular(path, flag)
	case info.Mode()&os.ModeNamedPipe == 0:
		return open()
	}
	AwaitSignals(ctx)
	select {
	case o := <-begin(open):
		return o.value, o.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// Writer returns a writer to f that does not outlast ctx by much.
func Writer(ctx context.Context, f *os.File, cut Boundary) io.Writer {
	if info, err := f.Stat(); err == nil && (info.Mode().IsRegular() || isNullDevice(info)) {
		return f
	}
	return &pieceWriter{ctx: ctx, file: f, cut: cut}
}

func isNullDevice(info os.FileInfo) bool {
	if info.Mode()&os.ModeDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err == nil && os.SameFile(info, null)
}

// A pieceWriter hands its caller's bytes on in pieces that end at a boundary.
// Once ctx has ended it still takes last words, such as a lower bound or the end
// of a zstd stream, but no more than a piece of each and only while the reader
// keeps up. After one failure it writes nothing, so the output has no gap.
type pieceWriter struct {
	ctx  context.Context
	file *os.File
	cut  Boundary
	err  error
}

func (w *pieceWriter) Write(p []byte) (written int, err error) {
	for w.err == nil && written < len(p) {
		var n int
		n, w.err = w.writePiece(w.cut.Piece(p[written:], PieceSize))
		written += n
		if w.err == nil && written < len(p) {
			w.err = w.ctx.Err()
		}
	}
	return written, w.err
}

func (w *pieceWriter) writePiece(piece []byte) (int, error) {
	done := begin(func() (int, error) { return w.file.Write(piece) })
	select {
	case o := <-done:
		return o.value, o.err
	case <-w.ctx.Done():
	}
	widenPipe(w.file)
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(writeGrace):
		return 0, w.ctx.Err()
	}
}
