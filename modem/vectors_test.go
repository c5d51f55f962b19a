package modem_test

import (
	"fmt"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/kernels"
	"github.com/simplex-ldpc/ldpc/modem"
)

// checkRows maps each row's label to its point, and demaps that point to the label.
func checkRows(t *testing.T, c *modem.Constellation, rows []string) {
	if len(rows) != len(c.Points()) {
		t.Fatalf("%d rows for %d points", len(rows), len(c.Points()))
	}
	var bits []byte
	points := make([]complex64, len(rows))
	for i, row := range rows {
		var label string
		var re, im float32
		must(fmt.Sscan(row, &label, &re, &im))
		points[i] = complex(re, im)
		for _, digit := range []byte(label) {
			bits = append(bits, digit-'0')
		}
	}
	symbols, llr := make([]complex64, len(rows)), make([]float32, len(bits))
	succeed(t, c.Map(symbols, bits))
	for i, row := range rows {
		if cmplx.Abs(complex128(symbols[i]-points[i])) > 8e-6 { // the rows have six digits
			t.Errorf("%s maps to %v", row, symbols[i])
		}
	}
	for _, backend := range kernels.Backends() {
		succeed(t, must(modem.NewDemapper(c, modem.Options{Backend: backend})).Demap(llr, points, 1e-3, nil))
		for i, x := range llr {
			if !(x*(1-2*float32(bits[i])) > 10) {
				t.Errorf("%s: an LLR of %s is %v", backend, rows[i/c.BitsPerSymbol()], x)
			}
		}
	}
}

func TestVectorsOf5G(t *testing.T) {
	tables := vectors("nr-constellations.txt")
	if len(tables) != len(modem.Names()) {
		t.Fatalf("the file has %d constellations", len(tables))
	}
	for name, rows := range tables {
		t.Run(name, func(t *testing.T) { checkRows(t, must(modem.Named(name)), rows) })
	}
}

func TestVectorsOfDVB(t *testing.T) {
	tables := vectors("dvb-s2-constellations.txt")
	if len(tables) != 13 {
		t.Fatalf("the file has %d constellations", len(tables))
	}
	for name, rows := range tables {
		t.Run(name, func(t *testing.T) { checkRows(t, must(modem.Read(strings.NewReader(strings.Join(rows, "\n")))), rows) })
	}
}
