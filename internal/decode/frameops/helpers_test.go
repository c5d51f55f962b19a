package frameops

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// subject is the routines of one arithmetic on one back end.
type subject[T kernels.Value] struct {
	Ops[T]
	rng *rand.Rand
}

// forEach runs a test on all the routines that this CPU runs.
func forEach(t *testing.T, floats func(subject[float32], *testing.T), bytes func(subject[int8], *testing.T)) {
	forEachOf(t, floats)
	forEachOf(t, bytes)
}

func forEachOf[T kernels.Value](t *testing.T, test func(subject[T], *testing.T)) {
	for _, b := range kernels.Backends() {
		found := false
		for _, r := range registered {
			if r, ok := r.(Routines[T]); ok && r.Backend == b {
				found = true
				t.Run(fmt.Sprint(b, "/", r.Arithmetic), func(t *testing.T) {
					test(subject[T]{For[T](b, r.Arithmetic), rand.New(rand.NewPCG(1, 1))}, t)
				})
			}
		}
		if !found {
			t.Errorf("%s has no routines for %T", b, T(0))
		}
	}
}

func (s subject[T]) isInt8() bool  { return s.Shape.ElemBytes == 1 }
func (s subject[T]) isRatio() bool { return s.Arithmetic == kernels.Float32Ratio }

// isFine reports whether the format is layered int8.
func (s subject[T]) isFine() bool {
	return s.Arithmetic == kernels.Int8LayeredSumProduct || s.Arithmetic == kernels.Int8LayeredMinSum
}

// lengths returns those of runs around one, two and five vectors.
func (s subject[T]) lengths() []int {
	return []int{s.Lanes, s.Lanes + 1, 2*s.Lanes - 1, 2 * s.Lanes, 2*s.Lanes + 1, 5*s.Lanes + 3}
}

// value converts an LLR in nats.
func (s subject[T]) value(llr float32) T {
	switch x := float64(llr); {
	case s.isFine() && math.Abs(x) <= 63.25:
		return T(min(max(math.RoundToEven(x*scale.FinePerNat), -scale.FineChannel), scale.FineChannel))
	case s.isInt8():
		return T(min(max(math.RoundToEven(x*scale.Int8PerNat), -127), 127))
	case s.isRatio():
		return T(math.Exp(x))
	default:
		return T(x * scale.Float32PerNat)
	}
}

// isPinned reports whether a channel value is one that Pin must put back.
func (s subject[T]) isPinned(x T) bool { return s.isFine() && max(x, -x) == scale.Int8Certain }

// llr returns a multiple of an eighth, so that int8 has ties to round.
func (s subject[T]) llr(most int) float32 { return float32(s.rng.IntN(16*most+1)-8*most) / 8 }

func (s subject[T]) values(n int) []T {
	x := make([]T, n)
	for i := range x {
		x[i] = s.value(s.llr(25))
	}
	return x
}

// near allows for the polynomials of the exponential and the logarithm.
func near[T kernels.Value](got, want T) bool {
	return math.Abs(float64(got)-float64(want)) <= 2e-4*math.Abs(float64(want))
}
