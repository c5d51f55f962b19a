package channel

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/modem"
)

// psk8 has a mean energy of 9, which the noise must follow.
func psk8() *modem.Constellation {
	points := make([]complex64, 8)
	for i := range points {
		points[i^i>>1] = complex64(cmplx.Rect(3, float64(i)*math.Pi/4))
	}
	return must(modem.New(points))
}

func links() map[string]Config {
	return map[string]Config{
		"16-QAM":          {Link: Link{Constellation: must(modem.Named("16qam"))}, Level: 2},
		"64-QAM, fading":  {Link: Link{Kind: Rayleigh, Constellation: must(modem.Named("64qam"))}, Level: 8},
		"BPSK, fading":    {Link: Link{Kind: Rayleigh}, Level: 3},
		"8-PSK, unscaled": {Link: Link{Constellation: psk8()}, Level: 2},
		"BSC":             {Link: Link{Kind: BSC}, Level: 0.1},
		"BEC":             {Link: Link{Kind: BEC}, Level: 0.3},
	}
}

// A true LLR says how often its own sign is wrong. That fails if the demapper is given
// another variance or gain than the samples had, or if the filling of a symbol is biased.
func TestLLRsPredictTheirErrors(t *testing.T) {
	for name, c := range links() {
		c.UncodedBits, c.Seed = 7, 5
		s := must(New(c))
		var wrong, predicted float64
		for index := range uint64(20000) {
			f := must(s.Frame(index))
			for i, llr := range f.LLR {
				predicted += 1 / (1 + math.Exp(math.Abs(float64(llr))))
				if (llr < 0) != (f.Codeword[i] == 1) {
					wrong++
				}
			}
		}
		if wrong < 5000 || math.Abs(wrong-predicted) > 5*math.Sqrt(predicted) {
			t.Errorf("%s: %.0f signs are wrong, and the LLRs predict %.0f", name, wrong, predicted)
		}
	}
}

func TestFramesOfEveryLinkDependOnlyOnTheirIndex(t *testing.T) {
	for name, c := range links() {
		c.UncodedBits = 3001 // more than one chunk of the generator
		s := must(New(c))
		first := slices.Clone(must(s.Frame(9)).LLR)
		if slices.Equal(first, must(s.Frame(10)).LLR) || !slices.Equal(first, must(s.Frame(9)).LLR) {
			t.Errorf("%s: frame 9 is frame 10, or depends on the frame before", name)
		}
	}
}

func TestBinaryChannelsAtTheirLimits(t *testing.T) {
	for _, c := range []struct {
		kind   Kind
		p, llr float64
	}{{BSC, 0, math.Inf(1)}, {BSC, 0.5, 0}, {BEC, 0, math.Inf(1)}, {BEC, 1, 0}} {
		f := must(must(New(Config{UncodedBits: 500, Link: Link{Kind: c.kind}, Level: c.p})).Frame(0))
		for i, llr := range f.LLR {
			if want := c.llr * (1 - 2*float64(f.Codeword[i])); float64(llr) != want {
				t.Fatalf("%+v: LLR %d is %g, want %g", c, i, llr, want)
			}
		}
	}
}

func TestLinksRefuseTheirLevels(t *testing.T) {
	for want, c := range map[string]Config{
		"0 to 0.5":    {Link: Link{Kind: BSC}, Level: 0.6},
		"0 to 1":      {Link: Link{Kind: BEC}, Level: math.NaN()},
		"-100 to 100": {Link: Link{Kind: Rayleigh}, Level: 101},
		"scale its":   {Link: Link{Constellation: must(modem.New([]complex64{1e30, -1e30}))}},
	} {
		c.UncodedBits = 8
		if _, err := New(c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
