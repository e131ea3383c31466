// Bench times whole pmatch processes, alone and in turn with other matchers,
// checks their answers, and prints each figure beside its target as Markdown.
//
//	go run ./profiles/bench -pmatch bin/pmatch [-only a,b] [-runs N] [-peer daf=PATH ...]
//
// -h lists the suites, peers and flags. Public test data is found through
// PMATCH_DATA, and a suite that needs it is skipped without it.
//
// The exit status is 1 after a wrong answer or a suite that could not run, and
// 2 for bad usage. A missed target is reported, and is no failure.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

func main() {
	if spec := os.Getenv(launchVariable); spec != "" {
		os.Exit(launch(spec))
	}
	b, chosen, err := configure(os.Args[1:], os.Stdout)
	if errors.Is(err, flag.ErrHelp) {
		return
	}
	status := 2
	if err == nil {
		status, err = 1, b.runSuites(chosen)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(status)
	}
}

// configure reads the command line.
func configure(args []string, out io.Writer) (*bench, []suite, error) {
	b := &bench{
		report: report{out: out},
		data:   cmp.Or(os.Getenv("PMATCH_DATA"), filepath.Join("..", "shared", "data")),
		peers:  map[string]string{},
	}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.StringVar(&b.program, "pmatch", filepath.Join("bin", "pmatch"), "the `program` to measure")
	only := flags.String("only", "", "run only these `suites`, separated by commas")
	skip := flags.String("skip", "", "leave out these `suites`")
	flags.IntVar(&b.runs, "runs", 3, "runs behind each median")
	flags.Func("peer", "a built peer, as `NAME=PATH`; may be repeated\nnames: "+strings.Join(peerNames(), ", "), b.addPeer)
	flags.StringVar(&b.work, "work", defaultWork(), "`folder` for results and cached inputs; a full run needs 5 GB")
	flags.IntVar(&b.sample, "sample", 0, "take at most `N` evenly spread queries of each set; 0 for all")
	flags.IntVar(&b.peerSample, "peer-sample", 0, "give the peers at most `N` evenly spread queries of each set; 0 for all")
	flags.IntVar(&b.shrink, "shrink", 1, "divide generated graphs and long runs by `N`, for a quick trial")
	flags.Uint64Var(&b.seed, "seed", 1, "seed of the generated graphs and queries")
	flags.DurationVar(&b.peerCap, "cap", 2*time.Second, "when a peer counts as stalled on a small graph")
	flags.DurationVar(&b.strategyCap, "strategy-cap", 500*time.Millisecond, "when a strategy counts as stalled")
	flags.DurationVar(&b.patience, "patience", time.Minute, "when any other run is given up, but for those meant to be long")
	flags.Usage = func() {
		fmt.Fprintln(flags.Output(), "Suites:")
		for _, s := range suites() {
			fmt.Fprintf(flags.Output(), "  %-12s %s\n", s.name, s.about)
		}
		fmt.Fprintln(flags.Output(), "Flags:")
		flags.PrintDefaults()
	}
	if err := flags.Parse(args); err != nil {
		return nil, nil, err
	}
	switch {
	case flags.NArg() > 0:
		return nil, nil, fmt.Errorf("unexpected argument %q: -only chooses suites", flags.Arg(0))
	case b.runs < 1 || b.shrink < 1 || b.peerCap <= 0 || b.strategyCap <= 0 || b.patience <= 0:
		return nil, nil, errors.New("-runs, -shrink, -cap, -strategy-cap and -patience must be positive")
	}
	chosen, err := choose(suites(), *only, *skip)
	if err != nil {
		return nil, nil, err
	}
	if b.program, err = exec.LookPath(b.program); err != nil {
		return nil, nil, fmt.Errorf("%w: run make build, or give -pmatch", err)
	}
	return b, chosen, nil
}

func defaultWork() string {
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	return filepath.Join(cache, "pmatch-bench")
}

// choose applies the lists of -only and -skip.
func choose(all []suite, only, skip string) ([]suite, error) {
	var names []string
	for _, s := range all {
		names = append(names, s.name)
	}
	comma := func(r rune) bool { return r == ',' }
	wanted, unwanted := strings.FieldsFunc(only, comma), strings.FieldsFunc(skip, comma)
	for _, name := range slices.Concat(wanted, unwanted) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("unknown suite %q: choose from %s", name, strings.Join(names, ", "))
		}
	}
	return slices.DeleteFunc(all, func(s suite) bool {
		return len(wanted) > 0 && !slices.Contains(wanted, s.name) || slices.Contains(unwanted, s.name)
	}), nil
}
