package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
)

// The names of pmatch's two usual commands in tables.
const (
	listing  = "pmatch"
	counting = "pmatch count"
)

// checkedRows is how much of a listing is verified where the whole would take
// far longer to verify than to write.
const checkedRows = 200

func (b *bench) pmatch(args ...string) command {
	return command{name: listing, args: slices.Concat([]string{b.program}, args), cap: b.patience}
}

// list writes a query's first rows to a new file. Its answer is their number.
func (b *bench) list(q query, file string, args ...string) command {
	c := b.pmatch(slices.Concat([]string{q.data, q.path}, args)...)
	c.file = file
	c.answer = func(result) (string, error) { return countRows(file) }
	return c
}

// listAndCheck is like list, but also verifies the first rows, and keeps none.
func (b *bench) listAndCheck(q query) command {
	file := b.temp("rows.txt")
	c := b.list(q, file)
	c.answer = func(result) (string, error) {
		defer os.Remove(file)
		check := b.pmatch("verify", q.data, q.path)
		var err error
		if check.stdin, err = firstLines(file, 1+checkedRows); err != nil {
			return "", err
		}
		if !b.once(check).finished() {
			return "", errors.New("its rows were not verified")
		}
		return countRows(file)
	}
	return c
}

// discard lists to the null device. Its answer is the number of rows.
func (b *bench) discard(args ...string) command {
	c := b.pmatch(slices.Concat(args, []string{"--stats=json"})...)
	c.silent = true
	c.answer = func(r result) (string, error) {
		s, err := r.stats()
		return strconv.FormatUint(s.Rows, 10), err
	}
	return c
}

// count counts a query's embeddings up to limit, or all of them if that is 0.
func (b *bench) count(q query, limit int, args ...string) command {
	return b.pmatch(slices.Concat([]string{"count", q.data, q.path, "-n", strconv.Itoa(limit)}, args)...).named(counting)
}

// countRows returns the number of lines in a result, less its header.
func countRows(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	var lines lineCounter
	if _, err := io.Copy(&lines, f); err != nil {
		return "", err
	}
	return strconv.Itoa(int(lines) - 1), nil
}

type lineCounter int

func (n *lineCounter) Write(p []byte) (int, error) {
	*n += lineCounter(bytes.Count(p, []byte{'\n'}))
	return len(p), nil
}

func firstLines(path string, n int) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	var text strings.Builder
	lines := bufio.NewScanner(f)
	for ; n > 0 && lines.Scan(); n-- {
		fmt.Fprintln(&text, lines.Text())
	}
	return text.String(), lines.Err()
}
