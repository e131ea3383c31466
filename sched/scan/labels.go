package scan

import (
	"fmt"
	"maps"
	"slices"

	"pmatch/core"
	"pmatch/core/graph"
	"pmatch/core/graphio"
)

// unseenLabels holds the labels of the queries that no graph has had so far. One that is
// left in the end is likely to be misspelt.
type unseenLabels map[string]bool

func newUnseenLabels(queries []*graph.Graph, o core.Options) unseenLabels {
	unseen := unseenLabels{}
	for _, q := range queries {
		for u := graph.Vertex(0); int(u) < q.Len() && !o.IgnoreLabels; u++ {
			unseen[q.LabelText(q.Label(u))] = true
		}
		for link := graph.Link(0); int(link) < q.LinkCount() && !o.IgnoreEdgeLabels; link++ {
			for _, e := range q.Edges(link) {
				unseen[q.LabelText(e.Label)] = true
			}
		}
	}
	delete(unseen, "")
	delete(unseen, graph.NoLabelText)
	return unseen
}

func (unseen unseenLabels) see(members []graphio.Member) {
	var last *graph.Graph
	for i := 0; i < len(members) && len(unseen) > 0; i++ {
		if members[i].Err() != nil {
			continue
		}
		g, _, _ := members[i].Within()
		for l := graph.Label(0); g != last && int(l) < g.LabelCount(); l++ {
			delete(unseen, g.LabelText(l))
		}
		last = g
	}
}

// doubt returns nil if every label has been seen.
func (unseen unseenLabels) doubt() error {
	if len(unseen) == 0 {
		return nil
	}
	first := slices.Min(slices.Collect(maps.Keys(unseen)))
	if len(unseen) > 1 {
		return fmt.Errorf("no graph has the label %q, nor %d more that the queries ask for", first, len(unseen)-1)
	}
	return fmt.Errorf("no graph has the label %q, which a query asks for", first)
}
