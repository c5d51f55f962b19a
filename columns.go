package ldpc

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
)

// MessagePositions returns a new slice with the column of each message bit.
//
// By default a column holds parity unless it is a sum of later columns of H,
// and the message fills the others in ascending order. So the positions depend
// only on H, and are the first K whenever those can carry the message, as in
// simplex codes and their lifts. Shortened columns are left out.
func (c *Code) MessagePositions() []int { return ints(c.messageColumns()) }

// Punctured returns a new slice of the columns that are not sent and that a
// decoder treats as erased, ascending.
func (c *Code) Punctured() []int { return ints(c.punctured) }

// Shortened returns a new slice of the columns that are always zero and are
// not sent, ascending.
func (c *Code) Shortened() []int { return ints(c.shortened) }

// WithMessagePositions returns the code whose message bit i lies in columns[i].
// There must be K columns, and with the shortened ones they must be an
// information set: any values in them belong to exactly one codeword. A code for
// decoding only cannot test that, and takes the columns and their number on trust.
func (c *Code) WithMessagePositions(columns []int) (*Code, error) {
	sorted, err := c.columnSet("message", columns)
	if err != nil {
		return nil, err
	}
	if c.DecodeOnly() {
		if err := c.checkTrusted(len(columns)); err != nil {
			return nil, err
		}
	} else if len(columns) != c.K() {
		return nil, fmt.Errorf("there are %d message positions, want K = %d", len(columns), c.K())
	}
	if col, ok := shared(sorted, c.shortened); ok {
		return nil, fmt.Errorf("message column %d is shortened, want a column that can carry a bit", col)
	}
	d := *c
	d.positionsGiven, d.message = true, make([]int32, len(columns))
	for i, col := range columns {
		d.message[i] = int32(col)
	}
	if c.DecodeOnly() || slices.Equal(sorted, slices.Sorted(slices.Values(c.messageColumns()))) {
		return &d, nil
	}
	if d.solver, err = c.solverWithout(union(sorted, c.shortened)); err != nil {
		return nil, err
	}
	if rank := len(d.solver.Parity()); rank < c.parityBits() {
		return nil, fmt.Errorf("message positions are not an information set: the other columns have rank %d, want %d; "+
			"choose others, or keep the default", rank, c.parityBits())
	}
	return &d, nil
}

// Puncture returns the code in which the given columns, as well as any that
// were punctured before, are not sent. At least K bits must be left.
func (c *Code) Puncture(columns []int) (*Code, error) {
	sorted, err := c.columnSet("punctured", columns)
	if err != nil {
		return nil, err
	}
	if col, ok := shared(sorted, c.shortened); ok {
		return nil, fmt.Errorf("column %d is shortened, so it cannot be punctured too; leave it out of one list", col)
	}
	d := *c
	d.punctured = union(c.punctured, sorted)
	if c.DecodeOnly() {
		if most := min(c.Checks(), c.N()-len(c.shortened)-max(c.K(), 1)); len(d.punctured) > most {
			return nil, fmt.Errorf("puncturing %d columns leaves more unknown bits than the checks can give; puncture at most %d", len(d.punctured), most)
		}
	} else if len(d.punctured) > c.parityBits() {
		return nil, fmt.Errorf("puncturing %d columns leaves %d transmitted bits, want at least K = %d; puncture at most %d",
			len(d.punctured), d.Transmitted()-d.padding, d.K(), c.parityBits())
	}
	return &d, nil
}

// Shorten returns the code in which the given columns, as well as any that
// were shortened before, are zero and are not sent. Each takes one bit from
// the message.
//
// If some hold parity, the message moves to the default positions of H without
// the shortened columns. That is an error if the positions came from
// [Code.WithMessagePositions], or if no information set has all the columns.
func (c *Code) Shorten(columns []int) (*Code, error) {
	sorted, err := c.columnSet("shortened", columns)
	if err != nil {
		return nil, err
	}
	if col, ok := shared(sorted, c.punctured); ok {
		return nil, fmt.Errorf("column %d is punctured, so it cannot be shortened too; leave it out of one list", col)
	}
	fresh := systematic.Without(sorted, c.shortened)
	if len(fresh) == 0 {
		return c, nil
	}
	if c.DecodeOnly() {
		return c.shortenTrusted(fresh)
	}
	if len(fresh) >= c.K() {
		return nil, fmt.Errorf("shortening %d columns leaves no message bits, want at most K-1 = %d", len(fresh), c.K()-1)
	}
	d, message := *c, c.messageColumns()
	d.shortened, d.message = union(c.shortened, fresh), systematic.Without(message, fresh)
	if len(d.message) == d.K() {
		return &d, nil
	}
	if c.positionsGiven {
		col := systematic.Without(fresh, slices.Sorted(slices.Values(message)))[0]
		return nil, fmt.Errorf("shortened column %d is not one of the given message positions; shorten only those", col)
	}
	if d.solver, err = c.solverWithout(d.shortened); err != nil {
		return nil, err
	}
	if rank := len(d.solver.Parity()); rank < c.parityBits() {
		return nil, fmt.Errorf("no information set has all the shortened columns: the other columns have rank %d, want %d; "+
			"shorten message positions instead", rank, c.parityBits())
	}
	d.message = systematic.Without(firstColumns(c.N()), union(d.shortened, d.solver.Parity()))
	return &d, nil
}

// messageColumns returns the message positions, which must not be changed.
func (c *Code) messageColumns() []int32 {
	if c.message == nil {
		return firstColumns(c.K())
	}
	return c.message
}

// plainSimplex reports whether c is a simplex code that sends every column,
// with the message first and in order.
func (c *Code) plainSimplex() bool {
	return c.family != nil && c.solver == nil && c.Transmitted() == c.N() && slices.IsSorted(c.message)
}

// solverWithout keeps parity out of the given ascending columns.
func (c *Code) solverWithout(columns []int32) (*systematic.Solver, error) {
	candidates := systematic.Without(firstColumns(c.N()), columns)
	if c.allChecks != nil {
		return systematic.NewSubcode(&c.h, c.allChecks, candidates)
	}
	return systematic.New(&c.h, candidates)
}

// columnSet checks a caller's list of columns and returns it sorted.
func (c *Code) columnSet(what string, columns []int) ([]int32, error) {
	if c.missing() {
		return nil, errNoCode
	}
	sorted := make([]int32, len(columns))
	for i, col := range columns {
		if col < 0 || col >= c.N() {
			return nil, fmt.Errorf("%s column %d is out of range, want 0 to %d", what, col, c.N()-1)
		}
		sorted[i] = int32(col)
	}
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return nil, fmt.Errorf("%s column %d is repeated, want each column once", what, sorted[i])
		}
	}
	return sorted, nil
}

// shared returns a column that is in both ascending lists, if there is one.
func shared(a, b []int32) (int32, bool) {
	for _, col := range a {
		if _, found := slices.BinarySearch(b, col); found {
			return col, true
		}
	}
	return 0, false
}

func union(a, b []int32) []int32 {
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

func ints(columns []int32) []int {
	out := make([]int, len(columns))
	for i, col := range columns {
		out[i] = int(col)
	}
	return out
}
