package nr

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Each transmission is scaled and clipped once, before it is combined.
func TestScaleAndClip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, block := range []Block{{BaseGraph: 2, Z: 8, KPrime: 70, E: 606, Qm: 6}, {BaseGraph: 1, Z: 96, KPrime: 2000, E: 3606, Qm: 6}} {
		steps, floats, nats := make([]int8, block.E), make([]float32, block.E), make([]float32, block.E)
		for i := range steps {
			steps[i] = int8(max(min(math.Round(70+80*rng.NormFloat64()), 127), -128))
			floats[i] = float32(steps[i]) / 2
			nats[i] = max(min(floats[i]/16, 3), -3)
		}
		for _, backend := range kernels.Backends() {
			o := decoder.Options{Backend: backend, MaxIterations: 2, OSD: block.Z == 8, Precision: decoder.Int8}
			plain := must(NewReceiver(o))
			o.LLRScale, o.LLRClip = 1.0/16, 3
			r := must(NewReceiver(o))
			var soft, wantSoft SoftBuffer
			got, want := Output{Message: make([]byte, block.KPrime)}, Output{Message: make([]byte, block.KPrime)}
			first := must(r.DecodeBlockInt8(steps, block, &soft, got)) == must(plain.DecodeBlock(nats, block, &wantSoft, want))
			second := must(r.DecodeBlock(floats, block, &soft, got)) == must(plain.DecodeBlock(nats, block, &wantSoft, want))
			if !first || !second || !slices.Equal(got.Message, want.Message) || !slices.Equal(soft.llr, wantSoft.llr) {
				t.Errorf("%+v on %s differs from LLRs that were scaled and clipped beforehand", block, backend)
			}
		}
	}
}
