package graphio

import "pmatch/core/internal/base/adjacency"

// A parser reads the graphs of one format.
type parser interface {
	// parse reads the next graph into d.
	parse(d *adjacency.Draft) error
	// more moves to the next graph, past what is left of a bad one, and returns
	// the line on which it starts.
	more() (line int, ok bool)
}

// single is the parser of a format that holds one graph.
type single func(*adjacency.Draft) error

func (s single) parse(d *adjacency.Draft) error { return s(d) }
func (single) more() (int, bool)                { return 0, false }

func (in *input) parser(format Format) parser {
	switch format {
	case IGraph:
		return &igraphParser{input: in}
	case GFU:
		return &gfuParser{input: in}
	case GraphML, GEXF:
		return in.xmlParser()
	case GML:
		return &gmlParser{gmlLexer: gmlLexer{input: in}}
	case Pajek:
		return in.newPajekParser()
	case SIF:
		return single(in.parseSIF)
	case JSON:
		return single(in.parseJSON)
	case Graph6, Sparse6, Digraph6:
		return graph6Parser{in}
	case Tables:
		return single(in.parseLoneTable)
	case DIMACS:
		return single(in.parseDIMACS)
	case MatrixMarket:
		return single(in.parseMatrixMarket)
	case EdgeList, Glasgow, METIS, Matrix, AdjacencyList:
		return in.rowParser(format)
	default:
		return single(func(d *adjacency.Draft) error { return in.parseLAD(d, format) })
	}
}
