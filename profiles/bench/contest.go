package main

import (
	"fmt"
	"slices"
)

// Standings hold what each contestant did on a set of queries.
type standings struct {
	names   []string // in order of appearance
	results map[string]series
}

func (s *standings) add(name string, r result) {
	if s.results == nil {
		s.results = map[string]series{}
	}
	if s.results[name] == nil {
		s.names = append(s.names, name)
	}
	s.results[name] = append(s.results[name], r)
}

// best returns, for each query, the fastest result of those named.
func (s *standings) best(names ...string) series {
	var rivals []series
	for _, name := range names {
		rivals = append(rivals, s.results[name])
	}
	return fastest(rivals...)
}

// A contest times some commands, and some peers, on each query of a set.
type contest struct {
	queries []query
	runs    int
	// ours returns the commands for a query. Their answers are its number of embeddings.
	ours  func(query) []command
	peers []string      // those that were not given are left out
	after func(q query) // if not nil, runs once a query's commands have
}

// hold runs a contest, checks the answers, and prints a line for each contestant.
func (b *bench) hold(c contest) (*standings, error) {
	var s standings
	forPeers := spread(c.queries, b.peerSample)
	for _, q := range c.queries {
		commands := c.ours(q)
		for _, name := range c.peers {
			if b.peers[name] == "" || !slices.Contains(forPeers, q) {
				continue
			}
			peer, err := b.peerCommand(name, q)
			if err != nil {
				return nil, err
			}
			commands = append(commands, peer)
		}
		for i, r := range b.answer(q, c.runs, commands...) {
			s.add(commands[i].name, r)
		}
		if c.after != nil {
			c.after(q)
		}
	}
	b.printStandings(&s)
	return &s, nil
}

// answer races commands that ask the same question, and checks their answers.
func (b *bench) answer(q query, runs int, commands ...command) series {
	results := b.race(runs, commands...)
	for i := range results {
		results[i].query = q.name
	}
	b.checkAnswers(q, commands, results)
	return results
}

// checkAnswers compares each answer with the known one or, where none is
// known, with the first. A peer that contradicts a known answer is only noted.
func (b *bench) checkAnswers(q query, commands []command, results []result) {
	want, source := q.want, "the known answer is"
	for i, r := range results {
		name := commands[i].name
		switch {
		case !r.finished() || r.answer == noAnswer:
		case q.want == "" && r.answer == "0" && !commands[i].peer:
			b.fault(fmt.Sprintf("%s: %s found no embedding, but there is one", q.name, name))
		case want == "":
			want, source = r.answer, name+" answered"
		case r.answer != want:
			say := b.fault
			if commands[i].peer && q.want != "" {
				say = b.note
			}
			say(fmt.Sprintf("%s: %s answered %s, but %s %s.", q.name, name, r.answer, source, want))
		}
	}
}

func (b *bench) printStandings(s *standings) {
	var rows [][]string
	for _, name := range s.names {
		all := s.results[name]
		if failed := all.where(func(r result) bool { return r.err != nil }); len(failed) > 0 {
			b.note(fmt.Sprintf("%s failed on %s; first on %s: %v", name, outOf(len(failed), len(all)), failed[0].query, failed[0].err))
		}
		rows = append(rows, []string{
			name, outOf(len(all.where(result.finished)), len(all)), seconds(all.total()),
			seconds(all.median()), all.slowest(1).String(), megabytes(all.largest().Peak),
		})
	}
	b.table([]string{"program", "finished", "total", "median", "slowest", "peak memory"}, rows)
}

// toTheLimit is the contest to list rowLimit embeddings, and to count as many.
func (b *bench) toTheLimit(queries []query, peers ...string) contest {
	return contest{
		queries: spread(queries, b.sample),
		runs:    b.runs,
		ours:    func(q query) []command { return []command{b.listAndCheck(q), b.count(q, rowLimit)} },
		peers:   peers,
	}
}
