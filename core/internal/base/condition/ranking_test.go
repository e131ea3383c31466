package condition

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestWordsAreInTheOrderOfTheirValues(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	draw := func() value {
		digits := pick("0", "1", "0.00", "12.3456789012345", "123456789012345", "999999999999999", ".9") + pick("", "0", "1", "99")
		return parseValue(fmt.Sprint(pick("", "-"), digits, pick("", "", "e1", "e-13", "e1009", "e1023", "e-1024", "e-1026", "e99999")))
	}
	for range 100_000 {
		v, w := draw(), draw()
		if order := cmp.Compare(v.numberWord(), w.numberWord()); order != 0 && order != v.compare(w) {
			t.Fatalf("the words of %s and %s are in the order %d", v.text, w.text, order)
		}
		if order := cmp.Compare(textWord(v.text), textWord(w.text)); order != 0 && order != strings.Compare(v.text, w.text) {
			t.Fatalf("the words of %q and %q are in the order %d", v.text, w.text, order)
		}
	}
}
