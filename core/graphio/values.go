package graphio

// The attributes that the options ask for are loaded into the columns of the draft.
// Every format's values pass through a valueSink, which holds them against the way
// that conditions compare them: a number that a spreadsheet has respelled would
// otherwise be compared as text, and give a wrong count without a word.

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/condition"
	"pmatch/core/internal/base/memory"
)

// A valueSink fills the column of one attribute.
type valueSink struct {
	condition.Attribute
	column *adjacency.Column
	hasher adjacency.Hasher      // the column's
	pools  *valuePools           // or nil
	first  [spellings]foundValue // of each spelling

	// A twin is a value that is nearly one of the conditions' texts, twinOf.
	twin   foundValue
	twinOf string
	texts  map[string][]string // by their folded form

	// Where values are compared with each other, a sibling is one that is nearly an earlier one, siblingOf.
	sibling   foundValue
	siblingOf string
	earlier   map[string]string // the first maxEarlier that are no numbers, by their folded form
}

// maxEarlier holds all the values of a category, and costs little for a column of names.
const maxEarlier = 1 << 12

// A foundValue is a value and its place. The zero one is none.
type foundValue struct {
	text string
	in   *input
	line int
}

// A sinkMaker is newValueSink, or for the edges of a graph [input.newEdgeSink].
type sinkMaker func(condition.Attribute) *valueSink

func newValueSink(a condition.Attribute) *valueSink {
	s := &valueSink{Attribute: a, column: &adjacency.Column{Name: a.Name}, texts: map[string][]string{}, earlier: map[string]string{}}
	s.hasher = s.column.Hasher()
	for _, text := range a.Texts {
		folded := string(appendFolded(nil, text))
		s.texts[folded] = append(s.texts[folded], text)
	}
	return s
}

// set gives an item the value that stands on a line of an input.
func (s *valueSink) set(item int, text []byte, in *input, line int) error {
	if !utf8.Valid(text) {
		return in.errorAt(line, "%w", notUTF8(show(text)))
	}
	s.column.SetCode(item, s.code(text, s.keyOf(text), in, line))
	return nil
}

// keyOf does the part of the work on a value that is safe for concurrent use.
func (s *valueSink) keyOf(text []byte) valueKey {
	if s.pools.isOpen() {
		if pool, ok := s.pools.poolOf(text); ok {
			return inPool + valueKey(pool)
		}
	}
	return valueKey(s.hasher.Hash(text))
}

// code returns the code of a value that is UTF-8.
func (s *valueSink) code(text []byte, key valueKey, in *input, line int) uint32 {
	if key < inPool && s.pools.isOpen() { // the key may be from before, but the code must not depend on timing
		key = s.keyOf(text)
	}
	if key < inPool {
		return s.intern(text, adjacency.TextHash(key), in, line)
	}
	code := &s.pools.codes[key-inPool]
	if *code == adjacency.Missing {
		*code = s.intern(text, s.hasher.Hash(text), in, line)
	}
	return *code
}

// intern returns the code of a value as it is, and examines one that is new.
func (s *valueSink) intern(text []byte, hash adjacency.TextHash, in *input, line int) uint32 {
	code, added := s.column.InternHashed(text, hash)
	if !added {
		return code
	}
	s.examine(foundValue{s.column.Text(code), in, line})
	if code == maxUnpooled && s.pools != nil {
		s.pools.open.Store(true)
	}
	return code
}

// examine looks at a value that is new.
func (s *valueSink) examine(v foundValue) {
	if s.Paired && s.sibling.in == nil && len(s.earlier) < maxEarlier && !condition.IsNumber(v.text) {
		folded := string(appendFolded(nil, v.text))
		if other, seen := s.earlier[folded]; seen {
			s.sibling, s.siblingOf = v, other
		}
		s.earlier[folded] = v.text
	}
	if !s.Ordered && !s.Numeric && s.has(otherText) && len(s.texts) == 0 { // nothing can come of it
		return
	}
	if first := &s.first[spellingOf(v.text)]; first.in == nil {
		*first = v
	}
	if len(s.texts) > 0 && s.twin.in == nil {
		if alike := s.texts[string(appendFolded(nil, v.text))]; alike != nil && !slices.Contains(alike, v.text) {
			s.twin, s.twinOf = v, alike[0]
		}
	}
}

// setOnce is set for a vertex with a name. One that is named again must keep its value.
func (s *valueSink) setOnce(v int, again bool, name, text []byte, in *input, line int) error {
	if again && s.column.Text(s.column.Code(v)) != string(text) {
		return in.errorAt(line, "vertex %s is given a second value of %s, %s", show(name), show(s.Name), show(text))
	}
	return s.set(v, text, in, line)
}

// firstOf returns the first value of the first of some spellings that has one.
func (s *valueSink) firstOf(sorts ...spelling) (foundValue, bool) {
	for _, sort := range sorts {
		if s.first[sort].in != nil {
			return s.first[sort], true
		}
	}
	return foundValue{}, false
}

func (s *valueSink) has(sorts ...spelling) bool {
	_, found := s.firstOf(sorts...)
	return found
}

