package ldpc

import (
	"fmt"
	"slices"
)

// Lift returns the code in which each one of H becomes a z-by-z circulant,
// with one shift, from 0 to z-1, for each tap. Row t of a circulant of shift s
// has its one in column (t+s) mod z, and bit t of block b is bit b*z+t. It
// needs a simplex code that is not lifted yet.
//
// A punctured or shortened column becomes a block of such columns. For z > 1
// the result has the default message positions.
func (c *Code) Lift(z int, shifts []int) (*Code, error) {
	switch {
	case c.missing():
		return nil, errNoCode
	case c.family == nil:
		return nil, fmt.Errorf("%s is not a simplex code, so it has no taps to lift by; give one shift an edge to LiftEdges", c.name)
	case c.family.z > 1:
		return nil, fmt.Errorf("%s is already lifted by %d; lift its base code instead", c.name, c.family.z)
	}
	if err := checkShifts(z, shifts, c.family.h.Weight(), "a tap"); err != nil {
		return nil, err
	}
	return c.lift(z, shifts, false)
}

// LiftEdges is like [Code.Lift] for any code, with one shift for each edge of
// c, row by row and in each row from left to right.
func (c *Code) LiftEdges(z int, shifts []int) (*Code, error) {
	if c.missing() {
		return nil, errNoCode
	}
	if err := checkShifts(z, shifts, c.Edges(), "an edge"); err != nil {
		return nil, err
	}
	return c.lift(z, shifts, true)
}

func checkShifts(z int, shifts []int, want int, unit string) error {
	switch {
	case z < 1:
		return fmt.Errorf("lift size is %d, want at least 1", z)
	case len(shifts) != want:
		return fmt.Errorf("lift has %d shifts, want %d, one %s", len(shifts), want, unit)
	}
	for i, s := range shifts {
		if s < 0 || s >= z {
			return fmt.Errorf("shift at position %d is %d, want 0 to %d for a lift by %d", i, s, z-1, z)
		}
	}
	return nil
}

func (c *Code) lift(z int, shifts []int, byEdge bool) (*Code, error) {
	if z == 1 {
		return c, nil
	}
	if c.allChecks != nil {
		return nil, fmt.Errorf("%s is a subcode that its H does not define, so it has no lift; lift the code of H alone", c.name)
	}
	lifted, err := c.liftMatrix(z, shifts, byEdge)
	if err != nil {
		return nil, err
	}
	if lifted, err = lifted.Shorten(blocks(c.shortened, z)); err != nil {
		return nil, err
	}
	return lifted.Puncture(blocks(c.punctured, z))
}

func (c *Code) liftMatrix(z int, shifts []int, byEdge bool) (*Code, error) {
	if c.family != nil && c.family.z == 1 {
		return (&family{h: c.family.h, z: z, shifts: slices.Clone(shifts), byEdge: byEdge}).code(c.N())
	}
	circulants := make([]Circulant, 0, len(shifts))
	for i := range c.Checks() {
		for _, col := range c.h.Row(i) {
			circulants = append(circulants, Circulant{i, int(col), shifts[len(circulants)]})
		}
	}
	if c.DecodeOnly() {
		return NewQuasiCyclicDecodeOnly(c.Checks(), c.N(), z, circulants)
	}
	return NewQuasiCyclic(c.Checks(), c.N(), z, circulants)
}

// blocks returns what the columns become in a lift by z.
func blocks(columns []int32, z int) []int {
	var lifted []int
	for _, col := range columns {
		for t := range z {
			lifted = append(lifted, int(col)*z+t)
		}
	}
	return lifted
}
