package problem

// A query may say how to read the data, but seldom does. So the data is read beside it,
// as the spec alone describes it, and again if the query turns out to be directed.

import (
	"context"
	"os"
	"slices"

	"pmatch/core/graph"
	"pmatch/core/graphio"
)

// An earlyRead is a reading of the data graph that may be of no use. Its notes wait
// until that is known.
type earlyRead struct {
	cancel context.CancelFunc
	done   chan struct{}

	data  *graph.Graph
	notes []error
	err   error
}

// readEarly begins to read the data. It returns nil if there is no file of queries to read
// meanwhile, or if some part of the data might not be there to read a second time.
func (s *Spec) readEarly(ctx context.Context) *earlyRead {
	once := func(path string) bool {
		if path == "" {
			return false
		}
		info, err := os.Stat(path)
		return path == "-" || err != nil || !info.Mode().IsRegular()
	}
	if len(s.Queries) == 0 || slices.ContainsFunc([]string{s.Data, s.Read.Labels, s.Read.Attributes}, once) {
		return nil
	}
	ctx, cancel := context.WithCancel(ctx)
	r, o := &earlyRead{cancel: cancel, done: make(chan struct{})}, s.Read
	o.Note, o.Warn = nil, func(note error) { r.notes = append(r.notes, note) }
	go func() {
		defer close(r.done)
		r.data, r.err = graphio.ReadFile(ctx, s.Data, o)
	}()
	return r
}

// stop ends a reading, which may be nil, and drops its graph.
func (r *earlyRead) stop() {
	if r != nil {
		r.cancel()
		<-r.done
		r.data = nil
	}
}

// readGraph reads the data graph with the spec's options, or with direction added to them.
func (b *Batch) readGraph(ctx context.Context, o graphio.Options) (*graph.Graph, error) {
	r := b.early
	if r == nil || o.Directed != b.spec.Read.Directed {
		r.stop()
		return graphio.ReadFile(ctx, b.spec.Data, o)
	}
	<-r.done
	for _, note := range r.notes {
		b.spec.Read.Tell(note)
	}
	return r.data, r.err
}
