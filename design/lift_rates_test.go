package design_test

import (
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/design"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

// wantErrorRate simulates at 2 dB, on a seed that no search used.
func wantErrorRate(t *testing.T, c *ldpc.Code, frames int64, limit float64) {
	t.Helper()
	result, err := ber.Run(t.Context(), ber.Config{
		Code: c, Decoder: decoder.Options{Precision: decoder.Int8},
		EbN0: []float64{2}, Seed: 99, Stop: ber.Stop{MaxFrames: frames},
	})
	if err != nil {
		t.Fatal(err)
	}
	if p := result.Points[0]; p.CER > limit {
		t.Errorf("%s has %d codeword errors in %d frames, want a rate of at most %g", c.Name(), p.CodewordErrors, p.Frames, limit)
	}
}

func presetToSimulate(t *testing.T, name string) *ldpc.Code {
	t.Helper()
	if testing.Short() {
		t.Skip("the simulation is slow")
	}
	t.Parallel()
	c, err := ldpc.Preset(name)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestLiftOfC1(t *testing.T) {
	slow.Test(t, "the search takes seconds")
	base := presetToSimulate(t, "C1")
	lifted, err := design.Lift(t.Context(), base, design.LiftSearch{Z: 7, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	if girth := design.Girth(lifted.Code); girth != 8 {
		t.Errorf("girth is %d, want 8", girth)
	}
	wantErrorRate(t, lifted.Code, 10000, 2.5e-3)
}

func TestL1944ErrorRate(t *testing.T) {
	slow.Test(t, "simulates a long code")
	wantErrorRate(t, presetToSimulate(t, "L1944"), 30000, 2e-4)
}
