package gopkg

import (
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// MaxUnrolled bounds the size of a package: heavier rows and columns are left
// to the loops of the table-driven kernels.
const MaxUnrolled = 32

// For describes the kernel that suits a code. Its routines' names contain
// ident, where they depend on the code.
func For(schedule pass.Schedule, code *ldpc.Code, name, ident string) Kernel {
	if s, ok := code.Simplex(); ok && s.Shifts != nil && s.Polynomial.Weight() <= MaxUnrolled {
		return bandKernel(schedule, name, ident, tanner.Band{Taps: s.Polynomial.Taps(), Z: s.Z, Shifts: s.Shifts}, code.N())
	}
	h := tanner.Build(code.Checks(), code.N(), code.AppendRow)
	return unrolledKernel(schedule, name, code.Fingerprint().String(), rowWeights(h), rowWeights(h.Transpose()))
}

// rowWeights returns the distinct weights, from 1 to MaxUnrolled, of the rows.
func rowWeights(g *tanner.Graph) []int {
	var weights []int
	for i := range g.Rows() {
		if w := len(g.Row(i)); w > 0 && w <= MaxUnrolled && !slices.Contains(weights, w) {
			weights = append(weights, w)
		}
	}
	slices.Sort(weights)
	return weights
}
