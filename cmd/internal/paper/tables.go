package paper

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/design"
)

// addChecked appends a row, and marks it if it has misprints.
func addChecked(t *page.Table, misprints []string, cells ...string) {
	if len(misprints) > 0 {
		if t.Marked == nil {
			t.Marked = map[int]bool{}
		}
		t.Marked[len(t.Rows)] = true
	}
	t.Add(append(cells, strings.Join(misprints, "; "))...)
}

func polynomialTable() (page.Table, error) {
	t := page.Table{
		Title: "Table I: primitive polynomials, one of each reciprocal pair", Names: 5,
		Header: []string{"k", "N", "Computed", "Printed", "Misprints"},
	}
	for i, printed := range printedPolynomials {
		k := firstDegree + i
		computed, misprints, err := checkPolynomials(k, printed)
		if err != nil {
			return t, err
		}
		addChecked(&t, misprints, strconv.Itoa(k), strconv.Itoa(1<<k-1), strings.Join(computed, ", "), strings.Join(printed, ", "))
	}
	return t, nil
}

// checkPolynomials tests every polynomial of degree k. It names a reciprocal
// pair as the paper does, if the paper has it.
func checkPolynomials(k int, printed []string) (computed, misprints []string, err error) {
	for digits := 1<<k + 1; digits < 2<<k; digits += 2 {
		name := strconv.FormatInt(int64(digits), 2)
		h, err := ldpc.ParsePolynomial(name)
		if err != nil {
			return nil, nil, err
		}
		mirror := design.Reciprocal(h).String()
		if design.PrimitivityOf(h) != design.Primitive || slices.Contains(computed, mirror) {
			continue
		}
		if slices.Contains(printed, name) {
			computed = append(computed, name)
		} else if !slices.Contains(printed, mirror) {
			computed, misprints = append(computed, name), append(misprints, name+" is missing")
		}
	}
	for i, name := range printed {
		if slices.Contains(printed[:i], name) {
			misprints = append(misprints, name+" stands twice")
		} else if !slices.Contains(computed, name) {
			misprints = append(misprints, name+" is not primitive")
		}
	}
	return computed, misprints, nil
}

// recompute also returns the truncated union bound of each row, over the
// weights that the paper lists.
func (p printedTable) recompute(ctx context.Context, threads int) (t page.Table, bounds []figure.Series, err error) {
	t = page.Table{
		Title: fmt.Sprintf("%s: weight distributions for h = %s", p.name, p.polynomial), Names: 7,
		Header: []string{"n", "k", "Minimum distance", "Asymptotic gain (dB)", "A(w)", "Average column weight", "Misprints"},
	}
	h, err := ldpc.ParsePolynomial(p.polynomial)
	if err != nil {
		return t, nil, err
	}
	for i, row := range p.rows {
		code, err := ldpc.NewSimplex(h, row.n)
		if err != nil {
			return t, nil, err
		}
		spectrum, err := design.ExactWeights(ctx, code, threads)
		if err != nil {
			return t, nil, err
		}
		var misprints, counts []string
		check := func(name string, value float64, printed string) {
			_, decimals, _ := strings.Cut(printed, ".")
			if rounded := strconv.FormatFloat(value, 'f', len(decimals), 64); rounded != printed {
				misprints = append(misprints, fmt.Sprintf("%s is %s, printed as %s", name, rounded, printed))
			}
		}
		distance := spectrum.MinDistance()
		gain, columnWeight := design.CodingGain(code, distance), float64(code.Edges())/float64(code.N())
		check("the distance", float64(distance), strconv.Itoa(row.distance))
		check("the gain", gain, row.gain)
		check("the column weight", columnWeight, row.columnWeight)
		for j, printed := range row.counts {
			w := row.distance + j
			check(fmt.Sprintf("A(%d)", w), float64(spectrum.Counts[w]), strconv.FormatInt(printed, 10))
			counts = append(counts, fmt.Sprintf("A(%d)=%d", w, spectrum.Counts[w]))
		}
		addChecked(&t, misprints, strconv.Itoa(code.N()), strconv.Itoa(code.K()), strconv.Itoa(distance),
			fmt.Sprintf("%.2f", gain), strings.Join(counts, ", "), fmt.Sprintf("%.2f", columnWeight))

		maxWeight := row.distance + len(row.counts) - 1
		bound := figure.Series{Label: fmt.Sprintf("[%d,%d,%d], to weight %d", code.N(), code.K(), distance, maxWeight), Style: i}
		for ebn0 := range 9 {
			bound.Points = append(bound.Points, figure.Point{X: float64(ebn0), Y: design.UnionBoundBER(code, spectrum, maxWeight, float64(ebn0))})
		}
		bounds = append(bounds, bound)
	}
	return t, bounds, nil
}

func lemmaTable() (page.Table, error) {
	t := page.Table{
		Title: "Lemma 2: columns of each weight at rate 1/2, for h = " + tableIII.polynomial, Names: 4,
		Header: []string{"Column weight", "Counted in H", "By the lemma as printed", "Misprints"},
	}
	h, err := ldpc.ParsePolynomial(tableIII.polynomial)
	if err != nil {
		return t, err
	}
	code, err := ldpc.NewSimplex(h, 2*h.Degree())
	if err != nil {
		return t, err
	}
	counted, printed := design.ColumnWeights(code), printedLemma(h.Taps())
	for weight := 1; weight < h.Weight(); weight++ {
		var misprints []string
		if counted[weight] != printed[weight] {
			misprints = []string{"w−j−1 should be w−i−1"}
		}
		addChecked(&t, misprints, strconv.Itoa(weight), strconv.Itoa(counted[weight]), strconv.Itoa(printed[weight]))
	}
	return t, nil
}

// analysis returns the sections that need no simulation.
func analysis(ctx context.Context, threads int) ([]page.Section, error) {
	polynomials, err := polynomialTable()
	if err != nil {
		return nil, err
	}
	second, _, err := tableII.recompute(ctx, threads)
	if err != nil {
		return nil, err
	}
	third, bounds, err := tableIII.recompute(ctx, threads)
	if err != nil {
		return nil, err
	}
	lemma, err := lemmaTable()
	if err != nil {
		return nil, err
	}
	return []page.Section{{
		Title: "Tables",
		Paragraphs: []string{"Every polynomial is tested and every codeword counted. A shaded row differs from the paper's, beyond its rounding. " +
			"The leftmost digit of a polynomial is h0."},
		Tables: []page.Table{polynomials, second, third, lemma},
	}, {
		Title: "Union bound",
		Figures: []figure.Figure{{
			Name: "paper-union-bound", Title: "Truncated union bound for the codes of Table III",
			Caption: "For maximum-likelihood decoding, from the computed weight distributions.",
			X:       figure.Axis{Label: "Eb/N0 (dB)"}, Y: figure.Axis{Label: "Bit error rate", Log: true}, Series: bounds,
		}},
	}}, nil
}
