package main

import (
	"fmt"
	"strconv"
	"time"
)

const (
	slowBytesPerSecond = 2 * megabyte
	// flatBound leaves room for the garbage collector's phase. A listing that
	// ran ahead of its reader would grow by as much as the times differ.
	flatBound = 1.25
	// With the collector off, a pointer's worth allocated for each row would
	// show as this. What is allocated for each task is spread over its rows.
	bytesPerRowBound = 8
)

// A slowReader takes its time over what it is given.
type slowReader struct{}

func (slowReader) Write(p []byte) (int, error) {
	time.Sleep(time.Duration(len(p)) * time.Second / slowBytesPerSecond)
	return len(p), nil
}

// pipeSuite lists the last challenge query, which has far more embeddings than
// can be listed, for a short and for a long time.
func pipeSuite(b *bench) error {
	q, err := b.endlessQuery()
	if err != nil {
		return err
	}
	for _, format := range []string{"--zstd=false", "--zstd"} {
		c := b.pmatch(q.data, q.path, "--limit", "0", format)
		c.sink, c.cap = slowReader{}, time.Second
		short := b.once(c)
		c.cap *= 4
		long := b.once(c)
		growth := ratio(long.Peak, short.Peak)
		b.target("memory into a slow pipe, 4 s against 1 s, "+format, times(growth), "≤ "+times(flatBound),
			long.Capped && growth <= flatBound, megabytes(long.Peak)+" against "+megabytes(short.Peak))
	}

	rows := [2]int{20 * rowLimit, 200 * rowLimit}
	var peaks [2]int64
	for i, n := range rows {
		q.want = strconv.Itoa(n)
		c := b.discard(q.data, q.path, "--limit", q.want)
		c.env = []string{"GOGC=off"}
		peaks[i] = b.answer(q, 1, c)[0].Peak
	}
	perRow := ratio(max(peaks[1]-peaks[0], 0), int64(rows[1]-rows[0]))
	b.target("bytes allocated for each further row", fmt.Sprintf("%.2f", perRow), fmt.Sprint("< ", bytesPerRowBound),
		perRow < bytesPerRowBound,
		fmt.Sprintf("GOGC=off: %s at %d rows, %s at %d", megabytes(peaks[0]), rows[0], megabytes(peaks[1]), rows[1]))
	return nil
}

func (b *bench) endlessQuery() (query, error) {
	queries, err := b.challengeQueries(true)
	if err != nil {
		return query{}, err
	}
	return queries[len(queries)-1], nil
}
