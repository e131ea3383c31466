package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pmatch/core/graph"
	"pmatch/core/graphio"
)

// A query is a graph to look for, or the reason why it could not be read.
type query struct {
	name  string // the file, FILE#N for one of several in a file, or the pattern
	graph *graph.Graph
	err   error
}

// A queryFile keeps the bytes that its queries came from. They are parsed again
// if another input turns out to be directed, and a pipe can be read only once.
type queryFile struct {
	name    string
	text    []byte // nil for a pattern, whose edges mean the same either way
	queries []query
}

// A querySet is the queries of one run, in input order.
type querySet []queryFile

// readQueries reads the patterns of -e, and then every graph in the files at
// paths. A failure belongs to its query, and the others are still read.
func (a *app) readQueries(ctx context.Context, f *problemFlags, paths []string) querySet {
	var set querySet
	for _, pattern := range f.patterns {
		g, err := graphio.ParsePattern(pattern)
		set = append(set, queryFile{queries: []query{{pattern, g, err}}})
	}
	for _, path := range paths {
		file, err := a.readQueryFile(ctx, f, path)
		if err != nil {
			file = queryFile{queries: []query{{name: inputName(path), err: err}}}
		}
		set = append(set, file)
	}
	return set
}

// smallQueryFile is the size up to which a file is read at one go. Anything else
// is parsed as it comes, so that graphio's limits and interruptions hold.
const smallQueryFile = 1 << 20

func (a *app) readQueryFile(ctx context.Context, f *problemFlags, path string) (queryFile, error) {
	info, err := os.Stat(path)
	regular := path != standardStream && err == nil && info.Mode().IsRegular()
	if !regular {
		var stop context.CancelFunc
		ctx, stop = a.withTimeout(ctx) // a pipe may stall, and a batch has no timeout of its own
		defer stop()
	}
	file, err := readInput(ctx, a, path, func(r io.Reader, name string) (queryFile, error) {
		var text bytes.Buffer
		if regular && info.Size() <= smallQueryFile {
			if _, err := text.ReadFrom(r); err != nil {
				return queryFile{}, fileError(name, err)
			}
			r = bytes.NewReader(text.Bytes())
		} else {
			r = io.TeeReader(r, &text)
		}
		queries := parseQueries(ctx, r, name, a.queryOptions(f))
		if ctx.Err() != nil {
			return queryFile{}, ctx.Err() // an abandoned read may still add to text
		}
		return queryFile{name, text.Bytes(), queries}, nil
	})
	if cause := context.Cause(ctx); interrupted(cause) {
		return file, cause
	}
	return file, err
}

// queryOptions returns the options for reading a query. Those that describe the
// data file's layout have twins, since a wrong one would change the query.
func (a *app) queryOptions(f *problemFlags) graphio.Options {
	o := f.read.Options
	o.Format, o.Header, o.Delimiter, o.Labels = f.queryFormat, f.queryHeader, f.queryDelimiter, ""
	o.Jobs, o.Note = a.jobs, func(text string) { a.note(withQueryFlags(text)) }
	return o
}

// withQueryFlags makes a message of graphio's name the flags that hold for a query.
func withQueryFlags(message string) string {
	return strings.NewReplacer(" --header", " --query-header", " --delimiter", " --query-delimiter").Replace(message)
}

// parseQueries returns at least one query.
func parseQueries(ctx context.Context, r io.Reader, name string, o graphio.Options) []query {
	var queries []query
	for g, err := range graphio.ReadAll(ctx, r, name, o) {
		if _, ok := errors.AsType[*graphio.Error](err); ok {
			err = errors.New(withQueryFlags(err.Error()))
		}
		queries = append(queries, query{fmt.Sprintf("%s#%d", name, len(queries)+1), g, err})
	}
	if len(queries) == 1 {
		queries[0].name = name
	}
	return queries
}

func (s querySet) all() []query {
	var all []query
	for _, file := range s {
		all = append(all, file.queries...)
	}
	return all
}

// only returns the query of a command that takes exactly one.
func (s querySet) only() (query, error) {
	all := s.all()
	switch {
	case all[0].err != nil:
		return query{}, all[0].err
	case len(s) > 1:
		return query{}, fmt.Errorf("%d queries are given, but only 'pmatch count' takes more than one", len(all))
	case len(all) > 1:
		return query{}, fmt.Errorf("%s: holds %d graphs, but only 'pmatch count' takes more than one query", s[0].name, len(all))
	}
	return all[0], nil
}

func (q query) directed() bool   { return q.err == nil && q.graph.Directed() }
func (q query) undirected() bool { return q.err == nil && !q.graph.Directed() }

// readDataFor reads the data graph, and settles direction: if any input declares
// it, all are read as directed.
func (a *app) readDataFor(ctx context.Context, f *problemFlags, path string, set querySet) (*graph.Graph, error) {
	read := f.read
	read.Directed = read.Directed || slices.ContainsFunc(set.all(), query.directed)
	data, err := a.readData(ctx, read, path)
	if err != nil {
		return nil, err
	}
	o := a.queryOptions(f)
	if o.Directed || !read.Directed && !data.Directed() {
		return data, nil
	}
	o.Directed, o.Note = true, nil // the notes have been given
	for i, file := range set {
		if file.text != nil && slices.ContainsFunc(file.queries, query.undirected) {
			set[i].queries = parseQueries(ctx, bytes.NewReader(file.text), file.name, o)
		}
	}
	return data, ctx.Err()
}

// expandFolders replaces each folder among paths by the files in it and below
// it, sorted by name. It leaves out hidden names, and follows no link to a
// folder but those in paths.
func expandFolders(paths []string) (files []string, anyFolder bool, err error) {
	for _, path := range paths {
		if !isFolder(path) {
			files = append(files, path)
			continue
		}
		found, err := filesBelow(path)
		if err != nil {
			return nil, false, err
		}
		if len(found) == 0 {
			return nil, false, fmt.Errorf("%s: the folder holds no query", path)
		}
		files, anyFolder = append(files, found...), true
	}
	return files, anyFolder, nil
}

func filesBelow(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fileError(folder, err)
	}
	var files []string
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			below, err := filesBelow(path)
			if err != nil {
				return nil, err
			}
			files = append(files, below...)
		case !isFolder(path):
			files = append(files, path)
		}
	}
	return files, nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return path != standardStream && err == nil && info.IsDir()
}
