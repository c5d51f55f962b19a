package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// Model draws each fit of in.Speed, and then the residuals of all.
func Model(in Input) page.Section {
	section := page.Section{Title: "Complexity model: " + in.Name, Paragraphs: []string{
		machineText(in.Speed.Machine),
		"The time of one iteration is fitted as intercept + slope × n × <wc>, where <wc> is the average column weight, so that n × <wc> counts the edges of H.",
	}}
	residuals := figure.Figure{
		Name: "residuals", Title: "Residuals of the fits", Caption: "Measured less fitted time, as a share of the measured time.",
		X: figure.Axis{Label: weightLabel}, Y: figure.Axis{Label: "Residual (%)"},
	}
	zero := figure.Series{Kind: figure.Line, Style: -5}
	fits := page.Table{Title: "Fits", Names: 1, Header: []string{"Decoder", "Slope (ns/edge)", "Intercept (ns)", "R²", "Worst residual"}}
	for i, fit := range in.Speed.Fits {
		name := arithmeticText(fit.Arithmetic)
		fits.Add(name, display.Number(fit.SlopeNSPerEdge), display.Number(fit.InterceptNS), fmt.Sprintf("%.4f", fit.R2), display.Percent(fit.WorstResidual))
		series := figure.Series{Label: name, Kind: figure.Markers, Style: i}
		points := page.Table{
			Title: "Points: " + name, Names: 1, Folded: true,
			Header: []string{"Code", "n", "Row weight", "<wc>", "Edges", "Measured (ns)", "Spread", "Fitted (ns)", "Residual"},
		}
		for _, p := range fit.Points {
			series.Points = append(series.Points, figure.Point{X: p.AvgColumnWeight, Y: 100 * p.Residual})
			zero.Points = append(zero.Points, figure.Point{X: p.AvgColumnWeight})
			points.Add(p.Code, strconv.Itoa(p.N), display.Number(p.RowWeight), display.Number(p.AvgColumnWeight), strconv.Itoa(p.Edges),
				display.Number(p.MeasuredNS), display.Percent(p.Spread), display.Number(p.PredictedNS), display.Percent(p.Residual))
		}
		residuals.Series = append(residuals.Series, series)
		section.Figures, section.Tables = append(section.Figures, fitFigure(fit, i)), append(section.Tables, points)
	}
	residuals.Series = slices.Insert(residuals.Series, 0, zero)
	section.Figures, section.Tables = append(section.Figures, residuals), slices.Insert(section.Tables, 0, fits)
	if f, t := relativeViews(in.Speed.Fits); len(t.Rows) > 0 {
		section.Figures, section.Tables = append(section.Figures, f), slices.Insert(section.Tables, 1, t)
	}
	return section
}

// namedFit is one of the relative fits of a bench.Fit.
type namedFit struct {
	*bench.RelativeFit
	name string
}

func relativeFits(fit bench.Fit) []namedFit {
	all := []namedFit{{fit.Relative, "relative"}, {fit.WholeVectors, "relative, with idle lanes"}}
	return slices.DeleteFunc(all, func(f namedFit) bool { return f.RelativeFit == nil })
}

// relativeViews plots residuals against the share of idle lanes, where a rising
// trend is what those lanes explain.
func relativeViews(fits []bench.Fit) (figure.Figure, page.Table) {
	f := figure.Figure{
		Name: "idle-lanes", Title: "Residuals of the relative fits",
		Caption: "The time is fitted to edges and checks so that small codes count as much as large ones. With idle lanes, each lane of a last vector counts as a check.",
		X:       figure.Axis{Label: "Idle lanes (% of all lanes)"}, Y: figure.Axis{Label: "Residual (%)"},
	}
	t := page.Table{
		Title: "Fits to relative residuals", Names: 2,
		Header: []string{"Decoder", "Fit", "ns/edge", "ns/check", "Intercept (ns)", "R²", "Worst residual"},
	}
	for _, fit := range fits {
		decoder := arithmeticText(fit.Arithmetic)
		for _, r := range relativeFits(fit) {
			t.Add(decoder, r.name, display.Number(r.NSPerEdge), display.Number(r.NSPerCheck), display.Number(r.InterceptNS),
				fmt.Sprintf("%.4f", r.R2), display.Percent(r.WorstResidual))
			series := figure.Series{Label: decoder + ", " + r.name, Kind: figure.Markers, Style: len(f.Series)}
			for i, p := range fit.Points {
				idle := float64(p.IdleLanes) / float64(max(p.Checks+p.IdleLanes, 1))
				series.Points = append(series.Points, figure.Point{X: 100 * idle, Y: 100 * r.Residuals[i]})
			}
			f.Series = append(f.Series, series)
		}
	}
	return f, t
}

const weightLabel = "Average column weight <wc> (edges per bit)"

// fitFigure takes the intercept away and divides by n, which puts codes of all
// lengths on one line through the origin.
func fitFigure(fit bench.Fit, style int) figure.Figure {
	measured := figure.Series{Label: "measured", Kind: figure.Markers, Style: style}
	for _, p := range fit.Points {
		n := float64(p.N)
		y, half := (p.MeasuredNS-fit.InterceptNS)/n, p.MeasuredNS*p.Spread/2/n
		measured.Points = append(measured.Points, figure.Point{X: p.AvgColumnWeight, Y: y, Low: y - half, High: y + half})
	}
	last := slices.MaxFunc(measured.Points, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) }).X
	line := figure.Series{
		Label: fmt.Sprintf("fit: %s ns per edge, intercept %s ns, R² = %.4f", display.Number(fit.SlopeNSPerEdge), display.Number(fit.InterceptNS), fit.R2),
		Kind:  figure.Line, Style: -5, Points: []figure.Point{{}, {X: last, Y: last * fit.SlopeNSPerEdge}},
	}
	return figure.Figure{
		Name: "model", Title: "Time of one iteration: " + arithmeticText(fit.Arithmetic),
		Caption: "The intercept is taken away and the rest divided by n, so that codes of every length share one line. Bars are as long as the interquartile range.",
		X:       figure.Axis{Label: weightLabel}, Y: figure.Axis{Label: "(Time − intercept) / n (ns per bit)"},
		Series: []figure.Series{line, measured},
	}
}
