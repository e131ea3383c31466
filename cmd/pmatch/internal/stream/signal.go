package stream

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"pmatch/cmd/pmatch/internal/exit"
)

// caughtKey is the key, in a context, of a channel that is closed once signals are caught.
type caughtKey struct{}

// SignalContext returns a context that SIGINT or SIGTERM ends, with the exit
// status as its cause. Later signals are dropped: timeout(1) and job schedulers
// often send two, and the second must not cut a row in half.
//
// To catch signals the runtime starts three threads, which would hold a short run up for
// a twentieth of its time. So that goes on beside the run, until [AwaitSignals].
func SignalContext() context.Context {
	signal.Ignore(syscall.SIGPIPE) // the write fails instead, and the profile is finished
	caught := make(chan struct{})
	ctx, cancel := context.WithCancelCause(context.WithValue(context.Background(), caughtKey{}, caught))
	go func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
		close(caught)
		received := <-signals
		if received == syscall.SIGTERM {
			cancel(exit.Silently(exit.Terminated))
		} else {
			cancel(exit.Silently(exit.Interrupted))
		}
	}()
	return ctx
}

// AwaitSignals returns once a signal would end ctx, and no longer kill the program. It comes
// before anything that another process can see: an output, or the reading of a pipe.
func AwaitSignals(ctx context.Context) {
	if caught, ok := ctx.Value(caughtKey{}).(chan struct{}); ok {
		<-caught
	}
}
