package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// standardStream is the path that names standard input or standard output.
const standardStream = "-"

// inputName returns what messages call the input at path.
func inputName(path string) string {
	if path == standardStream {
		return "(standard input)"
	}
	return path
}

// open opens a file, or standard input for "-", and protects it from create.
func (a *app) open(ctx context.Context, path string) (*os.File, error) {
	f, err := a.openPath(ctx, path)
	if err != nil {
		return nil, fileError(inputName(path), err)
	}
	info, err := f.Stat()
	if err == nil && info.IsDir() {
		err = errors.New("is a folder, not a file")
	}
	if err != nil {
		_ = f.Close() // nothing was read
		return nil, fileError(inputName(path), err)
	}
	a.protect(info)
	return f, nil
}

func (a *app) openPath(ctx context.Context, path string) (*os.File, error) {
	if path == standardStream {
		return a.stdin, a.claimStdin()
	}
	return openFile(ctx, path, os.O_RDONLY)
}

// claimStdin fails when it is called a second time.
func (a *app) claimStdin() error {
	if a.stdinUsed.Swap(true) {
		return fmt.Errorf("can be read only once, but %q is given twice", standardStream)
	}
	return nil
}

// protect keeps create from overwriting a file.
func (a *app) protect(info os.FileInfo) {
	a.inputsMu.Lock()
	defer a.inputsMu.Unlock()
	if info.Mode().IsRegular() {
		a.inputs = append(a.inputs, info)
	}
}

// readInput opens path, and returns what read makes of it.
func readInput[T any](ctx context.Context, a *app, path string, read func(r io.Reader, name string) (T, error)) (value T, err error) {
	r, err := a.open(ctx, path)
	if err != nil {
		return value, err
	}
	defer r.Close()
	value, err = read(r, inputName(path))
	if err != nil && ctx.Err() != nil {
		err = ctx.Err() // a parser may take an interrupted read for a cut file
	}
	return value, err
}

// isInput reports whether path is, by any name, a protected file.
func (a *app) isInput(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	a.inputsMu.Lock()
	defer a.inputsMu.Unlock()
	return slices.ContainsFunc(a.inputs, func(input os.FileInfo) bool { return os.SameFile(input, info) })
}
