// Package layout lays a parity-check matrix out in a workspace, so that every
// operand of an iteration is a contiguous vector, and lists the
// routine calls of each pass. The generator and the decoder both follow it.
//
// There are four layouts:
//
//	band       vectors run along the diagonal, in one plane for each row of a circulant
//	circulant  vectors run along a circulant, whose block ends in a copy of its start
//	staged     operands are gathered into vectors between the passes
//	lanes      each lane holds a different frame
package layout

import (
	"fmt"
	"hash/fnv"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Matrix is H with its structure.
type Matrix struct {
	*tanner.Graph
	// Z is the side of its circulants, 1 if it has none.
	Z int
	// Band is set if H is a punctured simplex code or a lift of one.
	Band *tanner.Band
	// AnyOrder lets flooding take the edges of a check in another order than H's.
	AnyOrder bool
}

// Shape describes a back end's vectors.
type Shape struct {
	Lanes int
	// Window is how many consecutive elements one step of a route can pick from,
	// or 1 if the back end has no routes.
	Window    int
	ElemBytes int
}

// Op says which routine a step calls.
type Op uint8

// The routines. A record of Route is Degree pairs of (window offset, pattern
// word) and a destination. A record of Move is a source and a destination, of
// one element. Variable of degree 0 copies vectors. Temper weakens as many
// messages as it has records, from the offset in its table on. Package kernels
// describes Layer. A record of Merge is a destination, x, y and old, for x + (y - old).
// One of Stride is a source, its step, a destination and a number of elements.
const (
	Check Op = iota
	Variable
	Syndrome
	Route
	Move
	Temper
	BandCheck
	BandVariable
	BandSyndrome
	Layer
	Merge
	Stride
)

// Step is one call of a routine.
type Step struct {
	Op     Op
	Degree int
	Table  []uint32
	// Word is where a syndrome step starts to write.
	Word int
	// Params is the number of parameters.
	Params int
	// Bind fills in the parameters for a frame that has the given number of
	// checks. If Private is set it also writes to the table, so every workspace
	// needs its own copy.
	Bind    func(params, table []uint32, checks int)
	Private bool
	// Values, if set, are the parameters for every frame, and there is no Bind.
	Values []uint32
}

// Bound returns a layered step's parameters and table for a frame of the full length.
func (s Step) Bound() (params, table []uint32) {
	params, table = make([]uint32, s.Params), slices.Clone(s.Table)
	s.Bind(params, table, math.MaxInt32)
	return params, table
}

// Digest identifies all that the check pass does with the workspace.
func (l *Layout) Digest() uint64 {
	h := fnv.New64a()
	for _, s := range l.Steps[Checks] {
		params, table := s.Bound()
		h.Write(fmt.Append(nil, s.Op, params, table))
	}
	return h.Sum64()
}

// Pass is a stage in the life of a frame.
type Pass int

// The passes, in the order in which they run.
const (
	// Scatter takes the channel LLRs from Input to Channel.
	Scatter Pass = iota
	// Pad erases the columns that follow the frame's last.
	Pad
	// Spread makes the posteriors ready for the checks to read.
	Spread
	Checks
	// Collect makes the messages ready for the columns to read.
	Collect
	Variables
	Syndromes
	// Gather takes the posteriors from Posterior to Output.
	Gather
	// Columns is Variables for table routines, where a band kernel does that pass on
	// floats. The posteriors' logarithms come from it.
	Columns
	passes
)

// Layout is an immutable plan. Offsets count elements of the workspace.
type Layout struct {
	Name string
	// Size is the length of the workspace, which starts out as erasures.
	Size int
	// Input and Output hold the channel LLRs and the posteriors in the order of
	// H's columns, with room for a multiple of 64.
	Input, Output int
	// Channel and Posterior hold them in the layout's order, Span elements each.
	// Where the orders agree, they equal Input and Output.
	Channel, Posterior, Span int
	// Place gives a column's position in the layout's order.
	Place func(column int) int
	// Messages, up to MessagesEnd, must be erased when a frame starts.
	Messages, MessagesEnd int
	// Keep is where the layered schedule has two vectors that its caller fills: one
	// that is zero in the lanes whose old messages count as erased, and all ones in the
	// others, and then a factor for every float32 message. Its messages need no erasing.
	Keep int
	// Idle is a vector that takes the stores that nothing needs.
	Idle int
	// Certain lists the elements, beyond the columns, that must hold a certain 0.
	Certain []int
	// Spare is a last vector, which the windows of routes may overrun into. No pass
	// writes to it or needs what it holds.
	Spare int

	Steps [passes][]Step
	// Patterns holds the vectors of lane indexes that routes refer to. A negative
	// index leaves its lane alone.
	Patterns []uint64
	// Words describes the syndrome pass's output.
	Words []Word
	// Vectors counts the vectors of checks and of columns, by degree.
	CheckVectors, VariableVectors map[int]int
}

// ColumnPass returns the pass that sums the columns with table routines.
func (l *Layout) ColumnPass() Pass {
	if len(l.Steps[Columns]) > 0 {
		return Columns
	}
	return Variables
}

// Word says which checks the bits of a syndrome word stand for: bit i is check
// First + i*Stride, for i below Count.
type Word struct{ First, Stride, Count int32 }

// Mask returns the bits that stand for one of the first checks rows of H.
func (w Word) Mask(checks int) uint64 {
	if int(w.First) >= checks {
		return 0
	}
	return 1<<min(int(w.Count), ceilDiv(checks-int(w.First), int(w.Stride))) - 1
}

// single returns the best layout for decoding one frame with table routines.
func single(h Matrix, s Shape) (*Layout, error) {
	switch {
	case s.Lanes == 1:
		return lanes(h, s)
	case regroups(h, s):
		hidden, _ := h.Hidden()
		return circulant(Matrix{Graph: hidden.Regroup(h.Graph), Z: hidden.Z}, &hidden, s)
	case bandUse(h, s) >= max(circulantUse(h, s), minUse) || h.Band != nil && h.Z == 1:
		return band(h, s, false)
	case circulantUse(h, s) > 0.5, circulantUse(h, s) >= minUse && h.Band == nil:
		return circulant(h, nil, s)
	}
	return staged(h, s)
}

// regroups reports whether flooding uses the hidden quasi-cyclic form of a matrix.
func regroups(h Matrix, s Shape) bool {
	if !h.AnyOrder || h.Band != nil || h.Z > 1 {
		return false
	}
	hidden, ok := h.Hidden()
	return ok && use(hidden.Z, s.Lanes) >= 0.5
}

// generated returns the layout for a band kernel.
func generated(h Matrix, s Shape) (*Layout, error) { return band(h, s, true) }

// minUse is the share of busy lanes below which staging costs less than it saves.
const minUse = 0.35

func bandUse(h Matrix, s Shape) float64 {
	if h.Band == nil || h.Band.Shifts == nil {
		return 0
	}
	return use(h.Rows()/h.Z, s.Lanes)
}

func circulantUse(h Matrix, s Shape) float64 { return use(h.Z, s.Lanes) }

func use(n, lanes int) float64 { return float64(n) / float64(roundUp(n, lanes)) }

func ceilDiv(n, d int) int { return (n + d - 1) / d }
func roundUp(n, d int) int { return ceilDiv(n, d) * d }

func checkSize(elements int64) error {
	if elements > math.MaxInt32 {
		return fmt.Errorf("the code needs a workspace of %d values, more than the limit of %d", elements, math.MaxInt32)
	}
	return nil
}
