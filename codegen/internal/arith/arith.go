// Package arith states each number format and check-node rule once, against the
// operations of package vec. It knows neither the matrix nor the instruction set.
package arith

import "github.com/simplex-ldpc/ldpc/codegen/internal/vec"

// State is a partial result over some of a node's inputs.
type State []vec.Value

// Summation computes the posterior of a column.
type Summation interface {
	// Name is its part of a routine's name.
	Name() string
	// Channel returns what Sum needs of a channel value, which comes first in it.
	// That is the same in every iteration.
	Channel(b *vec.Block, channel vec.Value) State
	// Sum returns the posterior from all the messages. Erasures among them change
	// nothing, not even the rounding, so a layout may pad a column with them.
	Sum(b *vec.Block, channel State, messages []vec.Value) vec.Value
	// Begin, Accumulate and End do the work of Sum in steps.
	Begin(b *vec.Block, channel vec.Value) State
	Accumulate(b *vec.Block, sum State, messages []vec.Value) State
	End(b *vec.Block, channel, sum State) vec.Value
}

// Format is a way to hold what is known of a bit.
type Format interface {
	Summation
	Elem() vec.Kind
	// Erased is the value that says nothing.
	Erased(b *vec.Block) vec.Value
	// Extrinsic takes a check's last message out of a posterior.
	Extrinsic(b *vec.Block, posterior, message vec.Value) vec.Value
	// Decision is negative where a posterior stands for bit 1, and all zeros where
	// it is Erased.
	Decision(b *vec.Block, posterior vec.Value) vec.Value
	// FromNats converts the LLRs for one vector, which fill one or more vectors of
	// floats. Any floats give ordinary values.
	FromNats(b *vec.Block, llr []vec.Value) vec.Value
	// Range, if limited, bounds the greatest magnitude among a frame's LLRs.
	Range() (least, most float32, limited bool)
	// Nats is the size of one unit of the posteriors that a decoder hands out.
	Nats() float32
}

// Shortcut is a format for frames that pass a test.
type Shortcut interface {
	Format
	// Unfit is negative where one of some converted vectors fails that test.
	Unfit(b *vec.Block, channel []vec.Value) vec.Value
}

// Running is a format for the layered schedule, whose posteriors are running sums.
type Running interface {
	Format
	// Input takes what was stored for an edge out of its posterior, in the lanes where
	// keep is all ones.
	Input(b *vec.Block, posterior, stored, keep vec.Value) vec.Value
	// Output puts a new message in. It returns the posterior, and what to store.
	Output(b *vec.Block, input, message, factor vec.Value) (posterior, stored vec.Value)
	// Merge returns the posterior x with what has been added to old to give y.
	Merge(b *vec.Block, x, y, old vec.Value) vec.Value
	// Plain is a format whose routines serve this one for copies and decisions.
	Plain() Format
}

// Narrow is a format whose range can trap a frame that another would decode.
type Narrow interface {
	// Overflow is negative where a value is at the end of that range.
	Overflow(b *vec.Block, x vec.Value) vec.Value
}

// Pinned is a format in which messages could overturn a certain bit.
type Pinned interface {
	Format
	// Certain is all ones where a channel value is such a bit.
	Certain(b *vec.Block, channel vec.Value) vec.Value
	// Loose is FromNats for less work. Its result counts only if unfit is nowhere
	// negative, and then there is no such bit and no NaN. It needs vec.Target.Whole.
	Loose(b *vec.Block, llr []vec.Value) (channel, unfit vec.Value)
}

// ErasedIsZero reports whether memory of zeros holds erasures.
func ErasedIsZero(f Format) bool {
	b := vec.Target{Elem: f.Elem()}.Block()
	return b.Instrs[f.Erased(b)].Bits == 0
}

// Rule computes the messages that leave a check node from its extrinsic inputs.
type Rule interface {
	// Node returns the messages of a whole check.
	Node(b *vec.Block, inputs []vec.Value) []vec.Value

	// The rest serves a loop that walks up the edges, one or four at a time, and
	// then down again in the same groups. Up may save layout.ScratchPerEdge values
	// an edge for the Down of that group.
	Start(b *vec.Block) State
	Up(b *vec.Block, s State, inputs []vec.Value) (next State, saved []vec.Value)
	Turn(b *vec.Block, s State) State
	Down(b *vec.Block, s State, saved []vec.Value) (next State, messages []vec.Value)
}

// Arithmetic is a rule in a number format.
type Arithmetic struct {
	// Name is the arithmetic's part of a routine's name, and Constant its
	// identifier in package kernels.
	Name, Constant string
	// Doc gives the rule in a few lines.
	Doc    []string
	Format Format
	Rule   Rule
	// Light, if set, is the arithmetic of the checks with up to MaxLight edges.
	Light    func() Arithmetic
	MaxLight int
	// Heavy, if set, takes over from Rule beyond MaxDegree edges.
	Heavy     Rule
	MaxDegree int
	// Logarithm is set if the format's posteriors are no LLRs. It gives those.
	Logarithm Summation
	// Mild, if set, gives the results of Format for less work, on the frames that it
	// does not turn away. Whole-frame routines try it first.
	Mild Shortcut
	// Fallback is set if the arithmetic only takes the frames that another's Range
	// leaves out, so that its speed matters less than its size.
	Fallback bool
	// Tabular is set if its rule spends much of its time on looking up tables.
	Tabular bool
	// Tempered is set if redundant checks need their messages scaled down.
	Tempered bool
}

// OfDegree returns the arithmetic of the checks with d edges.
func (a Arithmetic) OfDegree(d int) Arithmetic {
	if a.Light != nil && d <= a.MaxLight {
		return a.Light()
	}
	return a
}

// Flooding returns the arithmetics of that schedule.
func Flooding() []Arithmetic {
	return []Arithmetic{Float32Ratio(), Float32SumProduct(), Int8SumProduct(), Int8MinSum()}
}

// Layered returns those of the layered schedule, whose formats are Running.
func Layered() []Arithmetic {
	return []Arithmetic{Float32Layered(), FineSumProduct(), FineMinSum()}
}

// All returns every arithmetic.
func All() []Arithmetic { return append(Flooding(), Layered()...) }
