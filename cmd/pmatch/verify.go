package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"pmatch/core/verify"
)

func newVerifyCommand(a *app) *cobra.Command {
	var f problemFlags
	cmd := &cobra.Command{
		Use:   "verify [flags] DATA QUERY [RESULT]",
		Short: "Check that a result's rows are right and distinct",
		Long: `Check that each row of RESULT (default: standard input) is an embedding of QUERY
in DATA, and that none is repeated. The check follows the definition and shares
no code with the search. It does not look for rows that are missing.

RESULT may be text, CSV or JSON Lines, plain or compressed, from pmatch or from
another program. Give the same --induced, --unique, --pin and so on as when it
was made. Under --unique, two rows that differ by a symmetry are a repeat.

The exit status is 0 if all is well, 1 for a wrong or repeated row, which is
named with the reason, and 2 if an input cannot be read.`,
		Example: `  pmatch data.igraph query.igraph | pmatch verify data.igraph query.igraph
  pmatch verify data.igraph query.igraph rows.txt.zst
  pmatch verify --unique -e 'a-b-c-a' data.csv triangles.csv`,
		RunE: func(cmd *cobra.Command, args []string) error {
			paths, err := f.operands(cmd, args, 1)
			if err != nil {
				return err
			}
			return a.verify(cmd.Context(), &f, paths)
		},
	}
	f.register(cmd)
	return cmd
}

func (a *app) verify(ctx context.Context, f *problemFlags, paths operands) error {
	p, err := a.load(ctx, f, paths)
	if err != nil {
		return err
	}
	result := standardStream
	if len(paths.rest) > 0 {
		result = paths.rest[0]
	}
	rows, err := readInput(ctx, a, result, func(r io.Reader, name string) (uint64, error) {
		return verify.Rows(ctx, r, name, p.data, p.query, verify.Options{
			Induced: f.induced, Homomorphism: f.homomorphism, Unique: f.unique,
			IgnoreLabels: f.ignoreLabels, IgnoreEdgeLabels: f.ignoreEdgeLabels,
			Pins: p.pins, Candidates: p.candidates,
		})
	})
	if _, wrong := errors.AsType[*verify.RowError](err); wrong {
		return exitWith(exitFailure, err)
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
	return a.writeBytes(ctx, outputFlags{}, []byte(verdict))
}

// writeBytes writes a whole result that is already in memory.
func (a *app) writeBytes(ctx context.Context, o outputFlags, result []byte) error {
	return a.writeTo(ctx, o, func(w io.Writer) error {
		_, err := w.Write(result)
		return err
	})
}
