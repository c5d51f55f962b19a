package modem_test

import (
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/modem"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func succeed(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

// vectors returns the rows "label re im" of a file in testdata, by the columns before them.
func vectors(file string) map[string][]string {
	tables := map[string][]string{}
	for line := range strings.Lines(string(must(os.ReadFile("testdata/" + file)))) {
		if f := strings.Fields(line); f[0] != "#" {
			name := strings.Join(f[:len(f)-3], " ")
			tables[name] = append(tables[name], strings.Join(f[len(f)-3:], " "))
		}
	}
	return tables
}

func dvb(name string) *modem.Constellation {
	return must(modem.Read(strings.NewReader(strings.Join(vectors("dvb-s2-constellations.txt")[name], "\n"))))
}

// gaussian returns a circular number whose mean power is the variance.
func gaussian(rng *rand.Rand, variance float64) complex64 {
	sigma := math.Sqrt(variance / 2)
	return complex64(complex(sigma*rng.NormFloat64(), sigma*rng.NormFloat64()))
}

// frame is random bits, and what a receiver has of them.
type frame struct {
	bits           []byte
	samples, gains []complex64
	variance       float32
}

func transmit(rng *rand.Rand, c *modem.Constellation, symbols int, variance float32, fading bool) frame {
	f := frame{bits: make([]byte, symbols*c.BitsPerSymbol()), samples: make([]complex64, symbols), variance: variance}
	for i := range f.bits {
		f.bits[i] = byte(rng.Uint32() & 1)
	}
	must(0, c.Map(f.samples, f.bits))
	for i := range f.samples {
		if fading {
			f.gains = append(f.gains, gaussian(rng, 1))
			f.samples[i] *= f.gains[i]
		}
		f.samples[i] += gaussian(rng, float64(variance))
	}
	return f
}
