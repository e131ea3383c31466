package sched

import (
	"bytes"
	"context"
	"runtime"
	"sync"

	"pmatch/core"
)

// A Sink turns rows into bytes in the workers, and takes those in order.
type Sink interface {
	// NewEncoder returns an encoder for one worker. Workers call it concurrently.
	NewEncoder() Encoder
	// Write takes the next chunk, which it must not keep. It may buffer.
	Write(chunk []byte) error
	// Flush is called whenever no further chunk is ready.
	Flush() error
}

// An Encoder makes one chunk of the rows of each task.
type Encoder interface {
	core.RowSink
	// Begin starts a chunk, for which it may use an empty buffer.
	Begin(buffer []byte)
	// End returns the chunk, which is empty if it has no rows.
	End() []byte
}

// List hands the plan's embeddings to sink, whose Write and Flush it calls on
// the caller's goroutine. It returns when all workers have ended, with ctx's
// error or the sink's if that ended the run; the stats hold either way.
func List(ctx context.Context, plan *core.Plan, sink Sink, o Options) (Stats, error) {
	if err := o.Shard.check(); err != nil {
		return Stats{}, err
	}
	search, tasks, err := plan.NewSearch(ctx, o.Shard.Index, o.Shard.Count)
	if err != nil {
		return Stats{Stop: Interrupted}, err
	}
	r := &run{plan: plan, sink: sink, options: o, agenda: newAgenda(search, tasks, o)}
	r.workable.L, r.writable.L = &r.mu, &r.mu

	ctx, stop := context.WithCancel(ctx)
	r.ctx = ctx
	context.AfterFunc(ctx, r.wakeAll)
	workers := startWorkers(ctx, o, r.work)
	var written uint64
	func() {
		defer workers.Wait() //nolint:errcheck // workers do not fail
		defer stop()         // also if the sink panics
		written, err = r.write()
	}()

	stats := r.agenda.stats
	stats.Restarts, _ = search.Status()
	if sink != nil {
		stats.Rows = written
	}
	if err != nil {
		stats.Stop = Interrupted
	}
	return stats, err
}

// Tally runs the search of [List] and only counts its rows.
func Tally(ctx context.Context, plan *core.Plan, o Options) (Stats, error) {
	return List(ctx, plan, nil, o)
}

// A run is an agenda with its workers and its writer.
type run struct {
	ctx     context.Context //nolint:containedctx // the run ends with it
	plan    *core.Plan
	sink    Sink
	options Options

	mu                 sync.Mutex
	workable, writable sync.Cond
	agenda             *agenda
	buffers            [][]byte
	writerWaits        bool
}

func (r *run) wakeAll() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.workable.Broadcast()
	r.writable.Broadcast()
}

// work runs tasks until the run is over.
func (r *run) work() {
	var (
		worker  *core.Worker
		encoder Encoder
	)
	for {
		e, buffer := r.next()
		if e == nil {
			return
		}
		if worker == nil {
			if r.sink != nil {
				encoder = r.sink.NewEncoder()
			}
			worker = r.plan.NewWorker(encoder, r.options.Trace)
		}
		if encoder == nil {
			r.finish(e, worker.Run(e.task, e.maxRows, e.maxNodes), nil)
			continue
		}
		encoder.Begin(buffer)
		outcome := worker.Run(e.task, e.maxRows, e.maxNodes)
		r.finish(e, outcome, encoder.End())
	}
}

// next waits for a task and returns it with a buffer; nil if the run is over.
func (r *run) next() (*entry, []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for r.ctx.Err() == nil && !r.agenda.done() {
		e := r.agenda.take()
		if e == nil {
			r.workable.Wait()
			continue
		}
		r.workable.Signal() // there may be another
		var buffer []byte
		if n := len(r.buffers) - 1; n >= 0 {
			buffer, r.buffers = r.buffers[n], r.buffers[:n]
		}
		return e, buffer
	}
	return nil, nil
}

// sparseChunk is how many times its length a chunk's buffer may be before the
// chunk is copied out of it, so that the window's bytes bound the memory.
const sparseChunk = 8

func (r *run) finish(e *entry, outcome core.Outcome, encoded []byte) {
	c := chunk{encoded, outcome.Rows, len(encoded)*sparseChunk > cap(encoded)}
	if !c.pooled {
		c.bytes = bytes.Clone(encoded)
	}
	r.mu.Lock()
	if !c.pooled && encoded != nil {
		r.buffers = append(r.buffers, encoded[:0])
	}
	a := r.agenda
	a.finish(e, outcome, c)
	_, share := a.search.Status()
	r.options.Progress.update(a.stats.Rows, a.stats.Nodes, share)
	wake := r.writerWaits && (len(a.ready) > 0 || a.done())
	if wake {
		r.writerWaits = false
		r.writable.Signal()
	}
	if a.done() {
		r.workable.Broadcast()
	}
	r.mu.Unlock()
	if wake {
		runtime.Gosched() // or the writer waits for a core while workers hold all
	}
}

// write passes chunks to the sink until the run is over, and returns their rows.
func (r *run) write() (rows uint64, err error) {
	var last chunk
	for flushed := r.sink == nil; ; {
		c, err := r.nextChunk(last, flushed)
		switch last = c; {
		case err != nil:
			return rows, err
		case c.bytes != nil:
			if err := r.sink.Write(c.bytes); err != nil {
				return rows, err
			}
			rows, flushed = rows+c.rows, false
		case flushed:
			return rows, nil
		default:
			if err := r.sink.Flush(); err != nil {
				return rows, err
			}
			flushed = true
		}
	}
}

// nextChunk takes back a written chunk and returns the next. It returns none
// if the run is over, or if none is ready and it may not wait.
func (r *run) nextChunk(written chunk, wait bool) (chunk, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	a := r.agenda
	if written.pooled {
		r.buffers = append(r.buffers, written.bytes[:0])
	}
	a.readyBytes -= len(written.bytes)
	r.workable.Signal()
	for len(a.ready) > 0 || !a.done() {
		if err := r.ctx.Err(); err != nil {
			return chunk{}, err
		}
		if len(a.ready) > 0 {
			c := a.ready[0]
			a.ready = a.ready[1:]
			return c, nil
		}
		if !wait {
			break
		}
		r.writerWaits = true
		r.writable.Wait()
	}
	return chunk{}, nil
}
