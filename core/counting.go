package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync"
	"sync/atomic"

	"pmatch/core/graph"
	"pmatch/core/internal/base/abort"
	"pmatch/core/internal/engine/algebra"
	"pmatch/core/internal/engine/eliminate"
	"pmatch/core/internal/engine/query"
	"pmatch/core/internal/engine/ranked"
	"pmatch/core/internal/engine/set"
	"pmatch/core/internal/engine/team"
)

// A Job is a computation that any number of goroutines may join, as
// [pmatch/sched.Run] has them do. It has the methods
//
//	Work()              // takes part, and returns when the job has ended
//	Stop()              // makes every call of Work return soon
//	Share() float64     // estimates the part that is done
//	Result() (T, error) // once Work has returned
type Job[T any] = team.Computation[T]

// A Counting is one count of a plan's embeddings, and the choice of its [Method].
// It plans the elimination only once that seems worth the trouble.
type Counting struct {
	plan       *Plan
	by         []query.Vertex
	onlySearch string   // why, or ""
	keep       set.Bits // the data vertices to rank; nil for all
	slots      int64    // the ends of edges at those
	firstTrial int64
	overtaken  atomic.Bool

	mu      sync.Mutex
	graph   *ranked.Graph
	planned *eliminate.Plan
	failure error
}

// NewCounting begins a count: of all embeddings, or for each image of one query
// vertex, or of the two ends of a query edge. Under Unique an image's count is that of
// the classes with a member that has it.
func (p *Plan) NewCounting(by ...graph.Vertex) (*Counting, error) {
	c := &Counting{plan: p, onlySearch: p.whyOnlySearch()}
	for _, u := range by {
		if uint64(u) >= uint64(p.query.Len()) {
			return nil, fmt.Errorf("the query has no vertex %d", u)
		}
		c.by = append(c.by, query.Vertex(u))
	}
	switch {
	case len(by) > 2:
		return nil, errors.New("a count is by one query vertex, or by the two ends of an edge")
	case len(by) == 2 && (by[0] == by[1] || len(p.query.Between(by[0], by[1])) == 0):
		return nil, fmt.Errorf("%q and %q are not the two ends of a query edge", p.query.Name(by[0]), p.query.Name(by[1]))
	case c.onlySearch != "":
		return c, nil
	}
	c.slots = 2 * int64(p.data.Size())
	if p.bound.IsSelective() { // so Compile has filtered
		c.keep, c.slots = p.alive, 0
		for v := range p.alive.All() {
			c.slots += int64(len(p.data.Neighbors(graph.Vertex(v))))
		}
	}
	c.firstTrial = min(c.planningWork()+slotWork*c.slots, p.maxTrial)
	return c, nil
}

// elimination returns the elimination's plan. The first call makes it, as a part of a job.
func (c *Counting) elimination(job *team.Job) (*eliminate.Plan, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.planned == nil && c.failure == nil {
		c.failure = abort.Try(func() { c.planElimination(job) })
	}
	return c.planned, c.failure
}

// eliminationAlone is elimination for a caller who has no workers to spare.
func (c *Counting) eliminationAlone(ctx context.Context) (e *eliminate.Plan, err error) {
	c.mu.Lock()
	e, err = c.planned, c.failure
	c.mu.Unlock()
	if e == nil && err == nil {
		stopped := team.Alone(ctx, func(job *team.Job) { e, err = c.elimination(job) })
		err = cmp.Or(stopped, err)
	}
	return e, err
}

func (c *Counting) planElimination(job *team.Job) {
	q := c.plan.bound
	limits := eliminate.Limits{Patterns: autoPatterns, CoreVertices: eliminate.MaxCoreVertices}
	if c.Forced() {
		limits.Patterns = forcedPatterns
	}
	err := fmt.Errorf("it has more than %d vertices", algebra.MaxVertices)
	switch {
	case q.DependsOnPairs():
		err = errors.New(constrainedReason)
	case q.Len() <= algebra.MaxVertices:
		c.graph = ranked.NewPart(job, q.Data, c.keep, q.UsableLinks())
		tests := algebra.NewTests(c.graph)
		c.planned, err = eliminate.New(job.Context(), tests, []algebra.Query{tests.Bind(q, c.by)}, limits)
	}
	if err != nil {
		abort.On(fmt.Errorf("elimination cannot count the query: %w", err))
	}
}

// symmetry returns how many embeddings with the same images of c.by make a class.
func (c *Counting) symmetry(ctx context.Context) *big.Int {
	order := big.NewInt(1)
	if c.plan.options.Unique {
		orbits, err := c.plan.bound.Orbits(ctx, c.by...)
		abort.On(err)
		order = groupOrder(orbits)
	}
	return order
}

// Eliminate returns the job of counting by elimination. Without vertices to count by,
// its result is one count, or none for 0. If it fails, the counting
// leaves the query to the search from then on.
func (c *Counting) Eliminate() *Job[*Counts] {
	return team.Compute(func(job *team.Job) (counts *Counts) {
		ctx := job.Context()
		e, err := c.elimination(job)
		abort.On(err)
		err = abort.Try(func() {
			counted := e.Run(job)[0]
			counted.Divide(ctx, c.symmetry(ctx))
			counts = rankedCounts(ctx, c.graph, len(c.by), counted)
		})
		if err != nil {
			c.abandon(cmp.Or(job.Err(), err))
		}
		abort.On(err)
		return counts
	})
}

// abandon drops the elimination, and what it holds.
func (c *Counting) abandon(cause error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.graph, c.planned, c.failure = nil, nil, cause
	c.overtaken.Store(false)
}
