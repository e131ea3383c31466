package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"time"
)

const (
	quickCount = 2 * time.Second
	// slowCounts of the Yeast set may take longer than quickCount.
	slowCounts = 5
	// countSpeedup is required of two workers on counts that take over a second.
	countSpeedup = 1.7
)

// countAll counts each query exactly, and reports how many known totals it matched.
func (b *bench) countAll(queries []query, runs int) (series, error) {
	queries = spread(queries, b.sample)
	s, err := b.hold(contest{
		queries: queries,
		runs:    runs,
		ours:    func(q query) []command { return []command{b.count(q, 0)} },
	})
	if err != nil {
		return nil, err
	}
	counts := s.results[counting]
	var known, matched int
	for i, q := range queries {
		if q.want != "" {
			known++
			if counts[i].answer == q.want {
				matched++
			}
		}
	}
	b.target("known counts matched", outOf(matched, known), "all", matched == known, "")
	return counts, nil
}

func yeastSuite(b *bench) error {
	queries, err := b.readQueries("study/yeast_counts.tsv", func(dir string, row []string) query {
		return query{
			name: stem(row[0]), want: row[1],
			data: filepath.Join(dir, "yeast.graph"), path: filepath.Join(dir, "yeast", row[0]),
		}
	})
	if err != nil {
		return err
	}
	counts, err := b.countAll(queries, 1)
	if err != nil {
		return err
	}
	quick := len(counts.within(quickCount))
	b.target("counted within "+seconds(quickCount), outOf(quick, len(counts)), fmt.Sprint("all but ", slowCounts),
		quick >= len(counts)-slowCounts, counts.slowest(len(counts)-quick).String())
	b.eachWithin("counted", counts, b.patience)

	// Half a second on two workers or more is about a second on one.
	long := counts.where(func(r result) bool { return r.finished() && r.Wall > time.Second/2 })
	slices.SortFunc(long, byWall)
	for _, r := range long[:min(len(long), namedQueries)] {
		q := queries[slices.IndexFunc(queries, func(q query) bool { return q.name == r.query })]
		q.want = r.answer
		b.compareWorkers(q, b.count(q, 0), 1, countSpeedup)
	}
	return nil
}

func hprdSuite(b *bench) error {
	queries, err := b.challengeQueries(true)
	if err != nil {
		return err
	}
	counts, err := b.countAll(slices.DeleteFunc(queries, func(q query) bool { return q.want == "" }), b.runs)
	if err != nil {
		return err
	}
	b.eachWithin("counted", counts, 100*time.Millisecond)
	return nil
}

func edgeLabelsSuite(b *bench) error {
	queries, err := b.readQueries("edge-labels/counts.tsv", func(dir string, row []string) query {
		return query{
			name: stem(row[0]), want: row[1],
			data: filepath.Join(dir, "hprd.graph"), path: filepath.Join(dir, "query", row[0]),
		}
	})
	if err != nil {
		return err
	}
	_, err = b.countAll(queries, b.runs)
	return err
}
