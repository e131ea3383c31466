package scan

// A chunk of the collection is one step of a stream, which parses it and tries its pairs in
// order. What is left when a budget of work is spent becomes two new steps, and each open
// pair one. So a slow pair holds back no result before it, and all workers share a hard chunk.

import (
	"context"
	"iter"
	"math/big"
	"sync"

	"pmatch/core"
	"pmatch/core/graph"
	"pmatch/core/graphio"
	"pmatch/core/remedy"
	"pmatch/sched"
)

const (
	// chunkPairs bounds the pairs of a chunk, whose results may have to wait in memory.
	chunkPairs = 1 << 16
	// stepWork is the work, some milliseconds, after which a step leaves the rest to others.
	stepWork = 1 << 22
	// planWork is about the least that a pair with a plan of its own takes.
	planWork = 1 << 16
)

// A run is the state that the steps of a scan share.
type run struct {
	*Scan
	options Options
	// scanners prepare the queries for graphs without direction, and with, when first needed.
	scanners [2]func() (*core.Scanner, error)
	workers  sync.Pool // of *worker
}

// A worker is the memory that one step after another reuses.
type worker struct {
	byDirection [2]*core.ScanWorker
	member      *graphio.Member // the last one that needed a plan
	graph       *graph.Graph    // its own
}

func newRun(ctx context.Context, s *Scan, o Options) *run {
	r := &run{Scan: s, options: o, workers: sync.Pool{New: func() any { return new(worker) }}}
	for i := range r.scanners {
		r.scanners[i] = sync.OnceValues(func() (*core.Scanner, error) {
			return core.NewScanner(ctx, s.collection.Queries(i == 1), s.spec.Options)
		})
	}
	return r
}

// A part holds the results of a run of a chunk's pairs, which are numbered graph by graph.
type part struct {
	members []graphio.Member
	first   int
	planned *Pair    // nil, or the result of the first pair
	counts  []uint64 // of the others
	stats   Stats
	err     error // that ends the scan
}

type step = sched.Step[*part]

func (r *run) next(ctx context.Context) (step, int, error) {
	defer context.AfterFunc(ctx, r.Close)()
	chunk, err := r.collection.Graphs.Next(chunkPairs / len(r.queries))
	if chunk == nil {
		return nil, 0, err
	}
	return func(ctx context.Context, _ sched.Options) (*part, []step) {
		members, err := chunk.Parse(ctx)
		if err != nil {
			return &part{err: err}, nil
		}
		p, rest := r.try(ctx, members, 0, len(members)*len(r.queries))
		p.stats.addSizes(members)
		return p, rest
	}, chunk.Size(), nil
}

func (s *Stats) addSizes(members []graphio.Member) {
	s.Graphs += len(members)
	var last *graph.Graph
	counted := map[*graph.Graph]bool{} // many members lie within one
	for i := range members {
		if members[i].Err() != nil {
			continue
		}
		if g, _, _ := members[i].Within(); g != last && !counted[g] {
			s.Vertices, s.Edges = s.Vertices+g.Len(), s.Edges+g.Size()
			last, counted[g] = g, true
		}
	}
}

// try tries the pairs from first to end. It returns the results up to the first that is
// open, and steps for the others.
func (r *run) try(ctx context.Context, members []graphio.Member, first, end int) (head *part, rest []step) {
	w := r.workers.Get().(*worker)
	head = &part{members: members, first: first, counts: make([]uint64, 0, min(end-first, chunkPairs))}
	head.stats.Tasks = 1
	p, work, at := head, int64(0), first
	for m, query := first/len(r.queries), first%len(r.queries); at < end && work < stepWork; at++ {
		t, err := r.tryPair(ctx, w, &members[m], query)
		switch {
		case err != nil:
			return &part{err: err}, nil
		case t.Open:
			p = &part{members: members, first: at, counts: p.counts[len(p.counts):]}
			rest, t.Work = append(rest, r.planning(p)), t.Work+planWork
		default:
			p.counts = append(p.counts, t.Rows)
			p.stats.Stop = max(p.stats.Stop, r.stopAt(t.Rows))
		}
		p.stats.addTrial(t)
		work, query = work+t.Work, query+1
		if last := min(len(r.queries), query+end-at-1); query < last {
			rejected, spent := w.reject(&members[m], query, last)
			p.counts = append(p.counts, make([]uint64, rejected)...)
			work, query, at = work+spent, query+rejected, at+rejected
		}
		if query == len(r.queries) {
			m, query = m+1, 0
		}
	}
	r.workers.Put(w)
	for _, cut := range []int{(at + end + 1) / 2, end} {
		if from := at; from < cut {
			rest = append(rest, func(ctx context.Context, _ sched.Options) (*part, []step) { return r.try(ctx, members, from, cut) })
		}
		at = cut
	}
	return head, rest
}

