package figure

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestNamesStayText(t *testing.T) {
	const markup = `</text><script>alert("$x$")</script>&`
	long := strings.Repeat("符号", 500)
	f := Figure{Title: "a\x00\x1b\u202e\xff", Rows: []string{"", long, long}}
	for i, name := range []string{markup, "same", "same", long} {
		f.Series = append(f.Series, Series{Label: name, Style: i, Points: []Point{{X: float64(i)}}})
	}
	svg, err := f.SVG()
	if err != nil {
		t.Fatal(err)
	}
	var parsed struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(svg, &parsed); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{markup, "same", "same #2", "(unnamed)", `a\x00\x1b\u202e\xff`} {
		if !slices.Contains(parsed.Texts, want) {
			t.Errorf("no text %q among %q", want, parsed.Texts)
		}
	}
	for _, text := range parsed.Texts {
		if textWidth(text, textSize) > width-sampleWidth {
			t.Errorf("%q is wider than the figure", text)
		}
	}
	if got := newLayout(&f, true).fit("Жλ符", textSize, width); got != `Жλ\u7b26` {
		t.Errorf("a PNG shows %q, want only the missing glyph escaped", got)
	}
}

func TestDegenerateData(t *testing.T) {
	for _, points := range [][]Point{
		nil, {{X: 1, Y: 1}}, {{}}, {{X: math.NaN(), Y: math.Inf(1)}}, {{X: -1e308, Y: 1e-320}, {X: 1e99, Y: 1e99}},
		{{X: 1, Y: 0.5, High: 1}, {X: math.Nextafter(1, 2), Y: 1e-90, UpperBound: true}},
	} {
		for _, log := range []bool{false, true} {
			f := Figure{Y: Axis{Log: log}, Series: []Series{{Points: points}}}
			if svg, err := f.SVG(); err != nil || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
				t.Errorf("%v, log %v: got error %v or a coordinate that is not finite", points, log, err)
			}
		}
	}
}

func TestGuideDoesNotStretchTheAxisDown(t *testing.T) {
	f := Figure{Y: Axis{Log: true}, Series: []Series{
		{Points: []Point{{X: 1, Y: 5e-3}}},
		{Kind: Guide, Points: []Point{{X: 0, Y: 0.05}, {X: 2, Y: 1e-30}}},
	}}
	if y := newLayout(&f, false).axes().Y; y.Min != 1e-3 || y.Max != 0.1 {
		t.Errorf("the axis runs from %g to %g, want 0.001 to 0.1", y.Min, y.Max)
	}
	data, err := f.PNG()
	if err != nil {
		t.Fatal(err)
	}
	if c, err := png.DecodeConfig(bytes.NewReader(data)); err != nil || c.Width != width*192/72 {
		t.Errorf("the PNG is %d pixels wide, error %v", c.Width, err)
	}
}
