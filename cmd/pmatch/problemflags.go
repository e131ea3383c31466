package main

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pmatch/core/graph"
	"pmatch/core/graphio"
	"pmatch/core/problem"
)

// problemFlags say how to read a data graph and a query, and what counts as an
// embedding.
type problemFlags struct {
	problem.Spec
	exactValues bool // keep apart even those that the conditions do not
}

func (f *problemFlags) register(cmd *cobra.Command) {
	f.defineReading(cmd.Flags())
	f.defineMatching(cmd.Flags())
}

func (f *problemFlags) defineReading(flags *pflag.FlagSet) {
	registerReading(flags, &f.Read)
	registerAttributes(flags, &f.Read)
	f.MaxQueryVertices = problem.DefaultMaxQueryVertices
	flags.Var(oneOf(&f.QueryFormat, graphio.ReadableFormats()...), "query-format", "the `FORMAT` of the query, as for --data-format")
	flags.Var(headerFlag(&f.QueryHeader), "query-header", "`WHETHER` the query's edge list has a header: auto, yes or no")
	flags.StringVar(&f.QueryDelimiter, "query-delimiter", "", "split the query's edge list at `MARK`")
	flags.Var(intBetween(&f.MaxQueryVertices, 1, math.MaxInt32), "max-query-vertices", "refuse a query of more than `N` vertices")
}

func (f *problemFlags) defineMatching(flags *pflag.FlagSet) {
	flags.StringArrayVarP(&f.Patterns, "pattern", "e", nil, "the query as `TEXT`, in place of QUERY: 'a-b-c-a', 'a:kinase->b, b->c'")
	flags.Var(filePath(&f.Candidates), "candidates", "keep each query vertex within its candidate set in `FILE`")
	flags.StringArrayVar(&f.Pins, "pin", nil, "`U=V` sends query vertex U to data vertex V; may be repeated")
	registerWhere(flags, &f.Options.Where)
	flags.BoolVar(&f.Options.Induced, "induced", false, "query non-edges must go to non-edges")
	flags.BoolVar(&f.Options.Homomorphism, "homomorphism", false, "let several query vertices go to one data vertex")
	flags.BoolVar(&f.Options.Unique, "unique", false, "one embedding for each class under the query's symmetries")
	flags.BoolVar(&f.Options.IgnoreLabels, "ignore-labels", false, "ignore vertex labels")
	flags.BoolVar(&f.Options.IgnoreEdgeLabels, "ignore-edge-labels", false, "ignore edge labels")
}

// registerWhere adds the flag for conditions on a query.
func registerWhere(flags *pflag.FlagSet, where *[]string) {
	flags.StringArrayVar(where, "where", nil, "put the conditions in `TEXT` on the query: 'a.year > 2000 and (a->b).weight >= 5 and not a->c'; may be repeated")
}

// takeOperands takes DATA from a command's arguments, and QUERY unless -e stands
// for it. It returns those that are left, of which there may be at most extra.
func (f *problemFlags) takeOperands(cmd *cobra.Command, args []string, extra int) (rest []string, err error) {
	graphs := 2
	if len(f.Patterns) > 0 {
		graphs = 1
	}
	if err := argsBetween(graphs, graphs+extra)(cmd, args); err != nil {
		return nil, err
	}
	f.Data, f.Queries = args[0], args[1:graphs]
	return args[graphs:], nil
}

// takeOperandsAndQueries is takeOperands for DATA QUERY...
func (f *problemFlags) takeOperandsAndQueries(cmd *cobra.Command, args []string) error {
	more := math.MaxInt32
	if len(f.Patterns) > 0 {
		more = 0
	}
	rest, err := f.takeOperands(cmd, args, more)
	f.Queries = slices.Concat(f.Queries, rest)
	return err
}

// takeOperandsAndCandidates is takeOperands for DATA QUERY [CANDIDATES].
func (f *problemFlags) takeOperandsAndCandidates(cmd *cobra.Command, args []string) error {
	rest, err := f.takeOperands(cmd, args, 1)
	if err != nil || len(rest) == 0 {
		return err
	}
	if f.Candidates != "" {
		return usageError(cmd, errors.New("give CANDIDATES or --candidates, not both"))
	}
	f.Candidates = rest[0]
	return nil
}

// spec completes the flags with what the run knows.
func (a *app) spec(f *problemFlags) problem.Spec {
	s := f.Spec
	s.Read = a.reading(s.Read)
	s.Read.OnlyForWhere = !f.exactValues
	return s
}

// load reads the inputs of one query.
func (a *app) load(ctx context.Context, f *problemFlags) (*problem.Problem, error) {
	spec := a.spec(f)
	return aside(ctx, func() (*problem.Problem, error) { return problem.Load(ctx, spec) })
}

// loadGraph reads a graph that no query goes with.
func (a *app) loadGraph(ctx context.Context, o graphio.Options, path string) (*graph.Graph, error) {
	return aside(ctx, func() (*graph.Graph, error) { return a.readData(ctx, o, path) })
}

// looksSwapped reports whether the user has been warned that the query is larger
// than the data graph.
func looksSwapped(p *problem.Problem) bool {
	return p.Query.Len() > p.Data.Len() && !p.Options.Homomorphism
}
