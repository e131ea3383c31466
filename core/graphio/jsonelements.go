package graphio

import "slices"

// groups reads the elements of Cytoscape.js as an object of "nodes" and "edges".
func (p *jsonParser) groups() {
	for key := range p.members {
		switch string(key) {
		case "nodes":
			p.nodeList(p.data)
			p.hasEdges = true // their list may be left out
		case "edges":
			p.edgeList(p.data)
		default:
			p.skipValue()
		}
	}
}

// data reads an element, whose attributes are in its member "data".
func (p *jsonParser) data(s *schema) {
	for key := range p.members {
		if string(key) == "data" {
			p.fields(s)
		} else {
			p.skipValue()
		}
	}
}

// A jsonMember is an attribute of an element that is not yet known to be a node
// or an edge.
type jsonMember struct {
	key   string
	value jsonField
}

// mixedList reads the elements as one array, in which an edge is what has a
// source and a target.
func (p *jsonParser) mixedList() {
	var members []jsonMember
	for range p.elements {
		p.start()
		members = members[:0]
		for key := range p.members {
			if string(key) == "data" {
				members = p.appendMembers(members)
			} else {
				p.skipValue()
			}
		}
		p.addMixed(members)
	}
}

// array reads a file that is one array: of elements, or of edges whose ends are all the nodes.
func (p *jsonParser) array() {
	var members []jsonMember
	for range p.elements {
		first := p.next()
		if first != '{' && first != 0 {
			p.record(p.errorAt(p.line, "this is a JSON array of a kind that is not read, or JSON Lines: %s", nodeLinkShape))
		}
		p.start()
		var isElement bool
		members, isElement = p.arrayMembers(members[:0])
		if !isElement && !isJSONEdge(members) {
			p.record(p.errorAt(p.line, "this is a JSON array of a kind that is not read: %s", nodeLinkShape))
		}
		p.addMixed(members)
	}
	if len(p.nodes) > 0 {
		return
	}
	for key, id := range p.references.texts {
		p.nodes = appendDoubling(p.nodes, jsonNode{item: item{line: p.referenceLines[key]}, id: id})
	}
}

// arrayMembers returns an object's members, or those of its "data" if it is an element of Cytoscape.js.
func (p *jsonParser) arrayMembers(members []jsonMember) (_ []jsonMember, isElement bool) {
	var data []jsonMember
	size := 0
	for key := range p.members {
		name := string(key)
		first := p.next()
		if name == "data" && first == '{' {
			data = p.appendMembers(data[:0])
		} else {
			members, size = p.appendMember(members, name, size)
		}
	}
	if len(data) == 0 || isJSONEdge(members) {
		return members, false
	}
	return data, true
}

func (p *jsonParser) appendMembers(members []jsonMember) []jsonMember {
	size := 0
	for key := range p.members {
		members, size = p.appendMember(members, string(key), size)
	}
	return members
}

// appendMember reads a member's value, and adds its bytes to the size of those before it.
func (p *jsonParser) appendMember(members []jsonMember, key string, size int) ([]jsonMember, int) {
	m := jsonMember{key: key}
	p.field(&m.value)
	members, size = append(members, m), size+len(m.key)+len(m.value.text)
	if size > p.options.MaxLine || len(members) > maxAttributes {
		p.fail(p.source.tooLong())
	}
	return members, size
}

func isJSONEdge(members []jsonMember) bool {
	has := func(key string) bool {
		return slices.ContainsFunc(members, func(m jsonMember) bool { return m.key == key })
	}
	return has("source") && has("target")
}

func (p *jsonParser) addMixed(members []jsonMember) {
	if len(members) == 0 {
		p.record(p.errorAt(p.line, `this JSON is of a kind that is not read: its "elements" have no "data"`))
	}
	p.hasNodes, p.hasEdges = true, true
	e, s, isEdge := &p.element, p.assembly.vertexKeys, isJSONEdge(members)
	if isEdge {
		s = p.assembly.edgeKeys
	}
	for _, m := range members {
		switch {
		case m.key == "id":
			e.id = m.value
		case m.key == "source" && isEdge:
			e.source = m.value
		case m.key == "target" && isEdge:
			e.target = m.value
		default:
			e.set(s.see([]byte(m.key), e.line), string(m.value.text))
		}
	}
	if isEdge {
		p.addLink()
	} else {
		p.addNode()
	}
}
