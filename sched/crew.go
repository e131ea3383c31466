package sched

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"
)

// A crew is the workers that the calls of Each share. Every call that is under
// way has one. Those that are left when all calls have begun go to their aid.
type crew struct {
	seats *semaphore.Weighted
	begun chan struct{} // closed once every call has begun
}

// Each calls do for i from 0 to n-1, in order and as workers come free, and
// returns when all calls have. A call passes the options that it is given, with
// any changes, to [Count], [Tally] or [List], and together they then use no
// more than o.Jobs workers. Once ctx has ended no further call begins.
func Each(ctx context.Context, n int, o Options, do func(i int, o Options)) {
	o.crew = &crew{semaphore.NewWeighted(int64(o.jobs())), make(chan struct{})}
	var calls sync.WaitGroup
	for i := range n {
		if o.crew.seats.Acquire(ctx, 1) != nil {
			break
		}
		calls.Go(func() {
			defer o.crew.seats.Release(1)
			do(i, o)
		})
	}
	close(o.crew.begun)
	calls.Wait()
}

// together runs lead on the caller's goroutine and help on each other worker of
// a run, and returns when all have. Their context ends when lead returns or
// panics, if not before; stop is then called, to wake those that wait.
func together(ctx context.Context, o Options, stop func(), lead, help func(context.Context)) {
	ctx, cancel := context.WithCancel(ctx)
	group, ctx := errgroup.WithContext(ctx)
	defer group.Wait() //nolint:errcheck // helpers do not fail
	defer cancel()
	context.AfterFunc(ctx, stop)
	for range o.jobs() - 1 {
		group.Go(func() error {
			if o.crew == nil {
				help(ctx)
			} else if o.crew.join(ctx) {
				defer o.crew.seats.Release(1)
				help(ctx)
			}
			return nil
		})
	}
	lead(ctx)
}

// join waits for a spare seat, and reports whether it got one.
func (c *crew) join(ctx context.Context) bool {
	select {
	case <-c.begun:
		return c.seats.Acquire(ctx, 1) == nil
	case <-ctx.Done():
		return false
	}
}
