package graphio

import (
	"bytes"
	"cmp"
	"iter"
	"slices"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/reading/symtab"
	"pmatch/core/remedy"
)

// An adjacency list has a row for each vertex: its name, perhaps a colon, and the
// names of any number of neighbours. NetworkX's write_adjlist lists each edge from
// one end, and others from both.

// isAdjacencyList reports whether a file is one beyond reasonable doubt.
func (in *input) isAdjacencyList(s sample) bool {
	if hasColons(s.lines) {
		return len(s.lines) > 1
	}
	rows := in.plainRows(s)
	if len(rows) <= fewRows || !isDistinct(rows, 0) || isEdgeHeader(rows[0].fields) || mostlyRepeat(rows) {
		return false
	}
	if headsLists(rows) {
		rows = rows[1:]
	}
	return listsNeighbors(rows) || len(rows) > 2*fewRows && nameEachOtherBack(rows)
}

// mostlyRepeat reports whether rows hold the same few fields again and again, as cells do and neighbours do not.
func mostlyRepeat(rows []sampleRow) bool {
	fields, distinct := 0, 0
	for _, row := range rows {
		seen := map[string]bool{}
		for _, text := range row.fields {
			seen[string(text)] = true
		}
		fields, distinct = fields+len(row.fields), distinct+len(seen)
	}
	return 2*distinct < fields
}

// headsLists reports whether the first row names the columns of a survey's nominations, as in
// "id,friend1,friend2". No other row has such a name, and none is longer.
func headsLists(rows []sampleRow) bool {
	if len(rows) <= fewRows || len(rows[0].fields) < 3 {
		return false
	}
	header, names := rows[0].fields, map[string]bool{}
	for _, name := range header {
		names[string(name)] = true
	}
	numeric := !slices.ContainsFunc(header, isMeasure)
	for _, row := range rows[1:] {
		if len(row.fields) > len(header) || slices.ContainsFunc(row.fields, func(name []byte) bool { return names[string(name)] }) {
			return false
		}
		numeric = numeric && isCount(row.fields[0])
	}
	_, numbered := numberedStem(columnWord(header[1]), columnWord(header[2]))
	return numeric || numbered && !hasDigit(header[0]) && hasDigit(header[1])
}

// skipListHeader moves past a line that declares the delimiter, and past a header.
func (in *input) skipListHeader(s sample) {
	rows := in.plainRows(s)
	switch header := in.options.Header; {
	case header == HeaderYes && len(rows) > 0:
		in.skipTo(rows[0].line)
	case header == HeaderAuto && headsLists(rows):
		in.notef(rows[0].line, "%s is taken as a header: %v reads it as a row", show(rows[0].text), remedy.Header.To("no"))
		in.skipTo(rows[0].line)
	case s.declaredDelimiter() != 0:
		in.skipTo(s.numbers[0])
	}
}

// hasColons reports whether every line starts with one word and a colon.
func hasColons(lines [][]byte) bool {
	return !slices.ContainsFunc(lines, func(line []byte) bool {
		name, rest, found := bytes.Cut(line, []byte(":"))
		return !found || len(name) == 0 || bytes.ContainsAny(bytes.TrimSpace(name), " \t,;|") || len(rest) > 0 && rest[0] != ' ' && rest[0] != '\t'
	})
}

// listsNeighbors reports whether rows vary in length as an edge list's do not, and
// their further fields are names like the first two.
func listsNeighbors(rows []sampleRow) bool {
	names, widths := map[string]bool{}, map[int]bool{}
	numeric := true
	for _, row := range rows {
		names[string(row.fields[0])], names[string(cell(row.fields, 1))] = true, true
		widths[len(row.fields)], numeric = true, numeric && isCount(row.fields[0])
	}
	further, known := 0, 0
	for _, row := range rows {
		if slices.ContainsFunc(row.fields, func(text []byte) bool { return len(text) == 0 || isArc(text) }) {
			return false
		}
		for _, text := range row.fields[min(2, len(row.fields)):] {
			further++
			if names[string(text)] || numeric && isCount(text) {
				known++
			} else if isMeasure(text) || isDictionary(text) {
				return false
			}
		}
	}
	varied := len(widths) > 2 || len(widths) == 2 && (widths[1] || !widths[2] && !numeric)
	isLong := len(rows) == sampleLines && len(widths) > 4 // most neighbours have their rows further on
	return varied && further > 0 && isDistinct(rows, 0) && (2*known > further || isLong && known > 0)
}

