package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/diagnose"
	"github.com/simplex-ldpc/ldpc/cmd/internal/frameio"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// A live stream is warned once this much has come without a negative value. A few
// codewords of zeros may begin an ordinary one.
const signFrames, signLLRs = 64, 1 << 14

// lookout watches the input of a decoder for the usual mistakes.
type lookout[T float32 | int8] struct {
	diagnose.Failures[T]
	cmd   *cobra.Command
	flags decodeFlags
	in    *frameio.Reader

	// settled is set once the signs need no more watching.
	settled, positive, warnedOfHardBits bool
	frames                              int
}

func newLookout[T float32 | int8](cmd *cobra.Command, flags decodeFlags) *lookout[T] {
	return &lookout[T]{cmd: cmd, flags: flags, settled: flags.soft.crossover != 0}
}

// see takes each frame as it was read.
func (l *lookout[T]) see(in *frameio.Reader, llr []T) {
	// A frame of zeros alone is how a lost one is written.
	if !l.warnedOfHardBits && l.flags.soft.crossover == 0 && !slices.ContainsFunc(llr, func(v T) bool { return v != 0 && v != 1 }) && slices.Contains(llr, 1) {
		l.warnedOfHardBits, l.settled = true, true
		warnf(l.cmd, "%v has only 0s and 1s, like hard bits; they are read as LLRs, where 0 is an erasure and the sign gives the bit; for hard bits, give --crossover", in.Position())
	}
	if l.settled {
		return
	}
	l.in, l.frames = in, l.frames+1
	l.settled = slices.ContainsFunc(llr, func(v T) bool { return v < 0 })
	l.positive = l.positive || slices.ContainsFunc(llr, func(v T) bool { return v > 0 })
	if l.frames >= signFrames && l.frames*len(llr) >= signLLRs {
		l.warnOfSigns()
	}
}

func (l *lookout[T]) warnOfSigns() {
	if l.settled || !l.positive {
		return
	}
	if l.settled = true; otherType(l.in, l.flags.stream.input) == "" {
		warnf(l.cmd, "no value is negative, so every bit reads the same; want LLRs, ln(P(0)/P(1)), and not probabilities or bytes around 128")
	}
}

// end follows the last frame. If most have failed, it tries some again with a decoder that
// retry builds from the options given.
func (l *lookout[T]) end(failed, frames int, o decoder.Options, retry func(decoder.Options) func([]float32) bool) {
	if l.warnOfSigns(); 2*failed <= frames || l.flags.soft.crossover != 0 || l.warnedOfHardBits {
		return
	}
	given := diagnose.Settings{Conditioning: scale.Conditioning{Scale: o.LLRScale, Clip: o.LLRClip}, FlipSign: l.flags.flipSign}
	o.LLRScale, o.LLRClip, o.Threads = 0, 0, 1
	o.OSD, o.OSDOrder, o.OSDCandidates = false, 0, 0
	if hint := l.Hint(given, retry(o)); hint != "" {
		notef(l.cmd, "hint: %s", hint)
	}
}

func otherType(in *frameio.Reader, declared frameio.Format) diagnose.Type {
	if len(in.Head()) == 0 {
		return ""
	}
	return diagnose.NumberType(in.Head(), diagnose.Type(declared))
}

func warnOfType(cmd *cobra.Command, in *frameio.Reader, declared frameio.Format) {
	names := map[diagnose.Type]string{
		diagnose.Text: "text", diagnose.Float64: "float64 (f64)", diagnose.Float32: "float32 (f32)",
		diagnose.Int16: "int16 (i16)", diagnose.Int8: "int8 (i8)", diagnose.BigEndian: "big-endian float32, whose bytes need swapping",
	}
	if other := otherType(in, declared); other != "" {
		warnf(cmd, "the input looks like %s, but --input-format is %s", names[other], declared)
	}
}
