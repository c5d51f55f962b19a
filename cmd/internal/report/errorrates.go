package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// ErrorRates overlays inputs that all have a Curve, over Eb/N0 or of one binary
// channel. Its figures are named ber, fer and, unless all are traces or 5G blocks,
// cer. Curve i and its bound have style i in each.
func ErrorRates(inputs []Input) page.Section {
	o := newOverlay(inputs)
	const arrows = " An arrow marks a point with no errors, at the 95% upper bound"
	bits := o.rateFigure("ber", "Bit error rate", "Wrong message bits over message bits. Bit errors come in bursts, so they get no interval."+
		arrows+" of the frame error rate, which also bounds this rate.")
	frames := o.rateFigure("fer", "Frame error rate", "Frames with a wrong message bit. Bars are 95% intervals, where those exceed the marker."+arrows+".")
	words := o.rateFigure("cer", "Codeword error rate", "Frames with any of the n bits wrong. Bars are 95% intervals, where those exceed the marker."+arrows+".")
	section := page.Section{Title: o.title("Error rates"), Paragraphs: []string{o.introduction()}}

	for i, label := range o.labels {
		c := inputs[i].Curve
		add := func(f *figure.Figure, read func(ber.Point) (rate float64, interval [2]float64)) {
			s := figure.Series{Label: label + o.moved(c), Style: i}
			for _, p := range c.Points {
				x := p.Level() + o.shift(c)
				switch rate, interval := read(p); {
				case p.Frames == 0:
				case rate == 0:
					s.Points = append(s.Points, figure.Point{X: x, Y: interval[1], UpperBound: true})
				default:
					s.Points = append(s.Points, figure.Point{X: x, Y: rate, Low: interval[0], High: interval[1]})
				}
			}
			f.Series = append(f.Series, s)
		}
		add(&bits, func(p ber.Point) (float64, [2]float64) {
			if p.BER > 0 {
				return p.BER, [2]float64{}
			}
			return 0, p.FERInterval
		})
		add(&frames, func(p ber.Point) (float64, [2]float64) { return p.FER, p.FERInterval })
		if countsCodewords(c) {
			add(&words, func(p ber.Point) (float64, [2]float64) { return p.CER, p.CERInterval })
		}
		section.Tables = append(section.Tables, o.rateTable(label, c))
	}

	section.Figures = []figure.Figure{bits, frames}
	if len(words.Series) > 0 {
		section.Figures = append(section.Figures, words)
	}
	o.addUncoded(section.Figures)
	o.addUnionBounds(&section)
	o.addNormalApproximations(&section)
	colourByCode(section.Figures, inputs)
	return section
}

// colourByCode gives all curves of a code one colour, once there are too many
// for each to have its own.
func colourByCode(figures []figure.Figure, inputs []Input) {
	const colours = 7
	hues := map[string]int{}
	code := func(i int) string { return inputs[i].Curve.Code.Fingerprint + inputs[i].Curve.Code.Name }
	for i := range inputs {
		hues[code(i)] = cmp.Or(hues[code(i)], len(hues)+1)
	}
	if len(inputs) <= colours || len(hues) == 1 {
		return
	}
	for _, f := range figures {
		for i, s := range f.Series {
			if s.Style >= 0 {
				f.Series[i].Hue = hues[code(s.Style)]
			}
		}
	}
}

func countsCodewords(c *ber.Result) bool {
	return c.Format != ber.TraceFormat && c.Code.Block == ber.Block{}
}

func (o *overlay) rateFigure(name, title, caption string) figure.Figure {
	return figure.Figure{Name: name, Title: o.title(title), Caption: caption, X: o.axis(), Y: figure.Axis{Label: title, Log: true}}
}

// addUncoded draws the rates without a code on each channel whose theory is known.
func (o *overlay) addUncoded(figures []figure.Figure) {
	// The shortest frame gives the best uncoded rate, and so the fairest rival.
	k := 0
	for _, in := range o.inputs {
		if bits := in.Curve.Payload(); bits > 0 && (k == 0 || bits < k) {
			k = bits
		}
	}
	var drawn []string
	for _, in := range o.inputs {
		c := in.Curve.Channel
		c.MaxLog = false
		label := "uncoded " + strings.TrimSuffix(c.String(), " over AWGN")
		if slices.Contains(drawn, label) || math.IsNaN(c.UncodedBER(0)) {
			continue
		}
		style := -5 - len(drawn)
		drawn = append(drawn, label)
		for i := range figures {
			if f := &figures[i]; f.Name == "ber" {
				o.addGuide(f, label, style, c.UncodedBER)
			} else if k > 0 && !math.IsNaN(c.UncodedFER(0, k)) {
				o.addGuide(f, fmt.Sprintf("%s, frames of %d bits", label, k), style, func(x float64) float64 { return c.UncodedFER(x, k) })
			}
		}
	}
}

// addGuide spans the figure with a theoretical rate, except where that is over 1.
func (o *overlay) addGuide(f *figure.Figure, label string, style int, rate func(x float64) float64) {
	from, to := math.Inf(1), math.Inf(-1)
	for _, s := range f.Series {
		for _, p := range s.Points {
			from, to = min(from, p.X), max(to, p.X)
		}
	}
	if from == to && o.kind != "" {
		from, to = from*0.8, min(to*1.2, 1)
	} else if from == to {
		from, to = from-0.5, to+0.5
	}
	const steps = 48
	s := figure.Series{Label: label, Kind: figure.Guide, Style: style}
	for i := range steps + 1 {
		x := from + (to-from)*float64(i)/steps
		if f.X.Log {
			x = from * math.Pow(to/from, float64(i)/steps)
		}
		if y := rate(x); y <= 1 {
			s.Points = append(s.Points, figure.Point{X: x, Y: y})
		}
	}
	f.Series = append(f.Series, s)
}

func (o *overlay) rateTable(label string, c *ber.Result) page.Table {
	t := page.Table{
		Title:  fmt.Sprintf("%s: n = %d, k = %d", label, c.Code.N, c.Code.K),
		Folded: len(c.Points) > 10,
		Header: []string{o.levelName(), "Frames", "Frame errors", "BER", "FER", "95% interval"},
	}
	full := c.Format != ber.TraceFormat
	if countsCodewords(c) {
		t.Header = append(t.Header, "CER", "95% interval")
	}
	if full {
		t.Header = append(t.Header, "Undetected", "Mean iterations")
	}
	span := func(i [2]float64) string { return rateText(i[0]) + " to " + rateText(i[1]) }
	for _, p := range c.Points {
		if p.Frames == 0 {
			continue
		}
		frames := strconv.FormatInt(p.Frames, 10)
		if p.Unfinished {
			frames = "(unfinished) " + frames
		}
		row := []string{
			strconv.FormatFloat(p.Level(), 'g', 8, 64), frames, strconv.FormatInt(p.FrameErrors, 10),
			rateText(p.BER), rateText(p.FER), span(p.FERInterval),
		}
		if countsCodewords(c) {
			row = append(row, rateText(p.CER), span(p.CERInterval))
		}
		if full {
			row = append(row, strconv.FormatInt(p.Undetected, 10), display.Number(p.MeanIterations))
		}
		t.Add(row...)
	}
	return t
}

func rateText(rate float64) string {
	if rate == 0 {
		return "0"
	}
	return fmt.Sprintf("%.2e", rate)
}