// mend respells what all the values together leave no doubt of: decimal commas, and words for a
// missing number. It returns the first such word.
func (s *valueSink) mend() (missing foundValue) {
	if s.has(respelled, isoDate, localDate, otherText) {
		return missing
	}
	if s.has(decimalComma) && (s.Ordered || s.Numeric) && !s.hasPoint() {
		s.respell(func(text string) string { return strings.Replace(text, ",", ".", 1) })
		s.first[plainNumber], s.first[decimalComma], s.first[eitherComma] = s.first[decimalComma], foundValue{}, foundValue{}
	}
	expectsNumbers := s.has(plainNumber) || len(s.Texts) == 0 && (s.Numeric || s.Ordered)
	if s.has(notAvailable) && expectsNumbers && !s.has(decimalComma, eitherComma) {
		s.respell(func(text string) string {
			if spellingOf(text) == notAvailable {
				return ""
			}
			return text
		})
		missing, s.first[notAvailable] = s.first[notAvailable], foundValue{}
	}
	return missing
}

// settle notes or refuses what would be compared as text by mistake. Notes count against whole, which is being read.
func (s *valueSink) settle(whole *input) error {
	about := func(v foundValue, cause string) *Error {
		return &Error{File: v.in.name, Line: v.line, Err: fmt.Errorf("%s, a value of %s, %s", show(v.text), show(s.Name), cause)}
	}
	comma, hasComma := s.firstOf(decimalComma)
	missing := s.mend()
	if at := slices.IndexFunc(s.Texts, isCommaNumber); at >= 0 && hasComma && !s.has(decimalComma) {
		return about(comma, "is read as a number, but the condition's "+show(s.Texts[at])+" is text: write that with a point")
	}
	if missing.in != nil {
		whole.note(about(missing, "is taken as missing, since numbers are expected: an empty cell leaves no doubt"))
	}
	if s.twin.in != nil {
		whole.note(about(s.twin, fmt.Sprintf("differs from the condition's %+.60q only in case, padding or Unicode form, and is another value", s.twinOf)))
	} else if s.sibling.in != nil {
		whole.note(about(s.sibling, fmt.Sprintf("differs from %+.60q only in case, padding or Unicode form, and is another value", s.siblingOf)))
	}
	const plainly, asISO = ": write numbers plainly, as in 1234.5", ": dates are in order only if written as 2024-12-31"
	number, isRespelled := s.firstOf(respelled, decimalComma, eitherComma)
	dated := s.Ordered && slices.ContainsFunc(s.Texts, func(text string) bool { return spellingOf(text) == isoDate })
	undated, hasUndated := s.firstOf(localDate, otherText, notAvailable, plainNumber)
	text, hasText := s.firstOf(otherText, notAvailable)
	switch {
	case isRespelled && s.Ordered && s.Numeric:
		return about(number, "is not read as a number, but is compared with one"+plainly)
	case isRespelled && (s.Ordered || s.Numeric):
		whole.note(about(number, "is compared as text"+plainly))
	case dated && s.has(localDate):
		return about(undated, "is compared with a date"+asISO)
	case dated && hasUndated, s.Ordered && s.has(localDate):
		whole.note(about(undated, "is compared as text"+asISO))
	case hasText && s.Ordered && (s.Numeric || s.has(plainNumber)):
		whole.note(about(text, "is not a number, so it is compared as text"))
	case len(s.Texts) > 0 && s.has(plainNumber) && !hasText && !isRespelled && !s.has(isoDate, localDate):
		whole.note(about(s.first[plainNumber], "is a number like all the others, but is compared with the text "+show(s.Texts[0])))
	}
	return nil
}

// hasPoint reports whether some value has a point, which beside decimal commas may group digits.
func (s *valueSink) hasPoint() bool {
	for code := range uint32(s.column.Codes()) {
		if strings.Contains(s.column.Text(code), ".") {
			return true
		}
	}
	return false
}

// respell changes each distinct value.
func (s *valueSink) respell(change func(string) string) {
	old, codes := s.column, memory.Make[uint32](s.column.Codes())
	s.column = &adjacency.Column{Name: s.Name}
	s.hasher = s.column.Hasher()
	for code := range codes {
		codes[code], _ = s.column.Intern([]byte(change(old.Text(uint32(code)))))
	}
	for item := range old.Len() {
		s.column.SetCode(item, codes[old.Code(item)])
	}
}

// keep settles the sinks that are not nil, and adds their columns to those of a draft.
func (in *input) keep(sinks []*valueSink, columns *adjacency.Columns) error {
	for _, s := range sinks {
		if s == nil {
			continue
		}
		if err := s.settle(in); err != nil {
			return err
		}
		if at := slices.Index(columns.Loaded, columns.Find(s.Name)); at >= 0 {
			in.notef(0, "the attribute %s is taken from this file, in place of the one that was read before", show(s.Name))
			columns.Loaded = slices.Delete(columns.Loaded, at, at+1)
		}
		columns.Loaded = append(columns.Loaded, s.column)
	}
	return nil
}
