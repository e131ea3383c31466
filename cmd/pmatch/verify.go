package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"pmatch/cmd/pmatch/internal/destination"
	"pmatch/cmd/pmatch/internal/exit"
	"pmatch/cmd/pmatch/internal/stream"
	"pmatch/core/verify"
)

func newVerifyCommand(a *app) *cobra.Command {
	var f problemFlags
	cmd := &cobra.Command{
		Use:   "verify [flags] DATA QUERY [RESULT]",
		Short: "Check that a result's rows are right and distinct",
		Long: `Check that each row of RESULT (default: standard input) is an embedding of QUERY
in DATA, and that none is repeated. The check follows the definition, and does
not use the search. It does not look for rows that are missing.

RESULT may be text, CSV or JSON Lines, plain or compressed, from pmatch or from
another program. Give the same --induced, --unique, --where and so on as when it
was made. Under --unique, two rows that differ by a symmetry are a repeat.

The exit status is 0 if all is well, 1 for a wrong or repeated row, which is
named with the reason, and 2 if an input cannot be read.`,
		Example: `  pmatch data.igraph query.igraph | pmatch verify data.igraph query.igraph
  pmatch verify data.igraph query.igraph rows.txt.zst
  pmatch verify --unique -e 'a-b-c-a' data.csv triangles.csv`,
		RunE: func(cmd *cobra.Command, args []string) error {
			rest, err := f.takeOperands(cmd, args, 1)
			if err != nil {
				return err
			}
			return a.verify(cmd.Context(), &f, append(rest, stream.Standard)[0])
		},
	}
	f.register(cmd)
	return cmd
}

func (a *app) verify(ctx context.Context, f *problemFlags, resultPath string) error {
	f.exactValues = true // a check must not rely on what it checks
	p, err := a.load(ctx, f)
	if err != nil {
		return err
	}
	result, name, err := a.inputs.Open(ctx, resultPath)
	if err != nil {
		return exit.FileError(name, err)
	}
	defer result.Close()
	rows, err := aside(ctx, func() (uint64, error) {
		return verify.Rows(ctx, result, name, p.Data, p.Query, verify.Options(p.Options.Rules()))
	})
	if _, wrong := errors.AsType[*verify.RowError](err); wrong {
		return exit.With(exit.Failure, err)
	}
	if err != nil {
		return err
	}
	verdict := fmt.Sprintf("ok: %d rows, all right and distinct\n", rows)
	switch rows {
	case 0:
		verdict = "ok: 0 rows\n"
	case 1:
		verdict = "ok: 1 row\n"
	}
	return a.outputs.WriteBytes(ctx, destination.Target{}, []byte(verdict))
}
