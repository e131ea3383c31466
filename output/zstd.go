package output

import (
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"

	"pmatch/output/internal/frame"
)

// MaxZstdLevel is the highest level of the zstd program. The lowest is 1.
const MaxZstdLevel = 22

func checkZstdLevel(level int) error {
	if level < 0 || level > MaxZstdLevel {
		return fmt.Errorf("the zstd level is %d: it must be from 1 to %d", level, MaxZstdLevel)
	}
	return nil
}

// newZstd returns an encoder for one goroutine.
func newZstd(way zstd.EncoderLevel, more ...zstd.EOption) *zstd.Encoder {
	encoder, _ := zstd.NewWriter(nil, append(more, // fails only on a wrong option
		zstd.WithEncoderLevel(way), zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(true))...)
	return encoder
}

// plainFrame returns a frame for a text that is too short to look for matches in.
func plainFrame(text []byte) []byte {
	var w frame.Writer
	w.Begin(nil)
	w.Add(text, 0, nil)
	return w.End()
}

// encoderBytes returns about what one worker's compression takes, at a level or none.
func encoderBytes(level int) int64 {
	if level == 0 {
		return 0
	}
	const mb = 1 << 20
	return [...]int64{
		zstd.SpeedFastest: mb, zstd.SpeedDefault: 9 * mb, zstd.SpeedBetterCompression: 17 * mb, zstd.SpeedBestCompression: 56 * mb,
	}[zstd.EncoderLevelFromZstd(level)]
}

// NewZstdWriter returns a writer that makes a zstd frame, with a checksum, of each write, so that
// the stream is whole at any time. It is for results other than rows. Level 0
// means 1. Close does not close w.
func NewZstdWriter(w io.Writer, level int) (io.WriteCloser, error) {
	if err := checkZstdLevel(level); err != nil {
		return nil, err
	}
	return &zstdWriter{w: w, encoder: newZstd(zstd.EncoderLevelFromZstd(level))}, nil
}

type zstdWriter struct {
	w       io.Writer
	encoder *zstd.Encoder
	frame   []byte // nil before the first write
}

func (z *zstdWriter) Write(p []byte) (int, error) {
	if len(p) == 0 {
		z.frame = plainFrame(nil) // the library's empty frame has no checksum
	} else {
		z.frame = z.encoder.EncodeAll(p, z.frame[:0])
	}
	if _, err := z.w.Write(z.frame); err != nil {
		return 0, err
	}
	return len(p), nil
}

// Close writes an empty frame if there has been no other, since zstd takes an
// empty file for a cut one.
func (z *zstdWriter) Close() (err error) {
	if z.frame == nil {
		_, err = z.Write(nil)
	}
	return err
}
