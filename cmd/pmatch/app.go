package main

import (
	"context"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"pmatch/profiles"
)

// An app is one run of the program: its streams, and the flags that every
// command takes. Commands get their context from cobra; a signal or --timeout
// ends it, and a command then returns the context's error.
type app struct {
	stdin, stdout *os.File // reached through open and create
	stderr        *console

	jobs       int // 0: the usable cores
	timeout    time.Duration
	profile    string
	profileDir string

	started     time.Time
	cancel      context.CancelCauseFunc
	timer       *time.Timer
	stopProfile func()

	inputsMu  sync.Mutex
	inputs    []os.FileInfo // what create refuses to overwrite
	stdinUsed atomic.Bool
}

// run runs the program and returns its exit status.
func run(ctx context.Context, args []string, stdin, stdout, stderr *os.File) int {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	a := &app{stdin: stdin, stdout: stdout, stderr: newConsole(ctx, stderr), started: time.Now(), cancel: cancel}
	defer a.finish()

	root := newRootCommand(a, args...)
	root.SetArgs(append([]string{}, args...)) // given nil, cobra reads os.Args
	root.SetOut(stdout)
	root.SetErr(a.stderr)
	status, message := exitStatus(ctx, root.ExecuteContext(ctx))
	if message != nil {
		a.note(message.Error())
	}
	return status
}

// ownTimer annotates a command that decides for itself when to call startTimer.
const ownTimer = "own-timer"

// start acts on the flags that every command takes.
func (a *app) start(cmd *cobra.Command) (err error) {
	if _, own := cmd.Annotations[ownTimer]; !own {
		a.startTimer()
	}
	if a.profile != "" {
		a.stopProfile, err = profiles.Start(a.profile, a.profileDir)
	}
	return err
}

// startTimer applies --timeout to the whole run, from its start.
func (a *app) startTimer() {
	if a.timeout > 0 {
		a.timer = time.AfterFunc(a.timeout-time.Since(a.started), func() { a.cancel(timedOut(a.timeout)) })
	}
}

// withTimeout applies --timeout afresh, to one part of the run.
func (a *app) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if a.timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, a.timeout, timedOut(a.timeout))
}

func (a *app) finish() {
	if a.timer != nil {
		a.timer.Stop()
	}
	if a.stopProfile != nil {
		a.stopProfile()
	}
}

// note prints one line on standard error. It is safe for concurrent use.
func (a *app) note(text string) {
	_, _ = io.WriteString(a.stderr, "pmatch: "+text+"\n") // nowhere is left to report a failure
}
