package nr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/code/basegraph"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var fastest = decoder.Options{Schedule: decoder.Layered, Algorithm: decoder.MinSum, MaxIterations: 20}

// everyDecoder runs a test on each back end, schedule and arithmetic.
func everyDecoder(t *testing.T, test func(*testing.T, decoder.Options)) {
	for _, backend := range kernels.Backends() {
		for _, schedule := range []decoder.Schedule{decoder.Flooding, decoder.Layered} {
			for _, o := range []decoder.Options{{}, {Precision: decoder.Int8}, {Algorithm: decoder.MinSum}} {
				o.Backend, o.Schedule = backend, schedule
				o = must(o.Resolve())
				t.Run(fmt.Sprint(backend, "/", schedule, "/", o.Algorithm, "/", o.Precision), func(t *testing.T) { test(t, o) })
			}
		}
	}
}

func randomBits(rng *rand.Rand, n int) []byte {
	bits := make([]byte, n)
	for i := range bits {
		bits[i] = byte(rng.IntN(2))
	}
	return bits
}

func pack(bits []byte) []byte {
	packed := make([]byte, bytesFor(len(bits)))
	for i, b := range bits {
		packed[i/8] |= b << (7 - i%8)
	}
	return packed
}

// noisy returns the LLRs of bits sent as BPSK at an Es/N0 in dB.
func noisy(rng *rand.Rand, bits []byte, esn0 float64) []float32 {
	mean := 4 * math.Pow(10, esn0/10)
	llr := make([]float32, len(bits))
	for i, b := range bits {
		llr[i] = float32(mean*(1-2*float64(b)) + math.Sqrt(2*mean)*rng.NormFloat64())
	}
	return llr
}

// capacityAt returns about the Es/N0 in dB at which BPSK has a capacity below 0.95.
func capacityAt(rate float64) float64 {
	return 10 * math.Log10(math.Pow(-math.Log2(1-math.Pow(rate, 1/1.1064))/0.3073, 1/0.8935)/8)
}

func pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

// randomBlock has a lifting size up to most, and may have a buffer that ends anywhere.
func randomBlock(rng *rand.Rand, most int) Block {
	for {
		b := Block{BaseGraph: 1 + rng.IntN(2), Z: pick(rng, basegraph.Sizes()...), RV: rng.IntN(4), Qm: pick(rng, 1, 2, 4, 6, 8, 10)}
		k, n := [...]int{22, 10}[b.BaseGraph-1]*b.Z, [...]int{66, 50}[b.BaseGraph-1]*b.Z
		b.KPrime, b.Ncb = pick(rng, k, k-rng.IntN(k/4), 1+rng.IntN(k)), pick(rng, 0, 0, 1+rng.IntN(n))
		if b.E = b.Qm * ceilDiv(1+rng.IntN(pick(rng, n/2, n, 3*n)), b.Qm); b.Z <= most && b.Validate() == nil {
			return b
		}
	}
}

// columnsSent follows clause 5.4.2 to the letter, and returns the column of each sent bit.
func columnsSent(b Block) []int {
	k, blocks := [...]int{22, 10}[b.BaseGraph-1]*b.Z, [...]int{66, 50}[b.BaseGraph-1]
	ncb := b.Ncb
	if ncb == 0 {
		ncb = blocks * b.Z
	}
	var e []int
	for j := [...][4]int{{0, 17, 33, 56}, {0, 13, 25, 43}}[b.BaseGraph-1][b.RV] * ncb / (blocks * b.Z) * b.Z; len(e) < b.E; j++ {
		if column := 2*b.Z + j%ncb; column < b.KPrime || column >= k {
			e = append(e, column)
		}
	}
	f := make([]int, b.E)
	for j := range b.E / b.Qm {
		for i := range b.Qm {
			f[i+j*b.Qm] = e[i*b.E/b.Qm+j]
		}
	}
	return f
}
