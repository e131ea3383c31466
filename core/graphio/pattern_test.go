package graphio_test

import (
	"errors"
	"strings"
	"testing"

	"pmatch/core/graphio"
)

func TestParsePattern(t *testing.T) {
	for text, want := range map[string]string{
		"a":                                  "a |",
		"a-b-c-a":                            "a b c | a-b a-c b-c",
		"a:kinase->b, b->c":                  "a:kinase b c | a>b b>c",
		" b <- a ; c<->a\n d -- d,":          "b a c d | a>b a>c c>a d-d",
		"a-[x]-b-[:part-of]->c<-[7]-a":       "a b c | a-b:x a>c:7 b>c:part-of",
		`"a b":'x-y'-2, 2:GO:0005, "\"":é.1`: `a b:x-y 2:GO:0005 ":é.1 | 2-a b`,
		"a-b:x, b:x-a":                       "a b:x | a-b",
	} {
		if got := describe(mustPattern(t, text)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestPatternErrorPointsAtItsColumn(t *testing.T) {
	for text, column := range map[string]int{
		"": 1, "a-": 3, "a b": 3, "a,,b": 3, "é-é-:x": 5, "a-[x-b": 7, "a-[x]b": 6, "a-[]-b": 4, "a:": 3,
		`a-"b`: 3, "a:x-b-a:y": 9, "a>b": 2, "(a)-(b)": 1, "a–b": 2, "a-\xff": 3, "a\nb-": 3, `a-""`: 3,
	} {
		_, err := graphio.ParsePattern(text)
		e, ok := errors.AsType[*graphio.Error](err)
		if !ok || e.Column != column || !strings.HasSuffix(err.Error(), "\n  "+strings.Repeat(" ", column-1)+"^") {
			t.Errorf("%q: got %v, want an error at column %d", text, err, column)
		}
	}
}
