package main

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"pmatch/core"
	"pmatch/core/graph"
	"pmatch/sched"
)

// monitorFlags say what to tell about a run on standard error.
type monitorFlags struct {
	stats    string // "", "text" or "json"
	progress string // "auto", "always" or "never"
}

func (f *monitorFlags) register(cmd *cobra.Command) {
	f.progress = "auto"
	flags := cmd.Flags()
	flags.VarPF(oneOf(&f.stats, "text", "json"), "stats", "", "print times and totals on standard error, in `FORMAT` text or json").NoOptDefVal = "text"
	flags.Var(oneOf(&f.progress, "auto", "always", "never"), "progress", "`WHEN` to show progress: always, never or auto (a terminal, after 1 s)")
}

// A phase is one part of a run.
type phase int

const (
	loading phase = iota
	planning
	searching
	phaseCount
)

// A monitor follows a run, for --stats and --progress. It is safe for
// concurrent use.
type monitor struct {
	app          *app
	flags        monitorFlags
	progress     *sched.Progress // nil unless shown
	stopProgress func()

	mu      sync.Mutex
	phase   phase
	entered time.Time
	times   [phaseCount]time.Duration
	stats   runStats
	stop    sched.Stop
	batch   int // its size, or 0 for a single query
}

// monitored runs do under a monitor that starts in the loading phase, reports on
// it, and returns its error.
func (a *app) monitored(ctx context.Context, flags monitorFlags, do func(*monitor) error) error {
	m := &monitor{app: a, flags: flags, entered: time.Now(), stopProgress: func() {}}
	m.startProgress()
	err := do(m)
	m.stopProgress()
	if status, _ := exitStatus(ctx, err); flags.stats != "" && (status != exitUsage || m.stats.Queries > 0) {
		m.printStats(status)
	}
	return err
}

// enter ends the current phase and begins the next.
func (m *monitor) enter(next phase) {
	m.mu.Lock()
	defer m.mu.Unlock()
	now := time.Now()
	m.times[m.phase] += now.Sub(m.entered)
	m.phase, m.entered = next, now
}

// enterBatch begins the search of n queries. Their planning is part of it.
func (m *monitor) enterBatch(n int) {
	m.enter(searching)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.batch = n
}

// planned records a problem, and its plan unless that is nil.
func (m *monitor) planned(p *problem, plan *core.Plan) {
	if m.flags.stats == "" {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.stats.DataVertices, m.stats.DataEdges = p.data.Len(), p.data.Size()
	m.stats.QueryVertices += p.query.Len()
	if plan != nil {
		for u := range graph.Vertex(p.query.Len()) {
			m.stats.Candidates += len(plan.Candidates(u))
		}
	}
}

// searched records the end of one query's search.
func (m *monitor) searched(s sched.Stats) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.stats.add(s)
	m.stop = max(m.stop, s.Stop)
}

// noteLimit tells a person, but not a script, that there may be more.
func (a *app) noteLimit(s sched.Stats, limit uint64) {
	if s.Stop == sched.LimitReached && a.stderr.isTerminal() {
		a.note(fmt.Sprintf("stopped at the limit of %d; --limit 0 lifts it", limit))
	}
}
