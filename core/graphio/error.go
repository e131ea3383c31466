package graphio

import (
	"fmt"
	"strconv"
	"unicode/utf8"
)

// An Error is a fault in an input. It prints as "FILE:LINE: what is wrong".
type Error struct {
	File   string
	Line   int // from 1, or 0 where the fault is in no line
	Column int // in characters from 1, for a pattern; otherwise 0
	Err    error
}

func (e *Error) Error() string {
	switch {
	case e.Column > 0:
		return fmt.Sprintf("%s:%d: column %d: %v", e.File, e.Line, e.Column, e.Err)
	case e.Line > 0:
		return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
	}
	return fmt.Sprintf("%s: %v", e.File, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// formatFlag names the flags that override detection.
const formatFlag = "--data-format or --query-format"

const encodingAdvice = "name the file's encoding, as in --encoding windows-1252"

// show quotes a piece of the input for a message, shortened to fit a line.
func show[T string | []byte](text T) string {
	const most = 60
	if len(text) <= most {
		return strconv.Quote(string(text))
	}
	end := most
	for end > most-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(string(text[:end])) + "..."
}

// counted returns "1 edge" or "2 edges".
func counted[T int | uint64](n T, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

func vertexCount[T int | uint64](n T) string { return counted(n, "vertex", "vertices") }
func edgeCount[T int | uint64](n T) string   { return counted(n, "edge", "edges") }
