package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/design"
)

// falling has a rate of 1e-2 at the first level, and 1e-4 at the second.
func falling(d ber.Decoder, c ber.Channel, first, second float64) Input {
	r := &ber.Result{Format: ber.Format, Code: ber.Code{Name: "A", N: 150, K: 75, Transmitted: 150}, Decoder: d, Channel: c}
	for i, fer := range []float64{1e-2, 1e-4} {
		p := ber.Point{EbN0: []float64{first, second}[i], Frames: 1e6, FrameErrors: int64(1e6 * fer), FER: fer, FERInterval: [2]float64{fer / 2, fer * 2}}
		if c.Kind.Binary() {
			p.EbN0, p.Probability = 0, p.EbN0
		}
		r.Points = append(r.Points, p)
	}
	return Input{Name: "a", Curve: r, Normal: true}
}

func firstPoint(t *testing.T, f figure.Figure, label string) figure.Point {
	t.Helper()
	i := slices.IndexFunc(f.Series, func(s figure.Series) bool { return s.Label == label })
	if i < 0 {
		t.Fatalf("figure %s has no series %q: %+v", f.Name, label, f.Series)
	}
	return f.Series[i].Points[0]
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got/want-1) < 1e-4) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

func TestOverlaysCountCRCsAlike(t *testing.T) {
	const shift = 1.67491
	message, overhead := falling(ber.Decoder{CRC: 24}, ber.Channel{}, 2, 3), falling(ber.Decoder{CRC: 24, CRCOverhead: true}, ber.Channel{}, 2, 3)
	alone := ErrorRates([]Input{message}).Figures[1]
	wantNear(t, "alone, the first Eb/N0", firstPoint(t, alone, "A, CRC-24").X, 2)
	wantNear(t, "its approximation", firstPoint(t, alone, "normal approximation (150,51)").Y, design.NormalApproximation(150, 51, 2+shift))

	both := ErrorRates([]Input{message, overhead}).Figures[1]
	wantNear(t, "overlaid, the first Eb/N0", firstPoint(t, both, "A, CRC-24, moved by +1.67 dB").X, 2+shift)
	wantNear(t, "that of the other", firstPoint(t, both, "A, CRC-24 as overhead").X, 2)
	wantNear(t, "their approximation", firstPoint(t, both, "normal approximation (150,51)").Y, design.NormalApproximation(150, 51, 2))
	if !strings.Contains(alone.X.Label, "message bits") || !strings.Contains(both.X.Label, "overhead") {
		t.Errorf("the axes are %q and %q", alone.X.Label, both.X.Label)
	}

	code, err := ldpc.Preset("C4")
	if err != nil {
		t.Fatal(err)
	}
	overhead.Bound = &Bound{code: code, spectrum: design.Spectrum{Exact: true, Counts: map[int]int64{11: 1}}}
	bound := firstPoint(t, ErrorRates([]Input{overhead}).Figures[1], "A, CRC-24 as overhead, union bound without the CRC")
	wantNear(t, "the union bound", bound.Y, math.Erfc(math.Sqrt(11*51.0/150*math.Pow(10, 0.2)))/2)
}

func TestEachChannelGetsItsOwnTheory(t *testing.T) {
	fading := ber.Channel{Kind: ber.Rayleigh, Modulation: "16qam", BitsPerSymbol: 4}
	inputs := []Input{
		falling(ber.Decoder{}, fading, 10, 12), falling(ber.Decoder{}, ber.Channel{Kind: ber.BSC}, 0.05, 0.1), falling(ber.Decoder{}, ber.Channel{Kind: ber.BEC}, 0.4, 0.5),
	}
	if err := FindBounds(t.Context(), inputs, nil); err != nil {
		t.Fatal(err)
	}
	sections := Page(inputs).Sections
	if len(sections) != 4 {
		t.Fatalf("got %d sections, want one for each axis and the sources", len(sections))
	}
	text := strings.Join(sections[0].Paragraphs, " ")
	if !strings.Contains(text, "no union bound: it is of 16-QAM over Rayleigh") || !strings.Contains(text, "no normal approximation: it is of") || len(sections[0].Figures[1].Series) != 1 {
		t.Errorf("fading has %+v, and the text %q", sections[0].Figures[1].Series, text)
	}
	wantNear(t, "uncoded fading", firstPoint(t, sections[0].Figures[0], "uncoded 16-QAM over Rayleigh fading").Y, fading.UncodedBER(10))
	wantNear(t, "uncoded BSC", firstPoint(t, sections[1].Figures[1], "uncoded BSC, frames of 75 bits").Y, 1-math.Pow(0.95, 75))
	q := func(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }
	// At 0.05 the capacity is 0.713603 bits, and the dispersion 0.857132.
	wantNear(t, "the BSC's approximation", firstPoint(t, sections[1].Figures[1], "normal approximation (150,75)").Y, q((150*0.713603-75+math.Log2(150)/2)/math.Sqrt(150*0.857132)))
	wantNear(t, "the BEC's approximation", firstPoint(t, sections[2].Figures[1], "normal approximation (150,75)").Y, q(15.0/6))
	if label := sections[2].Figures[0].X.Label; label != "Probability of an erasure" {
		t.Errorf("the BEC's axis is %q", label)
	}
}

func TestTargets(t *testing.T) {
	plain, crc := falling(ber.Decoder{}, ber.Channel{}, 2, 3), falling(ber.Decoder{CRC: 24}, ber.Channel{}, 2, 3)
	f := Targets([]Input{plain, crc}, 1e-3)[0].Figures[0]
	p := firstPoint(t, f, "plain")
	wantNear(t, "the crossing", p.X, 2.5)
	wantNear(t, "its upper end", p.High, 2.5+math.Log10(2)/2)
	wantNear(t, "that with a CRC", firstPoint(t, f, "CRC-24, moved by +1.67 dB").X, 4.17491)
	wantNear(t, "the approximation at its marker", design.NormalApproximation(150, 75, firstPoint(t, f, "normal approximation").X), 1e-3)
	if !slices.Equal(f.Rows, []string{"(150,75) A", "(150,51) A"}) {
		t.Errorf("the rows are %q", f.Rows)
	}
	if f := Targets([]Input{plain}, 1e-5)[0].Figures[0]; len(f.Series[0].Points) != 0 || f.Rows[0] != "(150,75) A: not reached" {
		t.Errorf("beyond the points, got %+v", f)
	}
}
