// Package matrixplot draws a parity-check matrix as PNG or SVG.
//
// In a small matrix each one is a square. In a large one each dot stands for a
// square of entries, and is darker the more ones it holds; a single one still
// shows.
package matrixplot

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc"
)

// Sizes in pixels.
const (
	maxSide    = 1200
	minSide    = 48
	minDot     = 2
	maxDot     = 32
	minGrid    = 8 // the least distance between lines
	margin     = 16
	charWidth  = 7
	lineHeight = 13
)

var (
	paper     = color.RGBA{255, 255, 255, 255}
	gridColor = color.RGBA{222, 222, 222, 255}
	textColor = color.RGBA{60, 60, 60, 255}
	inks      = [...]color.RGBA{{140, 175, 215, 255}, {85, 135, 195, 255}, {35, 90, 160, 255}, {8, 40, 100, 255}}
)

// layer is rectangles of one colour.
type layer struct {
	color color.RGBA
	rects []image.Rectangle
}

// label is ASCII text without markup, whose baseline begins at a point.
type label struct {
	at   image.Point
	text string
}

// picture is what both formats draw, bottom layer first.
type picture struct {
	size   image.Point
	layers []layer
	labels []label
}

func compose(c *ldpc.Code) picture {
	cols, rows := c.N(), max(c.Checks(), 1)
	bin := ceilDiv(max(cols, rows), maxSide/minDot) // entries along the side of a dot
	dots := image.Pt(ceilDiv(cols, bin), ceilDiv(rows, bin))
	side := min(maxSide/max(dots.X, dots.Y), maxDot)
	dot := image.Pt(max(side, minSide/dots.X), max(side, minSide/dots.Y))

	title := fmt.Sprintf("H: %d x %d, %d ones", c.Checks(), cols, c.Edges())
	z := max(c.CirculantSize(), 1)
	if z > 1 {
		title += fmt.Sprintf(", Z = %d", z)
	}
	if bin > 1 {
		title += fmt.Sprintf("; a dot is %d x %d entries, darker for more ones", bin, bin)
	}
	lastRow, lastCol := strconv.Itoa(rows-1), strconv.Itoa(cols-1)
	origin := image.Pt(margin+charWidth*(len(lastRow)+1), 2*margin+2*lineHeight)
	area := image.Rectangle{origin, origin.Add(image.Pt(dots.X*dot.X, dots.Y*dot.Y))}

	p := picture{size: image.Pt(max(area.Max.X, origin.X+charWidth*len(title))+margin, area.Max.Y+margin)}
	p.labels = []label{
		{image.Pt(origin.X, margin+lineHeight), title},
		{image.Pt(origin.X, origin.Y-5), "0"},
		{image.Pt(area.Max.X-charWidth*len(lastCol), origin.Y-5), lastCol},
		{image.Pt(origin.X-2*charWidth, origin.Y+lineHeight-3), "0"},
		{image.Pt(margin, area.Max.Y), lastRow},
	}
	grid := layer{color: gridColor}
	if z*side >= minGrid*bin {
		for col := z; col < cols; col += z {
			x := origin.X + col*dot.X/bin
			grid.rects = append(grid.rects, image.Rect(x, area.Min.Y, x+1, area.Max.Y))
		}
		for row := z; row < rows; row += z {
			y := origin.Y + row*dot.Y/bin
			grid.rects = append(grid.rects, image.Rect(area.Min.X, y, area.Max.X, y+1))
		}
	}
	p.layers = slices.Concat(
		[]layer{{textColor, []image.Rectangle{area.Inset(-1)}}, {paper, []image.Rectangle{area}}, grid},
		shade(countOnes(c, bin, dots), dots.X, origin, dot))
	return p
}

// countOnes returns the ones in each dot, row by row.
func countOnes(c *ldpc.Code, bin int, dots image.Point) []int {
	counts := make([]int, dots.X*dots.Y)
	var row []int
	for i := range c.Checks() {
		row = c.AppendRow(row[:0], i)
		for _, col := range row {
			counts[i/bin*dots.X+col/bin]++
		}
	}
	return counts
}

// shade sorts the dots by ink, on a logarithmic scale up to the fullest.
func shade(counts []int, width int, origin, dot image.Point) []layer {
	layers := make([]layer, len(inks))
	for i, ink := range inks {
		layers[i].color = ink
	}
	fullest := slices.Max(counts)
	for i, count := range counts {
		if count == 0 {
			continue
		}
		level := len(inks) - 1
		if count < fullest {
			level = int(math.Round(float64(level) * math.Log(float64(count)) / math.Log(float64(fullest))))
		}
		corner := origin.Add(image.Pt(i%width*dot.X, i/width*dot.Y))
		r := image.Rectangle{corner, corner.Add(dot)}
		if min(dot.X, dot.Y) >= minGrid { // keeps neighbours apart
			r.Min = r.Min.Add(image.Pt(1, 1))
		}
		layers[level].rects = append(layers[level].rects, r)
	}
	return layers
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
