package main

import (
	"math"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/frameio"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// softFlags say what the values of the input mean.
type softFlags struct {
	scale, clip float32
	// crossover is 0 unless the input is hard bits.
	crossover float64
}

func (f *softFlags) register(set *pflag.FlagSet) {
	set.Float32Var(&f.scale, "llr-scale", 1, "multiply every LLR by this `factor`")
	set.Float32Var(&f.clip, "llr-clip", 0, "then limit every LLR to this many `nats`, so that none is certain; try 12 (default no limit)")
	set.Float64Var(&f.crossover, "crossover", 0, "read hard bits, as text, bytes or packed, each of which is wrong with this `probability`")
}

// apply puts the flags in a decoder's options and a stream's, and returns the formats that the input may have.
func (f *softFlags) apply(cmd *cobra.Command, stream *streamFlags, o *decoder.Options) (formats, error) {
	stream.clipped = f.clip != 0
	hard := cmd.Flags().Changed("crossover")
	switch o.LLRScale, o.LLRClip = f.scale, f.clip; {
	case f.scale < 0:
		return formats{}, cli.Usagef("--llr-scale is %g, want a positive factor; for the other sign, give --flip-sign", f.scale)
	case !(f.scale >= scale.MinScale && f.scale <= scale.MaxScale):
		return formats{}, cli.Usagef("--llr-scale is %g, want %g to %g", f.scale, scale.MinScale, scale.MaxScale)
	case cmd.Flags().Changed("llr-clip") && !(f.clip > 0 && f.clip < scale.Float32Certain):
		return formats{}, cli.Usagef("--llr-clip is %g, want a positive number of nats, such as 12", f.clip)
	case hard && !(f.crossover > 0 && f.crossover < 0.5):
		return formats{}, cli.Usagef("--crossover is %g, want a probability above 0 and below 0.5", f.crossover)
	case hard:
		return bitFormats, nil
	case stream.input == frameio.Bytes || stream.input == frameio.Packed:
		return formats{}, cli.Usagef("--input-format is %q, want %v for LLRs; for hard bits, give --crossover too", stream.input, llrFormats.read())
	}
	return llrFormats, nil
}

// floats returns the way to read frames that are not int8, and to change their sign.
func (f *softFlags) floats() (read func(*frameio.Reader, []float32) error, flip func([]float32)) {
	if f.crossover == 0 {
		return (*frameio.Reader).ReadLLRs, flipFloat32
	}
	size := float32(math.Log1p(-f.crossover) - math.Log(f.crossover))
	llrOf := [2]float32{size, -size}
	var bits []byte
	read = func(in *frameio.Reader, llr []float32) error {
		bits = slices.Grow(bits[:0], len(llr))[:len(llr)]
		if err := in.ReadBits(bits); err != nil {
			return err
		}
		for i, bit := range bits {
			llr[i] = llrOf[bit]
		}
		return nil
	}
	return read, func([]float32) {} // bits have no sign
}
