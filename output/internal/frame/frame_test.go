package frame

import (
	"bytes"
	"math/rand/v2"
	"os/exec"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// scribble adds frames of literals and copies of every size, and returns them
// with their text.
func scribble(w *Writer, random *rand.Rand) (frames, text []byte) {
	for range 3 {
		w.Begin(frames)
		start, offset, scale := len(text), 1, 1+random.IntN(19)
		alphabet := 1 << random.IntN(9)
		for steps := random.IntN(1 << random.IntN(17)); steps > 0 && len(text)-start < 2*Window; steps-- {
			from, n := len(text), random.IntN(1<<random.IntN(scale))
			if from == start || random.IntN(2) == 0 {
				for range n {
					text = append(text, byte(random.IntN(alphabet)))
				}
				w.Literal(text[from:])
				continue
			}
			if random.IntN(2) == 0 {
				offset = 1 + random.IntN(min(from-start, 1<<random.IntN(21)))
			}
			for range n {
				text = append(text, text[len(text)-offset])
			}
			w.Copy(text[from:], offset)
		}
		frames = w.End()
	}
	return frames, text
}

func TestFramesDecodeToTheirText(t *testing.T) {
	decoder, err := zstd.NewReader(nil)
	if err != nil {
		t.Fatal(err)
	}
	defer decoder.Close()
	random, w := rand.New(rand.NewPCG(1, 2)), NewWriter()
	var allFrames, allText []byte
	for i := range 60 {
		frames, text := scribble(w, random)
		if got, err := decoder.DecodeAll(frames, nil); err != nil || !bytes.Equal(got, text) {
			t.Fatalf("case %d: %v, %d bytes for %d", i, err, len(got), len(text))
		}
		allFrames, allText = append(allFrames, frames...), append(allText, text...)
	}

	if _, err := exec.LookPath("zstd"); err != nil {
		t.Skip("the zstd program is not installed")
	}
	program := exec.CommandContext(t.Context(), "zstd", "-d")
	program.Stdin, program.Stderr = bytes.NewReader(allFrames), t.Output()
	if got, err := program.Output(); err != nil || !bytes.Equal(got, allText) {
		t.Errorf("the zstd program: %v, %d bytes for %d", err, len(got), len(allText))
	}
}
