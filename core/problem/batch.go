package problem

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"pmatch/core/graph"
	"pmatch/core/graphio"
	"pmatch/core/internal/base/abort"
	"pmatch/core/internal/base/condition"
	"pmatch/core/internal/reading/decode"
	"pmatch/core/remedy"
)

// A Batch is any number of queries on one data graph. The queries are read
// first, since they are small and may say how to read the data. After
// [Batch.ReadData] it is safe for concurrent use.
type Batch struct {
	spec    Spec
	files   []queryFile
	queries []query // of all the files
	folder  bool    // some came from a folder
	data    *graph.Graph
	early   *earlyRead // or nil

	conditions *condition.Syntax // nil without any
}

// ReadQueries reads a spec's patterns, and then every graph in its files. A
// folder stands for the files in it and below it, sorted by name, without those
// whose names start with a dot. A query that cannot be read keeps its place, and
// its error comes from [Batch.Problem].
func ReadQueries(ctx context.Context, s Spec) (*Batch, error) {
	b, err := newBatch(s)
	if err != nil {
		return nil, err
	}
	if err := b.readQueries(ctx); err != nil {
		return nil, err
	}
	return b, nil
}

// newBatch returns a batch that has read nothing yet.
func newBatch(s Spec) (*Batch, error) {
	if s.Warn != nil {
		s.Read.Warn = s.Warn
	}
	if s.MaxQueryVertices < 0 {
		return nil, remedy.Errorf("%v cannot be negative", remedy.MaxQueryVertices)
	}
	conditions, err := condition.Parse(s.Options.Where)
	if err != nil {
		return nil, err
	}
	s.Read.Where = slices.Concat(s.Read.Where, s.Options.Where)
	s.Read.Directed = s.Read.Directed || conditions.Directed()
	return &Batch{spec: s, conditions: conditions}, nil
}

func (b *Batch) readQueries(ctx context.Context) error {
	for _, pattern := range b.spec.Patterns {
		b.files = append(b.files, queryFile{queries: []query{parsePattern(pattern)}})
	}
	for _, path := range b.spec.Queries {
		if err := b.readPath(ctx, path); err != nil {
			return err
		}
	}
	b.gather()
	if len(b.queries) == 0 {
		return errors.New("no query is given")
	}
	return nil
}

func (b *Batch) gather() {
	b.queries = nil
	for _, file := range b.files {
		b.queries = append(b.queries, file.queries...)
	}
}

// Len returns the number of queries.
func (b *Batch) Len() int { return len(b.queries) }

// Name returns the name of query i.
func (b *Batch) Name(i int) string { return b.queries[i].name }

// Many reports whether the spec asks for a batch: it has several queries, or
// names a folder, however many that holds.
func (b *Batch) Many() bool { return b.folder || len(b.queries) > 1 }

// ReadData reads the data graph, and settles direction: if any input declares
// it, all are read as directed. A condition with an arrow declares it too.
func (b *Batch) ReadData(ctx context.Context) (err error) {
	o, err := b.dataOptions()
	if err != nil {
		return err
	}
	if b.data, err = b.readGraph(ctx, o); err != nil {
		return err
	}
	if err := b.conditions.Check(b.data); err != nil {
		return err
	}
	if !b.spec.Read.Directed && (o.Directed || b.data.Directed()) {
		b.directQueries(ctx)
	}
	b.tellNotes()
	return ctx.Err()
}

// dataOptions returns how to read the data: as directed, if any query is.
func (b *Batch) dataOptions() (o graphio.Options, err error) {
	o = b.spec.Read
	if i := slices.IndexFunc(b.queries, query.directed); i >= 0 {
		if !o.Directed && slices.ContainsFunc(b.queries, query.undirected) {
			err = b.spec.doubtf("%s is directed, which implies %v for the whole batch", b.queries[i].name, remedy.Directed)
		}
		o.Directed = true
	}
	return o, err
}

