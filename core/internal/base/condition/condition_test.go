package condition_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pmatch/core/graph"
	"pmatch/core/graphio"
	"pmatch/core/internal/base/condition"
)

func pattern(t testing.TB, text string) *graph.Graph {
	t.Helper()
	g, err := graphio.ParsePattern(text)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// smallData has the attributes x and y on its vertices, and w on its edge.
func smallData() *graph.Graph {
	var b graph.Builder
	v, w := b.AddVertex("", ""), b.AddVertex("", "")
	b.SetVertexAttribute(v, "x", "1")
	b.SetVertexAttribute(w, "y", "one")
	b.AddArc(v, w, "")
	b.SetEdgeAttribute("w", "2")
	return b.Build()
}

const testQuery = "a->b, b->a, b-[k]-c, b-[m]-c, c->d, d-d"

// keys returns all that some conditions ask of testQuery.
func keys(t *testing.T, where ...string) (all []string) {
	t.Helper()
	query := pattern(t, testQuery)
	c, err := condition.Bind(where, smallData(), query)
	if err != nil {
		t.Fatal(err)
	}
	for u := range graph.Vertex(query.Len()) {
		for w := range graph.Vertex(query.Len()) {
			all = append(all, c.Key(u, w, false))
		}
	}
	return all
}

func TestSpellingsOfOneConditionHaveOneKey(t *testing.T) {
	var seen [][]string
	for _, same := range [][]string{
		{"a.x = 1 and a.y < 2", "a.y<2 AND (a.x==1.0 and a.x=+1)", "not (a.x != 1 or a.y >= 2)", `"a".'x' = "1" and a.y < 2`},
		{"a.x in (1, k)", "a.x in (k, 1, k)", "a.x = k or a.x = 1", "not a.x not in (1, k)"},
		{"a.x < -5", "a.x<-5"},
		{"a.x < -5.0"},
		{"a.x < b.y", "b.y > a.x", "not a.x >= b.y", "a.x < b.y and b.y > a.x"},
		{"a.y < b.x"},
		{"a.x < a.y", "a.y > a.x"},
		{`a.x < "a.y"`},
		{"not a->c", "not c<-a", "not (a->c)", "not(a-->c)"},
		{"not c->a"},
		{"not a-c", "not c-a", "not a--c"},
		{"not a-[k]-c", "not c-[:k]-a"},
		{"not a-a", "not a->a"},
		{"a != c", "c<>a"},
		{"vertices.x = 1", "a.x = 1 and b.x = 1 and c.x = 1 and d.x = 1", "vertices.x = 1 and a.x = 1"},
		{"(a->b).w = 1", "(b<-a).w = 1", "(a->b).w = 1 or (b<-a).w = 1"},
		{"(b->a).w = 1"},
		{"(c->d).w = 1", "(d-c).w = 1"},
		{"(b-[k]-c).w = 1"},
		{"(b-[m]-c).w = 1"},
		{"edges.w=1", "(a->b).w=1 and (b->a).w=1 and (b-[k]-c).w=1 and (b-[m]-c).w=1 and (c-d).w=1 and (d->d).w=1"},
	} {
		want := keys(t, same[0])
		if slices.ContainsFunc(seen, func(other []string) bool { return slices.Equal(other, want) }) {
			t.Errorf("%s has the keys of an earlier condition", same[0])
		}
		seen = append(seen, want)
		for _, text := range same[1:] {
			if got := keys(t, text); !slices.Equal(got, want) {
				t.Errorf("%s has the keys %q, but %s has %q", text, got, same[0], want)
			}
		}
	}
}

func TestTheEndsOfAPairDifferUnlessItIsSymmetric(t *testing.T) {
	for text, symmetric := range map[string]bool{
		"a.x = c.x": true, "a.x != c.x": true, "a != c": true, "not a-c": true, "not a->c and not c->a": true,
		"a.x < c.x": false, "a.x = c.y": false, "not a->c": false,
	} {
		const aToC, cToA = 0*4 + 2, 2*4 + 0
		if all := keys(t, text); all[aToC] == "" || (all[aToC] == all[cToA]) != symmetric {
			t.Errorf("%s: the ends have the keys %q and %q", text, all[aToC], all[cToA])
		}
	}
}

func TestTheTextsAloneNameTheAttributes(t *testing.T) {
	s, err := condition.Parse([]string{"q.b > r.a and q.b != 1 and vertices.Sepal.Length = 2020-01-01T10:00:00.5", `(q-r)."w 2" = v1.2 and edges.w=St.`})
	if err != nil {
		t.Fatal(err)
	}
	vertex, edge := s.Attributes()
	wantVertex := []condition.Attribute{
		{Name: "Sepal.Length", Texts: []string{"2020-01-01T10:00:00.5"}},
		{Name: "a", Ordered: true, Numeric: true, Paired: true}, {Name: "b", Ordered: true, Numeric: true, Paired: true, Numbers: []string{"1"}},
	}
	wantEdge := []condition.Attribute{{Name: "w", Texts: []string{"St."}}, {Name: "w 2", Texts: []string{"v1.2"}}}
	if !reflect.DeepEqual(vertex, wantVertex) || !reflect.DeepEqual(edge, wantEdge) || s.Directed() {
		t.Errorf("got %v and %v, directed: %t", vertex, edge, s.Directed())
	}
}

func TestAnErrorPointsAtItsColumn(t *testing.T) {
	for text, want := range map[string]string{
		"":                      "column 1: expected a condition, but the condition ends",
		"a.x":                   `column 4: expected =, !=, <, <=, >, >= or "in", but`,
		"a = b":                 `column 3: expected "." and an attribute`,
		"a.x = ":                "column 7: expected a value",
		"a.x = two words":       `column 11: expected "and", "or" or the end, found "words"`,
		"a.x in (1 2)":          `column 11: expected "," or ")"`,
		"a.x in ()":             "column 9: expected a value",
		"a.x not 1":             `column 9: expected "in"`,
		`a.x = "é`:              "column 7: the quotes are not closed",
		"a.x = é and z.x = 1":   `column 13: the query has no vertex "z", only a, b, c, d`,
		"a.x = St.Louis":        `column 7: the query has no vertex "St", only a, b, c, d: a value with a dot needs quotes`,
		"a.z = 1":               `column 3: the data's vertices have no attribute "z", only x, y, label, id, degree`,
		"edges.degree = 1":      `column 7: the data's edges have no attribute "degree", only w, label`,
		"a.x = 1 or b.x = 1":    `column 9: "or" is for conditions on one vertex or on one edge`,
		"a != b or a != c":      `column 8: "or" is for`,
		"not (a.x=1 and b.x=1)": `column 1: "not" is for`,
		"not not a-c":           `column 1: "not" is for`,
		"a->c":                  "column 1: an edge alone is no condition",
		"a->b.w = 1":            "column 1: an edge needs brackets before its attribute",
		"not a<->c":             "column 8: <-> is two arcs",
		"a != a":                `column 6: the image of "a" never differs from itself`,
		"(a-c).w = 1":           "column 2: the query has no edge a-c",
		"(d->c).w = 1":          "column 2: the query has no edge d->c, only c->d",
		"(a-b).w = 1":           "column 2: a-b stands for several edges of the query: write one of a->b, b->a",
		"(a->b).w < (c->d).w":   "column 12: only two vertices, or two attributes of one edge, can be compared",
		"a.x = \xff":            "column 1: the condition is not UTF-8",

		strings.Repeat("(", 1000): `column 65: brackets and "not" nest more than 64 deep`,
	} {
		_, err := condition.Bind([]string{"a.x = 1", text}, smallData(), pattern(t, testQuery))
		if err == nil || !strings.HasPrefix(err.Error(), "where:2: "+want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzBind(f *testing.F) {
	for _, text := range []string{
		"a.x in (1, 'k') and not (b.y < 2e3 or b.x = b.y)", `not a-[k]->c and a != d and "a".x >= c.y`,
		"(a->b).w > .5 and edges.label not in (k)", "vertices.degree <> 1",
	} {
		f.Add(text)
	}
	data, query := smallData(), pattern(f, testQuery)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := condition.Bind([]string{text}, data, query)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "where:1: column ") {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		twice, err := condition.Bind([]string{text, text}, data, query)
		if err != nil {
			t.Fatal(err)
		}
		for u := range graph.Vertex(query.Len()) {
			if x := c.OnVertex(u); x != nil {
				condition.NewEvaluator(t.Context(), data).Vertex(x)(0)
			}
			for w := range graph.Vertex(query.Len()) {
				if c.Key(u, w, false) != twice.Key(u, w, false) {
					t.Fatalf("said twice, it has the key %q, and not %q", twice.Key(u, w, false), c.Key(u, w, false))
				}
			}
		}
	})
}
