// Package figure draws measurements and theoretical curves as SVG or PNG.
//
// All text is shown literally and clipped to its space. The legend lies below
// the axes, so it never covers data.
package figure

import (
	"bytes"
	"fmt"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is one pair of axes with its series.
type Figure struct {
	Name    string // for file names: lower-case letters, digits and hyphens
	Title   string
	Caption string // for a page to show below; it is not drawn
	X, Y    Axis
	// Rows, if any, replace the Y axis by named bands from top to bottom. A
	// point's Y is then an index into Rows, and its interval lies along X.
	Rows []string
	// OneLine puts all the series of a row at one height, and not one below another.
	OneLine bool
	Series  []Series
}

// Axis takes its range from the data.
type Axis struct {
	Label string // with the unit
	Log   bool
}

// Kind says how a series is drawn.
type Kind int

// The kinds of series.
const (
	Curve   Kind = iota // markers joined by a line
	Markers             // markers alone
	Line                // a line alone, such as a fit
	// Guide is a thin line for theory. It is cut off below the other series,
	// since it may fall far beneath anything that can be measured.
	Guide
)

// Series is a set of points with one look.
type Series struct {
	Label string // empty for no entry in the legend
	Kind  Kind
	// Style numbers the combinations of colour, marker and dashes from 0.
	// Negative styles are grey.
	Style int
	// Hue, if positive, numbers a colour from 1 to use in place of the style's.
	Hue    int
	Points []Point
}

// Point is left out if its axes cannot show it, as with 0 on a log axis.
type Point struct {
	X, Y       float64
	Low, High  float64 // an interval, drawn if Low < High
	UpperBound bool    // drawn as an arrow down from Y, and not joined
}

// SVG returns the figure as an svg element, which is also a complete file.
func (f *Figure) SVG() ([]byte, error) {
	l := newLayout(f, false)
	canvas := vgsvg.New(width, l.height())
	l.draw(draw.New(canvas))
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, err
	}
	_, rest, _ := bytes.Cut(out.Bytes(), []byte("<svg")) // HTML takes no XML declaration
	svg := append([]byte("<svg"), rest...)
	svg = bytes.ReplaceAll(svg, []byte(";font-variant:normal;font-weight:normal;font-style:normal;font-size:"), []byte(";font-size:"))
	// Arial has the same metrics. Names cannot match: their quotes are escaped.
	return bytes.ReplaceAll(svg, []byte(`"font-family:Liberation Sans`), []byte(`"font-family:Liberation Sans,Arial,sans-serif`)), nil
}

// PNG returns the figure at 192 dots to the inch. Characters outside the
// built-in font, which has Latin, Greek and Cyrillic, appear as \u escapes.
func (f *Figure) PNG() ([]byte, error) {
	const tallest = 10000 // points; about 170 MB of pixels
	l := newLayout(f, true)
	if l.height() > tallest {
		return nil, fmt.Errorf("figure %s has too many rows or series for a PNG: use SVG, or fewer files", f.Name)
	}
	canvas := vgimg.NewWith(vgimg.UseWH(width, l.height()), vgimg.UseDPI(192))
	l.draw(draw.New(canvas))
	var out bytes.Buffer
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(&out)
	return out.Bytes(), err
}
