package main

// countedSuite compares count with the peers that count and print nothing.
// Like them, it gets no candidate file.
func countedSuite(b *bench) error {
	queries, err := b.challengeQueries(false)
	if err != nil {
		return err
	}
	s, err := b.hold(contest{
		queries: spread(queries, b.sample),
		runs:    b.runs,
		ours:    func(q query) []command { return []command{b.count(q, rowLimit)} },
		peers:   []string{daf, bice, veq},
	})
	if err != nil {
		return err
	}
	b.eachWithin("counted", s.results[counting], b.peerCap)
	b.fasterAtLeast("speed against the fastest peer on each (geometric mean)", s.results[counting], s.best(daf, bice, veq), 2)
	return nil
}
