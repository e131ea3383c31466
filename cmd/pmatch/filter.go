package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"pmatch/core/graph"
	"pmatch/core/graphio"
)

type filterFlags struct {
	plan    planFlags
	out     outputFlags
	monitor monitorFlags
}

func newFilterCommand(a *app) *cobra.Command {
	var f filterFlags
	cmd := &cobra.Command{
		Use:   "filter [flags] DATA QUERY",
		Short: "Print the candidate sets of a query",
		Long: `Print, for each query vertex, the data vertices that filtering leaves it: a line
"t QUERY_VERTICES", then "c QUERY_VERTEX SIZE DATA_VERTEX..." for each. No
embedding uses a vertex outside these sets. The output serves as CANDIDATES.`,
		Example: `  pmatch filter data.igraph query.igraph -o query.cs
  pmatch data.igraph query.igraph query.cs`,
		RunE: func(cmd *cobra.Command, args []string) error {
			paths, err := f.plan.operands(cmd, args, 0)
			if err != nil {
				return err
			}
			return a.monitored(cmd.Context(), f.monitor, func(m *monitor) error {
				return a.filter(cmd.Context(), &f, paths, m)
			})
		},
	}
	f.out.register(cmd)
	f.monitor.register(cmd)
	f.plan.register(cmd)
	return cmd
}

func (a *app) filter(ctx context.Context, f *filterFlags, paths operands, m *monitor) error {
	p, plan, err := a.prepare(ctx, &f.plan, paths, m)
	if err != nil {
		return err
	}
	sets := make([][]graph.Vertex, p.query.Len())
	for u := range sets {
		sets[u] = plan.Candidates(graph.Vertex(u))
	}
	return a.writeTo(ctx, f.out, func(w io.Writer) error {
		return graphio.WriteCandidates(w, p.data, p.query, sets)
	})
}
