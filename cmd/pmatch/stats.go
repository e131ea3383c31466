package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"runtime"
	"strings"
	"time"

	"pmatch/sched"
)

// runStats is what --stats prints. In a batch, the queries' figures are summed.
type runStats struct {
	Load          seconds `json:"load_seconds"`
	Plan          seconds `json:"plan_seconds"`
	Search        seconds `json:"search_seconds"`
	Total         seconds `json:"total_seconds"`
	Jobs          int     `json:"jobs"`
	DataVertices  int     `json:"data_vertices"`
	DataEdges     int     `json:"data_edges"`
	Queries       int     `json:"queries"`
	QueryVertices int     `json:"query_vertices"`
	Candidates    int     `json:"candidates"`
	Nodes         uint64  `json:"nodes"`
	Failures      uint64  `json:"failures"`
	Restarts      uint64  `json:"restarts"`
	Tasks         uint64  `json:"tasks"`
	CacheHits     uint64  `json:"cache_hits"`
	Rows          uint64  `json:"rows"`
	Stop          string  `json:"stop"`
}

// seconds is a duration that prints as a decimal number, to the microsecond.
type seconds time.Duration

func (s seconds) String() string               { return fmt.Sprintf("%.6f", time.Duration(s).Seconds()) }
func (s seconds) MarshalJSON() ([]byte, error) { return []byte(s.String()), nil } //nolint:unparam // json.Marshaler fixes the signature

func (r *runStats) add(s sched.Stats) {
	r.Queries++
	r.Nodes += s.Nodes
	r.Failures += s.Failures
	r.Restarts += s.Restarts
	r.Tasks += s.Tasks
	r.CacheHits += s.CacheHits
	r.Rows += s.Rows
}

func (r *runStats) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "load            %v s\nplan            %v s\n", r.Load, r.Plan)
	fmt.Fprintf(&b, "search          %v s\ntotal           %v s\n", r.Search, r.Total)
	for _, total := range []struct {
		name  string
		value uint64
	}{
		{"jobs", uint64(r.Jobs)},
		{"data vertices", uint64(r.DataVertices)},
		{"data edges", uint64(r.DataEdges)},
		{"queries", uint64(r.Queries)},
		{"query vertices", uint64(r.QueryVertices)},
		{"candidates", uint64(r.Candidates)},
		{"nodes", r.Nodes},
		{"failures", r.Failures},
		{"restarts", r.Restarts},
		{"tasks", r.Tasks},
		{"cache hits", r.CacheHits},
		{"rows", r.Rows},
	} {
		fmt.Fprintf(&b, "%-16s%d\n", total.name, total.value)
	}
	fmt.Fprintf(&b, "stop            %s\n", r.Stop)
	return b.String()
}

// printStats reports on a run that ends with the given exit status.
func (m *monitor) printStats(status int) {
	m.enter(m.phase)
	r := m.stats
	r.Load, r.Plan, r.Search = seconds(m.times[loading]), seconds(m.times[planning]), seconds(m.times[searching])
	r.Total = seconds(time.Since(m.app.started))
	r.Jobs = cmp.Or(m.app.jobs, runtime.GOMAXPROCS(0))
	r.Stop = stopReason(status, m.stop)
	if m.flags.stats == "json" {
		_ = json.NewEncoder(m.app.stderr).Encode(r) // nowhere is left to report a failure
	} else {
		fmt.Fprint(m.app.stderr, r.String())
	}
}

// stopReason says in one word why a run or a query ended.
func stopReason(status int, stop sched.Stop) string {
	switch status {
	case exitOK:
		return stop.String()
	case exitTimeout:
		return "timeout"
	case exitInterrupted, exitTerminated, exitClosedPipe:
		return "interrupted"
	}
	return "error"
}
