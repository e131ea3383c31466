package main

import (
	"slices"
	"time"
)

const studyMemory = 150 * megabyte

func wordnetSuite(b *bench) error { return b.study("wordnet", daf, rapidMatch) }

func humanSuite(b *bench) error { return b.study("human") }

func (b *bench) study(graph string, peers ...string) error {
	queries, err := b.studyQueries(graph)
	if err != nil {
		return err
	}
	s, err := b.hold(b.toTheLimit(queries, peers...))
	if err != nil {
		return err
	}
	b.eachWithin("listed", s.results[listing], time.Second)
	b.eachWithin("counted to 100,000", s.results[counting], time.Second)
	b.memoryAtMost("peak memory", slices.Concat(s.results[listing], s.results[counting]), studyMemory)
	b.fasterAtLeast("speed against the faster peer on each (geometric mean)", s.results[counting], s.best(peers...), 5)
	return nil
}
