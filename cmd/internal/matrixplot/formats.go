package matrixplot

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/simplex-ldpc/ldpc"
)

// PNG writes a picture of the code's H.
func PNG(w io.Writer, c *ldpc.Code) error {
	p := compose(c)
	canvas := image.NewRGBA(image.Rectangle{Max: p.size})
	draw.Draw(canvas, canvas.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
	for _, l := range p.layers {
		ink := image.NewUniform(l.color)
		for _, r := range l.rects {
			draw.Draw(canvas, r, ink, image.Point{}, draw.Src)
		}
	}
	pen := font.Drawer{Dst: canvas, Src: image.NewUniform(textColor), Face: basicfont.Face7x13}
	for _, l := range p.labels {
		pen.Dot = fixed.P(l.at.X, l.at.Y)
		pen.DrawString(l.text)
	}
	return png.Encode(w, canvas)
}

// SVG writes the same picture as [PNG].
func SVG(w io.Writer, c *ldpc.Code) error {
	p := compose(c)
	var b bytes.Buffer
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`+"\n", p.size.X, p.size.Y)
	fmt.Fprintf(&b, `<rect width="100%%" height="100%%" fill="%s"/>`+"\n", hex(paper))
	for _, l := range p.layers {
		if len(l.rects) == 0 {
			continue
		}
		fmt.Fprintf(&b, `<path fill="%s" d="`, hex(l.color))
		for _, r := range l.rects {
			fmt.Fprintf(&b, "M%d %dh%dv%dh-%[3]dz", r.Min.X, r.Min.Y, r.Dx(), r.Dy())
		}
		b.WriteString("\"/>\n")
	}
	for _, l := range p.labels {
		fmt.Fprintf(&b, `<text x="%d" y="%d" font-family="monospace" font-size="11.5" fill="%s">%s</text>`+"\n", l.at.X, l.at.Y, hex(textColor), l.text)
	}
	b.WriteString("</svg>\n")
	_, err := b.WriteTo(w)
	return err
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
