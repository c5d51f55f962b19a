package modem_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/modem"
)

func TestNamed(t *testing.T) {
	for i, name := range modem.Names() {
		if c := must(modem.Named(name)); c.Name() != name || c.BitsPerSymbol() != max(1, 2*i) || math.Abs(c.Energy()-1) > 1e-7 {
			t.Errorf("%s is %s, with %d bits and energy %v", name, c.Name(), c.BitsPerSymbol(), c.Energy())
		}
	}
	if name := must(modem.Named("64-QAM")).Name(); name != "64qam" {
		t.Errorf("64-QAM is %s", name)
	}
	_, err := modem.Named("8psk")
	wantError(t, err, `"8psk" is unknown; choose from bpsk, qpsk`)
}

func TestNewKeepsItsOwnPoints(t *testing.T) {
	points := []complex64{3, 4i}
	c := must(modem.New(points))
	points[0], c.Points()[1] = 0, 0
	if !slices.Equal(c.Points(), []complex64{3, 4i}) || c.Energy() != 12.5 || c.Name() != "2-point" {
		t.Errorf("%s has %v, of energy %v", c.Name(), c.Points(), c.Energy())
	}
}

func TestNewRefusesBadPoints(t *testing.T) {
	for want, points := range map[string][]complex64{
		"points is 0, want a power of two": nil,
		"points is 1,":                     {1},
		"points is 3,":                     {1, 2, 3},
		"points is 8192,":                  make([]complex64, 8192),
		"points 1 and 3 are both":          {1, 2, 3, 2},
		"point 1 is (0+NaNi)":              {1, complex(0, float32(math.NaN()))},
	} {
		_, err := modem.New(points)
		wantError(t, err, want)
	}
}

func TestMapPackedEqualsMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, c := range constellations() {
		for n := range 20 {
			bits := make([]byte, n*c.BitsPerSymbol())
			packed, want, got := make([]byte, (len(bits)+7)/8), make([]complex64, n), make([]complex64, n)
			for i := range packed {
				packed[i] = byte(rng.Uint32())
			}
			for i := range bits {
				bits[i] = packed[i/8] >> (7 - i%8) & 1
			}
			succeed(t, c.Map(want, bits))
			if succeed(t, c.MapPacked(got, packed)); !slices.Equal(got, want) {
				t.Fatalf("%s differs on %d symbols", c.Name(), n)
			}
		}
	}
}

func TestMapRefusesBadArguments(t *testing.T) {
	c, symbols := must(modem.Named("qpsk")), make([]complex64, 2)
	wantError(t, c.Map(symbols, make([]byte, 5)), "5 bits for 2 symbols of qpsk, want 4")
	wantError(t, c.Map(symbols, []byte{0, 1, 0, '1'}), "bit 3 is 49")
	wantError(t, c.MapPacked(symbols, make([]byte, 4)), "4 bytes for 2 symbols of qpsk, want 1")
	wantError(t, c.Map(symbols, unsafe.Slice((*byte)(unsafe.Pointer(&symbols[1])), 4)), "overlap")
	for _, none := range []*modem.Constellation{nil, {}} {
		wantError(t, none.Map(symbols, nil), "no constellation")
		wantError(t, none.MapPacked(symbols, nil), "no constellation")
	}
}
