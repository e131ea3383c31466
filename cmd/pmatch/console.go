package main

import (
	"context"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"
)

// A console is standard error: messages, and below them one live line. It is
// safe for concurrent use.
type console struct {
	file *os.File

	mu   sync.Mutex
	w    io.Writer
	live int // the width of the live line; 0 if there is none
}

func newConsole(ctx context.Context, f *os.File) *console {
	return &console{file: f, w: interruptibleWriter(ctx, f, lastLineEnd)}
}

func (c *console) isTerminal() bool { return isTerminal(c.file) }

// Write prints whole lines, in place of the live line if there is one.
func (c *console) Write(p []byte) (int, error) { return sharedScreen{c, c.w}.Write(p) }

// A sharedScreen writes to the terminal that the console may be using too.
type sharedScreen struct {
	console *console
	w       io.Writer
}

func (s sharedScreen) Write(p []byte) (int, error) {
	s.console.mu.Lock()
	defer s.console.mu.Unlock()
	s.console.replaceLive("")
	return s.w.Write(p)
}

// show sets the live line to an ASCII text. An empty text removes it.
func (c *console) show(text string) {
	if width := terminalWidth(c.file); width > 0 && len(text) >= width {
		text = text[:width-1] // a line that wraps cannot be overwritten
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.replaceLive(text)
}

func (c *console) replaceLive(text string) {
	if c.live > 0 || text != "" {
		_, _ = io.WriteString(c.w, "\r"+strings.Repeat(" ", c.live)+"\r"+text) // the run matters more than its live line
		c.live = len(text)
	}
}

// terminalWidth returns the columns of a terminal, or 0 if f is none.
func terminalWidth(f *os.File) (width int) {
	withDescriptor(f, func(fd int) { width, _, _ = term.GetSize(fd) })
	return max(width, 0)
}

func isTerminal(f *os.File) (is bool) {
	withDescriptor(f, func(fd int) { is = term.IsTerminal(fd) })
	return is
}

// withDescriptor calls use with f's descriptor, unless f is closed. Unlike
// f.Fd, it leaves f's deadlines working.
func withDescriptor(f *os.File, use func(fd int)) {
	if conn, err := f.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { use(int(fd)) }) // fails only if f is closed
	}
}
