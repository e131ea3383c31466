package main

import (
	"fmt"
	"math/big"
	"slices"
	"time"
)

const (
	shardCount = 16
	// The single run must take over shardedRun. It is calibrated to take
	// shardedAim, which leaves room for the error of extrapolation.
	shardedRun = time.Minute
	shardedAim = 75 * time.Second
	// countShrink shortens the count, whose shards take several times as long.
	countShrink = 8

	balanceBound  = 1.5 // the slowest shard against the mean
	overheadBound = 1.3 // all the shards of a listing against the single run
)

// shardsSuite runs the shards one after another, each on every core.
func shardsSuite(b *bench) error {
	single, shards, err := b.shard(b.fullListing(), 1)
	if err != nil {
		return err
	}
	b.slowerAtMost("all shards against the single run", shards, single, overheadBound)
	// A shard is counted by search. On a graph that suits elimination, none would end.
	if single, shards, err = b.shard(b.fullCount("--method", "search"), countShrink); err != nil {
		return err
	}
	b.figure("all shards against the single run", times(ratio(shards.total(), single.total())),
		seconds(shards.total())+" against "+seconds(single.total()))
	return nil
}

// shard runs a workload whole and in shards, whose answers must add up.
func (b *bench) shard(w workload, shrink int) (single, shards series, err error) {
	long, aim := shardedRun/time.Duration(b.shrink*shrink), shardedAim/time.Duration(b.shrink*shrink)
	q, c, err := b.calibrate(w, aim)
	if err != nil {
		return nil, nil, err
	}
	c.cap = max(4*aim, b.patience)
	single = b.answer(q, 1, c)
	if !single.allFinished() {
		return nil, nil, fmt.Errorf("%s: the single run did not finish", q.name)
	}
	b.target(q.name+": the single run", single[0].elapsed(), "> "+seconds(long), single[0].Wall > long,
		single[0].answer+" embeddings")

	sum := new(big.Int)
	for i := 1; i <= shardCount; i++ {
		name := fmt.Sprintf("%d/%d", i, shardCount)
		part := c
		part.args = slices.Concat(c.args, []string{"--shard", name})
		r := b.once(part)
		n, ok := new(big.Int).SetString(r.answer, 10)
		if !ok {
			return nil, nil, fmt.Errorf("%s: shard %s gave no number (%s)", q.name, name, r.elapsed())
		}
		sum.Add(sum, n)
		r.query = name
		shards = append(shards, r)
	}
	if sum.String() != single[0].answer {
		b.fault(fmt.Sprintf("%s: the shards add up to %s, but the single run gave %s", q.name, sum, single[0].answer))
	}
	balance := ratio(shardCount*shards.slowest(1).total(), shards.total())
	b.target("the slowest shard against the mean", times(balance), "≤ "+times(balanceBound), balance <= balanceBound,
		shards.slowest(namedQueries).String())
	return single, shards, nil
}
