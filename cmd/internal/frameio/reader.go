// Package frameio reads and writes streams of frames, bits or LLRs, as text or
// raw. Its memory does not grow with the input.
package frameio

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
)

// Format is how the values of a stream are written.
type Format string

// The formats. Raw frames lie back to back.
const (
	Text    Format = "text"   // bits or LLRs
	Bytes   Format = "bytes"  // bits, each a byte that is 0 or 1
	Packed  Format = "packed" // bits, the first in the top place; each frame starts a byte
	Float32 Format = "f32"    // LLRs, little-endian
	Int8    Format = "i8"     // LLRs on the scale of the decoder
	Float64 Format = "f64"    // LLRs, little-endian; only read
	Int16   Format = "i16"    // LLRs in nats, little-endian; only read
	NPY     Format = "npy"    // bits or LLRs in NumPy's arrays, int8 as for Int8; only read
)

const bufferSize = 1 << 16

// Position says where a frame is. Both count from 1, and Line is 0 in raw input.
type Position struct{ Line, Frame int }

func (p Position) String() string {
	if p.Line == 0 {
		return fmt.Sprintf("frame %d", p.Frame)
	}
	return fmt.Sprintf("line %d: frame %d", p.Line, p.Frame)
}

// FormatError is a fault in the content of one frame.
type FormatError struct {
	Position Position
	// Cause continues the sentence that "frame 3" begins.
	Cause string
}

func (e *FormatError) Error() string { return e.Position.String() + " " + e.Cause }

// Reader reads frames, which may not be empty. Its methods return io.EOF after
// the last frame, a *FormatError for a malformed or partial one, or the error
// of the underlying reader.
//
// Text has a frame a line or, if its first line has a single value, one value a
// line.
type Reader struct {
	// Warn, if not nil, is told of input that was skipped, or whose reading is in doubt.
	Warn func(message string)
	// Clipped says that the LLRs will be clipped, so an int8 at the rail is only a number.
	Clipped bool

	textState
	npy    npyState
	begun  bool
	format Format
	frames int
	raw    io.Reader
	buffer []byte
	head   []byte
}

// NewReader returns a reader of the frames in r.
func NewReader(r io.Reader, format Format) *Reader {
	if _, buffered := r.(*ReadAhead); !buffered && format != Text {
		r = bufio.NewReaderSize(r, bufferSize)
	}
	return &Reader{format: format, raw: r}
}

// IgnoreLines lets frames of text begin and end anywhere in a line.
func (r *Reader) IgnoreLines() { r.layout = flowing }

// Position returns that of the frame that was read last, a malformed one included.
func (r *Reader) Position() Position {
	if r.text != nil {
		return Position{Line: r.text.Line(), Frame: r.frames}
	}
	return Position{Frame: r.frames}
}

// HeadBytes is the length at which Head stops growing.
const HeadBytes = 2048

// Head returns the first bytes of the raw frames that were read, to tell their type by.
func (r *Reader) Head() []byte { return r.head }

func (r *Reader) errorf(format string, args ...any) error {
	// A line that a failed read cut short is not at fault.
	if r.format == Text && r.text.Err() != nil {
		return r.text.Err()
	}
	return &FormatError{Position: r.Position(), Cause: fmt.Sprintf(format, args...)}
}

// ReadBits fills dst, a byte a bit, from Text, Bytes, Packed or NPY.
func (r *Reader) ReadBits(dst []byte) error {
	if err := r.begin(); err != nil {
		return err
	}
	switch r.format {
	case NPY:
		return r.readNPYBits(dst)
	case Text:
		return readText(r, dst, "bit", (*Reader).nextBit)
	case Packed:
		return r.readPacked(dst)
	}
	raw, err := r.readRaw(len(dst))
	if err != nil {
		return err
	}
	if i := gf2.IndexNonBit(raw); i >= 0 {
		return r.errorf("has the byte %d as bit %d, want 0 or 1; is the input text or packed?", raw[i], i+1)
	}
	copy(dst, raw)
	return nil
}

func (r *Reader) readPacked(dst []byte) error {
	raw, err := r.readRaw((len(dst) + 7) / 8)
	if err != nil {
		return err
	}
	// Ones there are most likely data, which would be lost.
	if padding := 8*len(raw) - len(dst); raw[len(raw)-1]&(1<<padding-1) != 0 {
		return r.errorf("has a 1 in the padding after its %s, want zeros; each frame starts a new byte, top bit first", countOf(len(dst), "bit"))
	}
	for i := range dst {
		dst[i] = raw[i/8] >> (7 - i%8) & 1
	}
	return nil
}

// ReadLLRs fills dst from any format of LLRs but Int8. A magnitude beyond float32
// becomes infinite, and a NaN is passed on.
func (r *Reader) ReadLLRs(dst []float32) error {
	if err := r.begin(); err != nil {
		return err
	}
	switch r.format {
	case Float64, Int16, NPY:
		return r.readNumbers(dst)
	case Text:
		return readText(r, dst, "LLR", (*Reader).nextLLR)
	}
	raw := bytesOf(dst)
	err := r.fill(raw)
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		for value := range slices.Chunk(raw, 4) {
			slices.Reverse(value)
		}
	}
	return err
}

// ReadInt8 fills dst from Int8.
func (r *Reader) ReadInt8(dst []int8) error {
	if err := r.begin(); err != nil {
		return err
	}
	return r.fill(bytesOf(dst))
}

// bytesOf lets values be read in place. To convert them would take as long as to
// decode them.
func bytesOf[T float32 | int8](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), len(values)*int(unsafe.Sizeof(values[0])))
}

// readRaw returns a frame of size bytes, which is valid until the next call.
func (r *Reader) readRaw(size int) ([]byte, error) {
	r.buffer = slices.Grow(r.buffer[:0], size)[:size]
	return r.buffer, r.fill(r.buffer)
}

// fill reads a raw frame.
func (r *Reader) fill(frame []byte) error {
	n, err := io.ReadFull(r.raw, frame)
	if n > 0 {
		r.frames++
	}
	r.head = append(r.head, frame[:min(n, HeadBytes-len(r.head))]...)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return r.errorf("has %s, want %d; the input ends inside this frame", countOf(n, "byte"), len(frame))
	}
	return err
}
