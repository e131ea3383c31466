package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// rowLimit is the challenge's limit on embeddings, and pmatch's default.
const rowLimit = 100_000

var errNoData = errors.New("set PMATCH_DATA to the folder of public test data")

// A query is a question for a matcher.
type query struct {
	name       string
	data, path string
	candidates string // a file, for the challenge's queries
	slow       bool   // peers get -patience for it, and not -cap
	// want is the right answer. Where it is empty, all that is known is that
	// there is an embedding.
	want string
}

// dataPath returns the path of a file of the public data, or errNoData.
func (b *bench) dataPath(parts ...string) (string, error) {
	if _, err := os.Stat(b.data); err != nil {
		return "", fmt.Errorf("%s is missing: %w", b.data, errNoData)
	}
	return filepath.Join(b.data, filepath.Join(parts...)), nil
}

// readQueries makes a query of each row of a tab-separated file of the public
// data. describe gets the file's folder and at least two fields.
func (b *bench) readQueries(table string, describe func(dir string, row []string) query) ([]query, error) {
	path, err := b.dataPath(table)
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	columns := len(strings.Fields(lines[0]))
	if len(lines) < 2 || columns < 2 {
		return nil, fmt.Errorf("%s: no queries", path)
	}
	var queries []query
	for i, line := range lines[1:] {
		row := strings.Fields(line)
		if len(row) != columns {
			return nil, fmt.Errorf("%s:%d: %d fields under a header of %d", path, i+2, len(row), columns)
		}
		q := describe(filepath.Dir(path), row)
		if q.want == "unknown" {
			q.want = ""
		}
		queries = append(queries, q)
	}
	return queries, nil
}

// challengeQueries returns the challenge's queries, whose answers are their
// totals or else their rows at the limit.
func (b *bench) challengeQueries(totals bool) ([]query, error) {
	return b.readQueries("challenge/expected.tsv", func(dir string, row []string) query {
		name, want := row[0], row[1]
		if totals {
			want = row[len(row)-1]
		}
		graph := name[:max(strings.LastIndex(name, "_"), 0)]
		return query{
			name:       strings.TrimPrefix(name, "lcc_"),
			data:       filepath.Join(dir, "data", graph+".igraph"),
			path:       filepath.Join(dir, "query", name+".igraph"),
			candidates: filepath.Join(dir, "candidate_set", name+".cs"),
			want:       want,
		}
	})
}

func (b *bench) hardQueries() ([]query, error) {
	return b.readQueries("hard/peers.tsv", func(dir string, row []string) query {
		return query{
			name: stem(row[0]),
			data: filepath.Join(dir, "..", "challenge", "data", row[1]+".igraph"),
			path: filepath.Join(dir, row[0]),
			want: strconv.Itoa(rowLimit),
		}
	})
}

// studyQueries returns the study's queries on one of its graphs.
func (b *bench) studyQueries(graph string) ([]query, error) {
	dir, err := b.dataPath("study", graph)
	if err != nil {
		return nil, err
	}
	return folderQueries(dir+".graph", dir, "")
}

// folderQueries makes a query of each file in dir.
func folderQueries(data, dir, prefix string) ([]query, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s: no queries", dir)
	}
	queries := make([]query, len(files))
	for i, f := range files {
		queries[i] = query{name: prefix + stem(f.Name()), data: data, path: filepath.Join(dir, f.Name())}
	}
	return queries, nil
}

// stem shortens a file's name to what tells it from its neighbours.
func stem(path string) string {
	name := filepath.Base(path)
	return strings.TrimPrefix(strings.TrimSuffix(name, filepath.Ext(name)), "query_")
}

// spread returns n evenly spread items, or all of them if n is not positive.
func spread[T any](items []T, n int) []T {
	if n <= 0 || n >= len(items) {
		return items
	}
	some := make([]T, n)
	for i := range some {
		some[i] = items[(2*i+1)*len(items)/(2*n)]
	}
	return some
}
