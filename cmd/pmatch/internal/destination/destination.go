// Package destination writes a command's result: to standard output or a file,
// plain or compressed, and never over an input.
package destination

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"pmatch/cmd/pmatch/internal/exit"
	"pmatch/cmd/pmatch/internal/stream"
)

// The endings of compressed files.
const (
	ZstdEnding = ".zst"
	GzipEnding = ".gz"
)

// A Target says where a result goes, and whether it is compressed. The zero
// value is plain standard output.
type Target struct {
	Path      string
	Zstd      bool
	ZstdLevel int // 0: not given
}

// Compressed reports whether the result is compressed with zstd.
func (t Target) Compressed() bool {
	return t.Zstd || t.ZstdLevel != 0 || strings.HasSuffix(strings.ToLower(t.Path), ZstdEnding)
}

// IsStdout reports whether the result goes to standard output.
func (t Target) IsStdout() bool { return t.Path == "" || t.Path == stream.Standard }

// Ending returns the file's ending before any .zst, in lower case and without
// its dot: "csv" for rows.csv.zst.
func (t Target) Ending() string {
	return strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(t.Path), ZstdEnding)), ".")
}

// Outputs opens the targets of one run.
type Outputs struct {
	Stdout  *os.File
	Console *stream.Console // which may share a terminal with a result
	Inputs  *stream.Inputs  // which are not overwritten

	opened bool // whether any target has been
}

// A File is an open target. It neither buffers nor compresses, and its errors
// carry their exit status.
type File struct {
	name    string
	file    *os.File
	w       io.Writer
	created bool
	size    int64 // of the writes that succeeded
}

// Create opens a target. Call it once every input has been read: it empties the
// file, unless that is one of them. An interrupted write to a pipe ends where cut
// allows.
func (o *Outputs) Create(ctx context.Context, t Target, cut stream.Boundary) (*File, error) {
	stream.AwaitSignals(ctx)
	o.opened = true
	f := &File{name: "(standard output)", file: o.Stdout}
	if !t.IsStdout() {
		if o.Inputs.Has(t.Path) {
			return nil, fmt.Errorf("%s: is an input and will not be overwritten; name another output", t.Path)
		}
		file, err := stream.OpenFile(ctx, t.Path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
		if err != nil {
			return nil, exit.WriteError(t.Path, err)
		}
		f = &File{name: t.Path, file: file, created: true}
	}
	if t.Compressed() {
		cut = stream.LastFrameEnd
	}
	f.w = stream.Writer(ctx, f.file, cut)
	if stream.IsTerminal(f.file) {
		if t.Compressed() {
			return nil, cmp.Or(f.Close(), errors.New("compressed output is not written to a terminal; use -o FILE or a pipe"))
		}
		f.w = stream.Screen(o.Console.Beside(f.w))
	}
	return f, nil
}

// Write writes p. If that fails, as on a full disk, a file that Create made
// keeps only the earlier writes.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.w.Write(p)
	if err != nil {
		if f.created {
			_ = f.file.Truncate(f.size) // a device or a pipe cannot be cut
		}
		return n, exit.WriteError(f.name, err)
	}
	f.size += int64(n)
	return n, nil
}

// Close closes a file, and leaves standard output open.
func (f *File) Close() error {
	if !f.created {
		return nil
	}
	if err := f.file.Close(); err != nil {
		return exit.WriteError(f.name, err)
	}
	return nil
}
