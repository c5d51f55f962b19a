package race

import (
	"context"
	"errors"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench/ber"
)

// At one Eb/N0, the longer of these codes are the better.
func build(entrant int) (*ldpc.Code, error) {
	h, err := ldpc.NewPolynomial(0, 4, 13, 15, 16)
	if err != nil {
		return nil, err
	}
	return ldpc.NewSimplex(h, []int{17, 32, 18, 36, 40, 34}[entrant])
}

func TestRunCountsWhatBERCounts(t *testing.T) {
	standings, err := Run(t.Context(), 6, build, Config{EbN0: 3, Seed: 7, Frames: 300, Threads: 2})
	if err != nil || len(standings) != 6 {
		t.Fatalf("got %v, %v, want six standings", standings, err)
	}
	for place, s := range standings {
		frames, seed := int64(1200), uint64(8)
		if place >= 4 {
			frames, seed = 300, 7
		}
		code, err := build(s.Entrant)
		if err != nil {
			t.Fatal(err)
		}
		want, err := ber.Run(t.Context(), ber.Config{Code: code, EbN0: []float64{3}, Seed: seed, Stop: ber.Stop{MaxFrames: frames}})
		if err != nil {
			t.Fatal(err)
		}
		if p := want.Points[0]; s.Frames != frames || s.CER() != p.CER || (place >= 4) != (code.N() < 32) {
			t.Errorf("place %d is n = %d with %+v, and ber.Run counts %d in %d", place, code.N(), s, p.CodewordErrors, frames)
		}
		if place > 0 && s.CER() < standings[place-1].CER() {
			t.Errorf("place %d is better than the one before: %v", place, standings)
		}
	}
}

func TestRunStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, 1, build, Config{Frames: 1 << 32}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}
