// Package graphio reads and writes graphs and candidate sets.
//
// Readers detect the format from a file's content and name, undo gzip and zstd,
// and decode the text. Vertices come in ascending order where every name is a
// number, and otherwise in order of first appearance. A fault in the input is
// an [*Error]; when the context ends, its error is returned as it is.
package graphio

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"

	"pmatch/core/graph"
	"pmatch/core/internal/base/abort"
	"pmatch/core/internal/base/adjacency"
	"pmatch/core/internal/base/memory"
	"pmatch/core/internal/reading/decode"
	"pmatch/core/remedy"
)

// Read reads a file that holds exactly one graph. The name serves detection
// and messages.
func Read(ctx context.Context, r io.Reader, name string, o Options) (*graph.Graph, error) {
	in, p, err := start(ctx, r, name, o)
	if err != nil {
		return nil, err
	}
	defer in.close()
	return in.onlyGraph(p)
}

// ReadFile is [Read] for the file at path, or for a folder of import tables.
func ReadFile(ctx context.Context, path string, o Options) (*graph.Graph, error) {
	_, g, err := readPath(ctx, path, o)
	return g, err
}

// readPath also returns the input, for what it has learnt.
func readPath(ctx context.Context, path string, o Options) (*input, *graph.Graph, error) {
	var in *input
	var p parser
	f, name, err := decode.Opener(o.Open).File(ctx, path)
	switch {
	case errors.Is(err, decode.ErrFolder):
		err = guarded(ctx, path, func() (err error) {
			var d detection
			if in, p, d, err = readFolder(ctx, path, o); err != nil {
				return err
			}
			return in.begin(d)
		})
	case err != nil:
		err = fileError(ctx, name, 0, err)
	default:
		defer f.Close()
		in, p, err = start(ctx, f, name, o)
	}
	if err != nil {
		return nil, nil, err
	}
	defer in.close()
	g, err := in.onlyGraph(p)
	return in, g, err
}

func (in *input) onlyGraph(p parser) (*graph.Graph, error) {
	g, err := in.graph(p)
	if err != nil {
		return nil, err
	}
	if line, more := p.more(); more {
		return nil, in.secondGraph(line)
	}
	if err := in.failure(); err != nil {
		return nil, err
	}
	return g, nil
}

// secondGraph refuses a file of many graphs, and says what reads it.
func (in *input) secondGraph(line int) error {
	const found = "a second graph starts here, so the file is a collection in the format %s, where one graph is expected: "
	format := in.detection.format
	if cutterOf(format) == nil {
		return in.errorAt(line, found+"save each data graph in a file of its own; %v takes many queries", format, remedy.Batch)
	}
	return in.errorAt(line, found+"%v takes many data graphs, and %v many queries", format, remedy.Scan, remedy.Batch)
}

func (in *input) close() {
	if in.text != nil {
		in.text.Close()
	}
}

// ReadAll yields each graph of a file, or the error in it. The igraph, GFU and
// GraphML formats can hold many; after a bad one, ReadAll goes on with the next
// if it can find it. It yields at least once.
func ReadAll(ctx context.Context, r io.Reader, name string, o Options) iter.Seq2[*graph.Graph, error] {
	return func(yield func(*graph.Graph, error) bool) {
		in, p, err := start(ctx, r, name, o)
		if err != nil {
			yield(nil, err)
			return
		}
		defer in.text.Close()
		for more := true; more; _, more = p.more() {
			g, err := in.graph(p)
			if !yield(g, err) || err != nil && (in.Err() != nil || ctx.Err() != nil || errors.Is(err, memory.ErrShort)) {
				return
			}
		}
		if err := in.failure(); err != nil {
			yield(nil, err)
		}
	}
}

// start opens an input and chooses its parser.
func start(ctx context.Context, r io.Reader, name string, o Options) (*input, parser, error) {
	in, err := newInput(ctx, r, name, o)
	if foreign := binaryFormat(extension(name)); foreign != "" && errors.Is(err, decode.ErrNotText) {
		err = &Error{File: name, Err: notRead(foreign)}
	}
	if err != nil {
		return nil, nil, err
	}
	var p parser
	err = guarded(ctx, name, func() error {
		d, err := in.detect()
		if err == nil {
			err = in.begin(d)
		}
		if err == nil {
			p = in.parser(d.format)
		}
		return err
	})
	if err != nil {
		in.text.Close()
		return nil, nil, err
	}
	return in, p, nil
}

// guarded calls read. If that aborts, for lack of memory, the error names the file.
func guarded(ctx context.Context, name string, read func() error) (err error) {
	if cause := abort.Try(func() { err = read() }); cause != nil {
		return fileError(ctx, name, 0, cause)
	}
	return err
}

// begin takes the format, and reads the file of labels.
func (in *input) begin(d detection) (err error) {
	in.detection, in.wanted = d, in.options.wanted()
	if in.options.Columns != "" && d.format != EdgeList {
		return in.errorAt(0, "%v is for edge lists, but the format is %s, since %s", remedy.Columns, d.format, d.why)
	}
	if in.options.Labels != "" {
		in.labels, err = readLabels(in.ctx, in.options, in.wanted)
	}
	return err
}

// graph reads the next graph.
func (in *input) graph(p parser) (g *graph.Graph, err error) {
	err = guarded(in.ctx, in.name, func() (err error) {
		g, err = in.build(p)
		return err
	})
	return g, err
}

func (in *input) build(p parser) (*graph.Graph, error) {
	d := new(adjacency.Draft)
	if err := p.parse(d); err != nil {
		return nil, err
	}
	if err := in.checkVertices(in.Line(), uint64(len(d.Labels()))); err != nil {
		return nil, err
	}
	if name := in.options.VertexName; name != "" && name != idAttribute && in.facts.vertexName == "" && in.labels == nil && in.options.Attributes == "" {
		in.notef(0, "the file has no attributes of vertices, so %v changes nothing", remedy.VertexName.To(name))
	}
	in.doubtNames(d.Names().AllNames())
	err := in.complete(d)
	err, in.doubt = cmp.Or(err, in.doubt), nil
	if err != nil {
		return nil, err
	}
	if !in.wanted.none() {
		d.Attributes().Vertices.Offered, d.Attributes().Edges.Offered = in.vertexAttributes(), in.facts.edgeAttributes
	}
	return (*graph.Builder)(d).Build(), nil
}

// complete packs a draft that has been parsed, and reads the side files into it.
func (in *input) complete(d *adjacency.Draft) error {
	if in.options.Attributes != "" && in.labels == nil && in.options.Jobs > 1 { // labels need the packed edges
		return in.readAttributesWhilePacking(d)
	}
	a, err := in.pack(d)
	if err == nil && in.labels != nil {
		err = in.labels.apply(d, a, in.name)
	}
	if err == nil && in.options.Attributes != "" {
		err = in.readAttributes(d)
	}
	return err
}

// weighEdges tells the notes about a draft's edges, once.
func (in *input) weighEdges(d *adjacency.Draft) {
	if in.packed != d {
		in.packed = d
		in.noteEdges(d)
		if in.options.IsQuery {
			in.doubtRepeats(d)
		}
	}
}

// pack packs a draft that has been parsed. It may be called again.
func (in *input) pack(d *adjacency.Draft) (*adjacency.Arrays, error) {
	in.weighEdges(d)
	a, err := d.Pack(in.ctx, in.options.Jobs)
	if err != nil {
		return nil, fileError(in.ctx, in.name, 0, err)
	}
	return a, nil
}
