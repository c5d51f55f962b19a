package decoder

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

// Frames enter and leave lanes by several ways, which must all give what a frame gets
// by itself.
func TestLanesEqualSingleFrames(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 1))
	codes := []*ldpc.Code{
		preset("C4"), simplex(7, 0, 1, 3), randomMatrix(rng, 260, slices.Repeat([]int{5, 7}, 60)),
		thinned(rng, randomQuasiCyclic(rng, 4, 9, 5)), accumulator(rng, 3, 4, 6),
	}
	everyKernel(t, func(t *testing.T, o Options) {
		for _, code := range codes {
			for _, limits := range []Options{
				{MaxIterations: 12}, {MaxIterations: 3, NoEarlyStop: true, Threads: 2}, {MaxIterations: 6, Accept: func(m []byte) bool { return m[0]&0xc0 == 0x40 }},
			} {
				o.MaxIterations, o.NoEarlyStop, o.Threads, o.Accept = limits.MaxIterations, limits.NoEarlyStop, limits.Threads, limits.Accept
				if d := must(New(code, o)); d.Kernel().BatchLayout == "lanes" {
					checkLanes(t, code, d, max(d.Kernel().BatchFrames, 2*d.Kernel().Lanes)+21)
				}
			}
		}
	})
}

func checkLanes(t *testing.T, code *ldpc.Code, d *Decoder, frames int) {
	t.Helper()
	llr, sent := awkwardFrames(code, frames), code.Transmitted()
	fixed := inSteps(llr)
	checkForms(t, code, frames, func(out Output, r []Result) error { return d.DecodeBatch(llr, out, r) })
	checkForms(t, code, frames, func(out Output, r []Result) error { return d.DecodeBatchInt8(fixed, out, r) })
	all, one := buffers(code, frames), buffers(code, 1)
	_ = d.DecodeBatch(llr, all.Output, all.results) // some frames have a NaN
	for i, want := range all.results {
		got, err := d.Decode(llr[i*sent:][:sent], one.Output)
		if (err != nil) != (want.Err != nil) || err == nil && got != want || !reflect.DeepEqual(one.Posterior, all.Posterior[i*code.N():][:code.N()]) {
			t.Fatalf("%s: frame %d gives %+v alone, and %+v in a batch", code.Name(), i, got, want)
		}
	}
}
