package graphio

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"slices"
	"strings"

	"pmatch/core/remedy"
)

// This file names the formats that are not read, so that none passes for an edge list.

// refuse reports a file in such a format.
func (in *input) refuse(line int, format string) error {
	return in.errorAt(line, "%w", notRead(format))
}

func notRead(format string) error {
	return remedy.Errorf("this looks like %s, which is not read: save the graph as GraphML or as an edge list, or name its format with %s", format, remedy.Format)
}

// binaryFormat names the format of a file that is no text, by its ending, or
// returns "". The graph database of the VF algorithms numbers its pairs from
// .A00 and .B00.
func binaryFormat(ending string) string {
	if among(ending, "grf vf vfu") || len(ending) == 3 && among(ending[:1], "a b") && isCount([]byte(ending[1:])) {
		return "VF's binary format"
	}
	return ""
}

// foreignByHead names a format that shows in its first bytes, or returns "".
func foreignByHead(head []byte, ending string) string {
	has := func(text string) bool { return bytes.Contains(head, []byte(text)) }
	switch {
	case bytes.ContainsFunc(head, func(r rune) bool { return r < '\t' }):
		return binaryFormat(ending) // its 16-bit numbers pass for UTF-16
	case !bytes.HasPrefix(head, []byte("{")) || has(`"nodes"`):
		return ""
	case has(`"tinker:graph"`), has(`"g:Vertex"`), has(`"outE"`), has(`"inE"`), has(`"vertices"`) && has(`"_type"`):
		return "GraphSON"
	}
	return ""
}

// foreignXML names the format of a document by its root.
func foreignXML(root xml.StartElement) string {
	switch name := strings.ToLower(root.Name.Local); name {
	case "graph":
		return "XGMML"
	case "gxl", "sbml", "html", "svg", "rdf":
		return strings.ToUpper(name)
	}
	return "XML"
}

// foreignFormat names a format that shows in its lines or its ending, or returns "".
func (s sample) foreignFormat(ending string) string {
	const enough = 200
	line := strings.ToLower(string(s.lines[0][:min(len(s.lines[0]), enough)]))
	first, _, _ := strings.Cut(strings.ReplaceAll(line, "\t", " "), " ")
	switch {
	case among(ending, "dot gv"), s.isDOT():
		return "DOT"
	case among(ending, "grf vf") && isCount(s.lines[0]):
		return "VF's text format"
	case line == "leda.graph":
		return "LEDA"
	case line == "dl", among(first, "dl dl,") && strings.Contains(line, "="):
		return "UCINET's DL"
	case first == "(tlp":
		return "Tulip"
	case among(first, "@prefix @base"), among(first, "prefix base") && strings.Contains(line, " <http"), ending == "ttl":
		return "Turtle"
	case s.isNTriples():
		return "N-Triples"
	case strings.HasPrefix(line, "nodedef>"):
		return "GDF"
	case first == "33d32945", line == "section graph", line == "section comment":
		return "SteinLib's STP"
	case line == "*node data":
		return "VNA"
	case among(ending, "smi smiles"):
		return "SMILES"
	case among(ending, "sdf mol mol2"), slices.ContainsFunc(s.lines[:min(len(s.lines), 4)], isMolfileCounts):
		return "a chemical table, such as SDF"
	case ending == "tgf":
		return "TGF"
	case ending == "lgl" && bytes.HasPrefix(s.first, []byte("#")):
		return "LGL"
	case among(ending, "json jsonl ndjson"), among(first, "{ ["), strings.HasPrefix(line, `{"`), s.isJSONLines():
		return "JSON Lines, or JSON with comments"
	}
	return ""
}

// isMolfileCounts recognises the line of a molfile that has its numbers of atoms and bonds.
func isMolfileCounts(line []byte) bool {
	return bytes.HasSuffix(line, []byte("999 V2000")) || bytes.HasSuffix(line, []byte("999 V3000"))
}

// isDOT looks for "[strict] graph|digraph [NAME] {" at the start, or after a
// comment in the manner of C.
func (s sample) isDOT() bool {
	at := 0
	if bytes.HasPrefix(s.lines[0], []byte("/*")) {
		at = 1 + slices.IndexFunc(s.lines, func(line []byte) bool { return bytes.HasSuffix(line, []byte("*/")) })
	}
	if at == len(s.lines) {
		return false
	}
	keyword, _, _ := bytes.Cut(s.words[at][0], []byte("{"))
	opensBelow := at+1 < len(s.lines) && s.lines[at+1][0] == '{'
	return (is(keyword, "graph") || is(keyword, "digraph") || is(keyword, "strict")) && (opensBelow || bytes.ContainsRune(s.lines[at], '{'))
}

func (s sample) isNTriples() bool {
	words := s.words[0]
	return len(words) >= 3 && (words[0][0] == '<' || bytes.HasPrefix(words[0], []byte("_:"))) && words[1][0] == '<' && bytes.HasSuffix(s.lines[0], []byte("."))
}

func (s sample) isJSONLines() bool {
	return !slices.ContainsFunc(s.lines, func(line []byte) bool { return line[0] != '[' && line[0] != '{' || !json.Valid(line) })
}