func (r *run) tryPair(ctx context.Context, w *worker, m *graphio.Member, query int) (core.Trial, error) {
	if m.Err() != nil {
		return core.Trial{}, nil //nolint:nilerr // a broken graph's error goes with its pairs, and the scan goes on
	}
	within, first, n := m.Within()
	lacking := r.collection.Check(within)
	if lacking != nil && r.isOneFile { // whose graphs all have the same attributes
		return core.Trial{}, lacking
	}
	// The pair's own problem tells what the graph lacks, and which of its vertices a pin names.
	if needsProblem := lacking != nil || len(r.spec.Pins) > 0; needsProblem {
		return core.Trial{Open: true}, nil
	}
	direction := directionOf(m)
	if w.byDirection[direction] == nil {
		scanner, err := r.scanners[direction]()
		if err != nil {
			return core.Trial{}, err
		}
		w.byDirection[direction] = scanner.NewWorker()
	}
	return w.byDirection[direction].Try(ctx, within, first, n, query, r.options.Limit)
}

// directionOf returns the index of a member's scanner, and of its worker.
func directionOf(m *graphio.Member) int {
	if m.Directed() {
		return 1
	}
	return 0
}

// reject is [core.ScanWorker.Reject] for a member that may be broken, or may not have been tried.
func (w *worker) reject(m *graphio.Member, query, end int) (rejected int, work int64) {
	if m.Err() != nil || w.byDirection[directionOf(m)] == nil {
		return 0, 0
	}
	within, first, n := m.Within()
	return w.byDirection[directionOf(m)].Reject(within, first, n, query, end)
}

func (r *run) stopAt(count uint64) sched.Stop {
	if count > 0 && count == r.options.Limit {
		return sched.LimitReached
	}
	return sched.Complete
}

// planning returns the step that completes a part, by a plan for its first pair.
func (r *run) planning(p *part) step {
	return func(ctx context.Context, o sched.Options) (*part, []step) {
		pair := &Pair{Graph: &p.members[p.first/len(r.queries)], Query: p.first % len(r.queries)}
		stats := Stats{Plans: 1}
		pair.large, stats.Stats, pair.Err = r.count(ctx, pair.Graph, pair.Query, o)
		if pair.Err != nil {
			stats.Stop, p.err = sched.Interrupted, ctx.Err()
		}
		pair.Stop, p.planned = stats.Stop, pair
		p.stats.add(stats)
		return p, nil
	}
}

// count counts a pair as any data graph and query are counted.
func (r *run) count(ctx context.Context, m *graphio.Member, query int, o sched.Options) (count *big.Int, stats sched.Stats, err error) {
	data, err := r.graphOf(ctx, m)
	if err != nil {
		return nil, stats, err
	}
	if r.options.Timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, r.options.Timeout)
		defer stop()
	}
	var plan *core.Plan
	p, err := r.collection.Problem(data, query)
	if err == nil {
		p.Options.ForCounting = true
		plan, err = p.Compile(ctx)
	}
	if err == nil {
		count, stats, err = sched.Count(ctx, plan, o)
	}
	switch {
	case err == nil:
	case ctx.Err() != nil:
		err = ctx.Err()
	default:
		err = remedy.Errorf("%s: %w", m.Name(), err)
	}
	return count, stats, err
}

// graphOf returns a member as a graph of its own, which its next query is likely to need too.
func (r *run) graphOf(ctx context.Context, m *graphio.Member) (*graph.Graph, error) {
	w := r.workers.Get().(*worker)
	defer r.workers.Put(w)
	if w.member != m {
		g, err := m.Graph(ctx)
		if err != nil {
			return nil, err
		}
		w.member, w.graph = m, g
	}
	return w.graph, nil
}

// pairsOf yields the pairs of a part, and tells a graph's notes before its first.
func (r *run) pairsOf(p *part, notes *notebook) iter.Seq[*Pair] {
	return func(yield func(*Pair) bool) {
		m, query := p.first/len(r.queries), p.first%len(r.queries)
		if p.planned != nil {
			if query == 0 {
				notes.tell(p.members[m].Notes())
			}
			skipped := r.options.SkipEmpty && p.planned.Err == nil && !p.planned.Found()
			if !skipped && !yield(p.planned) {
				return
			}
			m, query = (p.first+1)/len(r.queries), (p.first+1)%len(r.queries)
		}
		pair := new(Pair)
		for counts := p.counts; len(counts) > 0; m, query = m+1, 0 {
			member, own := &p.members[m], counts[:min(len(counts), len(r.queries)-query)]
			counts = counts[len(own):]
			if query == 0 {
				notes.tell(member.Notes())
			}
			fault := member.Err()
			for i, count := range own {
				if count == 0 && fault == nil && r.options.SkipEmpty {
					continue
				}
				*pair = Pair{Graph: member, Query: query + i, Stop: r.stopAt(count), Err: fault, small: count}
				if fault != nil {
					pair.Stop = sched.Interrupted
				}
				if !yield(pair) {
					return
				}
			}
		}
	}
}
