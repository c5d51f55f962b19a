package modem

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
)

// names is indexed by the bits on each axis, but for BPSK.
var names = []string{"bpsk", "qpsk", "16qam", "64qam", "256qam"}

// Names returns the names that [Named] knows.
func Names() []string { return slices.Clone(names) }

// Named returns bpsk, qpsk, 16qam, 64qam or 256qam, with the labels of 5G NR (TS 38.211,
// clause 5.1) and a mean energy of 1. Case and hyphens do not matter. That BPSK lies on
// the diagonal; for a real signal, give the points 1 and -1 to [New].
func Named(name string) (*Constellation, error) {
	axisBits := slices.Index(names, strings.ToLower(strings.ReplaceAll(name, "-", "")))
	switch {
	case axisBits < 0:
		return nil, fmt.Errorf("modulation %q is unknown; choose from %s", name, strings.Join(names, ", "))
	case axisBits == 0:
		const p = (1 + 1i) / math.Sqrt2
		return &Constellation{name: names[0], points: []complex64{p, -p}, bits: 1}, nil
	}
	c := &Constellation{name: names[axisBits], points: make([]complex64, 1<<(2*axisBits)), bits: 2 * axisBits}
	c.step = math.Sqrt(1.5 / float64(len(c.points)-1))
	for label := range c.points {
		var re, im int // the bits go to the two axes in turn
		for i := range axisBits {
			re, im = re|label>>(2*i+1)&1<<i, im|label>>(2*i)&1<<i
		}
		c.points[label] = complex64(complex(c.step*contract.Amplitude(re, axisBits), c.step*contract.Amplitude(im, axisBits)))
	}
	return c, nil
}
