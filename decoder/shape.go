package decoder

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// size is the dimensions of one frame.
type size struct{ n, k, sent, checks int }

// shape is what decoders need to know of a code.
type shape struct {
	size
	h                    layout.Matrix
	transmitted, message []engine.Run
	known                []int
	// firstCheck gives each column's first row, or MaxInt32 if it has none.
	firstCheck []int32
	// shortest is the least length of a frame.
	shortest     int
	columnWeight int // the greatest
}

var errNoCode = errors.New("no code to decode; build one with package ldpc")

var errNoMessage = fmt.Errorf("%w, so it has no message; ask for the codeword or the posteriors, give message positions, or load it in full", ldpc.ErrDecodeOnly)

// checkDecodeOnly refuses the options that a code for decoding only cannot serve.
func checkDecodeOnly(code *ldpc.Code, o *Options) error {
	switch {
	case code.DecodeOnly() && o.OSD:
		return fmt.Errorf("%w, and ordered-statistics decoding needs elimination; load it in full", ldpc.ErrDecodeOnly)
	case code.DecodeOnly() && code.K() == 0 && o.Accept != nil:
		return fmt.Errorf("%w, so it has no message to accept; give message positions, or load it in full", ldpc.ErrDecodeOnly)
	}
	return nil
}

func newShape(code *ldpc.Code) (*shape, error) {
	if code == nil || code.N() == 0 {
		return nil, errNoCode
	}
	s := &shape{
		size:        size{n: code.N(), k: code.K(), sent: code.Transmitted(), checks: code.Checks()},
		h:           layout.Matrix{Graph: beyond.Graph(code), Z: code.CirculantSize()},
		transmitted: runs(tanner.ColumnsOutside(code.N(), code.Punctured(), code.Shortened())),
		known:       code.Shortened(),
		message:     runs(code.MessagePositions()),
		firstCheck:  slices.Repeat([]int32{math.MaxInt32}, code.N()),
		shortest:    shortestFrame(code),
	}
	if simplex, ok := code.Simplex(); ok {
		s.h.Band = &tanner.Band{Taps: simplex.Polynomial.Taps(), Z: simplex.Z, Shifts: simplex.Shifts}
	}
	weights := make([]int32, s.n)
	for i := s.checks - 1; i >= 0; i-- {
		for _, c := range s.h.Row(i) {
			s.firstCheck[c] = int32(i)
			weights[c]++
		}
	}
	s.columnWeight = int(slices.Max(weights))
	return s, nil
}

// shortestFrame returns the least length of a frame. Only a simplex code or a
// lift that is sent whole, message first, begins with shorter codewords.
func shortestFrame(code *ldpc.Code) int {
	_, simplex := code.Simplex()
	if !simplex || code.Transmitted() < code.N() || slices.Max(code.MessagePositions()) >= code.K() {
		return code.Transmitted()
	}
	return code.K() + 1
}

// prefix returns the dimensions of a frame with the given number of LLRs.
func (s *shape) prefix(llrs int) (size, error) {
	switch {
	case llrs == s.sent:
		return s.size, nil
	case s.shortest == s.sent:
		return size{}, fmt.Errorf("the frame has %d LLRs, want %d: this code has no shorter frames", llrs, s.sent)
	case llrs < s.shortest || llrs > s.sent:
		return size{}, fmt.Errorf("the frame has %d LLRs, want %d to %d", llrs, s.shortest, s.sent)
	}
	z := s.h.Z
	return size{n: llrs, k: s.k, sent: llrs, checks: (llrs - s.k + z - 1) / z * z}, nil
}

// runs joins consecutive columns.
func runs(columns []int) []engine.Run {
	var all []engine.Run
	for i, c := range columns {
		if i > 0 && c == columns[i-1]+1 {
			all[len(all)-1].Len++
		} else {
			all = append(all, engine.Run{Start: c, Len: 1})
		}
	}
	return all
}
