// Package condition reads the conditions on a query, which docs/conditions.md defines.
//
// [Parse] needs only their texts, and tells which attributes to load. [Bind] gives them a
// normal form for one query: an [Expression] for each vertex and each edge, and a list of
// [Pair] constraints. An [Evaluator] turns those into quick tests on a data graph.
package condition

import (
	"maps"
	"slices"
	"strings"

	"pmatch/core/graph"
	"pmatch/core/internal/base/abort"
)

// maxNesting bounds how deep brackets and "not" may nest: far beyond what people
// write, and shallow enough for every recursion.
const maxNesting = 64

// Syntax holds conditions whose names are not yet looked up. It is immutable.
type Syntax struct {
	clauses                          []clause
	vertexAttributes, edgeAttributes []word // each mention
}

// A clause is one of the conditions that "and" joins.
type clause struct {
	subject    subject
	expression *Expression // nil if the subject is twoVertices
	pair       Pair        // if it is; without U and W
}

// A subject is what a clause speaks of.
type subject struct {
	scope     scope
	from, to  word // a single vertex is from
	direction graph.Direction
	label     string
}

type scope uint8

const (
	oneVertex scope = iota
	oneEdge
	everyVertex
	everyEdge
	twoVertices
)

func (s subject) isEdge() bool { return s.scope == oneEdge || s.scope == everyEdge }

// same reports whether two subjects are written as the same vertex or edge.
func (s subject) same(t subject) bool {
	forth := s.from.content == t.from.content && s.to.content == t.to.content && s.direction == t.direction
	back := s.from.content == t.to.content && s.to.content == t.from.content && s.direction == reversed(t.direction)
	return s.scope == t.scope && s.scope != twoVertices && s.label == t.label && (forth || back && s.scope == oneEdge)
}

// Parse reads texts of conditions, all of which must hold. Without any it returns nil.
// An error gives the number of the text and the column, and shows them.
func Parse(texts []string) (_ *Syntax, err error) {
	if len(texts) == 0 {
		return nil, nil
	}
	defer abort.Catch(&err)
	s := &Syntax{}
	for i, text := range texts {
		p := parser{scanner: scanner{place{source: &source{text, i + 1}}}, syntax: s}
		if valid := strings.ToValidUTF8(text, ""); valid != text {
			p.failf("the condition is not UTF-8")
		}
		s.clauses = append(s.clauses, p.disjunction()...)
		if p.rest() != "" {
			p.expected(`"and", "or" or the end`)
		}
	}
	return s, nil
}

// An Attribute is a name that conditions compare, and how they do. Two that are compared with
// each other are ordered and numeric alike, so that their values are read alike.
type Attribute struct {
	Name    string
	Ordered bool     // by <, <=, > or >=
	Numeric bool     // with a number
	Paired  bool     // with an attribute
	Numbers []string // those that it is itself compared with
	Texts   []string // the other values that it is compared with
}

// Attributes returns the distinct attributes that the conditions compare, in the order of
// their names. Built-in ones are among them, since an attribute of that name comes first.
func (s *Syntax) Attributes() (vertex, edge []Attribute) {
	if s == nil {
		return nil, nil
	}
	ofVertices, ofEdges := newAttributeSet(), newAttributeSet()
	for _, c := range s.clauses {
		switch {
		case c.subject.isEdge():
			ofEdges.addAll(c.expression)
		case c.expression != nil:
			ofVertices.addAll(c.expression)
		case c.pair.Kind == Compared:
			ofVertices.addPair(c.pair.Left, c.pair.Operator, c.pair.Right)
		}
	}
	return ofVertices.list(), ofEdges.list()
}

type attributeSet struct {
	byName   map[string]Attribute
	partners map[string][]string // those that an attribute is compared with
}

func newAttributeSet() attributeSet {
	return attributeSet{map[string]Attribute{}, map[string][]string{}}
}

// list returns the attributes in the order of their names.
func (s attributeSet) list() []Attribute {
	for name := range s.partners {
		s.spread(name)
	}
	return slices.SortedFunc(maps.Values(s.byName), func(a, b Attribute) int { return strings.Compare(a.Name, b.Name) })
}

// spread makes the partners of an attribute, and theirs, ordered and numeric if it is.
func (s attributeSet) spread(name string) {
	for _, other := range s.partners[name] {
		if a, b := s.byName[name], s.byName[other]; a.Ordered && !b.Ordered || a.Numeric && !b.Numeric {
			b.Ordered, b.Numeric = a.Ordered || b.Ordered, a.Numeric || b.Numeric
			s.byName[other] = b
			s.spread(other)
		}
	}
}

func (s attributeSet) addPair(name string, o Operator, other string) {
	s.add(name, o, "")
	s.add(other, o, "")
	s.partners[name] = append(s.partners[name], other)
	s.partners[other] = append(s.partners[other], name)
}

// add notes a comparison with a value, or with another attribute if that is empty.
func (s attributeSet) add(name string, o Operator, value string) {
	a := s.byName[name]
	a.Name, a.Ordered = name, a.Ordered || o != Equal && o != Unequal
	switch {
	case IsNumber(value):
		a.Numeric, a.Numbers = true, append(a.Numbers, value)
	case value == "":
		a.Paired = true
	default:
		a.Texts = append(a.Texts, value)
	}
	s.byName[name] = a
}

func (s attributeSet) addAll(x *Expression) {
	switch x.Form {
	case WithValue:
		s.add(x.Attribute, x.Operator, x.Value)
	case WithAttribute:
		s.addPair(x.Attribute, x.Operator, x.Other)
	default:
		for _, operand := range x.Operands {
			s.addAll(operand)
		}
	}
}

// Directed reports whether a condition has an arrow.
func (s *Syntax) Directed() bool {
	return s != nil && slices.ContainsFunc(s.clauses, func(c clause) bool { return c.subject.direction != graph.Undirected })
}
