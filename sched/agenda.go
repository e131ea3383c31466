package sched

import (
	"cmp"
	"math"

	"pmatch/core"
)

const (
	// windowBytes and windowTasks are, for each worker, how much finished
	// output, and how many tasks, may lie between the writer and a task that is
	// begun. A small window stays in the cache.
	windowBytes, windowTasks = 4 << 20, 32
	// parkedBytes caps, for each worker, the rows that wait for earlier tasks.
	parkedBytes = 3 * windowBytes / 2
)

type status uint8

const (
	waiting status = iota
	running
	finished
	dropped // not needed after all
)

// An entry is a task in its place in the output.
type entry struct {
	task     core.Task
	status   status
	outcome  core.Outcome
	chunk    chunk
	expanded bool // its rest is on the agenda; set if it is run again
	next     *entry

	maxRows, maxNodes uint64 // what it was run with
}

// A chunk is the encoded rows of one task.
type chunk struct {
	bytes []byte
	rows  uint64
	home  *worker // whose buffer it is; nil if it is the chunk's own
}

// keptBytes bounds the spare buffers of one worker.
const keptBytes = 2 * (windowBytes + parkedBytes)

// release hands a chunk's buffer back to the worker whose cache has it.
func (c chunk) release() {
	if c.home != nil && len(c.home.buffers)*cap(c.bytes) < keptBytes {
		c.home.buffers = append(c.home.buffers, c.bytes[:0])
	}
}

// An agenda holds the tasks in the order of the output, and is the scheduler's
// whole rule: workers take the earliest waiting task, and outcomes count only
// when all before them have. It does no locking.
type agenda struct {
	search *core.Search
	head   *entry
	// ready holds the chunks that have been committed, for the writer.
	ready []chunk

	workers            int
	limit, maxNodes    uint64
	parked, readyBytes int // bytes in finished entries; committed and unwritten
	stats              Stats
}

func newAgenda(search *core.Search, tasks []core.Task, o Options) *agenda {
	a := &agenda{
		search: search, head: link(tasks, nil), workers: o.jobs(),
		limit: cmp.Or(o.Limit, math.MaxUint64), maxNodes: cmp.Or(o.MaxNodes, math.MaxUint64),
	}
	a.commit()
	return a
}

// link puts tasks in front of an entry.
func link(tasks []core.Task, next *entry) *entry {
	for i := len(tasks) - 1; i >= 0; i-- {
		next = &entry{task: tasks[i], next: next}
	}
	return next
}

// done reports whether every task that is needed has been committed.
func (a *agenda) done() bool { return a.head == nil }

// take returns the earliest waiting task, unless that is too far ahead of the
// writer or beyond the limit.
func (a *agenda) take() *entry {
	e, bytes, rows := a.head, a.readyBytes, a.stats.Rows
	for tasks := len(a.ready); ; e, tasks = e.next, tasks+1 {
		if e == nil || tasks >= windowTasks*a.workers || bytes >= windowBytes*a.workers || rows >= a.limit {
			return nil
		}
		if e.status == waiting {
			break
		}
		bytes += cap(e.chunk.bytes)
		if e.status == finished {
			rows += e.outcome.Rows
		}
	}
	// Beyond the window lie the rows of tasks that seemed near until an earlier
	// one split.
	for a.parked > parkedBytes*a.workers {
		a.evictFarthest()
	}
	if first, rest, ok := e.task.Split(); ok {
		e.task, e.next = first, &entry{task: rest, next: e.next}
	}
	e.status, e.maxRows, e.maxNodes = running, a.limit-a.stats.Rows, a.maxNodes-a.stats.Nodes
	return e
}

// wrote forgets the first ready chunk, and reports whether so few are left that
// workers should go on. Waking them for each chunk would slow the writer.
func (a *agenda) wrote() bool {
	a.readyBytes -= cap(a.ready[0].bytes)
	a.ready[0].release()
	a.ready = a.ready[1:]
	return 2*a.readyBytes <= windowBytes*a.workers && 2*len(a.ready) <= windowTasks*a.workers
}

// evictFarthest frees the last finished rows. Their task will be run again.
func (a *agenda) evictFarthest() {
	e := a.head
	for bytes := cap(e.chunk.bytes); bytes < a.parked; bytes += cap(e.chunk.bytes) {
		e = e.next
	}
	a.reset(e, waiting)
}

// reset forgets an entry's rows.
func (a *agenda) reset(e *entry, to status) {
	a.parked -= cap(e.chunk.bytes)
	e.chunk.release()
	e.status, e.chunk = to, chunk{}
}

// finish takes what a running task gave.
func (a *agenda) finish(e *entry, outcome core.Outcome, c chunk) {
	if e.status == dropped || a.done() {
		c.release()
		return
	}
	e.status, e.outcome, e.chunk = finished, outcome, c
	a.parked += cap(c.bytes)
	if !e.expanded {
		e.next, e.expanded = link(outcome.Rest, e.next), true
	}
	a.commit()
}

// commit moves past the tasks at the head that have finished or are not needed.
func (a *agenda) commit() {
	for e := a.head; e != nil; e = a.head {
		if !a.search.Admit(e.task) {
			a.head = e.next
			a.reset(e, dropped)
			continue
		}
		if e.status != finished {
			return
		}
		out := e.outcome
		rows, nodes := a.limit-a.stats.Rows, a.maxNodes-a.stats.Nodes
		if out.Rows >= rows && e.maxRows != rows || out.Nodes >= nodes && e.maxNodes != nodes {
			// It ran before it was known where the limit falls. Running it
			// again cuts its rows there, whatever their encoding.
			a.reset(e, waiting)
			return
		}
		a.stats.Rows += out.Rows
		a.stats.Nodes += out.Nodes
		a.stats.Failures += out.Failures
		a.stats.Tasks++
		if size := cap(e.chunk.bytes); size > 0 {
			a.ready, a.readyBytes, a.parked = append(a.ready, e.chunk), a.readyBytes+size, a.parked-size
		}
		switch {
		case a.stats.Rows == a.limit:
			a.head, a.stats.Stop = nil, LimitReached
		case a.stats.Nodes == a.maxNodes:
			a.head, a.stats.Stop = nil, NodesSpent
		default:
			a.head = link(a.search.Commit(e.task, out), e.next)
		}
	}
}
