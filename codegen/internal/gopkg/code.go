package gopkg

import (
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// MaxUnrolled bounds the size of a package: heavier rows and columns are left
// to the loops of the table-driven kernels.
const MaxUnrolled = 32

func bandOf(code *ldpc.Code) *tanner.Band {
	if s, ok := code.Simplex(); ok {
		return &tanner.Band{Taps: s.Polynomial.Taps(), Z: s.Z, Shifts: s.Shifts}
	}
	return nil
}

// For describes the flooding kernel that suits a code. Its routines' names contain
// ident, where they depend on the code.
func For(code *ldpc.Code, name, ident string) Kernel {
	if band := bandOf(code); band != nil && band.Shifts != nil && len(band.Taps) <= MaxUnrolled {
		return bandKernel(pass.Flooding, name, ident, *band, code.N())
	}
	h := tanner.Build(code.Checks(), code.N(), code.AppendRow)
	return unrolledKernel(pass.Flooding, name, code.Fingerprint().String(), rowWeights(h), rowWeights(h.Transpose()))
}

// Layered is For for the layered schedule.
func Layered(code *ldpc.Code, name, ident string) Kernel {
	band := bandOf(code)
	if band != nil && band.Z == 1 && len(band.Taps) <= MaxUnrolled {
		return bandKernel(pass.Layered, name, ident, *band, code.N()).WithoutWholeFrames()
	}
	h := layout.Matrix{Graph: tanner.Build(code.Checks(), code.N(), code.AppendRow), Z: code.CirculantSize(), Band: band}
	k := unrolledKernel(pass.Layered, name, code.Fingerprint().String(), rowWeights(h.Graph), nil)
	k.fixed = func(t vec.Target) *layout.Layout {
		if !t.Whole || t.Elem != vec.Byte || h.Edges() > maxFixed*t.Lanes {
			return nil
		}
		l, err := layout.Layered.Single(h, layout.Shape{Lanes: t.Lanes, Window: 1, ElemBytes: t.Elem.Bytes()})
		if err != nil || l.Name == layout.LanesName || l.MessagesEnd-l.Messages > maxFixed*t.Lanes {
			return nil
		}
		return l
	}
	return k
}

// maxFixed is the most vectors of edges in an iteration with constant addresses.
// Beyond it the routine outgrows the instruction caches. Floats gain nothing by one.
const maxFixed = 224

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
