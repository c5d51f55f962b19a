package decoder

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

// outcome is all that a call gives.
type outcome struct {
	Output
	results []Result
	failed  bool
}

// randomCall returns a call of any kind, on frames that may be strong, certain, erased or NaN.
func randomCall(rng *rand.Rand, code *ldpc.Code) func(*Decoder) outcome {
	frames, sent, n := []int{1, 1, 3, 90}[rng.IntN(4)], code.Transmitted(), code.N()
	llr := transmit(code, 1+3*rng.Float64(), rng.Uint64(), frames).llr
	for i := 0; i < len(llr); i += 1 + rng.IntN(2*sent) {
		llr[i] *= []float32{0, 40, -40, float32(math.Inf(1)), float32(math.Inf(-1)), 1}[rng.IntN(6)]
	}
	if rng.IntN(6) == 0 {
		llr[rng.IntN(len(llr))] = float32(math.NaN())
	}
	if shortest := shortestFrame(code); frames == 1 && shortest < sent && rng.IntN(2) == 0 {
		n = shortest + rng.IntN(sent-shortest)
		llr = llr[:n]
	}
	steps, asInt8, soft := make([]int8, len(llr)), rng.IntN(3) == 0, rng.IntN(3) == 0
	for i, x := range llr {
		if x == x {
			steps[i] = int8(max(-127, min(2*x, 127)))
		}
	}
	return func(d *Decoder) outcome {
		o := outcome{Output: Output{Message: make([]byte, frames*((code.K()+7)/8)), Packed: true}, results: make([]Result, frames)}
		if soft {
			o.Posterior = make([]float32, frames*n)
		}
		var err error
		switch {
		case frames == 1 && asInt8:
			o.results[0], err = d.DecodePrefixInt8(steps, o.Output)
		case frames == 1:
			o.results[0], err = d.DecodePrefix(llr, o.Output)
		case asInt8:
			err = d.DecodeBatchInt8(steps, o.Output, o.results)
		default:
			err = d.DecodeBatch(llr, o.Output, o.results)
		}
		o.failed = err != nil
		return o
	}
}

func TestEarlierCallsLeaveNoTrace(t *testing.T) {
	rng := rand.New(rand.NewPCG(31, 31))
	base := must(ldpc.NewSimplex(must(ldpc.NewPolynomial(0, 4, 13, 15, 16)), 50))
	codes := []*ldpc.Code{
		preset("C4"), base, must(base.Lift(5, []int{0, 2, 1, 4, 3})), liftEdges(rng, base, 9),
		must(must(accumulator(rng, 3, 3, 20).Shorten([]int{0, 21})).Puncture([]int{5, 119})),
	}
	decoders := 150
	if sampling() {
		decoders = 12
	}
	all := variants(arithmetics...)
	for range decoders {
		code, o := codes[rng.IntN(len(codes))], all[rng.IntN(len(all))]
		o.MaxIterations, o.Threads, o.RedundantChecks, o.OSD = 1+rng.IntN(22), rng.IntN(3), rng.IntN(4) == 0, rng.IntN(5) == 0
		if o.NoEarlyStop = rng.IntN(5) == 0; rng.IntN(4) == 0 {
			o.Accept = func(message []byte) bool { return message[0]%4 == 0 }
		}
		if rng.IntN(5) == 0 {
			o.LLRClip = 9
		}
		used := must(New(code, o))
		for i := range 8 {
			if call := randomCall(rng, code); !reflect.DeepEqual(call(used), call(must(New(code, o)))) {
				t.Fatalf("%s, %+v: call %d differs from that of a new decoder", code.Name(), o, i)
			}
		}
	}
}
