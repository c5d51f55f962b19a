package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The lengths 7, 8 and 5 are coprime, so a look recurs only after 280 styles.
var (
	// Okabe and Ito's palette for colour-blind readers, without its yellow,
	// which is too faint on white.
	colours = []color.RGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0x00, 0x00, 0x00, 0xff},
		{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
	}
	markers = []draw.GlyphDrawer{
		polygon{16, 0, false}, polygon{4, 45, false}, polygon{3, 90, false}, polygon{4, 0, true},
		polygon{3, 270, false}, polygon{16, 0, true}, polygon{4, 45, true}, polygon{3, 90, true},
	}
	dashes = [][]vg.Length{nil, {6, 3}, {1.5, 2}, {7, 2, 1.5, 2}, {12, 3}}
)

// polygon is a regular marker, with a bolder outline than gonum's.
type polygon struct {
	corners int
	degrees float64 // of the first corner
	hollow  bool
}

// DrawGlyph implements [draw.GlyphDrawer].
func (g polygon) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	radius := style.Radius * (0.75 + 1.5/vg.Length(g.corners)) // evens out the areas
	var path vg.Path
	for i := range g.corners {
		sin, cos := math.Sincos(2 * math.Pi * (g.degrees/360 + float64(i)/float64(g.corners)))
		corner := at.Add(vg.Point{X: radius * vg.Length(cos), Y: radius * vg.Length(sin)})
		if i == 0 {
			path.Move(corner)
		} else {
			path.Line(corner)
		}
	}
	path.Close()
	c.SetLineStyle(draw.LineStyle{Color: style.Color, Width: 1.1})
	if !g.hollow {
		c.Fill(path)
	}
	c.Stroke(path)
}

func (s Series) look() (draw.LineStyle, draw.GlyphStyle) {
	i := max(s.Style, -s.Style)
	line := draw.LineStyle{Color: colours[i%len(colours)], Width: 1.3, Dashes: dashes[i%len(dashes)]}
	if s.Hue > 0 {
		line.Color = colours[(s.Hue-1)%len(colours)]
	}
	if s.Style < 0 {
		line.Color = color.Gray{Y: 0x70}
	}
	if s.Kind == Guide {
		line.Width = 0.8
	}
	return line, draw.GlyphStyle{Color: line.Color, Radius: 3, Shape: markers[i%len(markers)]}
}

func (s Series) hasMarkers() bool { return s.Kind == Curve || s.Kind == Markers }

// drawInterval draws a bar with caps, either level or upright. It leaves out
// one that is shorter than a marker, whose shape the caps would only blur.
func drawInterval(c draw.Canvas, colour color.Color, from, to vg.Point) {
	if size := to.Sub(from); size.X+size.Y < 5 {
		return
	}
	tip := vg.Point{X: 2.5}
	if from.X != to.X {
		tip = vg.Point{Y: 2.5}
	}
	c.StrokeLines(draw.LineStyle{Color: colour, Width: 0.8},
		[]vg.Point{from, to}, []vg.Point{from.Sub(tip), from.Add(tip)}, []vg.Point{to.Sub(tip), to.Add(tip)})
}

// drawArrow marks an upper bound.
func drawArrow(c draw.Canvas, colour color.Color, from vg.Point) {
	tip := from.Sub(vg.Point{Y: 13})
	c.StrokeLines(draw.LineStyle{Color: colour, Width: 1}, []vg.Point{from, tip},
		[]vg.Point{tip.Add(vg.Point{X: -3, Y: 4}), tip, tip.Add(vg.Point{X: 3, Y: 4})})
}
