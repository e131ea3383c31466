package adjacency

import (
	"unsafe"

	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/base/pages"
)

// Missing is the code of no value. Its text is empty.
const Missing = 0

// A Column holds one attribute of all vertices, or of all edges. Each distinct text
// is stored once, and each item has the code of its text.
type Column struct {
	Name string

	codes []uint32 // by item; items past the end have no value
	texts []byte   // end to end; never overwritten, so strings may point into it
	ends  []int    // by code, less 1: where its text ends
	index textIndex
}

// Code returns the code of an item's value.
func (c *Column) Code(item int) uint32 {
	if item >= len(c.codes) {
		return Missing
	}
	return c.codes[item]
}

// Len returns a bound on the items that have a value.
func (c *Column) Len() int { return len(c.codes) }

// Codes returns a bound on the codes: each is less than it.
func (c *Column) Codes() int { return len(c.ends) + 1 }

// Text returns the text that a code stands for.
func (c *Column) Text(code uint32) string {
	if code == Missing {
		return ""
	}
	start := 0
	if code > 1 {
		start = c.ends[code-2]
	}
	return unsafe.String(&c.texts[start], c.ends[code-1]-start)
}

// SetCode gives an item the value that has a code.
func (c *Column) SetCode(item int, code uint32) { c.Extend(item, 1)[0] = code }

// Extend returns the codes of n items from the first on, for the caller to set.
func (c *Column) Extend(first, n int) []uint32 {
	if lacking := first + n - len(c.codes); lacking > 0 {
		c.codes = memory.Grow(c.codes, lacking)[:first+n]
	}
	return c.codes[first : first+n]
}

// Set gives an item a value. The empty text stands for none.
func (c *Column) Set(item int, text []byte) {
	code, _ := c.Intern(text)
	c.SetCode(item, code)
}

// Gather makes the column one of other items: item i gets the value that sources[i] had.
func (c *Column) Gather(sources []uint32) {
	codes := pages.Make[uint32](len(sources))
	for i, source := range sources {
		codes[i] = c.Code(int(source))
	}
	pages.Release(c.codes)
	c.codes = codes
}

// Columns are the attributes of a graph's vertices, or of its edges.
type Columns struct {
	Loaded []*Column
	// Offered names all that the graph's files have, loaded or not. It is for messages.
	Offered []string
}

// Find returns the column of a name, or nil.
func (s *Columns) Find(name string) *Column {
	for _, c := range s.Loaded {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Add returns the column of a name, which is empty if it is new.
func (s *Columns) Add(name string) *Column {
	c := s.Find(name)
	if c == nil {
		c = &Column{Name: name}
		s.Loaded = append(s.Loaded, c)
	}
	return c
}

// Names returns the names of the loaded columns.
func (s *Columns) Names() (names []string) {
	for _, c := range s.Loaded {
		names = append(names, c.Name)
	}
	return names
}
