// Pmatch finds the embeddings of a query graph in a data graph, on every core.
// Run "pmatch --help" for its commands and flags.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"pmatch/cmd/pmatch/internal/hugeheap"
)

func main() {
	hugeheap.Reserve()
	paceCollector()
	os.Exit(run(signalContext(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// signalContext returns a context that SIGINT or SIGTERM ends, with the exit
// status as its cause. Later signals are dropped: timeout(1) and job schedulers
// often send two, and the second must not cut a row in half.
func signalContext() context.Context {
	signal.Ignore(syscall.SIGPIPE) // the write fails instead, and the profile is finished
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		if <-signals == syscall.SIGTERM {
			cancel(exitSilently(exitTerminated))
		} else {
			cancel(exitSilently(exitInterrupted))
		}
	}()
	return ctx
}