// nameEachOtherBack reports whether rows of three fields or more are the lists of
// a graph whose edges are listed from both ends.
func nameEachOtherBack(rows []sampleRow) bool {
	lists := map[string][][]byte{}
	for _, row := range rows {
		lists[string(row.fields[0])] = row.fields[1:]
	}
	further := 0
	for _, row := range rows {
		for i, name := range row.fields[1:] {
			list, hasRow := lists[string(name)]
			if !hasRow {
				continue
			}
			if !slices.ContainsFunc(list, func(back []byte) bool { return bytes.Equal(back, row.fields[0]) }) {
				return false
			}
			further += min(i, 1)
		}
	}
	return 2*further >= len(rows)
}

func (in *input) parseAdjacencyList(d *adjacency.Draft) error {
	s := in.sample(sampleLines)
	split := splitAt(in.delimiterOf(s))
	if hasColons(s.lines) {
		split = splitAfterColon
	}
	in.skipListHeader(s)
	symbols, kind := symtab.NewOpen(d), adjacency.KindOf(0, in.options.direction())
	limit := vertexLimit{input: in, draft: d, symbols: symbols}
	var lone [][]byte
	for line := in.content(); line != nil; line = in.content() {
		var v []byte
		edges := d.Edges()
		for name := range split(line) {
			if v == nil {
				v = name
			} else {
				symbols.AddEdge(v, name, kind, in.Line())
			}
		}
		if d.Edges() == edges && v != nil {
			lone = append(lone, bytes.Clone(v))
			in.doubtLoneName(v)
		}
		if err := cmp.Or(in.checkText(line), limit.check()); err != nil {
			return err
		}
	}
	for _, name := range lone {
		symbols.Mention(name)
	}
	if err := cmp.Or(in.failure(), in.mentionLabelled(symbols)); err != nil {
		return err
	}
	return symbols.Finish(in.ctx, in.options.Jobs)
}

// doubtLoneName notes a row whose names may be joined by spaces that do not separate.
func (in *input) doubtLoneName(name []byte) {
	if !in.tossUp && bytes.ContainsRune(name, '\u00a0') {
		in.tossUpf(in.Line(), "%s is read as one vertex with no edge, as a no-break space does not separate names", show(name))
	}
}

// splitAt returns a function that yields the names on a line, up to a comment.
func splitAt(delimiter byte) func([]byte) iter.Seq[[]byte] {
	return func(line []byte) iter.Seq[[]byte] {
		return func(yield func([]byte) bool) {
			for more := true; more; {
				var name []byte
				name, line, more = nextField(trimPadding(line, delimiter), delimiter)
				if !more && len(line) > 0 {
					name = line // a quote that is not closed is part of a name
				}
				if string(name) == "#" {
					return
				}
				if len(name) > 0 {
					more = yield(name) && more
				}
			}
		}
	}
}

// splitAfterColon yields the names in "a: b c", "a: b, c" or "a: [b, c]".
func splitAfterColon(line []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		name, rest, _ := bytes.Cut(line, []byte(":"))
		rest = bytes.Trim(rest, " \t[]{}")
		delimiter := byte(' ')
		if bytes.ContainsRune(rest, ',') {
			delimiter = ','
		}
		more := yield(bytes.TrimSpace(name))
		if more {
			splitAt(delimiter)(rest)(yield)
		}
	}
}
