package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// Lengths in points.
const (
	width       = 620
	margin      = 10
	textSize    = 10
	titleSize   = 12
	titleHeight = 34
	lineHeight  = 16
	sampleWidth = 40 // of a series in the legend, with the gap after it
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// layout stacks the title, the axes and the legend.
type layout struct {
	*Figure
	raster  bool
	legend  []Series
	rows    []string
	columns int // of the legend
}

func newLayout(f *Figure, raster bool) *layout {
	l := &layout{Figure: f, raster: raster}
	var labels []string
	for _, s := range f.Series {
		if s.Label != "" {
			l.legend = append(l.legend, s)
			labels = append(labels, l.fit(s.Label, textSize, width-sampleWidth-6*margin))
		}
	}
	labels = display.Distinct(labels)
	for i, label := range labels {
		l.legend[i].Label = label
	}
	l.columns = max(1, int((width-2*margin)/(widest(labels)+sampleWidth+margin)))
	for _, row := range f.Rows {
		l.rows = append(l.rows, l.fit(row, textSize, width/4))
	}
	l.rows = display.Distinct(l.rows)
	return l
}

func hasGlyph(r rune) bool {
	index, err := font.DefaultCache.Lookup(sans(textSize), textSize).Face.GlyphIndex(nil, r)
	return err == nil && index != 0
}

// textWidth allows a little over an em for what a viewer's own fonts must draw.
func textWidth(s string, size vg.Length) vg.Length {
	face := font.DefaultCache.Lookup(sans(size), size)
	var sum vg.Length
	for _, r := range s {
		if hasGlyph(r) {
			sum += face.Width(string(r))
		} else {
			sum += 1.25 * size
		}
	}
	return sum
}

func widest(labels []string) vg.Length {
	var most vg.Length
	for _, label := range labels {
		most = max(most, textWidth(label, textSize))
	}
	return most
}

func (l *layout) fit(s string, size, room vg.Length) string {
	s = display.Text(s)
	if l.raster {
		s = display.Escape(s, func(r rune) bool { return !hasGlyph(r) })
	}
	return display.Clip(s, func(s string) bool { return textWidth(s, size) <= room })
}

func (l *layout) legendHeight() vg.Length {
	return vg.Length((len(l.legend)+l.columns-1)/l.columns*lineHeight + 2*margin)
}

// rowLines returns the number of heights within a row.
func (l *layout) rowLines() int {
	if l.OneLine {
		return 1
	}
	return len(l.Series)
}

func (l *layout) height() vg.Length {
	axes := 320
	if len(l.rows) > 0 {
		axes = 40 + len(l.rows)*(14+7*l.rowLines())
	}
	return titleHeight + vg.Length(axes) + l.legendHeight()
}

func write(c draw.Canvas, s string, size vg.Length, at vg.Point) {
	c.FillText(text.Style{Color: color.Black, Font: sans(size), YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}, at, s)
}

func (l *layout) draw(c draw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Path())
	write(c, l.fit(l.Title, titleSize, width-2*margin), titleSize, vg.Point{X: margin, Y: c.Max.Y - titleHeight/2})
	left := vg.Length(margin)
	if len(l.rows) > 0 {
		left += widest(l.rows) + margin
	}
	l.axes().Draw(draw.Crop(c, left, -margin, l.legendHeight(), -titleHeight))

	for i, s := range l.legend {
		at := vg.Point{
			X: vg.Length(margin + i%l.columns*(width-2*margin)/l.columns),
			Y: l.legendHeight() - vg.Length(margin+lineHeight/2+i/l.columns*lineHeight),
		}
		line, marker := s.look()
		if s.Kind != Markers {
			c.StrokeLine2(line, at.X, at.Y, at.X+sampleWidth-6, at.Y)
		}
		if s.hasMarkers() {
			c.DrawGlyph(marker, at.Add(vg.Point{X: sampleWidth/2 - 3}))
		}
		write(c, s.Label, textSize, at.Add(vg.Point{X: sampleWidth}))
	}
}

func (l *layout) axes() *plot.Plot {
	x, y, guides := newExtent(l.X), newExtent(l.Y), newExtent(l.Y)
	x.Label, y.Label = l.fit(x.Label, 11, width/2), l.fit(y.Label, 11, 280)
	for _, s := range l.Series {
		for _, p := range l.shown(s) {
			x.add(p.X)
			switch {
			case s.Kind == Guide:
				guides.add(p.Y)
			case p.UpperBound && l.Y.Log:
				y.add(p.Y, p.Y/3) // room for the arrow
			case p.Low < p.High && len(l.rows) > 0:
				x.add(p.Low, p.High)
			case p.Low < p.High:
				y.add(p.Y, p.Low, p.High)
			default:
				y.add(p.Y)
			}
		}
	}
	if y.low > y.high {
		y = guides
	}
	y.add(max(guides.high, y.high))

	p := plot.New()
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 0xc0}, color.Gray{Y: 0xc0}
	p.Add(grid, l)
	x.apply(&p.X)
	y.apply(&p.Y)
	if len(l.rows) > 0 {
		p.HideY()
	}
	return p
}

func (l *layout) shown(s Series) []Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !l.X.shows(p.X) || !l.Y.shows(p.Y) })
}

// Plot draws the data, as a [plot.Plotter].
func (l *layout) Plot(c draw.Canvas, axes *plot.Plot) {
	toX, toY := axes.Transforms(&c)
	band := c.Size().Y / vg.Length(max(len(l.rows), 1))
	for i, row := range l.rows {
		top := c.Max.Y - vg.Length(i)*band
		c.StrokeLine2(draw.LineStyle{Color: color.Gray{Y: 0x90}, Width: 0.5}, margin, top, c.Max.X, top)
		write(c, row, textSize, vg.Point{X: margin, Y: top - band/2})
	}
	for i, s := range l.Series {
		line, marker := s.look()
		var path []vg.Point
		for _, p := range l.shown(s) {
			at := vg.Point{X: toX(p.X), Y: toY(p.Y)}
			if len(l.rows) > 0 {
				at.Y = c.Max.Y - band*vg.Length(math.Round(p.Y)+float64(i%l.rowLines()+1)/float64(l.rowLines()+1))
			}
			if p.Low < p.High {
				from, to := at, at
				if len(l.rows) > 0 {
					from.X, to.X = toX(max(p.Low, axes.X.Min)), toX(min(p.High, axes.X.Max))
				} else {
					from.Y, to.Y = toY(max(p.Low, axes.Y.Min)), toY(min(p.High, axes.Y.Max))
				}
				drawInterval(c, line.Color, from, to)
			}
			if p.UpperBound {
				drawArrow(c, line.Color, at)
			} else {
				path = append(path, at)
			}
			if s.hasMarkers() {
				c.DrawGlyphNoClip(marker, at)
			}
		}
		if s.Kind != Markers && len(path) > 1 {
			c.StrokeLines(line, c.ClipLinesXY(path)...)
		}
	}
}
