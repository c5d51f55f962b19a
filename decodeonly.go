package ldpc

import (
	"errors"
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

var (
	// ErrTooDense is wrapped by the error for a matrix whose elimination would take too
	// much memory or time. [NewDecodeOnly] takes such a matrix.
	ErrTooDense = systematic.ErrTooDense
	// ErrDecodeOnly is wrapped by the error of anything that needs the rank, the message or
	// the encoder of a code for which [Code.DecodeOnly] is true.
	ErrDecodeOnly = errors.New("the code was loaded for decoding only")
)

var errNoEncoder = fmt.Errorf("%w, so it has no encoder; load it in full", ErrDecodeOnly)

// NewDecodeOnly is [New] without the elimination, in time linear in the edges. See
// [Code.DecodeOnly] for what such a code lacks. A simplex code or a lift of one needs no
// elimination, and so lacks nothing.
func NewDecodeOnly(columns int, rows [][]int) (*Code, error) {
	h, err := graphOfRows(columns, rows)
	if err != nil {
		return nil, err
	}
	return decodeOnly(h), nil
}

// NewQuasiCyclicDecodeOnly is to [NewQuasiCyclic] what [NewDecodeOnly] is to [New].
func NewQuasiCyclicDecodeOnly(blockRows, blockColumns, z int, circulants []Circulant) (*Code, error) {
	h, err := graphOfCirculants(blockRows, blockColumns, z, circulants)
	if err != nil {
		return nil, err
	}
	return decodeOnly(h), nil
}

// DecodeOnly reports whether the code came without elimination. It decodes to codewords
// and posteriors like any other, and can be punctured, shortened and lifted. It has no
// encoder, and its Rank is unknown and reads 0. It has no message either, so K and Rate
// are 0, unless [Code.WithMessagePositions] names one.
func (c *Code) DecodeOnly() bool { return !c.missing() && c.solver == nil && c.family == nil }

func decodeOnly(h *tanner.Graph) *Code {
	if f := familyOf(h); f != nil {
		return f.codeOf(h)
	}
	return &Code{name: fmt.Sprintf("ldpc(%d,?)", h.Cols()), h: *h, facts: new(facts)}
}

// checkTrusted tests all that can be known of a message without the rank, which is at most
// the number of checks.
func (c *Code) checkTrusted(bits int) error {
	if least := max(c.N()-c.Checks()-len(c.shortened), 1); bits < least {
		return fmt.Errorf("there are %d message positions, want at least %d; %w, so K is unknown and they must be listed", bits, least, ErrDecodeOnly)
	}
	return nil
}

// shortenTrusted takes ascending columns that were not shortened before.
func (c *Code) shortenTrusted(fresh []int32) (*Code, error) {
	d := *c
	if d.shortened = union(c.shortened, fresh); d.Transmitted() < 1 {
		return nil, fmt.Errorf("shortening %d columns leaves no transmitted bits, want at most %d", len(fresh), c.Transmitted()-1)
	}
	if !c.positionsGiven {
		return &d, nil
	}
	if others := systematic.Without(fresh, slices.Sorted(slices.Values(c.message))); len(others) > 0 {
		return nil, fmt.Errorf("shortened column %d is not one of the given message positions; shorten only those", others[0])
	}
	if d.message = systematic.Without(c.message, fresh); len(d.message) == 0 {
		return nil, fmt.Errorf("shortening %d columns leaves no message bits, want at most K-1 = %d", len(fresh), c.K()-1)
	}
	return &d, nil
}
