package main

import "time"

func hardSuite(b *bench) error {
	queries, err := b.hardQueries()
	if err != nil {
		return err
	}
	s, err := b.hold(b.toTheLimit(queries, daf, bice, veq))
	if err != nil {
		return err
	}
	b.eachWithin("listed", s.results[listing], time.Second)
	b.eachWithin("counted to 100,000", s.results[counting], 100*time.Millisecond)
	return nil
}
