package frame

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"os/exec"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// scribble makes frames of literals and copies of every size, and returns them
// with their text.
func scribble(w *Writer, random *rand.Rand) (frames, all []byte) {
	for range 3 {
		w.Begin(frames)
		var text []byte
		var copies []Copy
		added, scale, alphabet := 0, 1+random.IntN(19), 1<<random.IntN(9)
		offsets := [4]int{1, 1, 1, 1} // one more than the format remembers
		for steps := random.IntN(1 << random.IntN(17)); steps > 0 && len(text) < 4*MaxText; steps-- {
			from, n := len(text), random.IntN(1<<random.IntN(scale))
			if from == 0 || random.IntN(2) == 0 {
				for range n {
					text = append(text, byte(random.IntN(alphabet)))
				}
				continue
			}
			offset := &offsets[random.IntN(len(offsets))]
			if random.IntN(4) == 0 {
				*offset = 1 + random.IntN(min(from, 1<<random.IntN(21)))
			}
			for range n {
				text = append(text, text[len(text)-*offset])
			}
			copies = append(copies, Copy{uint32(from), uint32(len(text)), uint32(*offset)})
			if random.IntN(1+steps) == 0 {
				w.Add(text, added, copies)
				added, copies = len(text), nil
			}
		}
		w.Add(text, added, copies)
		frames, all = w.End(), append(all, text...)
	}
	return frames, all
}

// farCopies makes a frame with the widest numbers: many literals, and then a long copy from
// the edge of the window, or from beyond it.
func farCopies(w *Writer) (frame, text []byte) {
	const literals, length = 40_000, 70_000
	for random := rand.New(rand.NewPCG(3, 4)); len(text) <= window; {
		text = binary.LittleEndian.AppendUint64(text, random.Uint64())
	}
	w.Begin(nil)
	w.Add(text, 0, nil)
	for _, offset := range []int{window, window + 1, window - 3} {
		from := len(text)
		text = append(text, text[:literals]...)
		start := len(text)
		text = append(text, text[start-offset:][:length]...)
		w.Add(text, from, []Copy{{uint32(start), uint32(start + 4), uint32(offset)}, {uint32(start + 4), uint32(len(text)), uint32(offset)}})
	}
	return w.End(), text
}

func TestFramesDecodeToTheirText(t *testing.T) {
	decoder, err := zstd.NewReader(nil)
	if err != nil {
		t.Fatal(err)
	}
	defer decoder.Close()
	random, w := rand.New(rand.NewPCG(1, 2)), new(Writer)
	var allFrames, allText []byte
	for i := range 100 {
		frames, text := scribble(w, random)
		if i == 0 {
			frames, text = farCopies(w)
		}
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
