package bench

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
	"github.com/simplex-ldpc/ldpc/internal/textio/table"
)

// pointsText puts the fits side by side, with a line for each code.
func pointsText(fits []Fit) string {
	above, header := []string{"", "", "", "", ""}, []string{"w", "n", "rate", "<wc>", "n*<wc>"}
	var codes []string
	lines := map[string][]string{}
	for i, f := range fits {
		above = append(above, string(f.Backend), strings.TrimPrefix(f.scheduleSuffix(), ", "), "")
		header = append(header, "  measured", "predicted", "residual")
		for _, p := range f.Points {
			line, ok := lines[p.Fingerprint]
			if !ok {
				codes = append(codes, p.Fingerprint)
				line = []string{
					fmt.Sprintf("%.3g", p.RowWeight), strconv.Itoa(p.N), fmt.Sprintf("%.2f", p.Rate),
					fmt.Sprintf("%.2f", p.AvgColumnWeight), strconv.Itoa(p.Edges),
				}
			}
			for len(line) < 5+3*i { // earlier fits lack this code
				line = append(line, "-")
			}
			lines[p.Fingerprint] = append(line[:5+3*i], display.Number(p.MeasuredNS), display.Number(p.PredictedNS), display.Percent(p.Residual))
		}
	}
	t := table.Table{Rows: [][]string{above, header}}
	for _, code := range codes {
		t.Add(lines[code]...)
	}
	return "Complexity model: ns per iteration = a + b*n*<wc>, where <wc> = w(1-R)\n" + t.String()
}

func fitsText(fits []Fit) string {
	t := table.Table{Left: 2}
	t.Add("back end", "arithmetic", "a, ns", "b, ns/edge", "R^2", "worst residual")
	for _, f := range fits {
		t.Add(string(f.Backend), arithmeticText(f.Arithmetic), display.Number(f.InterceptNS), display.Number(f.SlopeNSPerEdge),
			fmt.Sprintf("%.4f", f.R2), worstText(f, f.WorstResidual, f.WorstPoint))
	}
	return t.String()
}

// relativeFitsText returns a section, or none if no fit has relative ones.
func relativeFitsText(fits []Fit) []string {
	t := table.Table{Left: 3}
	t.Add("back end", "arithmetic", "idle lanes", "a, ns", "b, ns/edge", "c, ns/check", "R^2", "worst residual")
	for _, f := range fits {
		add := func(idle string, r *RelativeFit) {
			if r != nil {
				t.Add(string(f.Backend), arithmeticText(f.Arithmetic), idle,
					display.Number(r.InterceptNS), display.Number(r.NSPerEdge), display.Number(r.NSPerCheck),
					fmt.Sprintf("%.4f", r.R2), worstText(f, r.WorstResidual, r.WorstPoint))
			}
		}
		add("ignored", f.Relative)
		add("counted", f.WholeVectors)
	}
	if len(t.Rows) == 1 {
		return nil
	}
	return []string{"Fitted to relative residuals: ns per iteration = a + b*edges + c*checks\n" + t.String()}
}

func worstText(f Fit, residual float64, point int) string {
	text := display.Percent(residual)
	if point >= 0 && point < len(f.Points) {
		text += fmt.Sprintf(" at w=%.3g, n=%d", f.Points[point].RowWeight, f.Points[point].N)
	}
	return text
}
