package modem_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/testing/guard"
	"github.com/simplex-ldpc/ldpc/kernels"
	"github.com/simplex-ldpc/ldpc/modem"
)

// constellations returns the named ones, DVB's, and a random one of every size.
func constellations() []*modem.Constellation {
	all := []*modem.Constellation{dvb("8PSK any"), dvb("16APSK 2_3"), dvb("32APSK 3_4")}
	for _, name := range modem.Names() {
		all = append(all, must(modem.Named(name)))
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for n := 2; n <= 4096; n *= 2 {
		points := make([]complex64, n)
		for i := range points {
			points[i] = gaussian(rng, 1)
		}
		all = append(all, must(modem.New(points)))
	}
	return all
}

// bruteForce returns the LLRs by their definition, from the distance to every point, and
// the error that float32 may make in each.
func bruteForce(c *modem.Constellation, f frame, maxLog bool) (llr, slack []float64) {
	points, radius := c.Points(), 0.0
	for _, p := range points {
		radius = max(radius, cmplx.Abs(complex128(p)))
	}
	distances := make([]float64, len(points))
	for i, sample := range f.samples {
		y, g := complex128(sample), complex128(1)
		if f.gains != nil {
			g = complex128(f.gains[i])
		}
		for label, p := range points {
			// This is |y - g p|^2 - |y - g points[0]|^2, factored so that a huge y loses nothing.
			a, b := g*complex128(points[0]), g*complex128(p)
			distances[label] = real((a-b)*cmplx.Conj(2*y-a-b)) / float64(f.variance)
		}
		for shift := c.BitsPerSymbol() - 1; shift >= 0; shift-- {
			nearest, sums := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{}
			for label, d := range distances {
				nearest[label>>shift&1] = min(nearest[label>>shift&1], d)
			}
			x := nearest[1] - nearest[0]
			if !maxLog {
				for label, d := range distances {
					sums[label>>shift&1] += math.Exp(nearest[label>>shift&1] - d)
				}
				x += math.Log(sums[0] / sums[1])
			}
			reach := cmplx.Abs(g) * radius
			llr = append(llr, max(-1e30, min(x, 1e30)))
			slack = append(slack, 2e-5+5e-7*reach*(2*cmplx.Abs(y)+reach)/float64(f.variance))
		}
	}
	return llr, slack
}

// bench has a demapper on each back end, which it reuses as a receiver would.
type bench struct {
	*testing.T
	c         *modem.Constellation
	maxLog    bool
	demappers []*modem.Demapper
	// memory has two guarded areas for each buffer: one that ends at a guard page, and one
	// that starts at one.
	memory [4][2][]byte
}

func forEach(t *testing.T, all []*modem.Constellation, test func(b *bench, rng *rand.Rand)) {
	var memory [4][2][]byte
	for i := range memory {
		memory[i] = [2][]byte{guard.Bytes(t, 1<<15, true), guard.Bytes(t, 1<<15, false)}
	}
	for _, c := range all {
		for _, maxLog := range []bool{false, true} {
			t.Run(fmt.Sprint(c.Name(), "/maxLog=", maxLog), func(t *testing.T) {
				b := &bench{T: t, c: c, maxLog: maxLog, memory: memory}
				for _, backend := range kernels.Backends() {
					b.demappers = append(b.demappers, must(modem.NewDemapper(c, modem.Options{Backend: backend, MaxLog: maxLog})))
				}
				test(b, rand.New(rand.NewPCG(2, 2)))
			})
		}
	}
}

// guarded returns a copy of x against a guard page.
func guarded[T int8 | float32 | complex64](areas [2][]byte, side int, x []T) []T {
	if len(x) == 0 {
		return x
	}
	area, size := areas[side], len(x)*int(unsafe.Sizeof(x[0]))
	area = area[(1-side)*(len(area)-size):][:size]
	return append(unsafe.Slice((*T)(unsafe.Pointer(&area[0])), len(x))[:0], x...)
}

// compare checks both formats on every back end.
func (b *bench) compare(f frame) {
	b.Helper()
	want, slack := bruteForce(b.c, f, b.maxLog)
	for k, d := range b.demappers {
		for side := range 2 {
			samples, gains := guarded(b.memory[0], side, f.samples), guarded(b.memory[1], side, f.gains)
			llr := guarded(b.memory[2], side, slices.Repeat([]float32{float32(math.NaN())}, len(want)))
			steps := guarded(b.memory[3], side, slices.Repeat([]int8{-128}, len(want)))
			succeed(b, d.Demap(llr, samples, f.variance, gains))
			succeed(b, d.DemapInt8(steps, samples, f.variance, gains))
			for i, x := range llr {
				rounded := math.RoundToEven(max(-126, min(float64(x)*decoder.Int8PerNat, 126)))
				if !(math.Abs(float64(x)-want[i]) <= slack[i] && max(x, -x) <= 1e30) || float64(steps[i]) != rounded {
					b.Fatalf("%s, variance %g, gains %t: LLR %d of %d is %g, or %d steps; want %g within %.2g",
						kernels.Backends()[k], f.variance, gains != nil, i, len(llr), x, steps[i], want[i], slack[i])
				}
			}
		}
	}
}

func TestEveryNoiseLevelMatchesBruteForce(t *testing.T) {
	forEach(t, constellations(), func(b *bench, rng *rand.Rand) {
		symbols := min(100, 8192/len(b.c.Points()))
		for _, variance := range []float32{100, 1, 0.1, 0.01, 1e-4, 1e-12} {
			b.compare(transmit(rng, b.c, symbols, variance, false))
			b.compare(transmit(rng, b.c, symbols, variance, true))
		}
	})
}

func TestEveryLengthMatchesBruteForce(t *testing.T) {
	forEach(t, constellations()[:8], func(b *bench, rng *rand.Rand) {
		lengths := []int{0, 1, 2, 3, 7, 16, 31, 32, 33, 63, 64, 65, 255, 256, 257, 555, 5}
		if len(b.c.Points()) > 64 {
			lengths = []int{1, 16, 33, 290}
		}
		for _, n := range lengths {
			// The variance stays, so anything that a demapper keeps from its last call shows.
			b.compare(transmit(rng, b.c, n, 0.1, false))
			b.compare(transmit(rng, b.c, n, 0.1, n%2 == 1))
		}
	})
}

func scaled(x []complex64, by float64) []complex64 {
	x = slices.Clone(x)
	for i := range x {
		x[i] = complex64(complex128(x[i]) * complex(by, 0))
	}
	return x
}

func TestExtremesMatchBruteForce(t *testing.T) {
	apsk := dvb("16APSK 2_3")
	all := []*modem.Constellation{must(modem.Named("64qam")), apsk}
	for _, size := range []float64{1e-30, 1e-15, 32767, 1e30} {
		all = append(all, must(modem.New(scaled(apsk.Points(), size))))
	}
	forEach(t, all, func(b *bench, rng *rand.Rand) {
		f := transmit(rng, apsk, 3, 0.1, true)
		for _, variance := range []float32{math.SmallestNonzeroFloat32, 1e-38, 1e-27, 1e-25, 1, 1e9, math.MaxFloat32} {
			for _, size := range []float64{0, 1e-42, 1e-20, 1, 1e19, 1e26, 1e38} {
				b.compare(frame{samples: scaled(f.samples, size), variance: variance})
				for _, gain := range []float64{0, 1e-42, 1e-20, 1, 1e19, 1e38} {
					b.compare(frame{samples: scaled(f.samples, size), gains: scaled(f.gains, gain), variance: variance})
				}
			}
		}
	})
}

func TestOneHugeSampleLeavesTheOthersAlone(t *testing.T) {
	forEach(t, constellations()[:7], func(b *bench, rng *rand.Rand) {
		f := transmit(rng, b.c, 300, 0.1, true)
		f.samples[270] = 3e38 - 1e38i
		b.compare(f)
	})
}

func TestZeroGainsGiveErasures(t *testing.T) {
	forEach(t, constellations(), func(b *bench, rng *rand.Rand) {
		f := transmit(rng, b.c, 3, 1e-3, true)
		f.gains[1] = 0
		llr, m := make([]float32, len(f.bits)), b.c.BitsPerSymbol()
		for _, d := range b.demappers {
			succeed(b, d.Demap(llr, f.samples, f.variance, f.gains))
			if !slices.Equal(llr[m:2*m], make([]float32, m)) || llr[0] == 0 {
				b.Errorf("the LLRs are %v", llr)
			}
		}
	})
}

func TestNumbersThatAreNotFiniteAreNamed(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	forEach(t, []*modem.Constellation{must(modem.Named("qpsk")), dvb("8PSK any")}, func(b *bench, rng *rand.Rand) {
		f := transmit(rng, b.c, 300, 0.1, true)
		llr, steps := make([]float32, len(f.bits)), make([]int8, len(f.bits))
		for _, d := range b.demappers {
			for i := 0; i < len(f.samples); i += 13 {
				bad := []complex64{complex(nan, 0), complex(1, -nan), complex(inf, 1), complex(0, -inf)}[rng.IntN(4)]
				samples, gains := slices.Clone(f.samples), slices.Clone(f.gains)
				samples[i], gains[i] = bad, 0
				wantError(b.T, d.Demap(llr, samples, 1, nil), fmt.Sprintf("sample %d is", i))
				wantError(b.T, d.DemapInt8(steps, samples, 1, gains), fmt.Sprintf("sample %d is", i))
				samples[i], gains[i] = 0, bad
				wantError(b.T, d.Demap(llr, samples, 1, gains), fmt.Sprintf("gain %d is", i))
			}
		}
		b.compare(f)
	})
}

func TestDemapRefusesBadArguments(t *testing.T) {
	c := must(modem.Named("qpsk"))
	d, samples, llr := must(modem.NewDemapper(c, modem.Options{})), make([]complex64, 4), make([]float32, 8)
	for _, variance := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		wantError(t, d.Demap(llr, samples, float32(variance), nil), fmt.Sprint("the noise variance is ", variance))
	}
	wantError(t, d.Demap(llr[:7], samples, 1, nil), "room for 7 LLRs, want 8")
	wantError(t, d.DemapInt8(make([]int8, 9), samples, 1, nil), "room for 9 LLRs, want 8")
	wantError(t, d.Demap(llr, samples, 1, []complex64{}), "0 gains for 4 samples")
	shared := unsafe.Slice((*complex64)(unsafe.Pointer(&llr[0])), 4)
	wantError(t, d.Demap(llr, shared, 1, nil), "overlap")
	wantError(t, d.Demap(llr, samples, 1, shared), "overlap")
	for _, none := range []*modem.Demapper{nil, {}} {
		wantError(t, none.Demap(llr, samples, 1, nil), "no demapper")
	}
	for _, none := range []*modem.Constellation{nil, {}} {
		_, err := modem.NewDemapper(none, modem.Options{})
		wantError(t, err, "no constellation")
	}
	_, err := modem.NewDemapper(c, modem.Options{Backend: "mmx"})
	wantError(t, err, `"mmx" is unknown`)
}

func TestNothingIsAllocated(t *testing.T) {
	forEach(t, []*modem.Constellation{must(modem.Named("16qam")), dvb("8PSK any")}, func(b *bench, rng *rand.Rand) {
		f := transmit(rng, b.c, 300, 0.1, true)
		f.samples[299] = 1e38
		llr, steps, symbols := make([]float32, len(f.bits)), make([]int8, len(f.bits)), make([]complex64, 300)
		for _, d := range b.demappers {
			if n := testing.AllocsPerRun(2, func() {
				succeed(b, b.c.Map(symbols, f.bits))
				succeed(b, d.Demap(llr, f.samples, 1, nil))
				succeed(b, d.DemapInt8(steps, f.samples, 1, f.gains))
			}); n != 0 {
				b.Errorf("%v allocations", n)
			}
		}
	})
}
