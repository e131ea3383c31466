package main

// The peers' inputs are converted by code that pmatch does not share, so that
// agreeing with a peer vouches for pmatch's reader too.

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
)

// A simpleGraph has labelled vertices, numbered from 0, and undirected edges
// without labels: what every peer can read.
type simpleGraph struct {
	labels []int
	edges  [][2]int
}

// A form is a way to write a simpleGraph.
type form struct {
	extension string
	write     func(*bufio.Writer, simpleGraph)
}

// challengeForm is the challenge's own.
func challengeForm() form {
	return form{"igraph", func(w *bufio.Writer, g simpleGraph) {
		fmt.Fprintln(w, "t 0", len(g.labels))
		for v, label := range g.labels {
			fmt.Fprintln(w, "v", v, label)
		}
		g.writeEdges(w, "e %d %d 0\n", 0)
	}}
}

// plainForm is DAF's.
func plainForm() form {
	return form{"daf", func(w *bufio.Writer, g simpleGraph) {
		fmt.Fprintln(w, "t", len(g.labels), len(g.edges))
		for v, label := range g.labels {
			fmt.Fprintln(w, "v", v, label)
		}
		g.writeEdges(w, "e %d %d\n", 0)
	}}
}

// degreeForm is RapidMatch's.
func degreeForm() form {
	return form{"graph", func(w *bufio.Writer, g simpleGraph) {
		degrees := make([]int, len(g.labels))
		for _, e := range g.edges {
			degrees[e[0]]++
			degrees[e[1]]++
		}
		fmt.Fprintln(w, "t", len(g.labels), len(g.edges))
		for v, label := range g.labels {
			fmt.Fprintln(w, "v", v, label, degrees[v])
		}
		g.writeEdges(w, "e %d %d\n", 0)
	}}
}

// gfuForm is BICE's and VEQ's.
func gfuForm() form {
	return form{"gfu", func(w *bufio.Writer, g simpleGraph) {
		fmt.Fprintf(w, "#0\n%d\n", len(g.labels))
		for _, label := range g.labels {
			fmt.Fprintln(w, label)
		}
		fmt.Fprintln(w, len(g.edges))
		g.writeEdges(w, "%d %d\n", 0)
	}}
}

// edgeListForm has no labels, and numbers the vertices from 1 as Peregrine needs.
func edgeListForm() form {
	return form{"edges", func(w *bufio.Writer, g simpleGraph) { g.writeEdges(w, "%d %d\n", 1) }}
}

func (g simpleGraph) writeEdges(w *bufio.Writer, format string, first int) {
	for _, e := range g.edges {
		fmt.Fprintf(w, format, e[0]+first, e[1]+first)
	}
}

func (g simpleGraph) save(path string, f form) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	f.write(w, g)
	return errors.Join(w.Flush(), file.Close())
}

// convert returns a cached copy, in another form, of a file in the challenge's
// format or a relative of it.
func (b *bench) convert(path string, f form) (string, error) {
	return b.derive(path, f.extension, func(g simpleGraph, to string) error { return g.save(to, f) })
}

// derive returns a cached file that is made from the graph at path, and made
// again if that changes.
func (b *bench) derive(path, extension string, create func(g simpleGraph, to string) error) (string, error) {
	name, err := fingerprint(path)
	if err != nil {
		return "", err
	}
	return b.cached(name+"."+extension, func(to string) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		g, err := parseGraph(file)
		if err != nil {
			return fmt.Errorf("%s:%w", path, err)
		}
		return create(g, to)
	})
}

// fingerprint returns a name for a file that changes when the file does.
func fingerprint(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	sum := sha256.Sum256(fmt.Appendln(nil, path, info.Size(), info.ModTime().UnixNano()))
	return fmt.Sprintf("%s-%x", stem(path), sum[:6]), nil
}

// parseGraph reads v and e lines. It refuses what a simpleGraph would lose.
// Its errors start with the line's number.
func parseGraph(r io.Reader) (simpleGraph, error) {
	var g simpleGraph
	lines := bufio.NewScanner(r)
	for n := 1; lines.Scan(); n++ {
		f := strings.Fields(lines.Text())
		if len(f) == 0 || f[0] == "t" {
			continue
		}
		if len(f) < 3 {
			return g, fmt.Errorf("%d: too few fields", n)
		}
		x, errX := strconv.Atoi(f[1])
		y, errY := strconv.Atoi(f[2])
		switch {
		case errX != nil || errY != nil || min(x, y) < 0:
			return g, fmt.Errorf("%d: want whole numbers", n)
		case f[0] == "v" && x == len(g.labels):
			g.labels = append(g.labels, y)
		case f[0] == "e" && max(x, y) < len(g.labels) && (len(f) == 3 || f[3] == "0"):
			g.edges = append(g.edges, [2]int{x, y})
		default:
			return g, fmt.Errorf("%d: want the next vertex, or an unlabelled edge between earlier ones", n)
		}
	}
	return g, lines.Err()
}
