package graphio

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"pmatch/core/remedy"
)

// The two ends of an edge draw on one set of names. So where neither the options
// nor a header name their columns, the first two must show that they do, or at
// least that no other two do so better.

// A profile describes one column of a sample.
type profile struct {
	index   int
	names   map[string]bool
	whole   bool // every field is a whole number
	numeric bool // nine in ten are: the others may mark a missing one
	measure bool // every field is a number, a date or a time
	running bool // the numbers count the rows
}

func profileOf(rows []sampleRow, index int) profile {
	c := profile{index: index, names: map[string]bool{}, whole: isWhole(rows, index), measure: true, running: isRunning(rows, index)}
	numbers := 0
	for _, row := range rows {
		text := cell(row.fields, index)
		if isCount(text) {
			numbers++
		}
		c.measure = c.measure && (len(text) == 0 || isMeasure(text) || isDictionary(text))
		if len(text) > 0 {
			c.names[string(text)] = true
		}
	}
	c.numeric = 10*numbers >= 9*len(rows)
	return c
}

func isWhole(rows []sampleRow, column int) bool {
	return !slices.ContainsFunc(rows, func(row sampleRow) bool { return !isCount(cell(row.fields, column)) })
}

func isRunning(rows []sampleRow, column int) bool {
	first, _ := parseCount(cell(rows[0].fields, column))
	for i, row := range rows {
		if x, ok := parseCount(cell(row.fields, column)); !ok || x != first+uint64(i) {
			return false
		}
	}
	return len(rows) > 1
}

// isDistinct reports whether every row has a field of its own in a column.
func isDistinct(rows []sampleRow, column int) bool {
	seen := map[string]bool{"": true}
	for _, row := range rows {
		text := string(cell(row.fields, column))
		if seen[text] {
			return false
		}
		seen[text] = true
	}
	return true
}

// A pairing describes two columns as the ends of edges.
type pairing struct {
	a, b          profile
	shared, union int // names
	edges, loops  int // distinct pairs; rows with one name twice
	rows          int
}

// shared counts the names that are in both columns.
func shared(a, b profile) (n int) {
	for name := range a.names {
		if b.names[name] {
			n++
		}
	}
	return n
}

func pair(rows []sampleRow, a, b profile) pairing {
	p := pairing{a: a, b: b, rows: len(rows), shared: shared(a, b)}
	p.union = len(a.names) + len(b.names) - p.shared
	edges := map[[2]string]bool{}
	for _, row := range rows {
		v, w := cell(row.fields, a.index), cell(row.fields, b.index)
		edges[[2]string{string(v), string(w)}] = true
		if bytes.Equal(v, w) {
			p.loops++
		}
	}
	p.edges = len(edges)
	return p
}

// overlap is the share of all the names that are in both columns.
func (p pairing) overlap() float64 { return float64(p.shared) / float64(max(p.union, 1)) }

// mayBeEnds reports whether two columns have a name in common, and are not
// attributes, which would often be equal.
func (p pairing) mayBeEnds() bool {
	fewLoops := 10*p.loops <= p.rows || p.loops == 1 && p.shared > 1
	return p.shared > 0 && fewLoops && (p.a.whole && p.b.whole || !p.a.measure && !p.b.measure)
}

// areEnds reports whether two columns draw on one set of names beyond doubt. Texts
// are not equal by chance, but numbers are: a weight may well be a vertex's id too.
func (p pairing) areEnds() bool {
	const leastShared, leastNumbers, leastOverlap = 3, 8, 0.5
	if !p.mayBeEnds() || p.rows <= fewRows {
		return false
	}
	if p.a.numeric && p.b.numeric {
		return p.union >= leastNumbers && p.overlap() >= leastOverlap && 20*p.loops <= p.rows
	}
	// Two columns of classes repeat a few pairs. So does a small graph with many relations, but it starts its rows with an end.
	isDense := p.a.index == 0 && p.union >= leastNumbers && p.overlap() >= leastOverlap
	return p.shared >= leastShared && (2*p.edges >= p.rows || p.union >= 2*leastNumbers || isDense)
}

// startsWithEnds reports whether a column and the next have a name in common, as ends do.
func startsWithEnds(rows []sampleRow, column int) bool {
	return pair(rows, profileOf(rows, column), profileOf(rows, column+1)).mayBeEnds()
}

// A verdict is the columns of the ends, and what to tell about them.
type verdict struct {
	source, target int
	why            string // the evidence, if they are not the first two
	doubt          string // or why the first two may be wrong
}

