package main

import (
	"fmt"
	"io"
	"strings"
	"time"
)

const (
	// namedQueries is how many of the worst queries fit in a table's cell.
	namedQueries = 3
	megabyte     = 1_000_000
)

// A report prints Markdown as the suites run, and keeps the score.
type report struct {
	out     io.Writer
	suite   string
	targets [][]string // the current suite's, printed at its end
	met     int
	missed  [][]string
	faults  int
}

func (r *report) begin(name, about string) {
	r.suite = name
	r.note(fmt.Sprintf("## %s: %s", name, about))
}

func (r *report) end(took time.Duration) {
	r.table([]string{"measure", "figure", "target", "verdict", "detail"}, r.targets)
	r.targets = nil
	r.note(fmt.Sprintf("The suite took %s.", seconds(took)))
}

// summarize repeats the missed targets, and returns an error after any fault.
func (r *report) summarize(took time.Duration) error {
	r.note("## Summary")
	r.note(fmt.Sprintf("%d targets met, %d missed, %d faults, in %s.", r.met, len(r.missed), r.faults, seconds(took)))
	r.table([]string{"suite", "missed", "figure", "target"}, r.missed)
	if r.faults > 0 {
		return fmt.Errorf("%d wrong answers or failed runs: see the lines marked FAULT", r.faults)
	}
	return nil
}

// note prints a paragraph.
func (r *report) note(text string) { fmt.Fprint(r.out, text, "\n\n") }

// fault records a wrong answer or a failed run, which fails the benchmark.
func (r *report) fault(text string) {
	r.faults++
	r.note("**FAULT** " + text)
}

// table prints nothing if there are no rows.
func (r *report) table(header []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	line := func(cells []string) {
		for _, cell := range cells {
			fmt.Fprintf(r.out, "| %s ", strings.ReplaceAll(cell, "|", `\|`))
		}
		fmt.Fprintln(r.out, "|")
	}
	line(header)
	fmt.Fprintln(r.out, strings.Repeat("|---", len(header))+"|")
	for _, row := range rows {
		line(row)
	}
	fmt.Fprintln(r.out)
}

// target sets a figure beside its goal.
func (r *report) target(measure, figure, goal string, met bool, detail string) {
	verdict := "met"
	if met {
		r.met++
	} else {
		verdict = "**missed**"
		r.missed = append(r.missed, []string{r.suite, measure, figure, goal})
	}
	r.targets = append(r.targets, []string{measure, figure, goal, verdict, detail})
}

// figure reports a figure that has no goal.
func (r *report) figure(measure, figure, detail string) {
	r.targets = append(r.targets, []string{measure, figure, "", "", detail})
}

// slowerAtMost requires that ours finish, in at most bound times the time of base.
func (r *report) slowerAtMost(measure string, ours, base series, bound float64) {
	factor := ratio(ours.total(), base.total())
	detail := seconds(ours.total()) + " against " + seconds(base.total())
	if len(base) > 1 {
		_, worst := speedup(ours, base)
		detail += "; least speed: " + worst
	}
	r.target(measure, times(factor), "≤ "+times(bound), ours.allFinished() && base.allFinished() && factor <= bound, detail)
}

// fasterAtLeast requires a geometric mean of bound times the speed of theirs.
// It reports nothing if theirs is empty, as when no peer was given.
func (r *report) fasterAtLeast(measure string, ours, theirs series, bound float64) {
	if len(theirs) == 0 {
		return
	}
	mean, detail := speedup(ours, theirs)
	if len(theirs) == 1 {
		ours = ours.on(theirs)
		detail = ours[0].elapsed() + " against " + theirs[0].elapsed()
	}
	// Where only ours is unfinished, the mean flatters it by an unknown amount.
	behind := ours.on(theirs.where(result.finished)).where(func(r result) bool { return !r.finished() })
	if len(behind) > 0 {
		detail += fmt.Sprintf("; an upper bound, as only the peer finished %d", len(behind))
	}
	r.target(measure, times(mean), "≥ "+times(bound), len(behind) == 0 && mean >= bound, detail)
}

// eachWithin requires that every query finish within the limit.
func (r *report) eachWithin(measure string, s series, limit time.Duration) {
	n := len(s.within(limit))
	r.target(fmt.Sprintf("%s within %s", measure, seconds(limit)), outOf(n, len(s)), "all", n == len(s),
		s.slowest(namedQueries).String())
}

// memoryAtMost requires that every run finish, in at most limit bytes.
func (r *report) memoryAtMost(measure string, s series, limit int64) {
	most := s.largest()
	met := s.allFinished() && 0 < most.Peak && most.Peak <= limit
	r.target(measure, megabytes(most.Peak), "≤ "+megabytes(limit), met, most.query)
}

func seconds(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.3g ms", min(d.Seconds()*1000, 999))
	}
	if d < 100*time.Second {
		return fmt.Sprintf("%.3g s", d.Seconds())
	}
	return fmt.Sprintf("%.0f s", d.Seconds())
}

func megabytes(n int64) string { return fmt.Sprintf("%.0f MB", ratio(n, megabyte)) }

func times(factor float64) string { return fmt.Sprintf("%.2f×", factor) }

func outOf(n, all int) string { return fmt.Sprintf("%d of %d", n, all) }

func (r result) elapsed() string {
	switch {
	case r.err != nil:
		return "failed"
	case r.Capped:
		return "> " + seconds(r.Wall)
	}
	return seconds(r.Wall)
}
