package graphio

import (
	"bytes"
	"slices"
)

// A detection is a format, and why it was chosen.
type detection struct {
	format Format
	why    string // completes "because ...", as in "it starts with *Vertices"
}

// markedByHead detects the formats that have no lines to speak of, from the
// first bytes of the text alone. It returns the zero detection for any other.
func (in *input) markedByHead() (detection, error) {
	head, ending := bytes.TrimSpace(in.text.Head()), extension(in.name)
	if foreign := foreignByHead(head, ending); foreign != "" {
		return detection{}, in.refuse(1, foreign)
	}
	switch {
	case isJSON(head, ending):
		return detection{JSON, "it starts as JSON does"}, nil
	case !isXML(head, ending):
		return detection{}, nil
	case bytes.Contains(head, []byte("<graphml")):
	case bytes.Contains(head, []byte("<gexf")), ending == "gexf":
		return detection{GEXF, "it is XML with the root gexf"}, nil
	}
	return detection{GraphML, "it is XML"}, nil // the parser goes by the root, however late that comes
}

// readsBytes reports whether a format's parser reads the text itself, not its lines.
func (f Format) readsBytes() bool { return f == GraphML || f == GEXF || f == JSON }

// markedByLines detects the formats that a keyword, an alphabet or the file's
// name gives away, and refuses those that are not read. It returns the zero
// detection for any other.
func (in *input) markedByLines(s sample) (detection, error) {
	ending := extension(in.name)
	switch {
	case s.isPajek(), among(ending, "net paj") && s.pajekTitles() > 0:
		return detection{Pajek, "it starts with one of that format's keywords"}, nil
	case s.isMined():
		return detection{IGraph, "it starts with a t line"}, nil
	case s.isGML():
		return detection{GML, `it has a list "graph ["`}, nil
	}
	if foreign := s.foreignFormat(ending); foreign != "" {
		return detection{}, in.refuse(s.numbers[0], foreign)
	}
	if in.isImportTable(s) {
		return detection{Tables, "it has the header of an import table"}, nil
	}
	switch ending {
	case "sif":
		return detection{SIF, "its name ends in .sif"}, nil
	case "gml":
		return detection{GML, "its name ends in .gml"}, nil
	}
	if in.options.Delimiter != "" {
		return detection{}, nil
	}
	return s.sixFormat(in.name), nil
}

// isImportTable reports whether a file has the header of an import table, and
// no option says that it is an edge list. Columns such as "source:ID" and
// "target:ID" are an edge list's.
func (in *input) isImportTable(s sample) bool {
	if in.options.Columns != "" || in.options.Header == HeaderNo {
		return false
	}
	h := in.importHeader(s)
	return h.isEdges() || h.isNodes() && !h.composite && bytes.Contains(s.lines[0], []byte(":ID"))
}

func isXML(head []byte, ending string) bool {
	if slices.ContainsFunc([]string{"<?xml", "<graphml", "<gexf", "<!--", "<!DOCTYPE", "<!doctype"}, func(start string) bool {
		return bytes.HasPrefix(head, []byte(start))
	}) {
		return true
	}
	// An edge list may have names in angle brackets, but those have no attributes
	// and are never closed.
	tag, _, _ := bytes.Cut(head, []byte(">"))
	return bytes.HasPrefix(head, []byte("<")) &&
		(among(ending, "graphml gexf xml xgmml") || bytes.Contains(tag, []byte(`="`)) || bytes.Contains(head, []byte("</"+string(tag[1:])+">")))
}

func isJSON(head []byte, ending string) bool {
	if len(head) == 0 || head[0] != '{' && head[0] != '[' {
		return false
	}
	// Graph6 of 28 or 60 vertices starts with a bracket, and is longer than this.
	const sixRun = 32
	_, isSix := splitSixLine(head[:min(len(head), sixRun)])
	rest := bytes.TrimSpace(head[1:])
	switch {
	case isSix && len(head) >= sixRun:
		return false
	case among(ending, "json jsonl ndjson cyjs"), len(rest) == 0:
		return true
	case head[0] == '{':
		return rest[0] == '"'
	}
	return rest[0] == '{' || rest[0] == '[' || head[1] <= ' '
}
