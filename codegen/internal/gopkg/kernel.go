package gopkg

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Kernel describes a kernel apart from its arithmetic and back end.
type Kernel struct {
	// name is text. key is the fields of kernels.Kernel that say what it serves.
	name, key string
	passes    func(a arith.Arithmetic, t vec.Target) passes
}

type passes struct{ check, variable, syndrome []*vec.Routine }

// bandKernel describes the kernel of a polynomial with one shift a tap. Its routines'
// names contain ident.
func bandKernel(name, ident string, band tanner.Band) Kernel {
	return Kernel{
		name: name,
		key:  fmt.Sprintf("Band: &kernels.Band{Taps: %#v, Z: %d, Shifts: %#v},\n", band.Taps, band.Z, band.Shifts),
		passes: func(a arith.Arithmetic, t vec.Target) passes {
			p := pass.Band{Band: band, Name: ident, Target: t}
			return passes{[]*vec.Routine{p.Check(a)}, []*vec.Routine{p.Variable(a.Format)}, []*vec.Routine{p.Syndrome(a.Format)}}
		},
	}
}

// unrolledKernel describes table routines for the given row and column weights of the
// matrix with the given fingerprint.
func unrolledKernel(name, fingerprint string, rowWeights, columnWeights []int) Kernel {
	return Kernel{
		name: name,
		key:  fmt.Sprintf("Fingerprint: %q,\n", fingerprint),
		passes: func(a arith.Arithmetic, t vec.Target) passes {
			return unrolled(a, t, rowWeights, columnWeights)
		},
	}
}

func unrolled(a arith.Arithmetic, t vec.Target, rowWeights, columnWeights []int) passes {
	var p passes
	for _, d := range rowWeights {
		p.check = append(p.check, pass.TableCheck(a, t, d))
		p.syndrome = append(p.syndrome, pass.TableSyndrome(a.Format, d))
	}
	for _, d := range columnWeights {
		p.variable = append(p.variable, pass.TableVariable(a.Format, d))
	}
	return p
}

// Table describes the kernel that serves every matrix: unrolled routines up to
// a degree, and loops beyond it.
func Table(maxUnrolled int) Kernel {
	degrees := make([]int, maxUnrolled+1)
	for d := range degrees {
		degrees[d] = d
	}
	return Kernel{
		name: "table",
		passes: func(a arith.Arithmetic, t vec.Target) passes {
			p := unrolled(a, t, degrees[1:], degrees)
			return passes{
				slices.Concat(p.check, pass.LoopChecks(a, t)),
				append(p.variable, pass.LoopVariable(a.Format)),
				append(p.syndrome, pass.LoopSyndrome(a.Format)),
			}
		},
	}
}
