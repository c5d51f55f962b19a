package scaled

import (
	"math"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	_ "github.com/simplex-ldpc/ldpc/codegen/testdata/c62ac85/band"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Kernels that were generated before there was a scale or a clip honour both.
func TestGeneratedKernelsScaleAndClip(t *testing.T) {
	code := must(ldpc.NewSimplex(must(ldpc.NewPolynomial(0, 1, 5)), 10))
	inf := float32(math.Inf(1))
	raw, nats := []float32{1, 2, -inf, 0, 9, -1, 0.5, inf, 1, 3}, []float32{2, 4, -5, 0, 5, -2, 1, 5, 2, 5}
	for _, o := range []decoder.Options{{}, {Precision: decoder.Int8}, {Algorithm: decoder.MinSum}} {
		for _, o.Backend = range kernels.Backends() {
			got, want := make([]float32, 10), make([]float32, 10)
			scaled := o
			scaled.LLRScale, scaled.LLRClip = 2, 5
			d := must(decoder.New(code, scaled))
			must(d.Decode(raw, decoder.Output{Posterior: got}))
			must(must(decoder.New(code, o)).Decode(nats, decoder.Output{Posterior: want}))
			if !slices.Equal(got, want) || o.Backend == kernels.Go && !d.Kernel().Generated {
				t.Errorf("%+v gives %v, want %v from a generated kernel", d.Kernel(), got, want)
			}
		}
	}
}