// Single reads the data graph, and returns the problem of the only query.
func (b *Batch) Single(ctx context.Context) (*Problem, error) {
	switch { // before the data, which may take long
	case b.queries[0].err != nil:
		return nil, b.queries[0].err
	case len(b.files) > 1:
		return nil, remedy.Errorf("%d queries are given, but only %v takes more than one", len(b.queries), remedy.Batch)
	case len(b.queries) > 1:
		return nil, remedy.Errorf("%s: holds %d graphs, but only %v takes more than one query", b.files[0].name, len(b.queries), remedy.Batch)
	}
	if b.queries[0].directed() || b.files[0].text == nil { // the data cannot change its edges
		if err := b.checkConditions(b.queries[0]); err != nil {
			return nil, err
		}
	}
	if err := b.ReadData(ctx); err != nil {
		return nil, err
	}
	return b.Problem(ctx, 0)
}

// checkConditions reports a vertex or an edge that the conditions name and a query lacks.
func (b *Batch) checkConditions(q query) error {
	_, err := b.conditions.Bind(q.graph)
	if err != nil && b.Many() {
		return remedy.Errorf("%s: %w", q.name, err)
	}
	return err
}

// Problem checks the size and the conditions of query i, and resolves its pins and candidate sets.
// The data graph must have been read.
func (b *Batch) Problem(ctx context.Context, i int) (_ *Problem, err error) {
	defer abort.Catch(&err) // looking a name up may build an index
	q, s := b.queries[i], &b.spec
	switch {
	case b.data == nil:
		return nil, errors.New("the batch's data graph has not been read")
	case q.err != nil:
		return nil, q.err
	}
	if n := q.graph.Len(); n > b.data.Len() && !s.Options.Homomorphism { // needs no search, so no limit either
		err = s.doubtf("%s: the query has %d vertices and the data graph only %d; are DATA and QUERY swapped?", q.name, n, b.data.Len())
	} else {
		err = s.checkSize(q)
	}
	if err == nil {
		err = b.checkConditions(q)
	}
	if err != nil {
		return nil, err
	}
	p, err := s.pinned(b.data, q)
	if err != nil {
		return nil, err
	}
	if s.Candidates != "" {
		if err := p.readCandidates(ctx); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (s *Spec) checkSize(q query) error {
	if n, most := q.graph.Len(), cmp.Or(s.MaxQueryVertices, DefaultMaxQueryVertices); n > most {
		return remedy.Errorf("%s: the query has %d vertices, more than the limit of %d; %v raises it", q.name, n, most, remedy.MaxQueryVertices)
	}
	return nil
}

// pinned returns the problem of a query, with its pins resolved.
func (s *Spec) pinned(data *graph.Graph, q query) (_ *Problem, err error) {
	defer abort.Catch(&err) // looking a name up may build an index
	p := &Problem{Name: q.name, Data: data, Query: q.graph, Options: s.Options, spec: s}
	p.Options.Pins = maps.Clone(p.Options.Pins)
	for _, pin := range s.Pins {
		if err := p.pin(pin); err != nil {
			return nil, remedy.Errorf("%s: %v: %w", q.name, remedy.Pins.To(pin), err)
		}
	}
	return p, nil
}

func (p *Problem) readCandidates(ctx context.Context) error {
	f, name, err := decode.Opener(p.spec.Read.Open).File(ctx, p.spec.Candidates)
	if err != nil {
		return fileError(ctx, name, err)
	}
	defer f.Close()
	p.Options.Candidates, err = graphio.ReadCandidates(ctx, f, name, p.Data, p.Query, p.spec.Read)
	return err
}

// fileError places err in a file, unless ctx has ended.
func fileError(ctx context.Context, name string, err error) error {
	return cmp.Or[error](ctx.Err(), &graphio.Error{File: name, Err: decode.Cause(err)})
}
