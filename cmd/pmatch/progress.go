package main

import (
	"fmt"
	"sync"
	"time"

	"pmatch/sched"
)

const (
	// progressDelay keeps short runs quiet, and spaces the lines of a log.
	progressDelay = time.Second
	// progressRefresh is as often as changing figures can be read.
	progressRefresh = 200 * time.Millisecond
)

// startProgress shows the run's state until stopProgress is called: as a live
// line on a terminal, and elsewhere as a line every second and one at the end.
func (m *monitor) startProgress() {
	live := m.app.stderr.isTerminal()
	if m.flags.progress == "never" || m.flags.progress == "auto" && !live {
		return
	}
	show, delay, period := m.app.note, progressDelay, progressDelay
	if live {
		show, period = m.app.stderr.show, progressRefresh
		if m.flags.progress == "always" {
			delay = 0
		}
	}
	m.progress = new(sched.Progress)
	stop := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		for ; ; delay = period {
			select {
			case <-stop:
				return
			case <-time.After(delay):
				show(m.state())
			}
		}
	})
	m.stopProgress = func() {
		close(stop)
		running.Wait()
		if live {
			show("")
		} else {
			show(m.state())
		}
	}
}

// state describes the run in one line.
func (m *monitor) state() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	doing := [phaseCount]string{"loading", "planning", "searching"}[m.phase]
	line := fmt.Sprintf("%.1fs %s", time.Since(m.app.started).Seconds(), doing)
	switch {
	case m.batch > 0:
		return fmt.Sprintf("%s: %d of %d searches done", line, m.stats.Queries, m.batch)
	case m.phase != searching:
		return line
	}
	line += fmt.Sprintf(": %.1f%% done, %d nodes", 100*m.progress.Share(), m.progress.Nodes())
	if rows := m.progress.Rows(); rows > 0 {
		line += fmt.Sprintf(", %d rows", rows)
	}
	return line
}
