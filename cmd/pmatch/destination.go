package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/spf13/cobra"
)

const (
	zstdEnding   = ".zst"
	maxZstdLevel = 22
)

// outputFlags say where results go, and whether they are compressed. The zero
// value is plain standard output.
type outputFlags struct {
	path      string
	zstd      bool
	zstdLevel int // 0: not given
}

func (o *outputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.VarP(filePath(&o.path), "output", "o", "write to `FILE`; a name ending in .zst implies -z")
	flags.BoolVarP(&o.zstd, "zstd", "z", false, "compress the output with zstd")
	flags.Var(intBetween(&o.zstdLevel, 1, maxZstdLevel), "zstd-level", "compress at level `N`, from 1 (the default) to 22; implies -z")
}

func (o *outputFlags) compressed() bool {
	return o.zstd || o.zstdLevel != 0 || strings.HasSuffix(strings.ToLower(o.path), zstdEnding)
}

func (o *outputFlags) toStdout() bool { return o.path == "" || o.path == standardStream }

// isDue reports whether a command that has met err on the way to its search must
// still write a result. After an interruption it must, so that no earlier result
// stands and a zstd stream is whole, but to a file only once p has been read.
func (o *outputFlags) isDue(err error, p *problem) bool {
	return err == nil || interrupted(err) && (p != nil || o.toStdout())
}

// ending returns the file's ending before any .zst, in lower case and without
// its dot: "csv" for rows.csv.zst.
func (o *outputFlags) ending() string {
	return strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(o.path), zstdEnding)), ".")
}

// A destination is where results go. It neither buffers nor compresses, and its
// errors carry their exit status.
type destination struct {
	name    string
	file    *os.File
	w       io.Writer
	created bool
	size    int64 // of the writes that succeeded
}

// create opens the destination that o names. Call it once every input has been
// read: it empties the file, unless that is one of them. An interrupted write to
// a pipe ends where cut allows.
func (a *app) create(ctx context.Context, o outputFlags, cut boundary) (*destination, error) {
	d := &destination{name: "(standard output)", file: a.stdout}
	if !o.toStdout() {
		if a.isInput(o.path) {
			return nil, fmt.Errorf("%s: is an input and will not be overwritten; name another output", o.path)
		}
		f, err := openFile(ctx, o.path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
		if err != nil {
			return nil, writeError(o.path, err)
		}
		d = &destination{name: o.path, file: f, created: true}
	}
	if o.compressed() {
		cut = noBoundary
	}
	d.w = interruptibleWriter(ctx, d.file, cut)
	if isTerminal(d.file) {
		if o.compressed() {
			return nil, cmp.Or(d.Close(), errors.New("compressed output is not written to a terminal; use -o FILE or a pipe"))
		}
		d.w = sharedScreen{a.stderr, d.w}
	}
	return d, nil
}

// Write writes p. If that fails, as on a full disk, a file that create made
// keeps only the earlier writes.
func (d *destination) Write(p []byte) (int, error) {
	n, err := d.w.Write(p)
	if err != nil {
		if d.created {
			_ = d.file.Truncate(d.size) // a device or a pipe cannot be cut
		}
		return n, writeError(d.name, err)
	}
	d.size += int64(n)
	return n, nil
}

// Close closes a file, and leaves standard output open.
func (d *destination) Close() error {
	if !d.created {
		return nil
	}
	if err := d.file.Close(); err != nil {
		return writeError(d.name, err)
	}
	return nil
}

// writeTo creates the destination and calls write with a writer to it, which
// compresses if o says so. Nothing is buffered: each Write is passed on at once,
// as a zstd frame of its own if compressed. Small writes want a bufio.Writer.
func (a *app) writeTo(ctx context.Context, o outputFlags, write func(io.Writer) error) error {
	d, err := a.create(ctx, o, lastLineEnd)
	if err != nil {
		return err
	}
	if o.compressed() {
		err = writeFrames(d, o.zstdLevel, write)
	} else {
		err = write(d)
	}
	return cmp.Or(err, d.Close())
}

func writeFrames(d *destination, level int, write func(io.Writer) error) error {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.EncoderLevelFromZstd(level)),
		zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
	if err != nil {
		return err
	}
	frames := &frameWriter{w: d, encoder: encoder}
	err = write(frames)
	if frames.frame == nil { // zstd takes an empty file for a cut one
		_, emptyErr := frames.Write(nil)
		return cmp.Or(err, emptyErr)
	}
	return err
}

// A frameWriter makes a zstd frame of each write, so that the stream is whole
// at any time.
type frameWriter struct {
	w       io.Writer
	encoder *zstd.Encoder
	frame   []byte
}

func (f *frameWriter) Write(p []byte) (int, error) {
	f.frame = f.encoder.EncodeAll(p, f.frame[:0])
	if _, err := f.w.Write(f.frame); err != nil {
		return 0, err
	}
	return len(p), nil
}
