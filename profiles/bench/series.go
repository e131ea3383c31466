package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// A series is one program's results, usually one for each query of a set. In
// its figures a run that reached its cap counts with the time that it had.
type series []result

func byWall(x, y result) int { return cmp.Compare(x.Wall, y.Wall) }

func (s series) where(keep func(result) bool) series {
	return slices.DeleteFunc(slices.Clone(s), func(r result) bool { return !keep(r) })
}

// within returns the runs that finished in the given time.
func (s series) within(limit time.Duration) series {
	return s.where(func(r result) bool { return r.finished() && r.Wall <= limit })
}

// on returns the results for the queries that other has too.
func (s series) on(other series) series {
	return s.where(func(r result) bool { return other.index(r.query) >= 0 })
}

func (s series) index(query string) int {
	return slices.IndexFunc(s, func(r result) bool { return r.query == query })
}

func (s series) allFinished() bool { return len(s.where(result.finished)) == len(s) }

func (s series) total() (sum time.Duration) {
	for _, r := range s {
		sum += r.Wall
	}
	return sum
}

func (s series) median() time.Duration {
	if len(s) == 0 {
		return 0
	}
	sorted := slices.SortedFunc(slices.Values(s), byWall)
	return (sorted[(len(s)-1)/2].Wall + sorted[len(s)/2].Wall) / 2
}

// slowest returns the n slowest results, slowest first.
func (s series) slowest(n int) series {
	sorted := slices.SortedFunc(slices.Values(s), func(x, y result) int { return byWall(y, x) })
	return sorted[:min(n, len(s))]
}

// largest returns the result with the most memory.
func (s series) largest() (most result) {
	for _, r := range s {
		if r.Peak >= most.Peak {
			most = r
		}
	}
	return most
}

// String names each query with its time.
func (s series) String() string {
	parts := make([]string, len(s))
	for i, r := range s {
		parts[i] = r.query + " " + r.elapsed()
	}
	return strings.Join(parts, ", ")
}

// fastest returns the best result for each query. A run that failed has no time.
func fastest(rivals ...series) (best series) {
	for _, r := range slices.Concat(rivals...) {
		switch i := best.index(r.query); {
		case r.err != nil:
		case i < 0:
			best = append(best, r)
		case r.Wall < best[i].Wall:
			best[i] = r
		}
	}
	return best
}

// speedup returns the geometric mean of theirs over ours on the queries that
// both have, and names those with the least ratio.
func speedup(ours, theirs series) (mean float64, worst string) {
	shared := ours.on(theirs)
	gain := func(r result) float64 { return ratio(theirs[theirs.index(r.query)].Wall, r.Wall) }
	slices.SortFunc(shared, func(x, y result) int { return cmp.Compare(gain(x), gain(y)) })
	var logs float64
	var parts []string
	for i, r := range shared {
		logs += math.Log(gain(r))
		if i < namedQueries {
			parts = append(parts, fmt.Sprintf("%s %s", r.query, times(gain(r))))
		}
	}
	return math.Exp(logs / float64(len(shared))), strings.Join(parts, ", ")
}

func ratio[T ~int64](x, y T) float64 { return float64(x) / float64(y) }
