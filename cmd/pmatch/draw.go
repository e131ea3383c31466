package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"pmatch/cmd/pmatch/internal/draw"
	"pmatch/core/graph"
	"pmatch/sched"
)

// By default a picture stays legible on one screen.
const (
	defaultShownVertices  = 150
	defaultShownNeighbors = 4
)

type drawFlags struct {
	plan    planFlags
	picture draw.Options
	row     int
	format  string // "" goes by the ending of -o
	out     outputFlags
}

func newDrawCommand(a *app) *cobra.Command {
	f := drawFlags{picture: draw.Options{MaxVertices: defaultShownVertices, Neighbors: defaultShownNeighbors}, row: 1}
	formats := []string{"dot", "svg", "png", "pdf"}
	cmd := &cobra.Command{
		Use:   "draw [flags] DATA [QUERY]",
		Short: "Picture a graph, or an embedding in it",
		Long: `Picture DATA, coloured by label. With a query, picture one embedding: its
vertices read "query vertex = data vertex" and its edges are bold, among a few
of their neighbours. The other neighbours are counted, so a hub stays readable.

The output is Graphviz's DOT. For SVG, PNG or PDF, pmatch runs Graphviz's dot,
which must be installed. The exit status is 1 if there is no such embedding.`,
		Example: `  pmatch draw query.igraph -o query.svg
  pmatch draw data.igraph query.igraph -o embedding.png
  pmatch draw data.csv -e 'a-b-c-a' --pin a=cart --row 2 --neighbors 0`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if ending := f.out.ending(); f.format == "" && slices.Contains(formats, ending) {
				f.format = ending
			} else if f.format == "" && ending != "" && ending != "gv" {
				return usageError(cmd, fmt.Errorf("%s: the ending names none of the formats %s; choose one with --format", f.out.path, joinNames(formats)))
			}
			return a.draw(cmd, &f, args)
		},
	}
	flags := cmd.Flags()
	flags.Var(oneOf(&f.format, formats...), "format", "write `dot|svg|png|pdf` (default: by the ending of -o, else dot)")
	flags.Var(intBetween(&f.row, 1, math.MaxInt), "row", "picture the embedding that a listing has in row `N`")
	flags.Var(intBetween(&f.picture.Neighbors, 0, math.MaxInt32), "neighbors", "show at most `N` neighbours of each vertex of the embedding")
	flags.Var(intBetween(&f.picture.MaxVertices, 0, math.MaxInt32), "show", "show at most `N` vertices, but all of an embedding; 0 for all")
	f.out.register(cmd)
	f.plan.register(cmd)
	return cmd
}

func (a *app) draw(cmd *cobra.Command, f *drawFlags, args []string) error {
	ctx := cmd.Context()
	render := func(p *draw.Picture) ([]byte, error) { return p.DOT(), nil }
	if format := cmp.Or(f.format, "dot"); format != "dot" {
		if format != "svg" && f.out.toStdout() && isTerminal(a.stdout) {
			return fmt.Errorf("%s is not written to a terminal; use -o FILE or a pipe", format)
		}
		graphviz, err := draw.FindGraphviz() // before the inputs, which may take long
		if err != nil {
			return err
		}
		render = func(p *draw.Picture) ([]byte, error) { return graphviz.Render(ctx, p, format) }
	}
	picture, err := a.picture(cmd, f, args)
	if err != nil {
		return err
	}
	image, err := render(picture)
	if err != nil {
		return err
	}
	return a.writeBytes(ctx, f.out, image)
}

// picture reads the inputs and chooses what to show of them.
func (a *app) picture(cmd *cobra.Command, f *drawFlags, args []string) (*draw.Picture, error) {
	if len(args) == 1 && len(f.plan.patterns) == 0 {
		for _, name := range []string{"row", "neighbors", "pin", "candidates"} {
			if cmd.Flags().Changed(name) {
				return nil, usageError(cmd, fmt.Errorf("--%s needs QUERY or -e", name))
			}
		}
		return a.pictureGraph(cmd.Context(), f, args[0])
	}
	paths, err := f.plan.operands(cmd, args, 0)
	if err != nil {
		return nil, err
	}
	return a.pictureEmbedding(cmd.Context(), f, paths)
}

func (a *app) pictureGraph(ctx context.Context, f *drawFlags, path string) (*draw.Picture, error) {
	g, err := a.readData(ctx, f.plan.read, path)
	if err != nil {
		return nil, err
	}
	picture := draw.Graph(g, f.picture)
	if picture.Len() < g.Len() {
		a.note(fmt.Sprintf("%s: showing %d of %d vertices; --show raises that", inputName(path), picture.Len(), g.Len()))
	}
	return picture, nil
}

func (a *app) pictureEmbedding(ctx context.Context, f *drawFlags, paths operands) (*draw.Picture, error) {
	p, err := a.load(ctx, &f.plan.problemFlags, paths)
	if err != nil {
		return nil, err
	}
	plan, err := a.compile(ctx, &f.plan, p)
	if err != nil {
		return nil, err
	}
	var last []graph.Vertex
	rows := 0
	for row, err := range sched.Embeddings(ctx, plan, sched.Options{Jobs: a.jobs, Limit: uint64(f.row)}) {
		if err != nil {
			return nil, err
		}
		last, rows = append(last[:0], row...), rows+1
	}
	switch {
	case rows == 0:
		return nil, exitWith(exitFailure, fmt.Errorf("%s: there is no embedding to draw", p.name))
	case rows < f.row:
		return nil, exitWith(exitFailure, fmt.Errorf("%s: there is no row %d; the last is %d", p.name, f.row, rows))
	}
	f.picture.IgnoreEdgeLabels = f.plan.ignoreEdgeLabels
	return draw.Embedding(p.data, p.query, last, f.picture), nil
}
