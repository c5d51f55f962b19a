package frameio

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Writer writes frames through a buffer, so it needs a Flush at the end.
type Writer struct {
	out    *bufio.Writer
	format Format
	frame  []byte
}

// NewWriter returns a writer to w.
func NewWriter(w io.Writer, format Format) *Writer {
	return &Writer{out: bufio.NewWriterSize(w, bufferSize), format: format}
}

// WriteBits writes bits, given a byte a bit, as Bytes, Packed, or a line of 0s
// and 1s.
func (w *Writer) WriteBits(bits []byte) error {
	frame := w.frame[:0]
	switch w.format {
	case Bytes:
		frame = append(frame, bits...)
	case Packed:
		for eight := range slices.Chunk(bits, 8) {
			var packed byte
			for _, b := range eight {
				packed = packed<<1 | b
			}
			frame = append(frame, packed<<(8-len(eight)))
		}
	default:
		for ; len(bits) >= 8; bits = bits[8:] {
			frame = binary.LittleEndian.AppendUint64(frame, binary.LittleEndian.Uint64(bits)+'0'*0x0101010101010101)
		}
		for _, b := range bits {
			frame = append(frame, '0'+b)
		}
	}
	return w.end(frame)
}

// WriteRaw writes frames that are in the writer's format already.
func (w *Writer) WriteRaw(frames []byte) error {
	_, err := w.out.Write(frames)
	return err
}

// WriteLLRs writes Float32, Int8, which is rounded and stops at 127 and -127,
// or a line of numbers, each with the fewest digits that read back the same.
func (w *Writer) WriteLLRs(llr []float32) error {
	frame := w.frame[:0]
	switch w.format {
	case Float32:
		for _, v := range llr {
			frame = binary.LittleEndian.AppendUint32(frame, math.Float32bits(v))
		}
	case Int8:
		for _, v := range llr {
			steps := math.RoundToEven(float64(v) * scale.Int8PerNat)
			frame = append(frame, byte(int8(max(-math.MaxInt8, min(steps, math.MaxInt8)))))
		}
	default:
		for i, v := range llr {
			if i > 0 {
				frame = append(frame, ' ')
			}
			frame = strconv.AppendFloat(frame, float64(v), 'g', -1, 32)
		}
	}
	return w.end(frame)
}

func (w *Writer) end(frame []byte) error {
	if w.format == Text {
		frame = append(frame, '\n')
	}
	w.frame = frame
	_, err := w.out.Write(frame)
	return err
}

// Flush writes out the buffer.
func (w *Writer) Flush() error { return w.out.Flush() }
