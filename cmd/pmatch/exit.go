package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"syscall"
	"time"
)

// The exit statuses. Those above 128 are a shell's for death by that signal.
const (
	exitOK          = 0
	exitFailure     = 1 // a write failed, or a result is wrong
	exitUsage       = 2 // bad usage or bad input
	exitTimeout     = 124
	exitInterrupted = 130
	exitClosedPipe  = 141
	exitTerminated  = 143
)

// An exitError decides the exit status. Any other error means exitUsage.
type exitError struct {
	status int
	err    error // nil if there is nothing to say
}

func (e *exitError) Error() string {
	if e.err == nil {
		return fmt.Sprintf("exit status %d", e.status)
	}
	return e.err.Error()
}

func (e *exitError) Unwrap() error { return e.err }

// exitWith makes err end the program with the given status.
func exitWith(status int, err error) error { return &exitError{status, err} }

// exitSilently ends the program with the given status and no message.
func exitSilently(status int) error { return &exitError{status: status} }

// A timeoutError is --timeout running out.
type timeoutError time.Duration

func (e timeoutError) Error() string { return fmt.Sprintf("timed out after %v", time.Duration(e)) }
func (timeoutError) Unwrap() error   { return context.DeadlineExceeded }

func timedOut(after time.Duration) error { return exitWith(exitTimeout, timeoutError(after)) }

// writeError describes a failure to create, write or close the named output.
func writeError(name string, err error) error {
	if isClosedPipe(err) {
		return exitSilently(exitClosedPipe)
	}
	return exitWith(exitFailure, fileError(name, err))
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // Windows has two codes for it
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// fileError words an error of the operating system as "NAME: cause".
func fileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// interrupted reports whether err comes of a timeout or a signal.
func interrupted(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

func hasStatus(err error, status int) bool {
	exit, ok := errors.AsType[*exitError](err)
	return ok && exit.status == status
}

// exitStatus returns the status that err stands for, and what to say, if
// anything. An interruption is explained by the cause of ctx.
func exitStatus(ctx context.Context, err error) (status int, message error) {
	if err == nil {
		return exitOK, nil
	}
	// Ctrl-C reaches a whole pipeline, so the reader may be the first to go.
	if ctx.Err() != nil && (interrupted(err) || hasStatus(err, exitClosedPipe)) {
		err = context.Cause(ctx)
	}
	exit, ok := errors.AsType[*exitError](err)
	switch {
	case !ok:
		return exitUsage, err
	case exit.err == nil:
		return exit.status, nil
	}
	return exit.status, err
}
