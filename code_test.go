package ldpc

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("error is %v, want one with %q", err, text)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestPolynomial(t *testing.T) {
	const digits = "10001000000001011"
	taps := []int{0, 4, 13, 15, 16}
	if h := must(ParsePolynomial(digits)); !slices.Equal(h.Taps(), taps) || h.Degree() != 16 || h.Weight() != 5 {
		t.Errorf("%s has taps %v, degree %d and weight %d", digits, h.Taps(), h.Degree(), h.Weight())
	}
	h := must(NewPolynomial(taps...))
	taps[1], h.Taps()[2] = 5, 6
	if h.String() != digits {
		t.Errorf("after changes to the caller's slices, h is %s, want %s", h, digits)
	}
	if zero := (Polynomial{}); zero.Degree() != 0 || zero.Weight() != 0 || zero.String() != "0" {
		t.Errorf("zero Polynomial is %s of degree %d and weight %d", zero, zero.Degree(), zero.Weight())
	}
}

func TestBadPolynomials(t *testing.T) {
	for text, taps := range map[string][]int{
		"too few": {0}, "-1 is negative": {-1, 0, 3}, "3 is repeated": {0, 3, 3, 5},
		"2 follows 3": {0, 3, 2}, "lack 0": {1, 3}, "too large": {0, math.MaxInt},
	} {
		wantError(t, errorOf(NewPolynomial(taps...)), text)
	}
	for digits, text := range map[string]string{
		"": "too short", "1": "too short", "0101": "begins with 0", "1010": "ends with 0", "10x1": "'x' as coefficient h2",
	} {
		wantError(t, errorOf(ParsePolynomial(digits)), text)
	}
}

func TestBadCodes(t *testing.T) {
	h := must(ParsePolynomial("1101"))
	small, big := must(NewSimplex(h, 6)), must(Preset("C1"))
	byEdge := must(small.LiftEdges(2, make([]int, 9)))

	wantError(t, errorOf(NewSimplex(Polynomial{}, 6)), "no taps")
	wantError(t, errorOf(NewSimplex(must(NewPolynomial(0, 1)), 2)), "degree 1")
	wantError(t, errorOf(NewSimplex(h, 3)), "more than the degree, 3")
	wantError(t, errorOf(NewSimplex(h, 8)), "2^3-1 = 7")
	wantError(t, errorOf(NewSimplex(c1, math.MaxInt)), "at most 4194304 columns")
	wantError(t, errorOf(NewSimplex(must(ParsePolynomial(strings.Repeat("1", 2048))), MaxColumns)), "at most 33554432 edges")
	wantError(t, errorOf(small.Lift(0, []int{0, 0, 0})), "size is 0")
	wantError(t, errorOf(small.Lift(2, []int{0, 0})), "2 shifts, want 3")
	wantError(t, errorOf(small.Lift(2, []int{0, 2, 0})), "position 1 is 2, want 0 to 1")
	wantError(t, errorOf(small.Lift(2, []int{0, 0, -1})), "position 2 is -1")
	wantError(t, errorOf(small.LiftEdges(2, []int{0, 0, 0})), "3 shifts, want 9")
	wantError(t, errorOf(big.Lift(math.MaxInt, make([]int, 7))), "too large")
	wantError(t, errorOf(byEdge.Lift(2, []int{0, 0, 0})), "already lifted")
	wantError(t, errorOf(byEdge.WithLength(7)), "at most 6")
	wantError(t, errorOf(byEdge.WithLength(math.MinInt)), "more than the degree")
	wantError(t, errorOf(Preset("C9")), "C1, C2, C3, C4")
}

