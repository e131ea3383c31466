package graphio

import (
	"bytes"
	"cmp"
	"slices"

	"pmatch/core/remedy"
)

// A tableKind says what the rows of a table hold.
type tableKind struct {
	ends   []int         // the columns that name vertices, as far as is known
	header Header        // what the options say
	option remedy.Option // the one that says it, if any
	// keepsCells tells that every cell of a row may matter.
	keepsCells bool
	// usual finds the two columns that a header in the usual words points to.
	usual func(row [][]byte) (first, second int, ok bool)
}

// A layout is what the start of a file shows of its table.
type layout struct {
	tableKind
	delimiter byte
	indent    int
	rows      []sampleRow // of data, once the header is found
	titles    []sampleRow
	head      *sampleRow // nil without a header
}

// openTable detects the layout of the table that comes next, and moves to its
// first row of data. The layout's rows are valid until that is read.
func (in *input) openTable(kind tableKind) (*table, layout) {
	in.Widen(weighBytes)
	s := in.sample(sampleLines)
	t := &table{input: in, rewriter: rewriter{keepsCells: kind.keepsCells}}
	t.delimiter, _ = parseDelimiter("", in.options.Delimiter) // validated
	last := in.Line()                                         // the last line to skip
	if declared := s.declaredDelimiter(); declared != 0 {
		t.delimiter = cmp.Or(t.delimiter, declared)
		last, s.raw, s.numbers = s.numbers[0], s.raw[1:], s.numbers[1:]
	}
	t.tuples = leadingTuples(s.lines) == 2
	if t.delimiter == 0 {
		best, rival := t.rewritten(s).bestLayout(kind)
		in.doubtDelimiter(best, rival)
		t.delimiter = best.delimiter
	}
	t.weighComments(t.rewritten(s))
	l := t.rewritten(s).layout(kind, t.delimiter)
	if len(l.titles) > 0 {
		last = l.titles[len(l.titles)-1].line
		in.noteTitle(l.titles[0], kind.option)
	}
	if l.head != nil {
		last = max(last, l.head.line)
	}
	in.skipTo(last)
	if l.head != nil && l.head.line > 0 { // not one in a comment
		t.width = len(l.head.fields)
	}
	t.indent = l.indent
	return t, l
}

func (in *input) noteTitle(title sampleRow, option remedy.Option) {
	if option == "" {
		in.notef(title.line, "%s is skipped as a title", show(title.text))
		return
	}
	in.notef(title.line, "%s is skipped as a title: %v reads it as a row", show(title.text), option.To("no"))
}

// declaredDelimiter returns the one that a first line names, as Excel does, or 0.
func (s sample) declaredDelimiter() byte {
	if text := bytes.Trim(s.lines[0], `"`); len(text) == len("sep=;") && is(text[:4], "sep=") {
		return text[4]
	}
	return 0
}

// rewritten returns a sample as the table's rows will be, as far as that is decided.
func (t *table) rewritten(s sample) sample {
	s.raw = slices.Clone(s.raw)
	for i, line := range s.raw {
		if t.tuples {
			line = quoteTuples(line)
		}
		if t.comments == marksAreComments {
			if m, found := findMark(line, t.delimiter); found {
				line = line[:m.at]
			}
		}
		s.raw[i] = line
	}
	return s
}

// moreRows returns a longer sample of the rows of data, and whether it is all of them.
func (t *table) moreRows() (rows []sampleRow, whole bool) {
	s := t.sample(weighLines)
	rows = t.rewritten(s).rows(t.delimiter)
	for i := range rows {
		rows[i].fields = unindent(rows[i].fields, t.indent)
	}
	return rows, s.whole
}

// bestLayout tries each usual delimiter, and also returns one that is as good but
// for a rule of thumb. Of equals the first wins: a comma inside a field is more
// common than a semicolon, and a space than either.
func (s sample) bestLayout(kind tableKind) (best layout, rival byte) {
	bestScore := -1
	for _, delimiter := range []byte("\t;,| ") {
		l := s.layout(kind, delimiter)
		switch score := l.score(); {
		case score > bestScore:
			best, bestScore, rival = l, score, 0
		case score == bestScore && score > 0 && delimiter == ',' && best.delimiter == ';':
			rival = delimiter
		}
	}
	if best.delimiter != ' ' {
		return best, rival
	}
	if tabbed := s.layout(kind, '\t'); tabbed.isTabGrid() {
		return tabbed, 0
	}
	return best, rival
}

// isTabGrid reports whether every row has just the tabs of a header of three names or more,
// and both its ends if it is an edge. Its empty cells are then missing values, and no padding.
func (l layout) isTabGrid() bool {
	if l.head == nil || len(l.head.fields) < 3 || hasEmptyCell(*l.head) {
		return false
	}
	first, second, isUsual := l.usual(l.head.fields)
	if !isUsual {
		first, second = l.ends[0], l.ends[len(l.ends)-1]
	}
	tabs := func(row sampleRow) int { return bytes.Count(row.text, []byte("\t")) }
	return !slices.ContainsFunc(l.rows, func(row sampleRow) bool {
		lacksEnd := len(l.ends) == 2 && (len(cell(row.fields, first)) == 0 || len(cell(row.fields, second)) == 0)
		return lacksEnd || tabs(row) != tabs(*l.head)
	})
}

