package arith

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// fineReciprocal is the precision from which a reciprocal may replace the
// division that makes a message.
const fineReciprocal = 14

// ratioRule is exact sum-product on likelihood ratios. It folds up to three
// inputs into odds without a division: more could overflow.
type ratioRule struct{}

// odds are proportional to the probabilities that the sum of some bits is even
// and that it is odd. One erased input makes them exactly equal.
type odds struct{ even, odd vec.Value }

func pair(b *vec.Block, x, y vec.Value) odds {
	return odds{b.Do(vec.MulAdd, x, y, b.Float(1)), b.Do(vec.Add, x, y)}
}

func (o odds) with(b *vec.Block, x vec.Value) odds {
	return odds{b.Do(vec.MulAdd, x, o.even, o.odd), b.Do(vec.MulAdd, x, o.odd, o.even)}
}

// ratio divides exactly, so that errors do not add up along a heavy check.
func (o odds) ratio(b *vec.Block) vec.Value { return b.Do(vec.Div, o.even, o.odd) }

// message is ratio for a result that leaves the check.
func (o odds) message(b *vec.Block) vec.Value {
	if b.Target.ReciprocalBits < fineReciprocal {
		return o.ratio(b)
	}
	return settle(b, b.Do(vec.Mul, o.even, b.Do(vec.Reciprocal, o.odd)))
}

// settle keeps an erasure exact. Two fine reciprocals, an input's and the
// message's, leave it within 2^-13 of 1, and rounding to 12 significant bits
// takes it back. The rounding leans up a little, as floats are denser below 1.
func settle(b *vec.Block, message vec.Value) vec.Value {
	const dropped, lean = 1 << 12, 1 << 7
	if b.Target.ReciprocalBits < fineReciprocal {
		return message
	}
	return b.Do(vec.And, b.Do(vec.AddBits, message, b.Pattern(vec.Float, dropped/2+lean)), b.Pattern(vec.Float, 1<<32-dropped))
}

func (ratioRule) Node(b *vec.Block, q []vec.Value) []vec.Value {
	switch len(q) {
	case 1:
		b.Note("a check with one edge knows its bit")
		return []vec.Value{b.Float(maxRatio)}
	case 2:
		return []vec.Value{settle(b, q[1]), settle(b, q[0])}
	}
	b.Note("the odds of the other inputs")
	return messagesOf(b, others(b, q))
}

func messagesOf(b *vec.Block, all []odds) []vec.Value {
	b.Note("messages")
	messages := make([]vec.Value, len(all))
	for j, o := range all {
		messages[j] = o.message(b)
	}
	return messages
}

// others returns, for each of three or more inputs, the odds of all the rest.
// Three inputs become one, which joins the end of the line, until at most four
// are left. That takes 3(d-2) combinations and about d-3 divisions.
func others(b *vec.Block, q []vec.Value) []odds {
	if len(q) == 3 {
		return []odds{pair(b, q[1], q[2]), pair(b, q[0], q[2]), pair(b, q[0], q[1])}
	}
	first := pair(b, q[0], q[1])
	three := first.with(b, q[2])
	if len(q) == 4 {
		return append(within(b, q, first, q[3]), three)
	}
	rest := others(b, append(slices.Clone(q[3:]), three.ratio(b)))
	last := len(rest) - 1
	return append(within(b, q, first, rest[last].ratio(b)), rest[:last]...)
}

// within is others for the first three inputs, given the odds of the first two
// and the ratio of everything outside the three.
func within(b *vec.Block, q []vec.Value, first odds, outside vec.Value) []odds {
	far := pair(b, q[2], outside)
	return []odds{far.with(b, q[1]), far.with(b, q[0]), first.with(b, outside)}
}

// Start returns the ratio of no inputs, which is that of a bit known to be 0.
func (ratioRule) Start(b *vec.Block) State { return State{b.Float(maxRatio)} }

func (r ratioRule) Turn(b *vec.Block, _ State) State { return r.Start(b) }

// Up saves the prefix and the inputs, and of four the ratio of the first three.
// Only one division lies between a prefix and the next.
func (ratioRule) Up(b *vec.Block, before State, q []vec.Value) (next State, saved []vec.Value) {
	saved = slices.Concat([]vec.Value(before), q)
	if len(q) == 4 {
		saved = append(saved, pair(b, q[0], q[1]).with(b, q[2]).ratio(b))
	}
	return passOver(b, before[0], saved[1:]), saved
}

// passOver adds a group that Up has saved to a prefix or a suffix.
func passOver(b *vec.Block, side vec.Value, group []vec.Value) State {
	if len(group) == 1 {
		return State{pair(b, side, group[0]).ratio(b)}
	}
	return State{pair(b, group[3], group[4]).with(b, side).ratio(b)}
}

func (ratioRule) Down(b *vec.Block, after State, saved []vec.Value) (next State, messages []vec.Value) {
	outside, q := pair(b, saved[0], after[0]), saved[1:]
	next, all := passOver(b, after[0], q), []odds{outside}
	if len(q) > 1 {
		all = append(within(b, q, pair(b, q[0], q[1]), outside.with(b, q[3]).ratio(b)), outside.with(b, q[4]))
	}
	return next, messagesOf(b, all)
}
