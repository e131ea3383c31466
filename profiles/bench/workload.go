package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"
)

// A workload is a question that can be made to take any length of time. Its
// size is calibrated on the machine at hand, so no file decides the result.
type workload struct {
	name   string
	unit   string  // of its size
	start  int     // a size that takes next to no time
	growth float64 // a step in size that takes two or three times as long
	// ask returns the question at one size, and the command that asks it.
	ask func(size int) (query, command, error)
}

const (
	// workloadVertices keeps loading negligible. Time grows with the edges.
	workloadVertices = 4000
	edgeGrowth       = 1.25

	// Listing a cycle with a leaf does both search and printing.
	listedPattern = "a-b-c-d-a,a-e"
	// A labelled cycle leaves paths whose counts the cache can use again.
	countedPattern = "a:0-b:1-c:2-d:3-e:4-f:5-g:6-h:7-i:0-j:1-a"
	countedLabels  = 8
	// The Moser spindle needs four colours, so a graph of three lacks it. Only a search shows that.
	absentPattern = "a-b-c-a,b-d-c,a-e-f-a,e-g-f,d-g"
)

// denser is a workload on power-law graphs with ever more edges.
// Their hubs put most of the work under a few root candidates.
func (b *bench) denser(name string, labels int, ask func(data string) (query, command, error)) workload {
	return workload{name, "edges", workloadVertices / 2, edgeGrowth, func(edges int) (query, command, error) {
		data, err := b.generatedGraph(workloadVertices, edges, labels)
		if err != nil {
			return query{}, command{}, err
		}
		return ask(data)
	}}
}

// fullListing lists every embedding to the null device.
func (b *bench) fullListing() workload {
	return b.denser("listing a 4-cycle with a leaf", 1, func(data string) (query, command, error) {
		return query{}, b.discard(data, "-e", listedPattern, "-n", "0"), nil
	})
}

// fullCount counts every embedding, with some further flags.
func (b *bench) fullCount(flags ...string) workload {
	return b.denser("counting a labelled 10-cycle", countedLabels, func(data string) (query, command, error) {
		return query{}, b.pmatch(slices.Concat([]string{"count", data, "-e", countedPattern}, flags)...), nil
	})
}

func (b *bench) proofOfNone() workload {
	return b.denser("proving there is no Moser spindle", 1, func(data string) (query, command, error) {
		cover, err := b.derive(data, "tripartite.igraph", func(g simpleGraph, path string) error {
			return tripartite(g).save(path, challengeForm())
		})
		return query{want: "0"}, b.discard(cover, "-e", absentPattern), err
	})
}

// tripartite returns a graph with three copies of each vertex, and no edge among the first,
// the second or the third copies.
func tripartite(g simpleGraph) simpleGraph {
	n := len(g.labels)
	cover := simpleGraph{labels: slices.Repeat(g.labels, 3)}
	for _, e := range g.edges {
		for part := range 3 {
			here, next := part*n, (part+1)%3*n
			cover.edges = append(cover.edges, [2]int{e[0] + here, e[1] + next}, [2]int{e[1] + here, e[0] + next})
		}
	}
	return cover
}

// longerListing lists ever more rows of a query to the null device.
func (b *bench) longerListing(name string, q query, format string) workload {
	return workload{name + " " + q.name, "rows", rowLimit, 2.5, func(rows int) (query, command, error) {
		q.want = strconv.Itoa(rows)
		return q, b.discard(q.data, q.path, "-n", q.want, format), nil
	}}
}

// A probe is the time that a workload took at one size.
type probe struct {
	size int
	took time.Duration
}

// calibrate returns a workload's question at the size that should take goal.
// It grows the size until a run takes a good part of that, and extrapolates.
func (b *bench) calibrate(w workload, goal time.Duration, args ...string) (query, command, error) {
	const (
		maxReach = 12 // how many times the last probe's time the goal may be
		maxSteps = 24 // the edges are then a twentieth of all pairs
		// Below minProbe, start-up hides how the time grows.
		minProbe = 600 * time.Millisecond
	)
	enough := max(goal/maxReach, min(goal, minProbe))
	var probes []probe
	for size := w.start; len(probes) < maxSteps; size = int(float64(size) * w.growth) {
		_, c, err := w.ask(size)
		if err != nil {
			return query{}, command{}, err
		}
		c.args = append(c.args, args...)
		r := b.once(c)
		if r.err != nil {
			return query{}, command{}, fmt.Errorf("calibrating %s: %w", w.name, r.err)
		}
		probes = append(probes, probe{size, r.Wall})
		if r.Wall >= enough {
			break
		}
	}
	size := probes[len(probes)-1].size
	if probes[len(probes)-1].took >= enough {
		size = extrapolate(probes, goal)
	}
	q, c, err := w.ask(size)
	q.name = fmt.Sprintf("%s, %d %s", w.name, size, w.unit)
	return q, c, err
}

// extrapolate takes time to be a power of size, at least the first, and fits
// that power to the last three probes. It rounds to three digits.
func extrapolate(probes []probe, goal time.Duration) int {
	first, last := probes[max(len(probes)-3, 0)], probes[len(probes)-1]
	power := 1.0
	if first != last {
		power = max(power, math.Log(ratio(last.took, first.took))/math.Log(float64(last.size)/float64(first.size)))
	}
	size := float64(last.size) * math.Pow(ratio(goal, last.took), 1/power)
	unit := math.Pow10(max(int(math.Log10(size))-2, 0))
	return int(max(math.Round(size/unit), 1) * unit)
}
