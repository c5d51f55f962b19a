package decoder

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/internal/testing/staircase"
	"github.com/simplex-ldpc/ldpc/kernels"
)

var presets = []string{"C1", "C2", "C3", "C4"}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func preset(name string) *ldpc.Code { return must(ldpc.Preset(name)) }

func simplex(n int, taps ...int) *ldpc.Code {
	return must(ldpc.NewSimplex(must(ldpc.NewPolynomial(taps...)), n))
}

func randomShifts(rng *rand.Rand, n, z int) []int {
	shifts := make([]int, n)
	for i := range shifts {
		shifts[i] = rng.IntN(z)
	}
	return shifts
}

func liftEdges(rng *rand.Rand, base *ldpc.Code, z int) *ldpc.Code {
	return must(base.LiftEdges(z, randomShifts(rng, base.Edges(), z)))
}

// accumulator returns a random matrix in the order of DVB-S2. Some of its blocks are
// sums of circulants.
func accumulator(rng *rand.Rand, groups, q, z int) *ldpc.Code {
	return must(ldpc.New(staircase.Random(rng, groups, q, z)))
}

func (o Options) arithmetic() kernels.Arithmetic {
	_, a := engine.Select(o.Schedule == Layered, o.Precision == Int8, o.Algorithm == MinSum)
	return a
}

// sampling reports whether the longest tests take only some of their cases.
func sampling() bool { return testing.Short() || !slow.Enabled() }

// backends is those that the tests cover.
var backends = kernels.Backends()

// variants returns the given options on every back end, with and without
// generated kernels.
func variants(all ...Options) []Options {
	var out []Options
	for _, o := range all {
		for _, o.Backend = range backends {
			for _, o.TableDriven = range []bool{false, true} {
				if o.TableDriven && o.Backend == kernels.Go && len(backends) > 1 && sampling() {
					continue // the slowest, which most codes run anyway
				}
				if !o.TableDriven || o.Schedule != Layered { // most codes have only the table's layered routines
					out = append(out, o)
				}
			}
		}
	}
	return out
}

var arithmetics = []Options{
	{}, {Precision: Int8}, {Algorithm: MinSum},
	{Schedule: Layered}, {Schedule: Layered, Precision: Int8}, {Schedule: Layered, Algorithm: MinSum},
}

func label(o Options) string {
	o = must(o.Resolve())
	return fmt.Sprintf("%s/%s/table=%t", o.arithmetic(), o.Backend, o.TableDriven)
}

// everyKernel runs a subtest for each arithmetic, back end and kind of kernel.
func everyKernel(t *testing.T, f func(t *testing.T, o Options)) {
	t.Helper()
	for _, o := range variants(arithmetics...) {
		t.Run(label(o), func(t *testing.T) { f(t, o) })
	}
}

// batch is noisy frames of random messages, back to back.
type batch struct {
	message, codeword []byte
	llr               []float32
	frames            int
}

func transmit(code *ldpc.Code, ebn0 float64, seed uint64, frames int) batch {
	source := must(channel.NewSource(code, ebn0, seed))
	b := batch{frames: frames}
	for i := range frames {
		f := must(source.Frame(uint64(i)))
		b.message, b.codeword, b.llr = append(b.message, f.Message...), append(b.codeword, f.Codeword...), append(b.llr, f.LLR...)
	}
	return b
}

// noiseless returns LLRs of one magnitude for some bits.
func noiseless(bits []byte, magnitude float32) []float32 {
	llr := make([]float32, len(bits))
	for i, b := range bits {
		llr[i] = magnitude * float32(1-2*int(b))
	}
	return llr
}

// pack puts frames of n bits eight to a byte.
func pack(bits []byte, n int) (packed []byte) {
	for frame := range slices.Chunk(bits, n) {
		for eight := range slices.Chunk(frame, 8) {
			var b byte
			for i, bit := range eight {
				b |= bit << (7 - i)
			}
			packed = append(packed, b)
		}
	}
	return packed
}

type decoded struct {
	Output
	results []Result
}

func buffers(code *ldpc.Code, frames int) decoded {
	return decoded{
		Output{Message: make([]byte, frames*code.K()), Codeword: make([]byte, frames*code.N()), Posterior: make([]float32, frames*code.N())},
		make([]Result, frames),
	}
}

func (d decoded) equal(e decoded) bool {
	return slices.Equal(d.Message, e.Message) && slices.Equal(d.Codeword, e.Codeword) &&
		slices.Equal(d.Posterior, e.Posterior) && slices.Equal(d.results, e.results)
}

func decodeBatch(code *ldpc.Code, o Options, llr []float32) decoded {
	out := buffers(code, len(llr)/code.Transmitted())
	if err := must(New(code, o)).DecodeBatch(llr, out.Output, out.results); err != nil {
		panic(err)
	}
	return out
}

// frameDecoder is a Decoder or a Reference.
type frameDecoder interface {
	Decode(llr []float32, out Output) (Result, error)
}

func decodeEach(code *ldpc.Code, d frameDecoder, llr []float32) decoded {
	n, k, sent := code.N(), code.K(), code.Transmitted()
	out := buffers(code, len(llr)/sent)
	for i := range out.results {
		out.results[i] = must(d.Decode(llr[i*sent:][:sent],
			Output{Message: out.Message[i*k:][:k], Codeword: out.Codeword[i*n:][:n], Posterior: out.Posterior[i*n:][:n]}))
	}
	return out
}

// worstGap returns the greatest difference between two lists, or NaN.
func worstGap(x, y []float32) (gap float64) {
	for i := range x {
		gap = max(gap, math.Abs(float64(x[i])-float64(y[i])))
	}
	return gap
}
