package decoder

import (
	"errors"
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/decode/guest"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Buffer collects the transmissions of one frame, for incremental redundancy or
// chase combining. It allocates nothing after NewBuffer, and is not safe for
// concurrent use. Keep one for each frame that is still open; they can all share
// a decoder.
//
// It holds plain sums, to which that decoder applies its LLRScale and LLRClip.
type Buffer struct {
	llr []float32
	// length is how much of llr to decode, and shortest its least value.
	length, shortest int
}

// NewBuffer returns an empty buffer for frames of up to the code's length.
func NewBuffer(code *ldpc.Code) (*Buffer, error) {
	if code == nil || code.N() == 0 {
		return nil, errNoCode
	}
	shortest := shortestFrame(code)
	return &Buffer{llr: make([]float32, code.Transmitted()), length: shortest, shortest: shortest}, nil
}

// Add combines the LLRs of the transmitted bits from offset on with what the
// buffer has. Pieces may overlap, repeat, leave gaps and come in any order.
// Certain bits that contradict each other cancel. After an error the buffer is
// as it was.
func (b *Buffer) Add(offset int, llr []float32) error {
	if b == nil || b.llr == nil {
		return errors.New("the buffer is nil or the zero value; get one from NewBuffer")
	}
	if guest.Overlap(llr, b.llr) {
		return errors.New("the LLRs overlap the buffer's own; add a copy of them")
	}
	if offset < 0 || len(llr) > len(b.llr)-offset {
		return fmt.Errorf("%d LLRs at offset %d do not fit a frame of %d bits", len(llr), offset, len(b.llr))
	}
	if i := slices.IndexFunc(llr, isNaN); i >= 0 {
		return &NaNError{Position: offset + i}
	}
	for i, x := range llr {
		b.llr[offset+i] = limit(b.llr[offset+i] + limit(x))
	}
	if len(llr) > 0 {
		b.length = max(b.length, offset+len(llr))
	}
	return nil
}

func isNaN(x float32) bool { return x != x }

func limit(x float32) float32 {
	switch {
	case x > scale.Float32Certain:
		return scale.Float32Certain
	case x < -scale.Float32Certain:
		return -scale.Float32Certain
	}
	return x
}

// LLR returns the frame for [Decoder.DecodePrefix]: everything up to the last
// bit received, and at least the shortest frame that the code has. Bits that
// have not come are erasures. The slice is valid until the next Add or Reset.
func (b *Buffer) LLR() []float32 { return b.llr[:b.length:b.length] }

// Reset empties the buffer for a new frame.
func (b *Buffer) Reset() {
	clear(b.LLR())
	b.length = b.shortest
}
