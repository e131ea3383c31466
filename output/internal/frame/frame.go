// Package frame writes zstd frames (RFC 8878) for a caller that already knows
// which bytes repeat.
//
// A compressor spends its time finding matches in text that somebody has spent
// time writing out. A row is known to be the row before but for a name or two,
// so here neither is done: a row costs the same however long it is. The frames
// carry no checksum, which would need the text.
package frame

import (
	"encoding/binary"

	"github.com/klauspost/compress/huff0"
)

const (
	// Window is the farthest back that a copy may reach.
	Window = 1 << 20
	// maxBlock leaves room for the headers in a block that does not shrink.
	maxBlock = 128<<10 - 16
	// minCopy is the shortest copy that is sure to take fewer bytes than its text.
	minCopy = 8

	compressedBlock = 2
)

// A sequence is some literal bytes, and then a copy.
type sequence struct{ literals, length, offset uint32 }

// A Writer makes one frame at a time.
type Writer struct {
	codes *codes
	out   []byte

	// The block in hand:
	size      int
	literals  []byte
	claimed   int // the literals that belong to sequences
	sequences []sequence

	recent  uint32 // the offset of the frame's last encoded sequence
	huffman huff0.Scratch
}

// NewWriter returns a writer on which Begin is the next call.
func NewWriter() *Writer { return &Writer{codes: predefinedCodes()} }

// Begin starts a frame that is appended to buffer.
func (w *Writer) Begin(buffer []byte) {
	const noFlags, windowDescriptor = 0, (20 - 10) << 3
	w.out = append(buffer, 0x28, 0xb5, 0x2f, 0xfd, noFlags, windowDescriptor) //nolint:gocritic // the caller's buffer
	w.recent, w.huffman.Reuse = 1, huff0.ReusePolicyNone
}

// Literal adds text.
func (w *Writer) Literal(text []byte) {
	for w.size+len(text) > maxBlock {
		fits := maxBlock - w.size
		w.literals, text = append(w.literals, text[:fits]...), text[fits:]
		w.endBlock(0)
	}
	w.literals = append(w.literals, text...)
	w.size += len(text)
}

// Copy adds text that also stands offset bytes earlier in the frame.
func (w *Writer) Copy(text []byte, offset int) {
	for w.size+len(text) > maxBlock {
		fits := maxBlock - w.size
		w.Copy(text[:fits], offset)
		text = text[fits:]
		w.endBlock(0)
	}
	last := len(w.sequences) - 1
	switch {
	case last >= 0 && w.claimed == len(w.literals) && w.sequences[last].offset == uint32(offset):
		w.sequences[last].length += uint32(len(text))
	case len(text) < minCopy:
		w.literals = append(w.literals, text...)
	default:
		w.sequences = append(w.sequences, sequence{uint32(len(w.literals) - w.claimed), uint32(len(text)), uint32(offset)})
		w.claimed = len(w.literals)
	}
	w.size += len(text)
}

// End returns the buffer with the frame.
func (w *Writer) End() []byte {
	w.endBlock(1)
	return w.out
}

// endBlock encodes the block in hand. last is 1 if it ends the frame.
func (w *Writer) endBlock(last int) {
	const headerBytes = 3
	start := len(w.out)
	w.out = append(w.out, 0, 0, 0)
	w.appendLiterals()
	w.appendSequences()
	header := last | compressedBlock<<1 | (len(w.out)-start-headerBytes)<<3
	w.out[start], w.out[start+1], w.out[start+2] = byte(header), byte(header>>8), byte(header>>16)
	w.size, w.claimed, w.literals, w.sequences = 0, 0, w.literals[:0], w.sequences[:0]
}

// minHuffman is the least number of literals that is worth a Huffman table.
const minHuffman = 256

func (w *Writer) appendLiterals() {
	const raw, compressed, sameTable, longSizes = 0, 2, 3, 3 << 2
	n := uint64(len(w.literals))
	if n >= minHuffman {
		// An error means that the literals do not shrink.
		if packed, reused, err := huff0.Compress4X(w.literals, &w.huffman); err == nil {
			kind := uint64(compressed)
			if reused {
				kind = sameTable
			}
			w.out = binary.LittleEndian.AppendUint64(w.out, kind|longSizes|n<<4|uint64(len(packed))<<22)
			w.out = append(w.out[:len(w.out)-3], packed...) // the header has five bytes
			w.huffman.Reuse = huff0.ReusePolicyPrefer
			return
		}
		w.huffman.Reuse = huff0.ReusePolicyNone
	}
	w.out = binary.LittleEndian.AppendUint32(w.out, uint32(raw|longSizes|n<<4))
	w.out = append(w.out[:len(w.out)-1], w.literals...) // the header has three
}
