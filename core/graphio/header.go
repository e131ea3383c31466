package graphio

import (
	"bytes"
	"slices"
	"strconv"
)

// maxTitle is the most rows that may stand above a header.
const maxTitle = 10

// findHeader returns how many rows are titles, and whether the next is a header.
func (l layout) findHeader() (titles int, found bool) {
	rows := l.rows
	for i, row := range rows[:min(len(rows), maxTitle+1)] {
		above, below := rows[:i], rows[i+1:]
		first, second, usual := l.usual(row.fields)
		// A title may hold the usual words too, as in "links from A to B".
		usual = usual && (first+second == 1 || l.delimiter != ' ' || len(below) > 0 && len(below[0].fields) == len(row.fields) || l.hasQuotedRowNames(row, below))
		if i == 0 && !usual && l.isPlainlyHeader(row, below) {
			return 0, true
		}
		if !usual && (!l.isText(row) || !l.allNumeric(below)) {
			continue
		}
		if i == 0 || len(below) > 0 && !l.recurs(row, above) && !slices.ContainsFunc(above, func(title sampleRow) bool {
			return l.recurs(title, below) || !usual && len(title.fields) == len(row.fields)
		}) {
			return i, true
		}
	}
	for titles < min(len(rows), maxTitle) && len(rows[titles].fields) == 1 {
		isSize := isCount(bytes.TrimSpace(rows[titles].text))
		if bytes.IndexByte(rows[titles].text, '>') >= 0 || !isSize && l.recurs(rows[titles], rows[titles+1:]) {
			return 0, l.header == HeaderYes // Glasgow's arcs and vertices
		}
		titles++
	}
	if titles == len(rows) || len(rows[titles].fields) == 1 {
		titles = 0
	}
	return titles, l.header == HeaderYes && len(rows) > 0
}

// isPlainlyHeader reports whether a first row is a header whatever its words are: it
// leaves a column of row names unnamed, numbers columns of text, or has a word above a column of numbers.
func (l layout) isPlainlyHeader(row sampleRow, below []sampleRow) bool {
	switch {
	case len(below) == 0 || len(row.fields) < 2:
		return false
	case len(row.fields[0]) == 0:
		return isDistinct(below, 0)
	case numbersItsColumns(row) && len(below) >= fewRows && !slices.ContainsFunc(below, func(other sampleRow) bool { return slices.ContainsFunc(l.vertexFields(other), isCount) }):
		return true
	case l.recurs(row, below) || slices.ContainsFunc(row.fields, isMeasure) || isArc(row.fields[0]):
		return false
	case lacksFirstName(row, below):
		return isWhole(below, 0)
	}
	for column, name := range row.fields {
		if len(below) >= fewRows && len(name) > 0 && !among(columnWord(name), "na null none") &&
			!slices.ContainsFunc(below, func(other sampleRow) bool { return !isMeasure(cell(other.fields, column)) }) {
			return true
		}
	}
	return false
}

// numbersItsColumns reports whether a row is 0, 1 and so on, as pandas writes above columns without names.
func numbersItsColumns(row sampleRow) bool {
	for column, name := range row.fields {
		if string(name) != strconv.Itoa(column) {
			return false
		}
	}
	return true
}

// lacksFirstName reports whether a header is one field short of the rows below it,
// whose first fields all differ. That is how R writes row names.
func lacksFirstName(header sampleRow, below []sampleRow) bool {
	return len(below) > 0 && isDistinct(below, 0) &&
		!slices.ContainsFunc(below, func(row sampleRow) bool { return len(row.fields) != len(header.fields)+1 })
}

// hasQuotedRowNames reports whether a table is surely R's: it quotes row numbers.
func (l layout) hasQuotedRowNames(header sampleRow, below []sampleRow) bool {
	return lacksFirstName(header, below) && isWhole(below, 0) && below[0].text[0] == '"' && header.text[0] == '"'
}

// nameRowNames gives the header an empty name for its first column, as pandas does.
func (l *layout) nameRowNames() {
	head := *l.head
	head.fields = append([][]byte{nil}, head.fields...)
	l.head = &head
}

// doubtHeader notes a first row that may have been taken for the wrong thing.
func (in *input) doubtHeader(l layout) {
	switch {
	case l.header != HeaderAuto || len(l.rows) == 0:
	case l.head != nil:
		if l.head.line > 0 && len(l.head.fields[0]) > 0 && (!l.isUsual(*l.head) || l.recurs(*l.head, l.rows)) {
			in.notef(l.head.line, "%s is taken as a header: %v reads it as a row", show(l.head.text), l.option.To("no"))
		}
	case len(l.rows) > 1 && !l.isNumeric(l.rows[0]) && !l.recurs(l.rows[0], l.rows[1:]) && l.standsOut(l.rows[0], l.rows[1:]):
		in.notef(l.rows[0].line, "%s is read as a row: if it is a header, use %v", show(l.rows[0].text), l.option.To("yes"))
	}
}

// standsOut reports whether a row differs from those below as a header would.
func (l layout) standsOut(row sampleRow, below []sampleRow) bool {
	if len(row.fields) < 2 || len(row.fields[1]) == 0 || isArc(row.fields[0]) {
		return false
	}
	for column, text := range row.fields {
		for _, class := range []func([]byte) bool{isMeasure, hasDigit, isUpper} {
			if !class(text) && !slices.ContainsFunc(below, func(other sampleRow) bool { return !class(cell(other.fields, column)) }) {
				return true
			}
		}
	}
	_, numbered := numberedStem(columnWord(row.fields[0]), columnWord(row.fields[1]))
	return numbered && len(row.fields[0]) > 1 || isThingWord(columnWord(row.fields[0])) || l.isCloseKnit(below)
}

// isCloseKnit reports whether rows name their vertices so often that an edge between two
// further ones is unlikely: no row is such an edge, and few have even one end of their own.
func (l layout) isCloseKnit(rows []sampleRow) bool {
	const leastRows = 20
	uses := map[string]int{}
	for _, row := range rows {
		for _, name := range l.vertexFields(row) {
			uses[string(name)]++
		}
	}
	leaves := 0
	for _, row := range rows {
		own := 0
		for _, name := range l.vertexFields(row) {
			if uses[string(name)] == 1 {
				own++
			}
		}
		if own > 1 {
			return false
		}
		leaves += own
	}
	return len(rows) >= leastRows && 4*leaves <= len(rows)
}

func hasDigit(text []byte) bool { return bytes.ContainsAny(text, "0123456789") }
func isUpper(text []byte) bool  { return bytes.Equal(text, bytes.ToUpper(text)) }
