// Package modem maps bits to complex symbols, and turns received samples into LLRs
// on the scale that package decoder expects.
//
// The channel is sample = gain*point + noise. The noise is circular and Gaussian, and
// its variance is that of the complex sample: E|noise|^2, or N0. An LLR is
// ln(P(0)/P(1)), in nats. A symbol's first bit is the most significant of its label.
package modem

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
)

const maxPoints = 1 << contract.MaxBits

var errNoConstellation = errors.New("there is no constellation; get one from modem.Named, modem.New or modem.ReadFile")

// Constellation is a set of labelled points. It never changes, and goroutines may share it.
type Constellation struct {
	name   string
	points []complex64
	bits   int
	// step is set on square QAM with 5G's labels, whose coordinates are its odd multiples.
	step float64
}

// New returns the constellation in which points[i] has the label i. There must be 2, 4,
// 8 and so on up to 4096 distinct points. They are copied, and not scaled.
func New(points []complex64) (*Constellation, error) {
	n := len(points)
	if err := checkSize(n); err != nil {
		return nil, err
	}
	labels := make(map[complex64]int, n)
	for label, p := range points {
		if !finite(p) {
			return nil, fmt.Errorf("point %d is %v, want finite coordinates", label, p)
		}
		if other, seen := labels[p]; seen {
			return nil, fmt.Errorf("points %d and %d are both %v; give each label a point of its own", other, label, p)
		}
		labels[p] = label
	}
	return &Constellation{name: fmt.Sprintf("%d-point", n), points: slices.Clone(points), bits: bits.Len(uint(n)) - 1}, nil
}

func checkSize(points int) error {
	if points < 2 || points > maxPoints || points&(points-1) != 0 {
		return fmt.Errorf("the number of points is %d, want a power of two from 2 to %d", points, maxPoints)
	}
	return nil
}

func finite(x complex64) bool {
	return math.Abs(float64(real(x))) <= math.MaxFloat32 && math.Abs(float64(imag(x))) <= math.MaxFloat32
}

// power returns the square of the magnitude.
func power(x complex128) float64 { return real(x)*real(x) + imag(x)*imag(x) }

// Name returns the name of a built-in constellation, the name of the file that one was
// read from, or else its size, as in "32-point".
func (c *Constellation) Name() string { return c.name }

// BitsPerSymbol returns the length of a label.
func (c *Constellation) BitsPerSymbol() int { return c.bits }

// Points returns a copy of the points, in the order of their labels.
func (c *Constellation) Points() []complex64 { return slices.Clone(c.points) }

// Energy returns the mean of |point|^2, or Es. It is 1 for the built-in constellations,
// to the precision of a float32.
func (c *Constellation) Energy() float64 {
	sum := 0.0
	for _, p := range c.points {
		sum += power(complex128(p)) / float64(len(c.points))
	}
	return sum
}
