package modem

import (
	"fmt"
	"math"
	"slices"
	"strings"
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
		c.points[label] = complex64(complex(c.step*amplitude(label>>1, axisBits), c.step*amplitude(label, axisBits)))
	}
	return c, nil
}

// amplitude returns the odd number that bits 0, 2, 4 and so on of a label select. The
// highest is the sign, and each of the others says whether to go inwards or outwards.
func amplitude(label, axisBits int) float64 {
	a := 0
	for i := range axisBits {
		a = (1 - 2*(label>>(2*i)&1)) * (1<<i - a)
	}
	return float64(a)
}
