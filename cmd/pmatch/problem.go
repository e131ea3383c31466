package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pmatch/core/graph"
	"pmatch/core/graphio"
)

// defaultMaxQueryVertices guards against a mistaken query file: a worker's
// tables can grow with the square of the query's size.
const defaultMaxQueryVertices = 4096

// problemFlags say how to read a data graph and a query, and what counts as an
// embedding.
type problemFlags struct {
	read             readFlags
	queryFormat      graphio.Format
	queryHeader      graphio.Header
	queryDelimiter   string
	patterns         []string
	maxQueryVertices int
	pins             []string
	candidates       string // the file; "" for none

	induced, homomorphism, unique  bool
	ignoreLabels, ignoreEdgeLabels bool
}

func (f *problemFlags) register(cmd *cobra.Command) {
	f.read.register(cmd)
	f.defineReading(cmd.Flags())
	f.defineMatching(cmd.Flags())
}

func (f *problemFlags) defineReading(flags *pflag.FlagSet) {
	f.maxQueryVertices = defaultMaxQueryVertices
	flags.Var(oneOf(&f.queryFormat, graphio.Formats()...), "query-format", "the `FORMAT` of the query, as for --data-format")
	flags.Var(headerFlag(&f.queryHeader), "query-header", "`WHETHER` the query's edge list has a header: auto, yes or no")
	flags.StringVar(&f.queryDelimiter, "query-delimiter", "", "split the query's edge list at `MARK`")
	flags.Var(intBetween(&f.maxQueryVertices, 1, math.MaxInt32), "max-query-vertices", "refuse a query of more than `N` vertices")
}

func (f *problemFlags) defineMatching(flags *pflag.FlagSet) {
	flags.StringArrayVarP(&f.patterns, "pattern", "e", nil, "the query as `TEXT`, in place of QUERY: 'a-b-c-a', 'a:kinase->b, b->c'")
	flags.Var(filePath(&f.candidates), "candidates", "keep each query vertex within its candidate set in `FILE`")
	flags.StringArrayVar(&f.pins, "pin", nil, "`U=V` sends query vertex U to data vertex V; may be repeated")
	flags.BoolVar(&f.induced, "induced", false, "query non-edges must go to non-edges")
	flags.BoolVar(&f.homomorphism, "homomorphism", false, "let several query vertices go to one data vertex")
	flags.BoolVar(&f.unique, "unique", false, "one embedding for each class under the query's symmetries")
	flags.BoolVar(&f.ignoreLabels, "ignore-labels", false, "ignore vertex labels")
	flags.BoolVar(&f.ignoreEdgeLabels, "ignore-edge-labels", false, "ignore edge labels")
}

// operands are the paths DATA and QUERY, and the arguments after them.
type operands struct {
	data    string
	queries []string // empty under -e
	rest    []string
}

// operands splits a command's arguments into DATA, QUERY unless -e stands for
// it, and at most extra more.
func (f *problemFlags) operands(cmd *cobra.Command, args []string, extra int) (operands, error) {
	graphs := 2
	if len(f.patterns) > 0 {
		graphs = 1
	}
	if err := argsBetween(graphs, graphs+extra)(cmd, args); err != nil {
		return operands{}, err
	}
	return operands{args[0], args[1:graphs], args[graphs:]}, nil
}

// operandsWithCandidates is operands for DATA QUERY [CANDIDATES].
func (f *problemFlags) operandsWithCandidates(cmd *cobra.Command, args []string) (operands, error) {
	paths, err := f.operands(cmd, args, 1)
	if err != nil || len(paths.rest) == 0 {
		return paths, err
	}
	if f.candidates != "" {
		return paths, usageError(cmd, errors.New("give CANDIDATES or --candidates, not both"))
	}
	f.candidates = paths.rest[0]
	return paths, nil
}

// A problem is a query to be matched in a data graph.
type problem struct {
	name        string // of the query
	data, query *graph.Graph
	pins        map[graph.Vertex]graph.Vertex // query vertex to data vertex
	candidates  [][]graph.Vertex              // nil unless supplied
}

// load reads the inputs of a command that takes one query.
func (a *app) load(ctx context.Context, f *problemFlags, paths operands) (*problem, error) {
	return a.loadFor(ctx, f, paths.data, a.readQueries(ctx, f, paths.queries))
}

// loadFor is load, with the query already read.
func (a *app) loadFor(ctx context.Context, f *problemFlags, dataPath string, set querySet) (*problem, error) {
	if _, err := set.only(); err != nil {
		return nil, err // before the data, which may take long
	}
	data, err := a.readDataFor(ctx, f, dataPath, set)
	if err != nil {
		return nil, err
	}
	q, err := set.only()
	if err != nil {
		return nil, err
	}
	return a.pose(ctx, f, data, q)
}

// pose checks a query's size, and resolves its pins and candidate sets.
func (a *app) pose(ctx context.Context, f *problemFlags, data *graph.Graph, q query) (p *problem, err error) {
	if q.err != nil {
		return nil, q.err
	}
	switch n := q.graph.Len(); {
	case n > data.Len() && !f.homomorphism: // needs no search, so no limit either
		a.note(fmt.Sprintf("%s: the query has %d vertices and the data graph only %d; are DATA and QUERY swapped?", q.name, n, data.Len()))
	case n > f.maxQueryVertices:
		return nil, fmt.Errorf("%s: the query has %d vertices, more than the limit of %d; --max-query-vertices raises it", q.name, n, f.maxQueryVertices)
	}
	p = &problem{name: q.name, data: data, query: q.graph}
	for _, pin := range f.pins {
		if err := p.pin(pin); err != nil {
			return nil, fmt.Errorf("%s: --pin %s: %w", q.name, pin, err)
		}
	}
	if f.candidates != "" {
		p.candidates, err = readInput(ctx, a, f.candidates, func(r io.Reader, name string) ([][]graph.Vertex, error) {
			return graphio.ReadCandidates(ctx, r, name, data, q.graph, a.queryOptions(f))
		})
		if err != nil {
			return nil, err
		}
	}
	return p, nil
}

// pin adds the pin U=V. Names may hold "=": the first split that names two
// vertices is taken.
func (p *problem) pin(text string) error {
	err := errors.New("want QUERY_VERTEX=DATA_VERTEX")
	for i := range len(text) {
		if text[i] != '=' {
			continue
		}
		u, inQuery := p.query.Lookup(text[:i])
		v, inData := p.data.Lookup(text[i+1:])
		switch earlier, pinned := p.pins[u]; {
		case !inQuery && !strings.Contains(text[:i], "="):
			err = fmt.Errorf("the query has no vertex %q", text[:i])
		case !inQuery:
		case !inData:
			err = fmt.Errorf("the data graph has no vertex %q", text[i+1:])
		case pinned && earlier != v:
			return fmt.Errorf("%q is already pinned to %q", text[:i], p.data.Name(earlier))
		default:
			if p.pins == nil {
				p.pins = map[graph.Vertex]graph.Vertex{}
			}
			p.pins[u] = v
			return nil
		}
	}
	return err
}
