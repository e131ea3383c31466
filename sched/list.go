package sched

import (
	"context"
	"runtime"

	"pmatch/core"
)

// workersPerCore bounds the workers of a listing. More than one only take turns, and each
// holds its state and its rows meanwhile.
const workersPerCore = 8

// A Sink turns rows into bytes in the workers, and takes those in order.
//
// If it has a method Prepare(context.Context) error, that is called before any
// encoder is asked for. An encoder that lacks memory may panic with an error that
// wraps [core.ErrMemory], as [core.NewBuffer] does; the run then fails with it.
type Sink interface {
	// NewEncoder returns an encoder for one worker. Any worker may call it.
	NewEncoder() Encoder
	// Write takes the next chunk, which it must not keep. It may buffer.
	Write(chunk []byte) error
	// Flush is called whenever no further chunk is ready.
	Flush() error
}

// An Encoder makes one chunk of the rows of each task.
//
// If it has a method WorkBytes() int, that is what it holds beside a chunk that it is
// filling. A run caps the sum over its running tasks.
type Encoder interface {
	core.RowSink
	// Begin starts a chunk, for which it may use an empty buffer.
	Begin(buffer []byte)
	// End returns the chunk, which is empty if it has no rows.
	End() []byte
}

// List hands the plan's embeddings to sink, whose Write and Flush it calls on
// the caller's goroutine. It returns when all workers have ended, with ctx's
// error, the sink's or [core.ErrMemory] if that ended the run; the stats hold
// either way.
func List(ctx context.Context, plan *core.Plan, sink Sink, o Options) (Stats, error) {
	if err := o.Shard.check(); err != nil {
		return Stats{}, err
	}
	search, tasks, err := newSearch(ctx, plan, o.Shard)
	if err != nil {
		return Stats{Stop: Interrupted}, err
	}
	head, err := linkFirst(ctx, tasks)
	if preparer, ok := sink.(interface{ Prepare(context.Context) error }); ok && head != nil {
		err = preparer.Prepare(ctx)
	}
	if err != nil {
		return Stats{Stop: Interrupted}, err
	}
	o.Jobs = min(o.jobs(), workersPerCore*runtime.GOMAXPROCS(0))
	r := &run{plan: plan, sink: sink, options: o, queue: newQueue(search, head, o)}
	r.ending = make(chan struct{}, runtime.GOMAXPROCS(0))
	r.workable.L, r.writable.L = &r.mu, &r.mu
	together(ctx, o, r.wakeAll, func(ctx context.Context) { err = r.lead(ctx) }, r.help)

	stats := r.queue.stats
	stats.Restarts, _ = search.Status()
	if sink != nil {
		stats.Rows = r.written
	}
	if err != nil {
		stats.Stop = Interrupted
	}
	return stats, err
}

// newSearch begins a search. A shard's frontier may be made of arrays so large that
// one step outlasts ctx by much, so that work is left to stop by itself.
func newSearch(ctx context.Context, plan *core.Plan, shard Shard) (*core.Search, []core.Task, error) {
	if shard.Count <= 1 {
		return plan.NewSearch(ctx, shard.Index, shard.Count)
	}
	var (
		search *core.Search
		tasks  []core.Task
		err    error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		search, tasks, err = plan.NewSearch(ctx, shard.Index, shard.Count)
	}()
	select {
	case <-done:
		return search, tasks, err
	case <-ctx.Done():
		return nil, nil, ctx.Err()
	}
}

// Tally runs the search of [List] and only counts its rows.
func Tally(ctx context.Context, plan *core.Plan, o Options) (Stats, error) {
	return List(ctx, plan, nil, o)
}
