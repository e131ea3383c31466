package main

import (
	"errors"
	"slices"
	"time"
)

const (
	workersSpeedup = 1.8
	// longRun on one worker makes start-up and loading a hundredth of the time.
	longRun = 3 * time.Second
)

func workersSuite(b *bench) error {
	var workloads []workload
	switch q, err := b.endlessQuery(); {
	case err == nil:
		workloads = append(workloads,
			b.longerListing("listing", q, "--zstd=false"), b.longerListing("compressed listing", q, "--zstd"))
	case errors.Is(err, errNoData):
		b.note("The listings of a challenge query are skipped: " + err.Error() + ".")
	default:
		return err
	}
	for _, w := range append(workloads, b.fullListing(), b.fullCount(), b.proofOfNone()) {
		q, c, err := b.calibrate(w, longRun/time.Duration(b.shrink), "-j", "1")
		if err != nil {
			return err
		}
		b.compareWorkers(q, c, b.runs, workersSpeedup)
	}
	return nil
}

// compareWorkers requires that a command be bound times as fast on two workers
// as on one.
func (b *bench) compareWorkers(q query, c command, runs int, bound float64) {
	with := func(jobs string) command {
		c := c.named("-j " + jobs)
		c.args = slices.Concat(c.args, []string{"-j", jobs})
		return c
	}
	r := b.answer(q, runs, with("2"), with("1"))
	b.fasterAtLeast("two workers against one: "+q.name, r[:1], r[1:], bound)
}