func (in *input) doubtDelimiter(best layout, rival byte) {
	if rival != 0 && len(best.rows) > 0 && len(best.rows[0].fields) > 1 {
		in.notef(best.rows[0].line, "the rows hold both %q and %q, and are split at %q: %v chooses", best.delimiter, rival, best.delimiter, remedy.Delimiter)
	}
	if i := slices.IndexFunc(best.rows, hasEmptyCell); best.delimiter == ' ' && i >= 0 && !hasEmptyCell(best.rows[0]) && len(best.rows[i].fields) == 2 {
		in.notef(best.rows[i].line, "two tabs are read as one: if a cell is empty, use %v", remedy.Delimiter.To("tab"))
	}
}

func hasEmptyCell(row sampleRow) bool {
	return bytes.Contains(bytes.TrimSpace(row.text), []byte("\t\t"))
}

// hasStrayText reports whether a row starts with a quoted field that the delimiter
// does not follow.
func hasStrayText(text []byte, delimiter byte) bool {
	if !bytes.HasPrefix(text, []byte(`"`)) {
		return false
	}
	_, rest, _ := cutQuoted(text[1:])
	stray, _, _ := cutField(rest, delimiter)
	return len(bytes.TrimSpace(stray)) > 0
}

// score rates how much like a table the sample looks in this layout.
func (l layout) score() int {
	score := 0
	aligned := l.delimiter == '\t' && !l.hasArc() // two tabs are more likely padding than an empty cell
	for _, row := range l.rows {
		switch {
		case hasStrayText(row.text, l.delimiter):
		case l.isNumeric(row) && len(cell(row.fields, 1)) > 0:
			score += 3
		case len(row.fields) >= 2 && (len(row.fields[1]) > 0 || !aligned), len(row.fields) == 1 && l.isGlasgowRow(row):
			score += 2
		}
	}
	if l.head != nil && l.isUsual(*l.head) {
		score += 3 * sampleLines
	}
	return score
}

func (s sample) layout(kind tableKind, delimiter byte) layout {
	l := layout{tableKind: kind, delimiter: delimiter, rows: s.rows(delimiter)}
	for len(l.rows) > 0 && !slices.ContainsFunc(l.rows, func(row sampleRow) bool { return len(row.fields[0]) > 0 }) {
		for i := range l.rows {
			l.rows[i].fields = l.rows[i].fields[1:]
		}
		l.indent++
	}
	if kind.header == HeaderNo {
		return l
	}
	if fields, _ := splitRow(nil, bytes.TrimLeft(s.comment, "#% "), delimiter); kind.header == HeaderAuto && s.comment != nil {
		asWide := len(l.rows) > 0 && len(l.rows[0].fields) == len(fields)
		_, numbered := numberedStem(columnWord(cell(fields, 0)), columnWord(cell(fields, 1)))
		namesEnds := numbered && len(kind.ends) == 2 && len(fields) > 2 && isMeasureName(fields[2]) // as in "x1 x2 weight"
		if first, second, ok := kind.usual(fields); ok && first+second == 1 || asWide && (ok || namesEnds) {
			l.head = &sampleRow{text: s.comment, fields: fields}
			return l
		}
	}
	titles, hasHeader := l.findHeader()
	l.titles, l.rows = l.rows[:titles], l.rows[titles:]
	if hasHeader {
		l.head, l.rows = &l.rows[0], l.rows[1:]
		if l.hasQuotedRowNames(*l.head, l.rows) {
			l.nameRowNames()
		}
	}
	return l
}

func (l layout) isUsual(row sampleRow) bool {
	_, _, ok := l.usual(row.fields)
	return ok
}

func (l layout) vertexFields(row sampleRow) [][]byte {
	var names [][]byte
	for _, column := range l.ends {
		if column < len(row.fields) {
			names = append(names, row.fields[column])
		}
	}
	return names
}

func (l layout) isNumeric(row sampleRow) bool {
	return !slices.ContainsFunc(l.ends, func(column int) bool { return !isCount(cell(row.fields, column)) })
}

func (l layout) allNumeric(rows []sampleRow) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(row sampleRow) bool { return !l.isNumeric(row) })
}

// mostlyNumbers reports whether at least two thirds of a column are whole numbers.
func (l layout) mostlyNumbers(column int) bool {
	numbers := 0
	for _, row := range l.rows {
		if isCount(cell(row.fields, column)) {
			numbers++
		}
	}
	return numbers > 0 && 3*numbers >= 2*len(l.rows)
}

func (l layout) isText(row sampleRow) bool {
	return len(row.fields) >= 2 && len(row.fields[1]) > 0 && !slices.ContainsFunc(l.vertexFields(row), func(name []byte) bool {
		return isMeasure(name) || bytes.IndexByte(name, '>') >= 0
	})
}

// recurs reports whether a name in row is a vertex in one of the others.
func (l layout) recurs(row sampleRow, others []sampleRow) bool {
	for _, name := range l.vertexFields(row) {
		if len(name) == 0 || isCount(name) && len(row.fields) > 1 && !l.isNumeric(row) {
			continue // as in the title "Table 1"
		}
		for _, other := range others {
			if slices.ContainsFunc(l.vertexFields(other), func(text []byte) bool { return bytes.Equal(text, name) }) {
				return true
			}
		}
	}
	return false
}
