package paper

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
)

func misprints(tables ...page.Table) []string {
	var list []string
	for _, t := range tables {
		for i, row := range t.Rows {
			if t.Marked[i] {
				list = append(list, row[0]+": "+row[len(row)-1])
			}
		}
	}
	return list
}

func TestAnalysis(t *testing.T) {
	sections, err := analysis(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"6: 1010111 is not primitive",
		"7: 11001011 is missing; 10110101 is not primitive", // the reciprocal of 11010011
		"8: 101001101 is missing; 110000111 is missing; 101100011 stands twice",
		"48: A(12) is 32, printed as 3",
		"1: w−j−1 should be w−i−1", "2: w−j−1 should be w−i−1", "3: w−j−1 should be w−i−1", "4: w−j−1 should be w−i−1",
	}
	if got := misprints(sections[0].Tables...); !slices.Equal(got, want) {
		t.Errorf("got the misprints %q, want %q", got, want)
	}
	var html bytes.Buffer
	if err := (&page.Page{Sections: sections}).WriteHTML(&html); err != nil {
		t.Fatal(err)
	}
	if got := strings.Count(html.String(), `<tr class="marked">`); got != len(want) {
		t.Errorf("%d rows are shaded, want %d", got, len(want))
	}
	for i, want := range []float64{4.766e-4, 7.164e-5, 1.310e-5} {
		if got := sections[1].Figures[0].Series[i].Points[4]; got.X != 4 || math.Abs(got.Y/want-1) > 1e-3 {
			t.Errorf("bound %d is %v, want %g at 4 dB", i, got, want)
		}
	}
}

func TestEveryPrintedValueIsCompared(t *testing.T) {
	wrong := printedTable{"", tableII.polynomial, []printedRow{{14, 4, "1.7", "1.6", []int64{8}}}}
	table, _, err := wrong.recompute(t.Context(), 1)
	want := []string{"14: the distance is 3, printed as 4; the gain is 1.8, printed as 1.7; " +
		"the column weight is 1.5, printed as 1.6; A(4) is 7, printed as 8"}
	if got := misprints(table); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v, want %q", got, err, want)
	}
}

func TestCurveEndsAtItsFirstPointWithoutErrors(t *testing.T) {
	code, err := ldpc.Preset("C4")
	if err != nil {
		t.Fatal(err)
	}
	c := Config{Effort: 1, Seed: 1, Threads: 1, Progress: func(string) {}}
	result, err := c.simulate(t.Context(), sweep{"C4", 0, 24, 8, 32, ""}, code)
	if err != nil {
		t.Fatal(err)
	}
	if p := result.Points; len(p) != 2 || p[0].FrameErrors == 0 || p[1].Frames != 32 || p[1].Unfinished {
		t.Errorf("got %+v, want errors at 0 dB, and 32 frames at 8 dB", p)
	}
}
