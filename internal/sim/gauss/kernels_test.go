package gauss

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
	"github.com/simplex-ldpc/ldpc/internal/testing/guard"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func onEachBackend(t *testing.T, test func(*testing.T, kernels.Backend)) {
	t.Helper()
	for _, backend := range kernels.Backends() {
		t.Run(string(backend), func(t *testing.T) { test(t, backend) })
	}
}

func sameBits(a, b []float32) bool {
	return slices.EqualFunc(a, b, func(x, y float32) bool { return math.Float32bits(x) == math.Float32bits(y) })
}

// These are known answers that the authors of Philox publish.
func TestPhiloxKnownAnswers(t *testing.T) {
	onEachBackend(t, func(t *testing.T, backend kernels.Backend) {
		for _, c := range []struct {
			seed, index   uint64
			block, stream uint32
			want          [4]uint32
		}{
			{0, 0, 0, 0, [4]uint32{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}},
			{0x299f31d0_a4093822, 0x03707344_13198a2e, 0x243f6a88, 0x85a308d3, [4]uint32{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}},
		} {
			g := newOn(backend, c.seed)
			w := g.words[:formula.Group]
			g.draw(w, &g.keys, c.block, c.stream, c.index)
			if got := [4]uint32{w[0], w[16], w[2], w[18]}; got != c.want {
				t.Errorf("seed %#x gives %#x, want %#x", c.seed, got, c.want)
			}
		}
	})
}

func TestEveryLengthMatchesPortable(t *testing.T) {
	const longest, seed, index = 4*chunk + 45, 0xfedcba9876543210, 1<<40 + 3
	lengths := []int{chunk - 1, chunk, chunk + 1, 2 * chunk, longest}
	for n := range 9 * formula.Group {
		lengths = append(lengths, n)
	}
	wantBits, want := make([]byte, longest), make([]float32, longest)
	reference := newOn(kernels.Go, seed)
	reference.Bits(wantBits, index)
	reference.Symbols(want, wantBits, index, 3.5, 2.25)
	if slices.Equal(wantBits[:45], wantBits[4*chunk:]) {
		t.Error("the bits repeat after a chunk")
	}
	onEachBackend(t, func(t *testing.T, backend kernels.Backend) {
		g := newOn(backend, seed)
		for _, n := range lengths {
			for _, atEnd := range []bool{false, true} {
				bits, got := guard.Bytes(t, n, atEnd), guard.Slice[float32](t, n, atEnd)
				g.Bits(bits, index)
				g.Symbols(got, bits[:(n+7)/8], index, 3.5, 2.25)
				if !slices.Equal(bits, wantBits[:n]) || !sameBits(got, want[:n]) {
					t.Fatalf("length %d is not the start of the portable stream", n)
				}
			}
		}
	})
}

func TestRoutinesStayInBounds(t *testing.T) {
	onEachBackend(t, func(t *testing.T, backend kernels.Backend) {
		g := newOn(backend, 1)
		for n := formula.Group; n <= 9*formula.Group; n += formula.Group {
			want := make([]float32, n)
			g.Symbols(want, make([]byte, n/8), 7, 1, 1)
			for _, atEnd := range []bool{false, true} {
				words := unsafe.Slice((*uint32)(unsafe.Pointer(&guard.Bytes(t, 4*n, atEnd)[0])), n)
				got := guard.Slice[float32](t, n, atEnd)
				g.draw(words, &g.keys, 0, noiseStream, 7)
				g.transform(got, words, guard.Bytes(t, n/8, atEnd), 1, 1)
				if !sameBits(got, want) {
					t.Fatalf("%d samples differ between guard pages", n)
				}
			}
		}
	})
}

// pairWords packs a uniform of 41 bits and an angle of 21, with positive signs.
func pairWords(uniform uint64, angle uint32) (a, b uint32) {
	return uint32(uniform>>10) << 1, angle<<11 | uint32(uniform&1023)<<1
}

// The uniforms cover every binade, and both ends.
func TestTransformMatchesBoxMuller(t *testing.T) {
	const n = 1 << 16
	random := rand.New(rand.NewPCG(1, 2))
	words, exact, limit := make([]uint32, n), make([]float64, n), make([]float64, n)
	for p := range n / 2 {
		uniform, angle := random.Uint64N(1<<41)>>(p%42), random.Uint32N(1<<21)
		if p%5 == 0 {
			uniform = 1<<41 - 1 - uniform
		}
		i := p/formula.Pairs*formula.Group + p%formula.Pairs
		j := i + formula.Pairs
		words[i], words[j] = pairWords(uniform, angle)
		r := math.Sqrt(-2 * math.Log((float64(uniform)+0.5)/(1<<41)))
		sin, cos := math.Sincos((float64(angle^1<<20) + 0.5) / (1 << 21) * math.Pi / 2)
		exact[i], exact[j] = r*cos, r*sin
		// Rounding a uniform near 1 to float32 moves the radius by about 2^-24/r.
		limit[i] = 2e-6 + min(1e-7/r, 4e-4)
		limit[j] = limit[i]
	}
	bits, want := make([]byte, n/8), make([]float32, n)
	transformGo(want, words, bits, 0, 1)
	for i, x := range want {
		if !(math.Abs(float64(x)-exact[i]) <= limit[i]) {
			t.Fatalf("sample %d is %g, want %g within %g", i, x, exact[i], limit[i])
		}
	}
	onEachBackend(t, func(t *testing.T, backend kernels.Backend) {
		got := make([]float32, n)
		routinesOf(backend).transform(got, words, bits, 0, 1)
		if !sameBits(got, want) {
			t.Error("the samples differ from the portable ones")
		}
	})
}

func BenchmarkSymbols(b *testing.B) {
	for _, backend := range kernels.Backends() {
		b.Run(string(backend), func(b *testing.B) {
			g, dst, bits := newOn(backend, 1), make([]float32, chunk), make([]byte, chunk/8)
			var index uint64
			for ; b.Loop(); index++ {
				g.Symbols(dst, bits, index, 1, 1)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(index*chunk), "ns/sample")
		})
	}
}
