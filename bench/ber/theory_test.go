package ber

import (
	"math"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

// These are the closed forms of the textbooks, at 6 dB.
func TestUncodedTheory(t *testing.T) {
	snr := math.Pow(10, 0.6)
	q := func(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }
	a, b := math.Sqrt(0.8*snr), math.Sqrt(2*snr/7)
	for _, c := range []struct {
		Channel
		want float64
	}{
		{Channel{}, q(math.Sqrt(2 * snr))},
		{describeChannel(AWGN, named("qpsk"), false), q(math.Sqrt(2 * snr))},
		{describeChannel(AWGN, named("16qam"), false), (3*q(a) + 2*q(3*a) - q(5*a)) / 4},
		{describeChannel(AWGN, named("64qam"), false), (7*q(b) + 6*q(3*b) - q(5*b) + q(9*b) - q(13*b)) / 12},
		{describeChannel(Rayleigh, nil, false), (1 - math.Sqrt(snr/(1+snr))) / 2},
	} {
		if got := c.UncodedBER(6); !(math.Abs(got/c.want-1) < 1e-12) {
			t.Errorf("%v: got %g, want %g", c.Channel, got, c.want)
		}
	}
	if got := describeChannel(AWGN, table(1, -1), false).UncodedBER(6); !math.IsNaN(got) {
		t.Errorf("a table of points has the rate %g, want NaN", got)
	}
}

func TestUncodedModulationsMatchTheory(t *testing.T) {
	frames := int64(50)
	if slow.Enabled() {
		frames = 3000
	}
	configs := []Config{{Channel: BSC, Probability: []float64{0.003, 0.4}}, {Channel: BEC, Probability: []float64{0.003, 0.9}}}
	for i, name := range []string{"bpsk", "qpsk", "16qam", "64qam", "256qam"} {
		configs = append(configs,
			Config{Constellation: named(name), MaxLog: true, EbN0: []float64{-2, 4, 3 + 3.5*float64(max(i, 1))}},
			Config{Constellation: named(name), MaxLog: true, EbN0: []float64{0, 10, 25}, Channel: Rayleigh})
	}
	for _, c := range configs {
		c.Uncoded, c.UncodedBits, c.Stop.MaxFrames = true, 1021, frames
		r := whole(c)
		for _, p := range r.Points {
			want := r.Channel.UncodedBER(p.Level()) * float64(frames) * 1021
			// A symbol's bits can err together, which at most multiplies the variance by their number.
			spread := math.Sqrt(want * float64(max(r.Channel.BitsPerSymbol, 1)))
			t.Logf("%v at %s: %d bit errors, theory %.0f", r.Channel, p.LevelText(), p.BitErrors, want)
			if !(math.Abs(float64(p.BitErrors)-want) < 4*spread) {
				t.Errorf("%v at %s: %d bit errors, want %.0f", r.Channel, p.LevelText(), p.BitErrors, want)
			}
		}
	}
}
