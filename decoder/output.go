package decoder

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
)

// Output is the caller's buffers. One that is nil is not wanted. Any other must
// have exactly the length of the frames, and may not overlap the input.
type Output struct {
	// Message takes K bits a frame, and Codeword N.
	Message, Codeword []byte
	// Packed puts 8 bits in a byte, the first in the most significant place. Each
	// frame starts a new byte, and its last is padded with zeros. Otherwise each
	// bit is a byte, 0 or 1.
	Packed bool
	// Posterior takes N LLRs a frame. They are always finite.
	Posterior []float32
}

// Stage is the part of a decoder that produced a frame's bits.
type Stage int

// The stages.
const (
	BeliefPropagation Stage = iota
	// OrderedStatistics always gives a codeword, so its frames have no unsatisfied
	// checks, and yet never count as converged. Their posteriors are still those
	// of belief propagation.
	OrderedStatistics
)

// Result says how a frame ended.
type Result struct {
	// Converged means that the output satisfies every check, that no erased bit
	// is still unknown, and that Options.Accept, if set, agreed. Without that it
	// is no proof that the output is the word that was sent.
	Converged bool
	// Accepted means that Options.Accept agreed to the message. Parity bits may
	// still be wrong, so the frame need not have converged.
	Accepted bool
	// Iterations is at least 1 for a frame that was decoded.
	Iterations int
	// Unsatisfied is the number of checks that the output fails.
	Unsatisfied int
	Stage       Stage
	// Candidates is the number of codewords that ordered-statistics decoding tried.
	// With a c-bit CRC, each is at most a chance of 2^-c of a false pass.
	Candidates int
	// Err is set if the frame could not be decoded at all.
	Err error
}

// NaNError reports a frame in which an LLR is not a number.
type NaNError struct {
	// Frame counts within the batch, and Position within the frame, both from 0.
	Frame, Position int
}

func (e *NaNError) Error() string {
	return fmt.Sprintf("frame %d has a NaN at position %d; use 0 for an unknown bit", e.Frame, e.Position)
}

// bytesFor returns the room that a frame's bits take in a buffer of out.
func (o *Output) bytesFor(bits int) int {
	if o.Packed {
		return (bits + 7) / 8
	}
	return bits
}

// check tests the lengths of a call's buffers.
func (s size) check(frames, llrs int, out *Output) error {
	switch {
	case llrs != frames*s.sent && frames == 1:
		return fmt.Errorf("the frame has %d LLRs, want %d", llrs, s.sent)
	case llrs != frames*s.sent:
		return lengthError("the batch", "LLRs", llrs, frames, s.sent)
	case out.Message != nil && len(out.Message) != frames*out.bytesFor(s.k):
		return lengthError("the message buffer", "bytes", len(out.Message), frames, out.bytesFor(s.k))
	case out.Codeword != nil && len(out.Codeword) != frames*out.bytesFor(s.n):
		return lengthError("the codeword buffer", "bytes", len(out.Codeword), frames, out.bytesFor(s.n))
	case out.Posterior != nil && len(out.Posterior) != frames*s.n:
		return lengthError("the posterior buffer", "LLRs", len(out.Posterior), frames, s.n)
	}
	return nil
}

func lengthError(what, unit string, have, frames, each int) error {
	if frames == 1 {
		return fmt.Errorf("%s has %d %s, want %d", what, have, unit, each)
	}
	return fmt.Errorf("%s has %d %s, want %d for %d frames of %d", what, have, unit, frames*each, frames, each)
}

// writer is the engine.Sink that fills the caller's buffers.
type writer struct {
	size
	// positions is nil if the message is the codeword's first k bits. Otherwise
	// message has room to collect it.
	positions []engine.Run
	message   []uint64

	// accept is Options.Accept, and packed the message that it is shown.
	accept func([]byte) bool
	packed []byte
	// rescuer is set with Options.OSD.
	rescuer *rescuer

	llr     []float32
	out     Output
	results []Result
	// firstRejected is the earliest frame with a NaN, or the number of frames.
	firstRejected int
}

func newWriter(s *shape, accept func([]byte) bool) writer {
	w := writer{accept: accept, packed: make([]byte, (s.k+7)/8)}
	if len(s.message) > 1 || s.message[0].Start != 0 {
		w.positions, w.message = s.message, make([]uint64, s.k/64+1)
	}
	return w
}

