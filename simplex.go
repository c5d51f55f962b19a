package ldpc

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Simplex describes a punctured simplex code or a lift of one.
type Simplex struct {
	Polynomial Polynomial
	// N is the length before the lift.
	N int
	// Z is the side of the circulants, 1 if the code is not lifted.
	Z int
	// Shifts has one shift a tap, all zero if the code is not lifted. It is
	// nil if the shifts vary from row to row.
	Shifts []int
}

// family is what the codes that differ only in length have in common.
type family struct {
	h Polynomial
	z int
	// shifts has one entry a tap or, if byEdge, one an edge of the base matrix.
	shifts []int
	byEdge bool
}

// NewSimplex returns the punctured simplex code of length n. With k the degree
// of h, it needs k < n <= 2^k - 1. The rate is k/n.
func NewSimplex(h Polynomial, n int) (*Code, error) {
	if h.Weight() == 0 {
		return nil, errors.New("polynomial has no taps; make one with NewPolynomial or ParsePolynomial")
	}
	return (&family{h: h, z: 1, shifts: make([]int, h.Weight())}).code(n)
}

// WithLength returns the code with the same polynomial and lift whose length
// before the lift is n. Of two codewords of one message, the longer begins
// with the shorter. A code from [Code.LiftEdges] can only get shorter, since
// it has no shifts for further rows. It needs a simplex code, and comes
// before puncturing, shortening or moving the message.
func (c *Code) WithLength(n int) (*Code, error) {
	switch {
	case c.missing():
		return nil, errNoCode
	case c.family == nil:
		return nil, fmt.Errorf("%s is not a simplex code or a lift of one, so its length is fixed; puncture or shorten it instead", c.name)
	}
	f := *c.family
	have := c.N() / f.z
	if n == have {
		return c, nil
	}
	if !c.plainSimplex() {
		return nil, fmt.Errorf("%s is punctured, shortened or has its own message positions; set the length first", c.name)
	}
	if f.byEdge && n > have {
		return nil, fmt.Errorf("length is %d, want at most %d: a lift by edge has no shifts for further rows", n, have)
	}
	if k := f.h.Degree(); f.byEdge && n > k {
		f.shifts = f.shifts[:(n-k)*f.h.Weight()]
	}
	return f.code(n)
}

// Simplex returns the description of c, and whether c is a punctured simplex
// code or a lift of one.
func (c *Code) Simplex() (Simplex, bool) {
	if c.missing() || c.family == nil {
		return Simplex{}, false
	}
	f := c.family
	s := Simplex{Polynomial: f.h, N: c.N() / f.z, Z: f.z}
	// Every row equals the next exactly when all equal the first.
	if w := f.h.Weight(); slices.Equal(f.shifts[w:], f.shifts[:len(f.shifts)-w]) {
		s.Shifts = slices.Clone(f.shifts[:w])
	}
	return s, true
}

// code builds the member whose length before the lift is n.
func (f *family) code(n int) (*Code, error) {
	if err := f.checkLength(n); err != nil {
		return nil, err
	}
	k, z := f.h.Degree(), f.z
	h := tanner.Build((n-k)*z, n*z, func(dst []int, row int) []int {
		i, t := row/z, row%z
		shifts := f.shifts
		if f.byEdge {
			shifts = shifts[i*f.h.Weight():]
		}
		for j, p := range f.h.taps {
			dst = append(dst, (i+p)*z+(t+shifts[j])%z)
		}
		return dst
	})
	return f.codeOf(h), nil
}

// codeOf returns the member whose matrix is h.
func (f *family) codeOf(h *tanner.Graph) *Code {
	name := fmt.Sprintf("simplex(%d,%d)", h.Cols()/f.z, f.h.Degree())
	if f.z > 1 {
		name += fmt.Sprintf("x%d", f.z)
	}
	return &Code{name: name, h: *h, rank: h.Rows(), family: f, facts: new(facts)}
}

// familyOf recognises a member of a family, with the smallest lift that makes
// it one, or returns nil.
func familyOf(h *tanner.Graph) *family {
	for _, z := range h.CirculantSizes() {
		band, ok := h.BandOf(z)
		if !ok {
			continue
		}
		f := &family{h: Polynomial{band.Taps}, z: z, shifts: band.Shifts, byEdge: band.Shifts == nil}
		if f.checkLength(h.Cols()/z) != nil {
			continue
		}
		for i := 0; f.byEdge && i < h.Rows(); i += z {
			for _, col := range h.Row(i) {
				f.shifts = append(f.shifts, int(col)%z)
			}
		}
		return f
	}
	return nil
}

// checkLength compares by division, so that no product can overflow.
func (f *family) checkLength(n int) error {
	k, w := f.h.Degree(), f.h.Weight()
	size := fmt.Sprintf("length %d", n)
	if f.z > 1 {
		size += fmt.Sprintf(" lifted by %d", f.z)
	}
	switch {
	case k < 2:
		return errors.New("polynomial has degree 1, want at least 2: no length satisfies k < n <= 2^k-1")
	case n <= k:
		return fmt.Errorf("length is %d, want more than the degree, %d", n, k)
	case n > f.period():
		return fmt.Errorf("length is %d, want at most 2^%d-1 = %d", n, k, f.period())
	case n > MaxColumns/f.z:
		return fmt.Errorf("%s is too large, want at most %d columns", size, MaxColumns)
	case (n-k)*f.z > MaxEdges/w:
		return fmt.Errorf("%s with %d taps is too large, want at most %d edges", size, w, MaxEdges)
	}
	return nil
}

// period returns 2^k-1, the length of the unpunctured code, or MaxInt if that
// is less.
func (f *family) period() int {
	if k := f.h.Degree(); k < bits.UintSize-1 {
		return 1<<k - 1
	}
	return math.MaxInt
}

// longest returns the number of bits in the longest codeword, or MaxInt if
// that is less.
func (f *family) longest() int {
	switch {
	case f.byEdge:
		return (f.h.Degree() + len(f.shifts)/f.h.Weight()) * f.z
	case f.period() > math.MaxInt/f.z:
		return math.MaxInt
	}
	return f.period() * f.z
}
