package graphio

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"pmatch/core/remedy"
)

// detect returns the format that the options name, or else the one detected.
// Content comes before the file's name, which only breaks ties.
func (in *input) detect() (detection, error) {
	named := detection{in.options.Format, "that format was asked for"}
	if named.format.readsBytes() {
		return named, nil
	}
	if named.format == "" {
		if d, err := in.markedByHead(); d.format != "" || err != nil {
			return d, err
		}
	}
	s := in.sample(2)
	switch {
	case named.format == Glasgow:
		return named, nil
	case named.format == "" && FormatOf(in.name) == Glasgow:
		return detection{Glasgow, byEnding}, nil
	case len(s.lines) == 0:
		return detection{}, in.empty()
	case named.format != "":
		return named, nil
	case isMatrixMarket(s.first):
		return detection{MatrixMarket, "it starts with that format's banner"}, nil
	case bytes.HasPrefix(s.comment, []byte("# source target")):
		return detection{EdgeList, "it has the header of one"}, nil // whatever its vertices are called
	case s.hasIGraphHeader():
		return detection{IGraph, "it starts with a t line"}, nil
	}
	in.Widen(weighBytes)
	s = in.sample(sampleLines)
	if d, err := in.markedByLines(s); d.format != "" || err != nil {
		return d, err
	}
	switch {
	case s.isBareIGraph():
		return detection{IGraph, "it has v and e lines"}, nil
	case s.isDIMACS():
		return detection{DIMACS, "it has a p line"}, nil
	case isCount(s.lines[0]) && !in.isMatrix(s) && extension(in.name) != "adjlist":
		return detection{in.countedFormat(s, FormatOf(in.name)), "it starts with the number of vertices"}, nil
	}
	return in.weighRows(s)
}

const byEnding = "its name ends so"

// weighRows detects the formats that are bare rows of names or numbers. An edge
// list is what is left once the others have been ruled out.
func (in *input) weighRows(s sample) (detection, error) {
	switch named, ending := FormatOf(in.name), extension(in.name); {
	case in.options.Columns != "":
		return detection{EdgeList, "columns were asked for"}, nil
	case ending == "metis":
		return detection{METIS, byEnding}, nil
	case ending == "adjlist":
		return detection{AdjacencyList, byEnding}, nil
	case konectKind(s.first) != "":
		return detection{EdgeList, "it has KONECT's first line"}, nil
	case in.isSolverFile(s):
		return detection{Glasgow, "it starts with a vertex row, as that solver's files do"}, nil
	case in.isMETIS(s):
		return in.weighed(s, METIS, "a line of sizes is followed by lists of neighbours that agree", ending == "graph"), nil
	case in.isMatrix(s):
		return in.weighed(s, Matrix, "its rows are a grid of numbers", false), nil
	case in.isAdjacencyList(s):
		return in.weighed(s, AdjacencyList, "each row is another vertex, with any number of neighbours", false), nil
	case named == MatrixMarket && hasSquareSizes(s):
		return detection{EdgeList, "it has the rows of Matrix Market, without the banner"}, nil
	case named != "" && named != EdgeList && (ending != "graph" || !isCount(s.words[0][0])):
		return detection{named, byEnding}, nil
	}
	return detection{EdgeList, "its rows are pairs of names, and no other reading fits them"}, in.doubtEdgeList(s)
}

// hasSquareSizes reports whether a file starts with "N N ENTRIES", and its rows have none but those N vertices.
func hasSquareSizes(s sample) bool {
	rows := s.rows(' ')
	sizes, ok := newSizeLine(rows)
	if !ok || len(sizes.fields) != 3 || !bytes.Equal(sizes.fields[0], sizes.fields[1]) {
		return false
	}
	m := membersOf(rows[1:])
	return sizes.holds(m) && (!s.whole || sizes.matches(len(rows)-1, m) && sizes.isSure(len(rows)-1, m))
}

// weighed takes a reading for which the evidence is strong. Unless the file's name
// confirms it, a note tells how to get the other.
func (in *input) weighed(s sample, format Format, why string, confirmed bool) detection {
	if !confirmed {
		in.notef(s.numbers[0], "the file is read as the format %s, since %s: %v reads it as edges", format, why, remedy.Format.To(string(EdgeList)))
	}
	return detection{format, why}
}

// doubtEdgeList refuses rows that are surely no edges, and notes a file that is
// too short to tell.
func (in *input) doubtEdgeList(s sample) error {
	rows := in.plainRows(s)
	var other Format
	switch {
	case isIncidenceTable(rows):
		return in.errorAt(s.numbers[0], "this is a table of zeros and ones that is not square, so it is no adjacency matrix: give its rows and columns different names if it is a two-mode network, or use %v", remedy.Columns)
	case s.whole && isTransposed(rows) && in.options.Header == HeaderAuto:
		return in.errorAt(s.numbers[0], "the file is two rows of %d numbers: if they are the sources and the targets, save them as two columns; %v reads two edges",
			len(rows[0].fields), remedy.Columns.To("1,2"))
	case len(rows) > fewRows+1 || !s.whole:
		return nil
	case mayBeMatrix(rows):
		other = Matrix
	case in.fitsMETIS() && len(rows) > 3:
		other = METIS
	case listsNeighbors(rows):
		other = AdjacencyList
	default:
		return nil
	}
	in.tossUpf(s.numbers[0], "the rows are read as edges, but are too few to rule out the format %s: %v chooses", other, remedy.Format)
	return nil
}

