package graphio

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// columnWord reduces a column's name to its letters and digits, in lower case.
func columnWord(name []byte) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, string(name[:min(len(name), maxColumnName)]))
}

// among reports whether word is in a list that spaces separate.
func among(word, list string) bool {
	return word != "" && strings.Contains(" "+list+" ", " "+word+" ")
}

// thingWords are what people call a vertex.
const thingWords = "id name node vertex protein gene symbol interactor user person author actor entity item page city"

func isThingWord(word string) bool {
	for thing := range strings.FieldsSeq(thingWords) {
		if strings.HasSuffix(word, thing) && (len(thing) > len("name") || word == thing || isThingWord(strings.TrimSuffix(word, thing))) {
			return true
		}
	}
	return false
}

// role strips the words for a vertex from a column's word: "fromnodeid" is "from".
func role(word string) string {
	for range 2 {
		for thing := range strings.FieldsSeq(thingWords) {
			word = strings.TrimSuffix(strings.TrimPrefix(word, thing), thing)
		}
	}
	return word
}

// numberedStem reports whether two words differ as "node1" and "node2" or
// "genea" and "geneb" do, and returns what they share.
func numberedStem(first, second string) (string, bool) {
	if len(first) != len(second) {
		return "", false
	}
	for i := range len(first) {
		if first[i] != second[i] {
			return first[:i] + first[i+1:], first[i+1:] == second[i+1:] && among(first[i:i+1]+second[i:i+1], "12 ab")
		}
	}
	return "", false
}

// endRoles are the usual names of an edge's first and second vertex.
const endRoles = "source/target source/destination source/dest source/sink src/dst src/dest src/tgt src/trg src/target " +
	"from/to start/end head/tail origin/destination origin/dest parent/child subject/object " +
	"sender/receiver sender/recipient bait/prey regulator/target tf/target follower/followee citing/cited pre/post presynaptic/postsynaptic"

// fieldRoles are what some fields of study call the two. A column that has just a usual name comes first.
const fieldRoles = "send/receive ego/alter caller/callee winner/loser exporter/importer lender/borrower buyer/seller " +
	"predator/prey resource/consumer srcn/dstn"

// maxEndColumn bounds the search for the columns of an edge's vertices, which
// tries every pair.
const maxEndColumn = 32

// endColumns finds the columns of an edge's two vertices in a header.
func endColumns(row [][]byte) (source, target int, ok bool) {
	row = row[:min(len(row), maxEndColumn)]
	words, roles := make([]string, len(row)), make([]string, len(row))
	for i, name := range row {
		words[i] = columnWord(name)
		roles[i] = role(words[i])
	}
	for _, pairs := range []string{endRoles, fieldRoles} {
		for source := range row {
			for target := range row {
				stem, numbered := numberedStem(words[source], words[target])
				if numbered && isThingWord(stem) || among(roles[source]+"/"+roles[target], pairs) {
					return source, target, len(cell(row, 1)) > 0 || source+target > 2
				}
			}
		}
	}
	return endColumnsByTokens(row)
}

// isEdgeHeader reports whether a row names an edge's two ends, and not a series of
// vertices as "id1,id2,id3" does.
func isEdgeHeader(row [][]byte) bool {
	_, target, ok := endColumns(row)
	stem, isSecond := strings.CutSuffix(columnWord(cell(row, target)), "2")
	return ok && (!isSecond || columnWord(cell(row, target+1)) != stem+"3")
}

// endColumnsByTokens finds two names that differ in one word, which is the role of
// an end: "bodyId_pre" and "bodyId_post", or "Start station" and "End station".
func endColumnsByTokens(row [][]byte) (source, target int, ok bool) {
	tokens := make([][]string, len(row))
	for i, name := range row {
		if len(name) < maxColumnName && !isMeasureName(name) {
			tokens[i] = strings.FieldsFunc(strings.ToLower(string(name)), func(r rune) bool { return strings.ContainsRune(" _.-", r) })
		}
	}
	for source, first := range tokens {
		for target, second := range tokens {
			if len(first) < 2 || len(first) != len(second) {
				continue
			}
			at := 0
			for at < len(first)-1 && first[at] == second[at] {
				at++
			}
			if slices.Equal(first[at+1:], second[at+1:]) && among(first[at]+"/"+second[at], endRoles+" "+fieldRoles) {
				return source, target, true
			}
		}
	}
	return 0, 0, false
}

// maxColumnName bounds the text that is looked at for a column's meaning.
const maxColumnName = 200

// isIndexName reports whether a column is named as pandas or R name row numbers.
func isIndexName(name []byte) bool {
	return len(name) == 0 || among(columnWord(name), "unnamed0 index rowid rownames edgeid")
}

// isSliceName reports whether a column is named as one that sorts edges into times or layers.
func isSliceName(name []byte) bool {
	return among(columnWord(name), "time timestamp timestep date year layer layerid")
}

// labelColumns finds the columns of a vertex and of its label in a header.
func labelColumns(row [][]byte) (vertex, label int, ok bool) {
	vertex = slices.IndexFunc(row, func(name []byte) bool { return isThingWord(columnWord(name)) })
	label = labelColumn(row, func(column int) bool { return column != vertex })
	return vertex, label, vertex >= 0 && label >= 0
}

// labelColumn returns the free column whose name best suits a label, or noColumn.
func labelColumn(header [][]byte, free func(column int) bool) int {
	for _, list := range []string{
		"label labels", "type reltype relation relationship relationtype interaction interactiontype predicate kind class category group color colour",
	} {
		for column, name := range header {
			if word := strings.TrimPrefix(columnWord(name), "edge"); free(column) && (among(word, list) || among(role(word), list)) {
				return column
			}
		}
	}
	return noColumn
}

// namedColumn returns the column of a name, in any case, or noColumn.
func namedColumn(header [][]byte, name string) int {
	return slices.IndexFunc(header, func(text []byte) bool { return is(text, name) })
}

// isMeasureName reports whether a column or an attribute is named as a weight or a time.
func isMeasureName(name []byte) bool {
	word := columnWord(name)
	return slices.ContainsFunc(strings.Fields("weight score time date year count cost length distance confidence value rating capacity"),
		func(measure string) bool { return strings.Contains(word, measure) })
}

// isMeasure reports whether a field is written as a number, a date or a time.
func isMeasure(text []byte) bool {
	if digits := bytes.TrimLeft(text, "+-.$"); len(digits) > 0 && isCount(digits[:1]) {
		return len(bytes.TrimLeft(digits, "0123456789+-.,:/% eETZAPM")) == 0
	}
	return len(text) <= len("-inf") && among(strings.ToLower(string(text)), "nan inf -inf")
}

// listColumns returns a header's names for a message.
func listColumns(header [][]byte) string { return show(bytes.Join(header, []byte(", "))) }
