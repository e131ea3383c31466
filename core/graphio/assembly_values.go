package graphio

import (
	"slices"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/memory"
)

// An itemValue is an item's value for a wanted attribute, given by its place among its schema's.
// An item's values are a linked list, so that one without any has only a pointer more.
type itemValue struct {
	attribute int
	text      string
	earlier   *itemValue
}

// valueSinks holds a sink for each of a schema's wanted attributes that the file has, and nil for the others.
type valueSinks []*valueSink

// openSinks adds a sink for each wanted attribute that the file has shown since the last call.
func (a *assembly) openSinks(sinks *valueSinks, s *schema) {
	newSink := newValueSink
	if s == a.edgeKeys {
		newSink = a.newEdgeSink
	}
	if *sinks == nil {
		*sinks = make(valueSinks, len(s.wanted))
	}
	for i, found := range s.found {
		if found && (*sinks)[i] == nil {
			(*sinks)[i] = newSink(s.wanted[i])
		}
	}
}

// store keeps the values of a vertex or an edge under a number, and the defaults where it has none.
func (a *assembly) store(sinks *valueSinks, s *schema, number int, it item) error {
	if s.wanted == nil {
		return nil
	}
	a.openSinks(sinks, s)
	for attribute, sink := range *sinks {
		text, given := s.fallbacks[attribute], false
		for v := it.values; v != nil; v = v.earlier {
			if v.attribute != attribute {
				continue
			}
			if given && v.text != text {
				return a.errorAt(it.line, "the attribute %s has several values here, %s and %s, but a condition needs one", show(sink.Name), show(v.text), show(text))
			}
			text, given = v.text, true
		}
		if sink == nil {
			continue
		}
		if err := sink.set(number, []byte(text), a.input, it.line); err != nil {
			return err
		}
	}
	return nil
}

// fillValues puts the columns in the draft, given the position of each vertex's key.
func (a *assembly) fillValues(positions []uint32) error {
	if a.wanted.none() {
		return nil
	}
	a.openSinks(&a.vertexValues, a.vertexKeys)
	a.openSinks(&a.edgeValues, a.edgeKeys)
	columns := a.draft.Attributes()
	if err := a.keep(a.vertexValues, &columns.Vertices); err != nil {
		return err
	}
	if !slices.IsSorted(positions) {
		moveValues(columns.Vertices.Loaded, positions)
	}
	return a.keep(a.edgeValues, &columns.Edges)
}

// moveValues gives the value of each item to the one at its position.
func moveValues(columns []*adjacency.Column, positions []uint32) {
	sources := memory.Make[uint32](len(positions))
	for item, position := range positions {
		sources[position] = uint32(item)
	}
	for _, c := range columns {
		c.Gather(sources)
	}
}
