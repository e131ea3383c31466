package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pmatch/core"
)

// planFlags are all that a plan depends on: the problem, and how to search.
type planFlags struct {
	problemFlags
	strategy core.Strategy
	seed     uint64
}

func (f *planFlags) register(cmd *cobra.Command) {
	f.problemFlags.register(cmd)
	f.defineStrategy(cmd.Flags())
	cmd.PreRunE = func(*cobra.Command, []string) error { return f.options(&problem{}).Validate() }
}

func (f *planFlags) defineStrategy(flags *pflag.FlagSet) {
	f.seed = 1
	presets, roots, orders, values, prunes := core.StrategyNames()
	flags.StringVar(&f.strategy.Preset, "strategy", "auto", "search by the preset `NAME`: "+joinNames(presets))
	flags.StringVar(&f.strategy.Root, "root", "", "start at a query vertex, or by a `RULE`: "+joinNames(roots))
	flags.StringVar(&f.strategy.Order, "order", "", "choose the next query vertex by `RULE`: "+joinNames(orders))
	flags.StringVar(&f.strategy.Values, "values", "", "try candidates in this `ORDER`: "+joinNames(values))
	flags.StringVar(&f.strategy.Prune, "prune", "", "prune by a comma-separated `LIST` of: "+joinNames(prunes))
	flags.Var(natural(&f.seed), "seed", "seed every random choice with `N`")
}

func (f *planFlags) options(p *problem) core.Options {
	return core.Options{
		Induced: f.induced, Homomorphism: f.homomorphism, Unique: f.unique,
		IgnoreLabels: f.ignoreLabels, IgnoreEdgeLabels: f.ignoreEdgeLabels,
		Pins: p.pins, Candidates: p.candidates,
		Strategy: f.strategy, Seed: f.seed,
	}
}

// compile plans the search, and warns of labels that rule out every embedding.
func (a *app) compile(ctx context.Context, f *planFlags, p *problem) (*core.Plan, error) {
	plan, err := core.Compile(ctx, p.data, p.query, f.options(p))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.name, err)
	}
	vertex, edge := plan.MissingLabels()
	if len(vertex) > 0 {
		a.note(fmt.Sprintf("%s: no data vertex has %s, so nothing matches (see --labels and --ignore-labels)", p.name, labelList(vertex)))
	}
	if len(edge) > 0 {
		a.note(fmt.Sprintf("%s: no data edge has %s, so nothing matches (see --ignore-edge-labels)", p.name, labelList(edge)))
	}
	return plan, nil
}

// labelList names a few labels, so that a warning stays on one line.
func labelList(labels []string) string {
	const most = 8
	var quoted []string
	for _, label := range labels[:min(len(labels), most)] {
		quoted = append(quoted, strconv.Quote(label))
	}
	list := strings.Join(quoted, ", ")
	switch {
	case len(labels) == 1:
		return "the label " + list
	case len(labels) > most:
		list += fmt.Sprintf(" and %d more", len(labels)-most)
	}
	return "the labels " + list
}

// prepare loads and compiles one query, as two phases of m. If the inputs could
// be read it returns the problem, even with an error.
func (a *app) prepare(ctx context.Context, f *planFlags, paths operands, m *monitor) (*problem, *core.Plan, error) {
	p, err := a.load(ctx, &f.problemFlags, paths)
	if err != nil {
		return nil, nil, err
	}
	plan, err := a.compileWatched(ctx, f, p, m)
	return p, plan, err
}

// compileWatched is compile as a phase of m.
func (a *app) compileWatched(ctx context.Context, f *planFlags, p *problem, m *monitor) (*core.Plan, error) {
	m.enter(planning)
	plan, err := a.compile(ctx, f, p)
	m.planned(p, plan)
	return plan, err
}
