package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"pmatch/cmd/pmatch/internal/hugeheap"
	"pmatch/core"
)

const (
	// heapHeadroom is how far a small heap, of no more than that, may grow between collections.
	heapHeadroom = 24 << 20
	// maxGCPercent puts the first collection at heapHeadroom, where the runtime
	// would start it at 4 MB, so that most short runs never collect.
	maxGCPercent = 100 * heapHeadroom / (4 << 20)
	// minGCPercent keeps a larger heap close to its live size. That is cheap, as
	// such a heap is mostly arrays without pointers, or a listing's buffers.
	minGCPercent = 25
	// tightGCPercent is the pace when there is no room for that much garbage.
	tightGCPercent = 3
)

// paceCollector makes garbage collections rare while the heap is small and
// frequent once it is large, unless GOGC says otherwise. Without it the
// challenge's queries take 1.4 times as long, and loading ten million edges 1.2.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		setGCPercent(maxGCPercent)
	}
}

// setGCPercent sets the pace until the next collection, and then again.
func setGCPercent(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*int), func(struct{}) {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		hugeheap.Cover(stats.HeapSys)
		live := stats.NextGC * 100 / uint64(100+percent) // from the heap's goal
		next := gcPercent(live)
		if core.CheckMemory(int64(live)*int64(next)/100) != nil {
			next = tightGCPercent
		}
		setGCPercent(next)
	}, struct{}{})
}

func gcPercent(liveBytes uint64) int {
	if liveBytes > heapHeadroom {
		return minGCPercent
	}
	return int(min(maxGCPercent, 100*heapHeadroom/max(liveBytes, 1)))
}