// maxWeighed bounds the columns that are weighed, as every pair is tried.
const maxWeighed = 8

// weighEnds chooses the columns of the ends, from a given one on.
func weighEnds(rows []sampleRow, from int) verdict {
	plain := verdict{source: from, target: from + 1}
	var columns []profile
	for index := from; index < min(len(rows[0].fields), from+maxWeighed); index++ {
		columns = append(columns, profileOf(rows, index))
	}
	if len(columns) < 3 {
		return plain
	}
	first := pair(rows, columns[0], columns[1])
	if first.shared > 0 && !first.a.running {
		return plain
	}
	for j, b := range columns {
		for _, a := range columns[:j] {
			if j < 2 || a.whole && a.index == from && columns[1].measure { // ids and weights look alike
				continue
			}
			p := pair(rows, a, b)
			if p.overlap() < 1.5*first.overlap() {
				continue
			}
			if p.areEnds() {
				return verdict{source: a.index, target: b.index, why: "they draw on one set of names, and the first two do not"}
			}
			if p.mayBeEnds() && plain.doubt == "" && (!a.whole || first.a.running && first.shared == 0) {
				plain.doubt = "the columns " + numberColumns(a.index, b.index) + " have names in common"
			}
		}
	}
	return weighBipartite(columns, len(rows), plain)
}

// weighBipartite handles rows whose ends have no name in common in the sample.
func weighBipartite(columns []profile, rows int, plain verdict) verdict {
	const leastRows = 20
	a, b, c := columns[0], columns[1], columns[2]
	isIndex := a.running && rows >= leastRows
	switch {
	case rows < leastRows:
	case isIndex && !b.measure && !c.measure && len(c.names) > fewRows && len(b.names) > fewRows:
		return verdict{source: b.index, target: c.index, why: "the first column counts the rows"}
	case !b.measure && (!c.measure || c.whole && a.whole) && len(a.names) > len(b.names) && len(c.names) >= 4*max(len(b.names), 2):
		return verdict{source: a.index, target: c.index, why: "the column between them has few values, as a relation does"}
	case isIndex && !b.running && b.whole && c.whole && len(c.names) > rows/4 && plain.doubt == "":
		plain.doubt = "the first column counts the rows"
	case len(columns) > fewRows && len(a.names) == rows && plain.doubt == "" && shared(a, b) == 0:
		plain.doubt = "the first has another value in every row, as an id of the row would"
	}
	return plain
}

func numberColumns(source, target int) string {
	return strconv.Itoa(source+1) + "," + strconv.Itoa(target+1)
}

// splitsNames reports whether rows that are split at spaces seem to hold names of
// several words: one column then decides the next, which has as many values.
func splitsNames(rows []sampleRow) bool {
	if len(rows) <= fewRows || len(rows[0].fields) < 3 {
		return false
	}
	for column := range 2 {
		a, b := profileOf(rows, column), profileOf(rows, column+1)
		p := pair(rows, a, b)
		if !a.measure && !b.measure && p.shared == 0 && len(b.names) > fewRows && 2*len(b.names) > len(a.names) &&
			4*p.edges < 5*len(a.names) && 3*p.edges < 2*len(rows) {
			return true
		}
	}
	return false
}

// columnsOption is Options.Columns: each end by its name, or by its place.
type columnsOption struct {
	names  [2]string
	places []int // from 0; nil where names are given
}

func parseColumns(text string) (c columnsOption, err error) {
	first, second, _ := strings.Cut(text, ",")
	c.names = [2]string{strings.TrimSpace(first), strings.TrimSpace(second)}
	source, sourceErr := strconv.Atoi(c.names[0])
	target, targetErr := strconv.Atoi(c.names[1])
	if sourceErr == nil && targetErr == nil {
		c.places = []int{source - 1, target - 1}
	}
	if text != "" && (slices.Contains(c.names[:], "") || c.names[0] == c.names[1] || strings.Contains(second, ",") || c.places != nil && min(source, target) < 1) {
		err = remedy.Errorf("bad %v %q: give two different columns, by name or by number from 1, as in 2,3", remedy.Columns, text)
	}
	return c, err
}

// find returns the columns in a header. One that is a number and no name is a place.
func (c columnsOption) find(header [][]byte) (source, target int, ok bool) {
	var found [2]int
	for i, name := range c.names {
		found[i] = namedColumn(header, name)
		if place, err := strconv.Atoi(name); found[i] == noColumn && err == nil && place > 0 {
			found[i] = place - 1
		}
	}
	return found[0], found[1], !slices.Contains(found[:], noColumn) && found[0] != found[1]
}
