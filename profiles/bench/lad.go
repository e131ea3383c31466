package main

import (
	"fmt"
	"path/filepath"
)

// ladSuite gives pmatch the same cap as the Glasgow solver.
func ladSuite(b *bench) error {
	queries, err := b.readQueries("lad/expected.tsv", func(dir string, row []string) query {
		return query{
			name: row[0], want: row[1],
			data: filepath.Join(dir, row[0]+".target.lad"), path: filepath.Join(dir, row[0]+".pattern.lad"),
		}
	})
	if err != nil {
		return err
	}
	s, err := b.hold(contest{
		queries: spread(queries, b.sample),
		runs:    b.runs,
		peers:   []string{glasgow},
		ours: func(q query) []command {
			c := b.count(q, 1, "--data-format", "lad", "--query-format", "lad")
			c.cap = b.peerCap
			return []command{c}
		},
	})
	if err != nil {
		return err
	}
	ours, theirs := s.results[counting], s.results[glasgow]
	measure := "decided within " + seconds(b.peerCap)
	if len(theirs) == 0 {
		b.figure(measure, outOf(len(ours.within(b.peerCap)), len(ours)), ours.slowest(namedQueries).String())
		return nil
	}
	ours = ours.on(theirs)
	done, goal := len(ours.within(b.peerCap)), len(theirs.within(b.peerCap))
	b.target(measure, outOf(done, len(ours)), fmt.Sprintf("≥ %d, as %s", goal, glasgow), done >= goal,
		ours.slowest(max(namedQueries, len(ours)-done)).String())
	b.fasterAtLeast("speed against glasgow --parallel (geometric mean)", ours, s.best(glasgow), 2)
	return nil
}
