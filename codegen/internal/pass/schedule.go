package pass

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// Set is the routines of a kernel, as kernels.Kernel has them.
type Set struct{ Check, Variable, Syndrome, Logarithm []*vec.Routine }

// Join returns the routines of s and then those of t.
func (s Set) Join(t Set) Set {
	return Set{
		slices.Concat(s.Check, t.Check), slices.Concat(s.Variable, t.Variable),
		slices.Concat(s.Syndrome, t.Syndrome), slices.Concat(s.Logarithm, t.Logarithm),
	}
}

// Schedule writes the routines that the layouts of a layout.Schedule call.
type Schedule struct {
	*layout.Schedule
	Arithmetics []arith.Arithmetic
	// Unrolled returns a table routine for each of the weights, and Loops the few
	// that serve all others.
	Unrolled func(a arith.Arithmetic, t vec.Target, rowWeights, columnWeights []int) Set
	Loops    func(a arith.Arithmetic, t vec.Target) Set
	// Band returns the routines of one polynomial. Their names contain ident.
	Band func(a arith.Arithmetic, t vec.Target, h tanner.Band, ident string) Set
	// Whole returns an iteration of a band of n columns as one block. It may be nil.
	Whole func(a arith.Arithmetic, t vec.Target, h tanner.Band, n int) Iteration
	// Fixed returns a layout's check pass with its tables as constants. It may be nil.
	Fixed func(a arith.Arithmetic, t vec.Target, l *layout.Layout) *vec.Routine
}

// Iteration is the body of a whole-frame routine. It keeps a frame at the
// workspace's cursor, in memory that starts out as erasures.
type Iteration interface {
	// Size is the number of elements that a frame takes: whole vectors.
	Size() int
	// Posterior and Channel locate those values, which are in H's order.
	Posterior() vec.Addr
	Channel() vec.Addr
	// Start stores a new frame, given its vectors of channel values.
	Start(b *vec.Block, channel []vec.Value)
	// Steps returns one iteration, in parts between which other work should lie. The
	// last adds the checks that then fail to a scalar. Each may move the cursor.
	Steps(unsatisfied vec.Expr) (steps [][]vec.Stmt, work []vec.Share)
}

// Flooding updates every check, and then every column.
var Flooding = Schedule{Schedule: layout.Flooding, Arithmetics: arith.Flooding(), Unrolled: unrolled, Loops: loops, Band: bandSet, Whole: newWholeBand}

func unrolled(a arith.Arithmetic, t vec.Target, rowWeights, columnWeights []int) Set {
	var s Set
	for _, d := range rowWeights {
		s.Check = append(s.Check, tableCheck(a, t, d))
		s.Syndrome = append(s.Syndrome, tableSyndrome(a.Format, t, d))
	}
	for _, d := range columnWeights {
		s.Variable = append(s.Variable, tableVariable(a.Format, t, d))
	}
	return s
}

func loops(a arith.Arithmetic, t vec.Target) Set {
	s := Set{Check: loopChecks(a, t), Variable: []*vec.Routine{loopVariable(a.Format, t)}, Syndrome: []*vec.Routine{loopSyndrome(a.Format, t)}}
	if a.Logarithm != nil {
		s.Logarithm = []*vec.Routine{loopVariable(a.Logarithm, t)}
	}
	return s
}

func bandSet(a arith.Arithmetic, t vec.Target, h tanner.Band, ident string) Set {
	p := band{Band: h, Name: ident, Target: t}
	return Set{Check: []*vec.Routine{p.check(a)}, Variable: []*vec.Routine{p.variable(a.Format)}, Syndrome: []*vec.Routine{p.syndrome(a.Format)}}
}
