package arith

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// magnitudes computes the sizes of the messages that leave a check node. That on
// an edge is leave of the combine of what enter gave for all the other edges.
type magnitudes interface {
	// enter turns an extrinsic LLR into a state of one value.
	enter(b *vec.Block, v vec.Value) State
	combine(b *vec.Block, x, y State) State
	// identity is the state of no inputs.
	identity(b *vec.Block) State
	// others returns the state of all the inputs but one, for each of two or more.
	others(b *vec.Block, in []State) []State
	leave(b *vec.Block, s State) vec.Value
	// certain is the message of a check that has a single edge.
	certain(b *vec.Block) vec.Value
}

// signed is a rule on LLRs: a message is negative when an odd number of the
// other inputs are. Its State in a loop is that parity, and then a magnitude's.
type signed struct{ magnitudes }

func (r signed) message(b *vec.Block, others State, parity, input vec.Value) vec.Value {
	return b.Do(vec.WithSign, r.leave(b, others), b.Do(vec.Xor, parity, input))
}

// tabulated is magnitudes whose leave is a function of one value from 0 to 63.
type tabulated interface{ left(m int) int }

func (r signed) Node(b *vec.Block, v []vec.Value) []vec.Value {
	if len(v) == 1 {
		b.Note("a check with one edge knows its bit")
		return []vec.Value{r.certain(b)}
	}
	b.Note("magnitudes, and the product of the signs")
	table, lookup := r.magnitudes.(tabulated)
	lookup = lookup && b.Target.WideLookup
	in, signs := make([]State, len(v)), slices.Clone(v)
	for j := range v {
		if in[j] = r.enter(b, v[j]); lookup {
			signs[j] = b.Do(vec.SignAt64, v[j])
		}
	}
	parity := b.Parity(signs...)
	b.Note("all the inputs but one")
	others := r.others(b, in)
	b.Note("messages")
	messages := make([]vec.Value, len(v))
	for j := range messages {
		if lookup { // one table finishes the magnitude and gives it its sign
			signedTable := tabulate(128, func(i int) int { return table.left(i%64) * (1 - i/64*2) })
			messages[j] = b.Lookup(vec.LookupWide, signedTable, b.Do(vec.Xor, others[j][0], parity, signs[j]))
		} else {
			messages[j] = r.message(b, others[j], parity, v[j])
		}
	}
	return messages
}

// byChains is others in 3(d-2) combinations of prefixes and suffixes.
func byChains(b *vec.Block, r magnitudes, in []State) []State {
	// before[j] covers the edges below j, and after[j] those above. The chains
	// run towards each other, and each result comes once they have crossed it.
	d := len(in)
	before, after, others := make([]State, d), make([]State, d), make([]State, d)
	before[1], after[d-2] = in[0], in[d-1]
	for up, down := 1, d-2; up < d; up, down = up+1, down-1 {
		if up > 1 {
			before[up] = r.combine(b, before[up-1], in[up-1])
			after[down] = r.combine(b, after[down+1], in[down+1])
		}
		switch {
		case down == 0:
			others[up], others[down] = before[up], after[down]
		case up > down:
			others[down] = r.combine(b, before[down], after[down])
			fallthrough
		case up == down:
			others[up] = r.combine(b, before[up], after[up])
		}
	}
	return others
}

// byTree is others in as many combinations, of which fewer wait for each other.
// The order of the terms must not matter.
func byTree(b *vec.Block, r magnitudes, in []State) []State {
	if len(in) == 2 {
		return []State{in[1], in[0]}
	}
	var pairs, others []State
	for pair := range slices.Chunk(in, 2) {
		if len(pair) == 2 {
			pair = []State{r.combine(b, pair[0], pair[1])}
		}
		pairs = append(pairs, pair[0])
	}
	outside := byTree(b, r, pairs)
	for j := range in {
		if j^1 < len(in) {
			others = append(others, r.combine(b, outside[j/2], in[j^1]))
		} else {
			others = append(others, outside[j/2])
		}
	}
	return others
}

func (r signed) Start(b *vec.Block) State { return r.Turn(b, State{b.Pattern(vec.Sign, 0)}) }

func (r signed) Turn(b *vec.Block, s State) State { return append(State{s[0]}, r.identity(b)...) }

// Up saves each input, what enter made of it, and the prefix before it.
func (r signed) Up(b *vec.Block, s State, inputs []vec.Value) (next State, saved []vec.Value) {
	before := s[1:]
	for _, v := range inputs {
		in := r.enter(b, v)
		saved = append(append(saved, v, in[0]), before...)
		before = r.combine(b, before, in)
	}
	return append(State{b.Parity(append([]vec.Value{s[0]}, inputs...)...)}, before...), saved
}

func (r signed) Down(b *vec.Block, s State, saved []vec.Value) (next State, messages []vec.Value) {
	parity, after := s[0], s[1:]
	for _, edge := range slices.Backward(slices.Collect(slices.Chunk(saved, 2+len(after)))) {
		messages = append(messages, r.message(b, r.combine(b, edge[2:], after), parity, edge[0]))
		after = r.combine(b, after, edge[1:2])
	}
	slices.Reverse(messages)
	return append(State{parity}, after...), messages
}
