package gopkg

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/frame"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// Kernel describes a kernel apart from its arithmetic and back end.
type Kernel struct {
	// name is text. key is the fields of kernels.Kernel that say what it serves, and
	// ident goes into the names of the routines that depend on those.
	name, key, ident string
	arithmetics      []arith.Arithmetic
	passes           func(a arith.Arithmetic, t vec.Target) pass.Set
	// whole is set on a band kernel that should decode whole frames where it can.
	whole *frame.Whole
	// fixed, if set, returns the layout whose check pass is to have constant addresses
	// on a back end, or nil.
	fixed func(t vec.Target) *layout.Layout
	// fastest leaves out all but int8 in assembly.
	fastest bool
	// singleBytes asks for int8 routines of one lane, on the back end Go alone.
	singleBytes bool
}

// WithoutWholeFrames returns the kernel with its passes alone.
func (k Kernel) WithoutWholeFrames() Kernel {
	k.whole = nil
	return k
}

// FastestOnly returns the kernel in int8 and in assembly alone, where the others would
// gain little for their size.
func (k Kernel) FastestOnly() Kernel {
	k.fastest = true
	return k
}

// bandKernel describes the kernel of a polynomial with one shift a tap, whose
// usual frames have n columns.
func bandKernel(s pass.Schedule, name, ident string, band tanner.Band, n int) Kernel {
	return Kernel{
		name: name, ident: ident, arithmetics: s.Arithmetics,
		key:    fmt.Sprintf("Band: &kernels.Band{Taps: %#v, Z: %d, Shifts: %#v},\n", band.Taps, band.Z, band.Shifts),
		passes: func(a arith.Arithmetic, t vec.Target) pass.Set { return s.Band(a, t, band, ident) },
		whole:  &frame.Whole{Schedule: s, Band: band, Columns: n},
	}
}

// unrolledKernel describes table routines for the given row and column weights of the
// matrix with the given fingerprint.
func unrolledKernel(s pass.Schedule, name, fingerprint string, rowWeights, columnWeights []int) Kernel {
	return Kernel{
		name: name, arithmetics: s.Arithmetics,
		key:    fmt.Sprintf("Fingerprint: %q,\n", fingerprint),
		passes: func(a arith.Arithmetic, t vec.Target) pass.Set { return s.Unrolled(a, t, rowWeights, columnWeights) },
	}
}

// Table describes the kernel that serves every matrix: unrolled routines up to
// a degree, and loops beyond it. In int8 and in assembly, it also unrolls the checks
// of some further degrees.
func Table(s pass.Schedule, maxUnrolled int, further ...int) Kernel {
	degrees := make([]int, maxUnrolled+1)
	for d := range degrees {
		degrees[d] = d
	}
	return Kernel{
		name: "table", arithmetics: s.Arithmetics,
		passes: func(a arith.Arithmetic, t vec.Target) pass.Set {
			rows := degrees[1:]
			if t.Whole && t.Elem == vec.Byte {
				rows = slices.Concat(rows, further)
			}
			return s.Unrolled(a, t, rows, degrees).Join(s.Loops(a, t))
		},
	}
}

// SingleByteTable describes the table routines that go with a package whose
// portable int8 kernels have one lane, as those of the first release have.
func SingleByteTable() Kernel {
	k := Table(pass.Flooding, 1)
	k.singleBytes = true
	return k
}