// Users store fingerprints, so these values must never change. They come from
// a separate implementation of the form that docs/codes.md gives.
func TestPresets(t *testing.T) {
	for _, want := range []struct {
		name        string
		n, k        int
		fingerprint string
	}{
		{"C1", 242, 121, "762cb449767c09aa44d40a84d701a61fe2f0525ad082f29482e47cc78d0fed5a"},
		{"C2", 480, 240, "fcbbf1a6228cebce25bada8251ba02aed2c98a6ff6682697e49ba39391fea068"},
		{"C3", 1694, 847, "48ae35636dc657115fea0d1a9510ff1f9ddf45aeeeb5be5d2a5be31f8121fd0a"},
		{"C4", 150, 75, "72483d6ce0f746bb600ca4c1546faa54b5dae6cf95e6b650bdb5e732ab2e0215"},
	} {
		c := must(Preset(strings.ToLower(want.name)))
		if c.Name() != want.name || c.N() != want.n || c.K() != want.k || c.Transmitted() != want.n ||
			c.Checks() != want.n-want.k || c.Edges() != 7*c.Checks() || c.Rate() != 0.5 {
			t.Errorf("%s is %s (%d,%d) with %d checks and %d edges", want.name, c.Name(), c.N(), c.K(), c.Checks(), c.Edges())
		}
		if p := c.MessagePositions(); len(p) != want.k || p[0] != 0 || p[want.k-1] != want.k-1 {
			t.Errorf("%s has message positions %v", want.name, p)
		}
		var wg sync.WaitGroup
		for range 2 {
			wg.Go(func() {
				if got := c.Fingerprint().String(); got != want.fingerprint {
					t.Errorf("%s has fingerprint %s, want %s", want.name, got, want.fingerprint)
				}
			})
		}
		wg.Wait()
	}
}

func TestFingerprintIgnoresDescription(t *testing.T) {
	c3, shifts := must(Preset("C3")), []int{6, 3, 4, 6, 2, 2, 0}
	base := must(NewSimplex(must(ParsePolynomial(c1.String())), 242))
	reversed := tanner.Build(c3.Checks(), c3.N(), func(dst []int, i int) []int { return c3.AppendRow(dst, c3.Checks()-1-i) })
	for name, got := range map[string]Fingerprint{
		"by tap":        must(base.Lift(7, shifts)).Fingerprint(),
		"by edge":       must(base.LiftEdges(7, slices.Repeat(shifts, 121))).Fingerprint(),
		"via a length":  must(must(c3.WithLength(300)).WithLength(242)).Fingerprint(),
		"rows reversed": fingerprintOf(reversed),
	} {
		if got != c3.Fingerprint() {
			t.Errorf("C3 %s has another fingerprint", name)
		}
	}
	if must(base.Lift(7, []int{6, 3, 4, 6, 2, 2, 1})).Fingerprint() == c3.Fingerprint() {
		t.Error("another shift gives C3's fingerprint")
	}
}

func TestLiftByEdge(t *testing.T) {
	base := must(NewSimplex(must(ParsePolynomial("1101")), 6))
	shifts := []int{0, 1, 2, 0, 1, 2, 4, 3, 0}
	c := must(base.LiftEdges(5, shifts))
	clear(shifts)
	// Row 2 of block row 2 meets the block columns 2, 3 and 5.
	if got, want := c.AppendRow([]int{-1}, 12), []int{-1, 11, 15, 27}; !slices.Equal(got, want) {
		t.Errorf("row 12 is %v, want %v", got, want)
	}
	if got := c.AppendRow(c.AppendRow(nil, -1), c.Checks()); got != nil {
		t.Errorf("rows outside H have the columns %v", got)
	}
	if s, ok := c.Simplex(); !ok || s.N != 6 || s.Z != 5 || s.Shifts != nil || c.Name() != "simplex(6,3)x5" {
		t.Errorf("%s is described as %+v, %v", c.Name(), s, ok)
	}
	short := must(c.WithLength(5))
	if s, _ := short.Simplex(); !slices.Equal(s.Shifts, []int{0, 1, 2}) {
		t.Errorf("two equal block rows have the shifts %v", s.Shifts)
	}
	for i := range short.Checks() {
		if !slices.Equal(short.AppendRow(nil, i), c.AppendRow(nil, i)) {
			t.Errorf("row %d changed with the length", i)
		}
	}
	if s, _ := base.Simplex(); s.Z != 1 || !slices.Equal(s.Shifts, []int{0, 0, 0}) {
		t.Errorf("the base code is described as %+v", s)
	}
}

func TestUnsatisfiedCountsColumnWeight(t *testing.T) {
	c := must(Preset("C4"))
	codeword := encodeBitByBit(c, randomBits(rand.New(rand.NewPCG(3, 1)), c.K()))
	columns := c.h.Transpose()
	for i := range codeword {
		codeword[i] ^= 1
		if got, want := must(c.Unsatisfied(codeword)), len(columns.Row(i)); got != want {
			t.Errorf("an error in bit %d fails %d checks, want %d", i, got, want)
		}
		codeword[i] ^= 1
	}
	wantError(t, errorOf(c.Unsatisfied(codeword[1:])), "149 bits, want 150")
	codeword[149] = 2
	wantError(t, errorOf(c.Unsatisfied(codeword)), "position 149")
}