// isTransposed reports whether an edge list lies on its side, as the edge_index of a graph
// neural network does.
func isTransposed(rows []sampleRow) bool {
	const leastEdges = 12 // more than an edge has attributes that are all whole numbers
	return len(rows) == 2 && len(rows[0].fields) >= leastEdges && len(rows[0].fields) == len(rows[1].fields) &&
		!slices.ContainsFunc(slices.Concat(rows[0].fields, rows[1].fields), func(text []byte) bool { return !isCount(text) })
}

// plainRows splits a sample at its likeliest delimiter, and looks for no header.
func (in *input) plainRows(s sample) []sampleRow {
	rows := s.rows(in.delimiterOf(s))
	if s.declaredDelimiter() != 0 && len(rows) > 1 {
		return rows[1:]
	}
	return rows
}

func (in *input) delimiterOf(s sample) byte {
	if delimiter, _ := parseDelimiter("", in.options.Delimiter); delimiter != 0 { // validated
		return delimiter
	}
	return cmp.Or(s.declaredDelimiter(), s.delimiter())
}

// hasIGraphHeader tells a t line from an edge of a vertex called "t".
func (s sample) hasIGraphHeader() bool {
	first := s.words[0]
	if !is(first[0], "t") || len(first) == 1 || first[1][0] != '#' && !isCount(first[len(first)-1]) && !isCount(first[1]) {
		return false
	}
	return len(s.words) == 1 || among(strings.ToLower(string(s.words[1][0])), "v e t c")
}

// isBareIGraph tells v and e lines with no header from an edge list: some edge
// joins two declared vertices, or the first line looks like "v 0 LABEL".
func (s sample) isBareIGraph() bool {
	first := s.words[0]
	declared := map[string]bool{}
	for _, words := range s.words {
		switch {
		case len(words) >= 2 && is(words[0], "v"):
			declared[string(words[1])] = true
		case len(words) >= 3 && is(words[0], "e"):
			if declared[string(words[1])] && declared[string(words[2])] {
				return true
			}
		case !is(words[0], "t"):
			return false
		}
	}
	return len(first) >= 3 && is(first[0], "v") && isCount(first[1]) || len(declared) == sampleLines
}

func (s sample) isDIMACS() bool {
	for _, words := range s.words {
		if !is(words[0], "c") {
			return is(words[0], "p") && len(words) >= 3 && !isCount(words[1]) && isCount(words[2]) &&
				(len(words) == 4 || is(words[1], "edge") || is(words[1], "col"))
		}
	}
	return len(s.words) == sampleLines && slices.ContainsFunc(s.words, func(words [][]byte) bool { return len(words) == 1 || len(words) > 4 })
}

// countedFormat tells apart the formats that start with the number of vertices.
func (in *input) countedFormat(s sample, named Format) Format {
	rows := s.words[1:]
	forms := ladForms(rows)
	if len(forms) == 0 && len(rows) > 1 {
		forms = ladForms(rows[:len(rows)-1]) // the parser will say that the file is cut
	}
	n, _ := parseCount(s.words[0][0])
	isLAD := len(forms) > 0 && uint64(len(rows)) <= n
	switch {
	case named == GFU, named == DirectedLAD, named == VertexLabelledLAD, named == LabelledLAD:
		return named
	case named != LAD && s.comment != nil && s.comment[0] == '#' && len(rows) > 0 && len(rows[0]) == 1 && !isLAD:
		return GFU
	case len(forms) == 0 && named != LAD && areAlike(rows):
		return EdgeList // under a count
	case len(forms) == 0 && named != LAD && len(rows) > 2 && len(rows[0]) == 1 && len(rows[1]) > 1 && areAlike(rows[1:]):
		return EdgeList // under the vertices and the edges, a line each
	case len(forms) == 0:
		return LAD
	case len(forms) > 1 && len(rows) > 0:
		in.notef(s.numbers[0], "the file is read as %s, but fits %s too: %s chooses", forms[0], forms[1], remedy.Format)
	}
	return forms[0]
}

// rowParser returns the parser of a format whose file is bare rows.
func (in *input) rowParser(format Format) parser {
	switch format {
	case METIS:
		return single(in.parseMETIS)
	case Matrix:
		return single(in.parseMatrix)
	case AdjacencyList:
		return single(in.parseAdjacencyList)
	case Glasgow:
		return single(in.parseGlasgow)
	default:
		return single(in.parseEdgeList)
	}
}

func areAlike(rows [][][]byte) bool {
	return !slices.ContainsFunc(rows, func(words [][]byte) bool { return len(words) != len(rows[0]) })
}
