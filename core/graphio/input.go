package graphio

import (
	"bytes"
	"context"
	"io"
	"unicode/utf8"

	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/field"
	"pmatch/core/internal/reading/decode"
	"pmatch/core/internal/reading/lines"
	"pmatch/core/remedy"
)

// An input is a file being read, with what every format's parser needs.
type input struct {
	*lines.Reader
	ctx       context.Context
	name      string
	options   Options
	text      *decode.Reader
	labels    *labelFile // nil without Options.Labels
	wanted    wantedAttributes
	scratch   [][]byte
	detection detection
	facts     facts
	packed    *adjacency.Draft // the last one
	tossUp    bool             // a note has said that the whole reading is in doubt
	doubt     error            // the first, under Options.Strict
	gap       gap              // in the text of one graph of a collection
}

// facts are what a parser tells [Inspect], beyond the graph.
type facts struct {
	// The columns or attributes that were taken, where the format has a choice.
	source, target, vertexName, vertexLabel, edgeLabel string
	attributeKey                                       string // the column of the vertices in the file of attributes
	// The names of all attributes that the file has.
	vertexAttributes, edgeAttributes []string

	// Filled in for every format:
	added      int // edges, repeats included
	firstEdges []InfoEdge
}

// newInput starts to read r. The caller closes the input's text.
func newInput(ctx context.Context, r io.Reader, name string, o Options) (*input, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o = o.withDefaults()
	text, err := decode.NewReader(ctx, r, decode.Options{Encoding: o.Encoding, MaxBytes: o.MaxBytes})
	if err != nil {
		return nil, fileError(ctx, name, 0, err)
	}
	return &input{Reader: lines.NewReader(ctx, text, o.MaxLine, o.Jobs), ctx: ctx, name: name, options: o, text: text}, nil
}

// withSideFile opens a table that goes with a graph, and is not empty, for the time of a call.
func (o Options) withSideFile(ctx context.Context, path string, call func(*input) error) error {
	o.Delimiter = "" // that is the edge list's
	return o.withFile(ctx, path, func(in *input) error {
		if len(in.sample(sampleLines).lines) == 0 {
			return in.empty()
		}
		return call(in)
	})
}

// withFile opens a file for the time of a call.
func (o Options) withFile(ctx context.Context, path string, call func(*input) error) error {
	file, name, err := decode.Opener(o.Open).File(ctx, path)
	if err != nil {
		return fileError(ctx, name, 0, err)
	}
	defer file.Close()
	in, err := newInput(ctx, file, name, o)
	if err != nil {
		return err
	}
	defer in.text.Close()
	return call(in)
}

// fileError places err in a file. The end of ctx is no fault of the file's, and
// comes back as it is.
func fileError(ctx context.Context, name string, line int, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return &Error{File: name, Line: line, Err: decode.Cause(err)}
}

// failure returns the error that stopped the reading of lines, if any.
func (in *input) failure() error {
	if err := in.Err(); err != nil {
		return fileError(in.ctx, in.name, in.Line()+1, err)
	}
	return nil
}

// errorf reports a fault in the last line read.
func (in *input) errorf(format string, args ...any) error {
	return in.errorAt(in.Line(), format, args...)
}

// errorAt reports a fault in a line. If reading has failed, the fault is only
// a symptom, and that failure is reported.
func (in *input) errorAt(line int, format string, args ...any) error {
	if err := in.failure(); err != nil {
		return err
	}
	return &Error{File: in.name, Line: line, Err: remedy.Errorf(format, args...)}
}

// malformed reports that the last line read does not have the form wanted.
func (in *input) malformed(want string, words [][]byte) error {
	found := show(bytes.Join(words, []byte(" ")))
	if in.Unterminated() {
		return in.errorf("expected %s, found %s: the file looks cut", want, found)
	}
	return in.errorf("expected %s, found %s", want, found)
}

