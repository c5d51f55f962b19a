package matrixplot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

func TestEveryOneShows(t *testing.T) {
	for _, n := range []int{7, 600, 601, 50_000} {
		c, err := ldpc.New(n, [][]int{{0, n / 2}, {n - 1}})
		if err != nil {
			t.Fatal(err)
		}
		var raster, vector bytes.Buffer
		if err := errors.Join(PNG(&raster, c), SVG(&vector, c)); err != nil {
			t.Fatal(err)
		}
		img, err := png.Decode(&raster)
		if err != nil {
			t.Fatal(err)
		}
		layers := compose(c).layers
		area, ones := layers[1].rects[0], layers[len(layers)-1].rects
		if len(ones) != 3 || ones[0].Min.X > area.Min.X+1 || ones[2].Max != area.Max || img.Bounds().Dx() > maxSide+100 {
			t.Fatalf("n = %d: the ones are at %v in %v", n, ones, area)
		}
		if slices.ContainsFunc(ones, func(r image.Rectangle) bool { return img.At(r.Min.X, r.Min.Y) != inks[len(inks)-1] }) {
			t.Errorf("n = %d: the PNG lacks a one", n)
		}
		var svg struct {
			Paths []struct {
				D string `xml:"d,attr"`
			} `xml:"path"`
		}
		if err := xml.Unmarshal(vector.Bytes(), &svg); err != nil || strings.Count(svg.Paths[len(svg.Paths)-1].D, "M") != 3 {
			t.Errorf("n = %d: the SVG lacks a one (error %v)", n, err)
		}
	}
}
