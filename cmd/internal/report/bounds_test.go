package report

import (
	"math"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench/ber"
)

func TestBounds(t *testing.T) {
	must := func(c *ldpc.Code, err error) *ldpc.Code {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	h, err := ldpc.ParsePolynomial("1101")
	if err != nil {
		t.Fatal(err)
	}
	simplex := must(ldpc.NewSimplex(h, 6))
	given := must(ldpc.New(6, [][]int{{0, 1, 2}, {2, 3, 4}, {0, 4, 5}}))
	var inputs []Input
	for _, code := range []*ldpc.Code{
		simplex, must(simplex.Lift(3, []int{0, 1, 2})), must(simplex.Puncture([]int{4})), must(simplex.Shorten([]int{0})),
		given, must(ldpc.New(4, [][]int{{0, 1}, {1, 2, 3}})),
	} {
		curve, err := ber.Run(t.Context(), ber.Config{Code: code, EbN0: []float64{2, 4}, Stop: ber.Stop{MaxFrames: 16}, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		inputs = append(inputs, Input{Curve: curve, Normal: true})
	}
	if err := FindBounds(t.Context(), inputs, []*ldpc.Code{given}); err != nil {
		t.Fatal(err)
	}
	for i, in := range inputs {
		if missing := in.Bound.Missing; (missing != nil) != (i == 5) {
			t.Errorf("code %d: got %v, want a bound for all but the last", i, missing)
		}
	}
	section := ErrorRates(inputs)
	if text := strings.Join(section.Paragraphs, "\n"); !strings.Contains(text, "A(3)=4, A(4)=3.") || !strings.Contains(text, "--code FILE") {
		t.Errorf("the page says %q, want the weights of the first code and the cure for the last", text)
	}
	var bounds, normals []float64
	for _, s := range section.Figures[2].Series {
		if last := s.Points[len(s.Points)-1].Y; strings.HasSuffix(s.Label, "union bound") {
			bounds = append(bounds, last)
		} else if strings.HasPrefix(s.Label, "normal") {
			normals = append(normals, last)
		}
	}
	esn0 := math.Pow(10, 0.4) / 2
	want := 2*math.Erfc(math.Sqrt(3*esn0)) + 1.5*math.Erfc(math.Sqrt(4*esn0))
	if len(bounds) != 5 || len(normals) != 5 || math.Abs(bounds[0]/want-1) > 1e-9 {
		t.Errorf("got bounds %v and approximations %v, want five of each and a first bound of %g", bounds, normals, want)
	}
}
