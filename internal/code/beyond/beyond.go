// Package beyond is what a code can have beyond its H and its lists of columns, and
// what only CCSDS C2 needs: further checks, which encoders meet and decoders ignore, and
// padding, which is zeros that are sent after the last column. It also lets package standard
// build codes in ways that the root package does not export.
package beyond

import "github.com/simplex-ldpc/ldpc/internal/code/tanner"

// Code is an *ldpc.Code, whose package imports this one.
type Code interface {
	N() int
	K() int
	Rank() int
	DecodeOnly() bool
	Transmitted() int
	Punctured() []int
	Shortened() []int
}

// The root package sets these.
var (
	// FullRank returns the code of a matrix whose last columns, as many as it has rows,
	// are known to be independent. That saves the elimination until an encoder needs it.
	FullRank func(h *tanner.Graph) Code
	// Graph returns H itself, which saves a copy.
	Graph func(c Code) *tanner.Graph
	// WithChecks returns the subcode whose words also meet the checks, each a list of
	// ascending columns. The code must be as ldpc.New gives it, and no simplex code.
	WithChecks func(c Code, checks [][]int) (Code, error)
	// WithPadding returns the code that sends that many zeros. It must have at least as
	// many shortened columns, so that no frame is longer than a codeword.
	WithPadding func(c Code, zeros int) Code
)

// Checks returns the number of message bits that further checks take.
func Checks(c Code) int {
	if c.DecodeOnly() {
		return 0
	}
	return c.N() - c.Rank() - len(c.Shortened()) - c.K()
}

// Padding returns the number of zeros that end a frame.
func Padding(c Code) int {
	return c.Transmitted() - (c.N() - len(c.Punctured()) - len(c.Shortened()))
}

// SentColumns returns, for each transmitted bit, a column that has its value. Shortened
// columns stand for the padding.
func SentColumns(c Code) []int {
	return append(tanner.ColumnsOutside(c.N(), c.Punctured(), c.Shortened()), c.Shortened()[:Padding(c)]...)
}
