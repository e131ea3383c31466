package graphio

import (
	"cmp"
	"context"
	"os"
	"runtime"
	"slices"
	"strings"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/condition"
	"pmatch/core/internal/reading/decode"
	"pmatch/core/remedy"
)

// Options adjust reading. The zero value detects all that it can. Errors and
// notes name the option that settles them: see [remedy].
type Options struct {
	// Format is the file's format; "" detects it.
	Format Format
	// Directed reads each edge as running from its first vertex to its second,
	// unless the file itself says which edges have a direction.
	Directed bool
	// Jobs bounds the goroutines that load a file; 0 means the usable cores.
	// The graph does not depend on it.
	Jobs int
	// Note, if set, is told of each doubtful reading, as "FILE:LINE: text".
	Note func(string)
	// Warn is like Note, but gets an [*Error], which has its remedies.
	Warn func(error)
	// IsQuery tells that the file holds queries, in which an edge that is listed
	// twice is doubtful.
	IsQuery bool
	// Strict makes the first doubtful reading an error, in place of a note.
	Strict bool
	// Open, if set, opens every file that is given by its path. Also with an
	// error, it returns what messages call the file.
	Open func(ctx context.Context, path string) (file *os.File, name string, err error)

	// Labels is the path of a file of "vertex,label" rows, for a graph whose
	// vertices have no labels.
	Labels string
	// Header says whether an edge list starts with a header.
	Header Header
	// LabelsHeader says the same of the file of labels.
	LabelsHeader Header
	// ThirdColumn says what follows the two vertices in an edge list. In DIMACS
	// and Matrix Market, that is a weight unless it says ThirdLabel.
	ThirdColumn ThirdColumn
	// Delimiter separates the fields of an edge list: one ASCII character,
	// "tab" or "space". "" detects it.
	Delimiter string
	// Encoding names the encoding of a file that is not UTF-8 and does not mark
	// its own, such as "windows-1252".
	Encoding string
	// Columns gives the columns of an edge's two ends in an edge list, as "A,B":
	// each by its name in the header, or by its number from 1. "" detects them.
	Columns string
	// VertexName names the attribute, or the column in a file of labels or
	// attributes, that holds the names of the vertices.
	VertexName string
	// VertexLabel names the GraphML attribute, or the column in the file of
	// labels, that holds vertex labels.
	VertexLabel string
	// EdgeLabel names the GraphML or NetworkX attribute, or the column of an
	// edge list, that holds edge labels.
	EdgeLabel string

	// Attributes is the path of a table with a header and a row for each vertex, whose
	// other columns are attributes. So are those of the file of labels.
	Attributes string
	// Where holds conditions, as core.Options has them. The attributes that they name
	// are loaded, and a value that they would compare as text by mistake is doubtful.
	Where []string
	// VertexAttributes and EdgeAttributes name more to load. One that the files lack is
	// passed over. Without these and Where, the graph has no attributes.
	VertexAttributes, EdgeAttributes []string
	// OnlyForWhere promises that the graph will serve no other conditions than Where. An edge's
	// value may then be stored as another that they treat alike, unless EdgeAttributes names it.
	// Where most weights or times differ, that saves over half of the time and memory.
	OnlyForWhere bool

	// MaxVertices bounds a graph's vertices; 0 means DefaultMaxVertices.
	MaxVertices int
	// MaxLine bounds a line's bytes; 0 means DefaultMaxLine.
	MaxLine int
	// MaxBytes bounds what a compressed file expands to; 0 means
	// DefaultMaxBytes.
	MaxBytes int64
}

// The default limits. Each is several times what a graph of a hundred million
// edges needs.
const (
	DefaultMaxVertices       = 100_000_000
	DefaultMaxLine           = 64 << 20
	DefaultMaxBytes    int64 = 8 << 30
)

// A Header says whether the first row of a table names its columns.
type Header string

// The values of a Header. The empty one means HeaderAuto.
const (
	HeaderAuto Header = "auto"
	HeaderYes  Header = "yes"
	HeaderNo   Header = "no"
)

// A ThirdColumn says how to read the field after an edge's two vertices.
type ThirdColumn string

// The values of a ThirdColumn. The empty one means ThirdAuto, under which
// words are labels, and weights and times are ignored.
const (
	ThirdAuto   ThirdColumn = "auto"
	ThirdLabel  ThirdColumn = "label"
	ThirdIgnore ThirdColumn = "ignore"
)

// Validate reports an option that has no meaning, and lists the valid values.
// Every function that reads calls it.
func (o Options) Validate() error {
	_, encodingErr := decode.Charset(o.Encoding)
	_, delimiterErr := parseDelimiter(remedy.Delimiter, o.Delimiter)
	_, columnsErr := parseColumns(o.Columns)
	_, whereErr := condition.Parse(o.Where)
	var limitErr error
	if o.MaxVertices < 0 || o.MaxLine < 0 || o.MaxBytes < 0 {
		limitErr = remedy.Errorf("%v, %v and %v cannot be negative", remedy.MaxVertices, remedy.MaxLine, remedy.MaxBytes)
	}
	return cmp.Or(
		o.Format.validate(ReadableFormats()),
		oneOf(remedy.Header, o.Header, HeaderAuto, HeaderYes, HeaderNo),
		oneOf(remedy.LabelsHeader, o.LabelsHeader, HeaderAuto, HeaderYes, HeaderNo),
		oneOf(remedy.ThirdColumn, o.ThirdColumn, ThirdAuto, ThirdLabel, ThirdIgnore),
		encodingErr, delimiterErr, columnsErr, whereErr, limitErr,
	)
}

func oneOf[T ~string](option remedy.Option, value T, valid ...T) error {
	if value == "" || slices.Contains(valid, value) {
		return nil
	}
	return remedy.Errorf("unknown %v %q: use one of %s", option, string(value), joinNames(valid))
}

func joinNames[T ~string](values []T) string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = string(v)
	}
	return strings.Join(names, ", ")
}

// parseDelimiter returns the byte that an option names, or 0 for none.
func parseDelimiter(option remedy.Option, name string) (byte, error) {
	switch name {
	case "", "auto":
		return 0, nil
	case "tab", `\t`, "\t":
		return '\t', nil
	case "space":
		return ' ', nil
	}
	if len(name) == 1 && strings.ContainsAny(name, " !$&*+,-./:;<=>?@^_|~") {
		return name[0], nil
	}
	return 0, remedy.Errorf("unknown %v %q: use tab, space or one punctuation mark such as , ; or |", option, name)
}

func (o Options) withDefaults() Options {
	if o.Jobs <= 0 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	o.Header = cmp.Or(o.Header, HeaderAuto)
	o.LabelsHeader = cmp.Or(o.LabelsHeader, HeaderAuto)
	o.ThirdColumn = cmp.Or(o.ThirdColumn, ThirdAuto)
	o.MaxVertices = min(cmp.Or(o.MaxVertices, DefaultMaxVertices), adjacency.MaxVertices)
	o.MaxLine = cmp.Or(o.MaxLine, DefaultMaxLine)
	o.MaxBytes = cmp.Or(o.MaxBytes, DefaultMaxBytes)
	return o
}

// direction returns the direction of an edge of which the file does not say.
func (o Options) direction() adjacency.Direction {
	if o.Directed {
		return adjacency.Out
	}
	return adjacency.Undirected
}

// Tell passes a note to Warn and to Note, where they are set.
func (o Options) Tell(note error) { warn(o.Warn, o.Note, note) }
