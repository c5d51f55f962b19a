package frameops

import (
	"math"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/internal/testing/guard"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// runAt is where the runs lie in the workspace, and margin what follows them.
const runAt, margin = 3, 64

func (s subject[T]) convertCall(n int) *kernels.Call[T] {
	c := &kernels.Call[T]{Work: s.values(runAt + n + margin), Params: make([]uint32, layout.ConvertParams), Words: []uint64{math.MaxUint64}}
	c.Params[layout.ConvertCount], c.Params[layout.ConvertAt] = uint32(n), runAt
	return c
}

func TestLoad(t *testing.T) { forEach(t, subject[float32].testLoad, subject[int8].testLoad) }

func (s subject[T]) testLoad(t *testing.T) {
	for i, n := range slices.Repeat(s.lengths(), 3) {
		// Within the range of fine steps, beyond it, and with certain bits.
		most := []int{30, 60, 70}[i/len(s.lengths())]
		if s.isRatio() {
			most = scale.RatioStrongest
		}
		for _, atEnd := range []bool{false, true} {
			c := s.convertCall(n)
			c.Floats, c.Bytes = guard.Slice[float32](t, n, atEnd), guard.Slice[int8](t, n, atEnd)
			want := slices.Clone(c.Work)
			check := func(name string, load func(*kernels.Call[T])) {
				var status layout.Status
				if c.Words[0] = math.MaxUint64; slices.ContainsFunc(want, s.isPinned) {
					status = layout.HasCertain
				}
				if load(c); layout.Status(c.Words[0]) != status || !slices.EqualFunc(c.Work, want, near) {
					t.Fatalf("%d %s: got %v with the status %b, want %v", n, name, c.Work, c.Words[0], want)
				}
			}
			for i := range n {
				c.Floats[i] = s.llr(most)
				want[runAt+i] = s.value(c.Floats[i])
			}
			check("floats", s.LoadFloats)
			for i := range n {
				c.Bytes[i] = int8(min(max(2*s.llr(most), -128), 127))
				want[runAt+i] = s.value(scale.Int8Nats(c.Bytes[i]))
			}
			check("bytes", s.LoadBytes)
		}
	}
}

func TestLoadScreensEveryPosition(t *testing.T) {
	forEach(t, subject[float32].testScreen, subject[int8].testScreen)
}

func (s subject[T]) testScreen(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for _, n := range s.lengths() {
		c := s.convertCall(n)
		c.Floats = make([]float32, n)
		for _, x := range []struct {
			llr  float32
			want layout.Status
		}{{nan, layout.HasNaN}, {-nan, layout.HasNaN}, {-inf, layout.TooStrong}, {30, layout.TooStrong}, {-1, 0}, {0.01, layout.TooWeak}} {
			if !s.isRatio() {
				x.want &= layout.HasNaN
			}
			if s.isFine() && x.llr == -inf {
				x.want = layout.HasCertain
			}
			for i := range n {
				clear(c.Floats)
				c.Floats[i] = x.llr
				s.LoadFloats(c)
				got := layout.Status(c.Words[0])
				if got&layout.HasNaN != 0 { // which outranks the others
					got = layout.HasNaN
				}
				if got != x.want {
					t.Fatalf("%v at %d of %d: got the status %b, want %b", x.llr, i, n, got, x.want)
				}
			}
		}
	}
}

func TestNats(t *testing.T) { forEach(t, subject[float32].testNats, subject[int8].testNats) }

func (s subject[T]) testNats(t *testing.T) {
	unit := float32(1 / scale.Float32PerNat)
	if s.isFine() {
		unit = 1.0 / scale.FinePerNat
	} else if s.isInt8() {
		unit = 1.0 / scale.Int8PerNat
	}
	for i, n := range s.lengths() {
		c := s.convertCall(n)
		c.Floats = guard.Slice[float32](t, n, i%2 == 1)
		s.Nats(c)
		for j, got := range c.Floats {
			if want := unit * float32(c.Work[runAt+j]); got != want {
				t.Fatalf("%d of %d: got %v, want %v", j, n, got, want)
			}
		}
	}
}

func TestLogarithmsReportWhatMayBeLimited(t *testing.T) {
	forEachOf(t, func(s subject[float32], t *testing.T) {
		if s.Logarithms == nil {
			return
		}
		for i, n := range s.lengths() {
			c := s.convertCall(n)
			c.Floats = guard.Slice[float32](t, n, i%2 == 1)
			s.Logarithms(c)
			for j, got := range c.Floats {
				if want := math.Log(float64(c.Work[runAt+j])); c.Words[0] != 0 || !(math.Abs(float64(got)-want) < 2e-4) {
					t.Fatalf("%d of %d: got %v with the status %b, want %v", j, n, got, c.Words[0], want)
				}
			}
			c.Work[runAt+s.rng.IntN(n)] = float32(math.Ldexp(1, (1-i%2*2)*(scale.RatioExactBits+1)))
			if s.Logarithms(c); c.Words[0] == 0 {
				t.Errorf("no status for %v", c.Work[runAt:][:n])
			}
		}
	})
}
