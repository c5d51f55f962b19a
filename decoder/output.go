package decoder

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/internal/decode/guest"
)

// Output is the caller's buffers. One that is nil is not wanted. Any other must
// have exactly the length of the frames, and may overlap neither the input nor another.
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

// check tests a call's buffers, which has its LLRs in one of the two types.
func (s *size) check(frames int, floats []float32, int8s []int8, out *Output) error {
	switch llrs := len(floats) + len(int8s); {
	case llrs != frames*s.sent && frames == 1:
		return fmt.Errorf("the frame has %d LLRs, want %d", llrs, s.sent)
	case llrs != frames*s.sent:
		return lengthError("the batch", "LLRs", llrs, frames, s.sent)
	case out.Message != nil && s.k == 0:
		return errNoMessage
	case out.Message != nil && len(out.Message) != frames*out.bytesFor(s.k):
		return lengthError("the message buffer", "bytes", len(out.Message), frames, out.bytesFor(s.k))
	case out.Codeword != nil && len(out.Codeword) != frames*out.bytesFor(s.n):
		return lengthError("the codeword buffer", "bytes", len(out.Codeword), frames, out.bytesFor(s.n))
	case out.Posterior != nil && len(out.Posterior) != frames*s.n:
		return lengthError("the posterior buffer", "LLRs", len(out.Posterior), frames, s.n)
	case guest.Overlap(out.Message, floats) || guest.Overlap(out.Message, int8s):
		return overlapError("the message buffer", "the LLRs")
	case out.Codeword == nil && out.Posterior == nil:
	case guest.Overlap(out.Codeword, floats) || guest.Overlap(out.Codeword, int8s):
		return overlapError("the codeword buffer", "the LLRs")
	case guest.Overlap(out.Posterior, floats) || guest.Overlap(out.Posterior, int8s):
		return overlapError("the posterior buffer", "the LLRs")
	case guest.Overlap(out.Message, out.Codeword):
		return overlapError("the message buffer", "the codeword buffer")
	case guest.Overlap(out.Posterior, out.Message) || guest.Overlap(out.Posterior, out.Codeword):
		return overlapError("the posterior buffer", "a buffer of bits")
	}
	return nil
}

func overlapError(a, b string) error {
	return fmt.Errorf("%s overlaps %s; give each its own memory", a, b)
}

func lengthError(what, unit string, have, frames, each int) error {
	if frames == 1 {
		return fmt.Errorf("%s has %d %s, want %d", what, have, unit, each)
	}
	return fmt.Errorf("%s has %d %s, want %d for %d frames of %d", what, have, unit, frames*each, frames, each)
}
