package channel_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
)

func c1(t *testing.T, n int) *ldpc.Code {
	t.Helper()
	code, err := ldpc.Preset("C1")
	if err == nil {
		code, err = code.WithLength(n)
	}
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func source(t *testing.T, code *ldpc.Code, ebn0 float64, seed uint64) *channel.Source {
	t.Helper()
	s, err := channel.NewSource(code, ebn0, seed)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func frame(t *testing.T, s *channel.Source, index uint64) channel.Frame {
	t.Helper()
	f, err := s.Frame(index)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// Signed towards the bit sent, the LLRs are Gaussian with mean 4 R Eb/N0 and
// twice that variance, and negative with probability erfc(sqrt(R Eb/N0))/2.
func TestLLRsFollowTheory(t *testing.T) {
	const frames, ebn0 = 1000, 3.0
	for _, n := range []int{182, 242, 484} {
		code := c1(t, n)
		s := source(t, code, ebn0, 1)
		var sum, squares, wrong, ones float64
		for i := range uint64(frames) {
			f := frame(t, s, i)
			if !slices.Equal(f.Codeword[:code.K()], f.Message) {
				t.Fatalf("n=%d: codeword %d does not begin with its message", n, i)
			}
			for j, bit := range f.Codeword {
				x := float64(f.LLR[j]) * (1 - 2*float64(bit))
				sum += x
				squares += x * x
				ones += float64(bit)
				if x < 0 {
					wrong++
				}
			}
		}
		bits := float64(frames * n)
		esn0 := 121 / float64(n) * math.Pow(10, ebn0/10)
		mean, p := sum/bits, math.Erfc(math.Sqrt(esn0))/2
		for _, c := range []struct {
			name                string
			got, want, variance float64
		}{
			{"mean", mean, 4 * esn0, 8 * esn0},
			{"variance", squares/bits - mean*mean, 8 * esn0, 2 * 64 * esn0 * esn0},
			{"share of wrong signs", wrong / bits, p, p * (1 - p)},
			{"share of ones", ones / bits, 0.5, 0.25},
		} {
			if limit := 4 * math.Sqrt(c.variance/bits); math.Abs(c.got-c.want) > limit {
				t.Errorf("n=%d: %s is %g, want %g within %g", n, c.name, c.got, c.want, limit)
			}
		}
	}
}

func TestFrameDependsOnSeedAndIndexAlone(t *testing.T) {
	code := c1(t, 242)
	want := frame(t, source(t, code, 2, 7), 5)

	used := source(t, code, 2, 7)
	frame(t, used, 9)
	if got := frame(t, used, 5); !slices.Equal(got.LLR, want.LLR) {
		t.Error("frame 5 depends on the frame drawn before it")
	}
	for _, other := range [][2]uint64{{7, 6}, {8, 5}, {5, 7}} {
		got := frame(t, source(t, code, 2, other[0]), other[1])
		if slices.Equal(got.Message, want.Message) {
			t.Errorf("seed %d, index %d repeats the message of seed 7, index 5", other[0], other[1])
		}
	}
}

func TestRefusesEbN0OutOfRange(t *testing.T) {
	for _, ebn0 := range []float64{math.NaN(), math.Inf(1), -101, 101} {
		_, err := channel.NewSource(c1(t, 242), ebn0, 1)
		if err == nil || !strings.Contains(err.Error(), "want -100 to 100") {
			t.Errorf("Eb/N0 %g: got error %v, want the range", ebn0, err)
		}
	}
}
