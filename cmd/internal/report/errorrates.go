package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// ErrorRates overlays inputs that all have a Curve. Its figures are named ber,
// fer and, unless all are traces, cer. Curve i and its bound have style i in
// each.
func ErrorRates(inputs []Input) page.Section {
	const arrows = " An arrow marks a point with no errors, at the 95% upper bound"
	bits := rateFigure("ber", "Bit error rate", "Wrong message bits over message bits. Bit errors come in bursts, so they get no interval."+
		arrows+" of the frame error rate, which also bounds this rate.")
	frames := rateFigure("fer", "Frame error rate", "Frames with a wrong message bit. Bars are 95% intervals, where those exceed the marker."+arrows+".")
	words := rateFigure("cer", "Codeword error rate", "Frames with any of the n bits wrong. Bars are 95% intervals, where those exceed the marker."+arrows+".")
	section := page.Section{Title: "Error rates", Paragraphs: []string{"BPSK over additive white Gaussian noise. Eb is the energy for each message bit."}}

	var lengths []int
	for i, label := range curveLabels(inputs) {
		c := inputs[i].Curve
		add := func(f *figure.Figure, read func(ber.Point) (rate float64, interval [2]float64)) {
			s := figure.Series{Label: label, Style: i}
			for _, p := range c.Points {
				switch rate, interval := read(p); {
				case p.Frames == 0:
				case rate == 0:
					s.Points = append(s.Points, figure.Point{X: p.EbN0, Y: interval[1], UpperBound: true})
				default:
					s.Points = append(s.Points, figure.Point{X: p.EbN0, Y: rate, Low: interval[0], High: interval[1]})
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
		if c.Format != ber.TraceFormat {
			add(&words, func(p ber.Point) (float64, [2]float64) { return p.CER, p.CERInterval })
		}
		lengths = append(lengths, c.Code.K)
		section.Tables = append(section.Tables, rateTable(label, c))
	}

	addUncoded(&bits, "uncoded BPSK", 1)
	// The shortest frame gives the best uncoded rate, and so the fairest rival.
	k := slices.Min(lengths)
	label := fmt.Sprintf("uncoded BPSK, frames of %d bits", k)
	addUncoded(&frames, label, k)
	section.Figures = []figure.Figure{bits, frames}
	if len(words.Series) > 0 {
		addUncoded(&words, label, k)
		section.Figures = append(section.Figures, words)
	}
	addUnionBounds(&section, inputs)
	addNormalApproximations(&section, inputs)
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

func rateFigure(name, title, caption string) figure.Figure {
	return figure.Figure{
		Name: name, Title: title, Caption: caption,
		X: figure.Axis{Label: "Eb/N0 (dB)"}, Y: figure.Axis{Label: title, Log: true},
	}
}

// curveLabels adds the file's name where a label alone is blank or ambiguous.
func curveLabels(inputs []Input) []string {
	labels := make([]string, len(inputs))
	uses := map[string]int{"": 1}
	for i, in := range inputs {
		labels[i] = in.Curve.Label()
		uses[labels[i]]++
	}
	for i, in := range inputs {
		if uses[labels[i]] > 1 {
			labels[i] += " (" + in.Name + ")"
		}
	}
	return labels
}

// addUncoded spans the figure with the chance that any of so many bits is wrong.
func addUncoded(f *figure.Figure, label string, bits int) {
	addGuide(f, label, -5, func(ebn0 float64) float64 { return -math.Expm1(float64(bits) * math.Log1p(-ber.UncodedBER(ebn0))) })
}

// addGuide spans the figure with a theoretical rate, except where that is over 1.
func addGuide(f *figure.Figure, label string, style int, rate func(ebn0 float64) float64) {
	from, to := math.Inf(1), math.Inf(-1)
	for _, s := range f.Series {
		for _, p := range s.Points {
			from, to = min(from, p.X), max(to, p.X)
		}
	}
	if from == to {
		from, to = from-0.5, to+0.5
	}
	const steps = 48
	s := figure.Series{Label: label, Kind: figure.Guide, Style: style}
	for i := range steps + 1 {
		ebn0 := from + (to-from)*float64(i)/steps
		if y := rate(ebn0); y <= 1 {
			s.Points = append(s.Points, figure.Point{X: ebn0, Y: y})
		}
	}
	f.Series = append(f.Series, s)
}

func rateTable(label string, c *ber.Result) page.Table {
	t := page.Table{
		Title:  fmt.Sprintf("%s: n = %d, k = %d", label, c.Code.N, c.Code.K),
		Folded: len(c.Points) > 10,
		Header: []string{"Eb/N0 (dB)", "Frames", "Frame errors", "BER", "FER", "95% interval"},
	}
	full := c.Format != ber.TraceFormat
	if full {
		t.Header = append(t.Header, "CER", "95% interval", "Undetected", "Mean iterations")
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
			strconv.FormatFloat(p.EbN0, 'g', 8, 64), frames, strconv.FormatInt(p.FrameErrors, 10),
			rateText(p.BER), rateText(p.FER), span(p.FERInterval),
		}
		if full {
			row = append(row, rateText(p.CER), span(p.CERInterval), strconv.FormatInt(p.Undetected, 10), display.Number(p.MeanIterations))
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
