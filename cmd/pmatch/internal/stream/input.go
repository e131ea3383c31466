package stream

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"
	"sync/atomic"
)

// Standard is the path that names standard input or standard output.
const Standard = "-"

// InputName returns what messages call the input at path.
func InputName(path string) string {
	if path == Standard {
		return "(standard input)"
	}
	return path
}

// Inputs opens the inputs of a run, and remembers them so that no output
// overwrites one. It is safe for concurrent use.
type Inputs struct {
	Stdin *os.File

	stdinUsed atomic.Bool
	mu        sync.Mutex
	opened    map[string]os.FileInfo // by path, as a scan may open one for each graph
}

// Open opens a file, or standard input for "-". It serves as graphio.Options.Open.
func (in *Inputs) Open(ctx context.Context, path string) (f *os.File, name string, err error) {
	f, name = in.Stdin, InputName(path)
	if path == Standard {
		AwaitSignals(ctx)
		err = in.claimStdin()
	} else {
		f, err = OpenFile(ctx, path, os.O_RDONLY)
	}
	if err != nil {
		return nil, name, err
	}
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		in.mu.Lock()
		defer in.mu.Unlock()
		if in.opened == nil {
			in.opened = map[string]os.FileInfo{}
		}
		in.opened[path] = info
	}
	return f, name, nil
}

// claimStdin fails when it is called a second time.
func (in *Inputs) claimStdin() error {
	usedBefore := in.stdinUsed.Swap(true)
	if usedBefore {
		return fmt.Errorf("can be read only once, but %q is given twice", Standard)
	}
	return nil
}

// Has reports whether path is, by any name, a regular file that has been opened.
func (in *Inputs) Has(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	return slices.ContainsFunc(slices.Collect(maps.Values(in.opened)), func(input os.FileInfo) bool { return os.SameFile(input, info) })
}
