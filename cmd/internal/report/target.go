package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
)

// Targets shows where each curve passes a frame error rate, with a row for each code and
// a marker for each decoder and channel. It has a section for each axis.
func Targets(inputs []Input, fer float64) (sections []page.Section) {
	for _, group := range byAxis(inputs) {
		sections = append(sections, newOverlay(group).target(fer))
	}
	return sections
}

func (o *overlay) target(fer float64) page.Section {
	title := o.title(fmt.Sprintf("Where the frame error rate is %g", fer))
	f := figure.Figure{
		Name: "target", Title: title, X: o.axis(), OneLine: true,
		Caption: "The logarithm of the rate is interpolated between the points on either side. Bars come from their 95% intervals.",
	}
	t := page.Table{Title: title, Names: 2, Header: []string{"Code", "Decoder and channel", o.levelName(), "95% interval"}}
	var codes []rowCode
	var settings []string
	for _, in := range o.inputs {
		c := in.Curve
		row := place(&codes, rowCode{rowName(c), c.Code.Fingerprint, c.Code.Punctured, c.Code.Shortened})
		if row == len(f.Rows) {
			f.Rows = append(f.Rows, codes[row].name)
		}
		setting := cmp.Or(strings.TrimPrefix(strings.TrimPrefix(c.Label(), c.Code.Name), ", "), "plain") + o.moved(c)
		series := place(&settings, setting)
		if series == len(f.Series) {
			f.Series = append(f.Series, figure.Series{Label: setting, Kind: figure.Markers, Style: series})
		}
		p, ok := crossing(c.Points, fer, o.shift(c))
		if !ok {
			t.Add(codes[row].name, setting, "not among its points", "")
			continue
		}
		p.Y = float64(row)
		f.Series[series].Points = append(f.Series[series].Points, p)
		t.Add(codes[row].name, setting, fmt.Sprintf("%.3g", p.X), fmt.Sprintf("%.3g to %.3g", p.Low, p.High))
	}
	markEmptyRows(&f)
	limits := figure.Series{Label: "normal approximation", Kind: figure.Markers, Style: -5}
	for _, in := range o.inputs {
		c := in.Curve
		row := place(&codes, rowCode{rowName(c), c.Code.Fingerprint, c.Code.Punctured, c.Code.Shortened})
		if in.hasNormal() && !slices.ContainsFunc(limits.Points, func(p figure.Point) bool { return p.Y == float64(row) }) {
			x := o.solveNormal(sizeOf(c), fer)
			limits.Points = append(limits.Points, figure.Point{X: x, Y: float64(row)})
			t.Add(codes[row].name, limits.Label, fmt.Sprintf("%.3g", x), "")
		}
	}
	if limits.Points != nil {
		f.Series = append(f.Series, limits)
	}
	return page.Section{Title: title, Paragraphs: []string{o.introduction()}, Figures: []figure.Figure{f}, Tables: []page.Table{t}}
}

// rowCode tells codes of one name apart.
type rowCode struct{ name, fingerprint, punctured, shortened string }

// rowName starts with the size. A preset at another length gets its name back, as all
// polynomials of one degree would otherwise look alike.
func rowName(c *ber.Result) string {
	name, s := c.Code.Name, sizeOf(c)
	for _, preset := range ldpc.PresetNames() {
		if code, err := ldpc.Preset(preset); err == nil && c.Code.Z <= 1 {
			if simplex, ok := code.Simplex(); ok && simplex.Z <= 1 && slices.Equal(simplex.Polynomial.Taps(), c.Code.Taps) {
				name = preset
			}
		}
	}
	if s.k == 0 {
		return name
	}
	return s.String() + " " + strings.Join(strings.Fields(strings.Replace(name, size{s.n, c.Code.K}.String(), "", 1)), " ")
}

func markEmptyRows(f *figure.Figure) {
	for row := range f.Rows {
		if !slices.ContainsFunc(f.Series, func(s figure.Series) bool {
			return slices.ContainsFunc(s.Points, func(p figure.Point) bool { return p.Y == float64(row) })
		}) {
			f.Rows[row] += ": not reached"
		}
	}
}

// crossing finds the first neighbours with errors that lie on either side of a rate.
func crossing(points []ber.Point, fer, shift float64) (figure.Point, bool) {
	points = slices.DeleteFunc(slices.Clone(points), func(p ber.Point) bool { return p.FrameErrors == 0 })
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		if a.FER == b.FER || fer < min(a.FER, b.FER) || fer > max(a.FER, b.FER) {
			continue
		}
		along := math.Log(fer/a.FER) / math.Log(b.FER/a.FER)
		x := a.Level() + along*(b.Level()-a.Level()) + shift
		// The bounds of the rate there, turned into levels by the slope of the curve.
		moved := func(side int) float64 {
			bound := math.Pow(a.FERInterval[side], 1-along) * math.Pow(b.FERInterval[side], along)
			return x + math.Log(fer/bound)*(b.Level()-a.Level())/math.Log(b.FER/a.FER)
		}
		return figure.Point{X: x, Low: min(moved(0), moved(1)), High: max(moved(0), moved(1))}, true
	}
	return figure.Point{}, false
}

// solveNormal bisects for the place at which the normal approximation is fer.
func (o *overlay) solveNormal(s size, fer float64) float64 {
	good, bad := 40.0, -10.0
	switch o.kind {
	case ber.BSC:
		good, bad = 0, 0.5
	case ber.BEC:
		good, bad = 0, 1
	}
	for range 40 {
		if middle := (good + bad) / 2; o.normal(s, middle) > fer {
			bad = middle
		} else {
			good = middle
		}
	}
	return good
}