func (in *input) notef(line int, format string, args ...any) {
	in.note(&Error{File: in.name, Line: line, Err: remedy.Errorf(format, args...)})
}

func (in *input) note(note *Error) {
	switch {
	case in.tossUp:
	case !in.options.Strict:
		in.options.Tell(note)
	case in.doubt == nil:
		in.doubt = note
	}
}

// tossUpf notes that the whole reading is in doubt. Lesser notes would then only
// point away from the cause.
func (in *input) tossUpf(line int, format string, args ...any) {
	in.notef(line, format, args...)
	in.tossUp = true
}

// empty reports a file that has shown no content.
func (in *input) empty() error {
	in.content() // reaches the failure, if there is one
	return in.errorAt(1, "the file is empty, or holds only comments")
}

// checkText refuses names and labels that are not UTF-8. Their code page cannot
// be known, and a guess would change what matches.
func (in *input) checkText(texts ...[]byte) error {
	for _, text := range texts {
		if !utf8.Valid(text) {
			return in.errorf("%w", notUTF8(show(text)))
		}
	}
	return nil
}

// checkVertices refuses a number of vertices past the limit.
func (in *input) checkVertices(line int, n uint64) error {
	if limit := in.options.MaxVertices; n > uint64(limit) {
		return in.errorAt(line, "%d vertices are more than the limit of %d: raise %v", n, limit, remedy.MaxVertices)
	}
	return nil
}

// isComment reports whether a line without leading space is empty or a comment.
func isComment(line []byte) bool {
	return len(line) == 0 || line[0] == '#' || line[0] == '%' || bytes.HasPrefix(line, []byte("//"))
}

// content returns the next line that is neither blank nor a comment, trimmed.
// At the end of the input, or after a failure, it returns nil.
func (in *input) content() []byte {
	for {
		line, ok := in.Next()
		if !ok {
			return nil
		}
		line = bytes.TrimSpace(line)
		if !isComment(line) {
			return line
		}
	}
}

// words returns the words of the next line of content, valid until the next
// call. At the end of the input it returns none.
func (in *input) words() ([][]byte, error) { return in.wordsUpTo(maxFields) }

// wordsUpTo is words for a line that may have so many.
func (in *input) wordsUpTo(most int) ([][]byte, error) {
	line := in.content()
	if line == nil {
		return nil, in.failure()
	}
	in.scratch = in.scratch[:0]
	for word := range bytes.FieldsSeq(line) {
		if len(in.scratch) == most {
			return nil, in.errorf("the line has more than %d words", most)
		}
		in.scratch = append(in.scratch, word)
	}
	if bytes.IndexByte(line, '"') < 0 {
		return in.scratch, nil
	}
	names, err := field.SplitText(string(line))
	if err != nil {
		return nil, in.errorf("%w", err)
	}
	in.scratch = in.scratch[:0]
	for _, name := range names {
		in.scratch = append(in.scratch, []byte(name))
	}
	return in.scratch, in.checkText(line)
}

// maxFields is more fields than a row of any format has, but for lists of
// neighbours, which are read a word at a time. It keeps a line of millions of
// tiny fields from taking twelve times its size.
const maxFields = 1 << 16

// appendWords appends a line's words, but no more than maxFields + 1.
func appendWords(words [][]byte, line []byte) [][]byte {
	for word := range bytes.FieldsSeq(line) {
		words = append(words, word)
		if len(words) > maxFields {
			break
		}
	}
	return words
}

// is reports whether word is the given ASCII word, in any case.
func is(word []byte, want string) bool { return bytes.EqualFold(word, []byte(want)) }

// parseCount reads a count or an index, in which leading zeros mean nothing.
func parseCount(word []byte) (uint64, bool) {
	for len(word) > 1 && word[0] == '0' {
		word = word[1:]
	}
	return adjacency.ParseNumber(word)
}

func isCount(word []byte) bool {
	return len(word) > 0 && len(bytes.TrimLeft(word, "0123456789")) == 0
}
