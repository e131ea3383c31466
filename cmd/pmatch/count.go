package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"time"

	"github.com/spf13/cobra"

	"pmatch/output"
	"pmatch/sched"
)

type countFlags struct {
	searchFlags
	cacheBytes int64 // as sched.Options takes it
}

func newCountCommand(a *app) *cobra.Command {
	var f countFlags
	cmd := &cobra.Command{
		Use:   "count [flags] DATA QUERY...",
		Short: "Count the embeddings of one query or of many",
		Long: `Count embeddings exactly, without listing them. For one query the output is the
number; after a timeout or a signal it is a lower bound, written ">=N".

Several queries (files, folders, patterns, or many graphs in one file) are a
batch on a data graph that is loaded once. Each gets a line NAME, COUNT, STATUS
in input order, where STATUS is complete, limit, timeout or error, and --timeout
holds for each. The exit status is 2 if any failed, else 124 if any timed out.`,
		Example: `  pmatch count data.igraph query.igraph
  pmatch count data.igraph query.igraph -n 1             is there one?
  pmatch count edges.csv -e 'a-b-c-a' --unique           triangles
  pmatch count data.igraph queries/ -t 10 -o counts.csv  a batch, with times`,
		Annotations: map[string]string{ownTimer: "a batch times each query"},
		RunE: func(cmd *cobra.Command, args []string) error {
			more := math.MaxInt32
			if len(f.plan.patterns) > 0 {
				more = 0
			}
			paths, err := f.plan.operands(cmd, args, more)
			if err != nil {
				return err
			}
			return a.monitored(cmd.Context(), f.monitor, func(m *monitor) error {
				return a.count(cmd.Context(), &f, paths.data, args[1:], m)
			})
		},
	}
	cmd.Flags().Var(flagValue[int64]{&f.cacheBytes, parseCacheSize}, "cache-size",
		"cap the cache of partial counts at `SIZE`; 0 turns it off"+defaultSize(sched.DefaultCacheBytes))
	f.register(cmd, 0)
	return cmd
}

func parseCacheSize(text string) (int64, error) {
	const off = -1
	size, err := parseSize(text)
	return cmp.Or(size, off), err
}

func (a *app) count(ctx context.Context, f *countFlags, dataPath string, queryPaths []string, m *monitor) error {
	files, anyFolder, err := expandFolders(queryPaths)
	if err != nil {
		return err
	}
	set := a.readQueries(ctx, &f.plan.problemFlags, files)
	if anyFolder || len(set.all()) > 1 {
		return a.countBatch(ctx, f, dataPath, set, m)
	}
	a.startTimer()
	p, err := a.loadFor(ctx, &f.plan.problemFlags, dataPath, set)
	if err != nil {
		return a.printCount(ctx, f, countResult{name: set.all()[0].name, count: new(big.Int), err: err}, false)
	}
	m.enter(planning)
	result := a.countProblem(ctx, f, p, a.searchOptions(&f.searchFlags, p, m), m)
	m.searched(result.stats)
	return a.printCount(ctx, f, result, true)
}

// A countResult is how the count of one query ended.
type countResult struct {
	name    string
	count   *big.Int // a lower bound if err is an interruption
	stats   sched.Stats
	elapsed time.Duration // planning and search
	err     error
}

// countProblem plans and counts one problem.
func (a *app) countProblem(ctx context.Context, f *countFlags, p *problem, o sched.Options, m *monitor) countResult {
	started := time.Now()
	r := countResult{name: p.name, count: new(big.Int)}
	plan, err := a.compile(ctx, &f.plan, p)
	m.planned(p, plan)
	if r.err = err; err == nil {
		m.enter(searching)
		o.CacheBytes = f.cacheBytes
		r.count, r.stats, r.err = sched.Count(ctx, plan, o)
	}
	r.elapsed = time.Since(started)
	return r
}

// printCount prints the result of a single query, and returns its error. A file
// is written only if the inputs have been read.
func (a *app) printCount(ctx context.Context, f *countFlags, r countResult, inputsRead bool) error {
	if r.err != nil && !interrupted(r.err) || !inputsRead && !f.out.toStdout() {
		return r.err
	}
	format := f.rowFormat()
	text := r.count.String() + "\n"
	switch {
	case format != output.Text:
		text = countHeader(format) + r.row(ctx, format)
	case r.err != nil:
		text = ">=" + text
	}
	err := a.writeBytes(ctx, f.out, []byte(text))
	if err = cmp.Or(err, r.err); err == nil {
		a.noteLimit(r.stats, f.limit)
	}
	return err
}

// checkBatch refuses the flags that are about a single query.
func (f *countFlags) checkBatch() error {
	switch {
	case f.plan.candidates != "":
		return errors.New("--candidates holds the sets of one query, and cannot serve a batch")
	case f.trace:
		return errors.New("--trace follows one query, and cannot serve a batch")
	}
	return nil
}
