package bench

import (
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	_ "github.com/simplex-ldpc/ldpc/kernels/sweep" // generated kernels for sweepTaps
)

// sweepTaps holds primitive polynomials of degree 121 whose taps are Golomb
// rulers, one of each odd weight from 3 to 11. The one of weight 7 is C1's.
var sweepTaps = [][]int{
	{0, 18, 121},
	{0, 26, 33, 91, 121},
	{0, 8, 25, 105, 115, 116, 121},
	{0, 1, 7, 21, 66, 82, 91, 118, 121},
	{0, 3, 4, 20, 38, 74, 80, 82, 106, 111, 121},
}

// sweepRates holds fractions k/n.
var sweepRates = []struct{ k, n int }{{3, 4}, {2, 3}, {1, 2}, {1, 3}, {1, 4}}

// PaperCodes returns C1 to C4.
func PaperCodes() ([]*ldpc.Code, error) {
	var codes []*ldpc.Code
	for _, name := range []string{"C1", "C2", "C3", "C4"} {
		code, err := ldpc.Preset(name)
		if err != nil {
			return nil, err
		}
		codes = append(codes, code)
	}
	return codes, nil
}

// WeightSweep returns the standard codes of the complexity model: the
// [RateSweep] of a polynomial of degree 121 for each odd weight from 3 to 11.
func WeightSweep() ([]*ldpc.Code, error) {
	var codes []*ldpc.Code
	for _, taps := range sweepTaps {
		h, err := ldpc.NewPolynomial(taps...)
		if err != nil {
			return nil, err
		}
		code, err := ldpc.NewSimplex(h, 2*taps[len(taps)-1])
		if err != nil {
			return nil, err
		}
		rates, err := RateSweep(code)
		if err != nil {
			return nil, err
		}
		codes = append(codes, rates...)
	}
	return codes, nil
}

// RateSweep returns a punctured simplex code at the rates 3/4, 2/3, 1/2, 1/3
// and 1/4, with n rounded up. It leaves out lengths beyond 2^k-1.
func RateSweep(code *ldpc.Code) ([]*ldpc.Code, error) {
	if code == nil {
		return nil, invalidf("the code is nil; build it with ldpc.Preset or ldpc.NewSimplex")
	}
	s, ok := code.Simplex()
	if !ok {
		return nil, invalidf("the rate of %s is fixed; choose a punctured simplex code", code.Name())
	}
	k := s.Polynomial.Degree()
	var lengths []int
	for _, rate := range sweepRates {
		if n := (k*rate.n + rate.k - 1) / rate.k; bits.Len(uint(n)) <= k {
			lengths = append(lengths, n)
		}
	}
	var codes []*ldpc.Code
	for _, n := range slices.Compact(lengths) {
		c, err := code.WithLength(n)
		if err != nil {
			return nil, &ConfigError{err}
		}
		codes = append(codes, c)
	}
	return codes, nil
}
