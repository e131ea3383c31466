package graphio_test

import (
	"strings"
	"testing"

	"pmatch/core/graphio"
)

func TestCandidates(t *testing.T) {
	data, query := mustPattern(t, `10-"x y"-7`), mustPattern(t, "0-1")
	for text, want := range map[string]string{
		"t 2\nc 0 2 7 10\nc 1 0\n":                          "t 2\nc 0 2 7 10\nc 1 0\n",
		"\ufefft 2\r\n\r\nc 1 1 \"x y\" \r\nc\t0 3 7 7 10 ": "t 2\nc 0 2 7 10\nc 1 1 \"x y\"\n",

		"":                        "f:1: the file is empty",
		pathFile:                  "f:1: expected the header of candidate sets",
		"t 3\n":                   "f:1: these are candidates for 3 query vertices, but the query has 2",
		"t 2\nc 0 1 7\n":          `f:2: query vertex "1" has no c line`,
		"t 2\nc 0 0\nc 0 0\n":     `f:3: query vertex "0" has a second c line`,
		"t 2\nc 2 0\n":            `f:2: the query has no vertex "2"`,
		"t 2\nc 0 2000000000 7\n": "f:2: the line declares 2000000000 candidates and lists 1",
		"t 2\nc 0 1 8\n":          `f:2: the data graph has no vertex "8"`,
	} {
		var got strings.Builder
		sets, err := graphio.ReadCandidates(t.Context(), strings.NewReader(text), "f", data, query, graphio.Options{})
		if err != nil {
			got.WriteString(err.Error())
		} else if err := graphio.WriteCandidates(&got, data, query, sets); err != nil {
			t.Fatal(err)
		}
		if !strings.HasPrefix(got.String(), want) {
			t.Errorf("%q: got %q, want %q", text, got.String(), want)
		}
	}
}