func (w *writer) begin(s size, llr []float32, out *Output, results []Result) {
	w.size, w.llr, w.out, w.results, w.firstRejected = s, llr, *out, results, len(results)
}

// Finished implements engine.Sink.
func (w *writer) Finished(frame int, o engine.Outcome, codeword []uint64) {
	w.results[frame] = Result{Converged: o.Converged, Accepted: o.Accepted, Iterations: o.Iterations, Unsatisfied: o.Unsatisfied}
	if w.rescuer != nil && !o.Converged && !o.Accepted {
		w.results[frame], codeword = w.rescuer.rescue(frame, o.Iterations)
	}
	if w.out.Message != nil {
		putBits(w.part(w.out.Message, frame, w.k), w.out.Packed, w.k, w.messageOf(codeword))
	}
	if w.out.Codeword != nil {
		putBits(w.part(w.out.Codeword, frame, w.n), w.out.Packed, w.n, codeword)
	}
}

// Accept implements engine.Sink. A message of nothing but zeros and unknown bits
// is not shown, because all zeros pass many a CRC.
func (w *writer) Accept(codeword, erased []uint64) bool {
	if !w.anyInMessage(codeword) && w.anyInMessage(erased) {
		return false
	}
	putBits(w.packed, true, w.k, w.messageOf(codeword))
	return w.accept(w.packed)
}

func (w *writer) anyInMessage(columns []uint64) bool {
	for i, word := range w.messageOf(columns)[:(w.k+63)/64] {
		if word != 0 {
			return 64*i+bits.TrailingZeros64(word) < w.k
		}
	}
	return false
}

// Rejected implements engine.Sink.
func (w *writer) Rejected(frame int) {
	position := slices.IndexFunc(w.llr[frame*w.sent:], isNaN)
	w.firstRejected = min(w.firstRejected, frame)
	w.results[frame] = Result{Err: &NaNError{Frame: frame, Position: position}}
	if w.out.Message != nil {
		clear(w.part(w.out.Message, frame, w.k))
	}
	if w.out.Codeword != nil {
		clear(w.part(w.out.Codeword, frame, w.n))
	}
	if w.out.Posterior != nil {
		clear(w.out.Posterior[frame*w.n:][:w.n])
	}
}

func (w *writer) messageOf(codeword []uint64) []uint64 {
	if w.positions == nil {
		return codeword
	}
	clear(w.message)
	to := uint(0)
	for _, r := range w.positions {
		for from, end := uint(r.Start), uint(r.Start+r.Len); from < end; {
			n := min(end-from, 64-from%64, 64-to%64)
			w.message[to/64] |= codeword[from/64] >> (from % 64) & (1<<n - 1) << (to % 64)
			from, to = from+n, to+n
		}
	}
	return w.message
}

func (w *writer) part(buffer []byte, frame, bits int) []byte {
	n := w.out.bytesFor(bits)
	return buffer[frame*n:][:n]
}

// spread[b] has bit i of b in its byte i.
var spread = func() (t [256]uint64) {
	for b := range t {
		for i := range 8 {
			t[b] |= uint64(b>>i&1) << (8 * i)
		}
	}
	return t
}()

// putBits fills dst with the first n bits of words.
func putBits(dst []byte, packed bool, n int, words []uint64) {
	whole := n / 64
	var last uint64
	if n%64 != 0 {
		last = words[whole] & (1<<(n%64) - 1)
	}
	if packed {
		for _, word := range words[:whole] {
			binary.BigEndian.PutUint64(dst, bits.Reverse64(word))
			dst = dst[8:]
		}
		for i := range dst {
			dst[i] = bits.Reverse8(byte(last >> (8 * i)))
		}
		return
	}
	for _, word := range words[:whole] {
		for i, d := 0, dst[:64]; i <= 56; i, word = i+8, word>>8 {
			binary.LittleEndian.PutUint64(d[i:], spread[byte(word)])
		}
		dst = dst[64:]
	}
	for ; len(dst) >= 8; dst, last = dst[8:], last>>8 {
		binary.LittleEndian.PutUint64(dst, spread[byte(last)])
	}
	for i := range dst {
		dst[i] = byte(last >> i & 1)
	}
}
