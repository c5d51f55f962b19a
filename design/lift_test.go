package design

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

func liftBase(t *testing.T, taps ...int) *ldpc.Code {
	t.Helper()
	c, err := ldpc.NewSimplex(polynomial(t, taps...), 2*taps[len(taps)-1])
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// A shift has a cost exactly when it adds cycles of that length to the lift.
func TestLiftPricesAgreeWithCounts(t *testing.T) {
	const z = 5
	base := liftBase(t, 0, 1, 3, 4, 8)
	edges, _ := base.Circulants(1)
	rng := rand.New(rand.NewPCG(1, 2))
	g := newLiftGraph(base.Checks(), base.N(), z, edges)
	for e := range g.edges {
		g.edges[e].Shift = rng.IntN(z)
	}
	count := func(edges []ldpc.Circulant) (four, six int64) {
		c, err := ldpc.NewQuasiCyclic(base.Checks(), base.N(), z, edges)
		if err != nil {
			t.Fatal(err)
		}
		four, _ = FourCycles(c)
		six, _ = SixCycles(c)
		return four, six
	}
	for e := range g.edges {
		g.price(e, 8, polishWork)
		fourWithout, sixWithout := count(slices.Delete(slices.Clone(g.edges), e, e+1))
		for s, cost := range g.costs {
			g.edges[e].Shift = s
			if four, six := count(g.edges); (four > fourWithout) != (cost[1] > 0) || (six > sixWithout) != (cost[2] > 0) {
				t.Errorf("edge %d, shift %d adds %d 4-cycles and %d 6-cycles, but costs %v", e, s, four-fourWithout, six-sixWithout, cost)
			}
		}
	}
}

func TestLiftCuresRepeatedDifferences(t *testing.T) {
	slow.Test(t, "the lift is slow")
	base := liftBase(t, 0, 22, 24, 26, 35, 38, 61)
	lifted, err := Lift(t.Context(), base, LiftSearch{Z: 16, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	if before, after := Girth(base), Girth(lifted.Code); before != 4 || after < 6 || lifted.Code.K() != 16*61 {
		t.Errorf("girth went from %d to %d, with k = %d", before, after, lifted.Code.K())
	}
}

func TestLiftRestartsKeepTheBestSeed(t *testing.T) {
	slow.Test(t, "searches for several lifts")
	counts := [][]int{{1, 2, 1, 1}, {2, 1, 1, 0}}
	lift := func(seed uint64, restarts int) (Lifted, []int64) {
		lifted, err := LiftProtograph(t.Context(), counts, nil, LiftSearch{Z: 12, Seed: seed, Restarts: restarts})
		if err != nil {
			t.Fatal(err)
		}
		faults, err := liftFaults(t.Context(), lifted.Code)
		if err != nil {
			t.Fatal(err)
		}
		return lifted, faults
	}
	best, least := lift(3, 5)
	worse := 0
	for seed := uint64(3); seed <= 8; seed++ {
		one, faults := lift(seed, 0)
		order := slices.Compare(faults, least)
		if order < 0 || seed == best.Seed && one.Code.Fingerprint() != best.Code.Fingerprint() {
			t.Errorf("seed %d scores %v, and the restarts chose seed %d with %v", seed, faults, best.Seed, least)
		}
		worse += order
	}
	if worse == 0 {
		t.Error("all seeds tie, so the choice is untested")
	}
}

// The presets are what the commands in docs/design.md write.
func TestLiftReproducesPresets(t *testing.T) {
	for name, lift := range map[string]func() (Lifted, error){
		"AR3A": func() (Lifted, error) {
			return LiftProtograph(t.Context(), [][]int{{0, 1, 1, 0, 2}, {1, 1, 0, 1, 2}, {1, 2, 0, 1, 1}}, []int{4}, LiftSearch{Z: 32, Seed: 12})
		},
		"ARJA": func() (Lifted, error) {
			return LiftProtograph(t.Context(), [][]int{{0, 0, 1, 0, 2}, {1, 1, 0, 1, 3}, {1, 2, 0, 2, 1}}, []int{4}, LiftSearch{Z: 32, Seed: 10})
		},
	} {
		got, err := lift()
		want, errPreset := ldpc.Preset(name)
		if err = errors.Join(err, errPreset); err != nil {
			t.Fatal(err)
		}
		if got.Code.Fingerprint() != want.Fingerprint() || !slices.Equal(got.Code.Punctured(), want.Punctured()) ||
			want.K() != 64 || want.Transmitted() != 128 || want.Name() != name {
			t.Errorf("%s is (%d,%d) with fingerprint %s, and the lift has %s", name, want.Transmitted(), want.K(), want.Fingerprint(), got.Code.Fingerprint())
		}
	}
}

func TestL1944HasNoLightCodeword(t *testing.T) {
	slow.Test(t, "searches for codewords")
	c, err := ldpc.Preset("L1944")
	if err != nil {
		t.Fatal(err)
	}
	if s, ok := c.Simplex(); !ok || PrimitivityOf(s.Polynomial) != Primitive || c.N() != 1944 || c.K() != 972 {
		t.Errorf("L1944 is (%d,%d) on %v, want a lifted primitive polynomial", c.N(), c.K(), s.Polynomial.Taps())
	}
	spectrum, err := SearchWeights(t.Context(), c, WeightSearch{Seed: 5, Rounds: 1000})
	if err != nil || spectrum.MinDistance() < 20 {
		t.Errorf("found the weights %v, with error %v", spectrum.Counts, err)
	}
}

func TestLiftErrors(t *testing.T) {
	base := liftBase(t, 0, 1, 3)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	failure := func(_ Lifted, err error) error { return err }
	for want, err := range map[string]error{
		"no base":         failure(Lift(t.Context(), nil, LiftSearch{Z: 2})),
		"at most":         failure(Lift(t.Context(), base, LiftSearch{Z: 1 << 30})),
		"restarts is -1":  failure(Lift(t.Context(), base, LiftSearch{Z: 2, Restarts: -1})),
		"canceled":        failure(Lift(ended, base, LiftSearch{Z: 2})),
		"no edge":         failure(LiftProtograph(t.Context(), nil, nil, LiftSearch{Z: 2})),
		"more columns":    failure(LiftProtograph(t.Context(), [][]int{{1}}, nil, LiftSearch{Z: 2})),
		"column 1 is -1":  failure(LiftProtograph(t.Context(), [][]int{{1, -1}}, nil, LiftSearch{Z: 2})),
		"column 2 is out": failure(LiftProtograph(t.Context(), [][]int{{1, 1}}, []int{2}, LiftSearch{Z: 2})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
