package arith_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// subject is an arithmetic on a target.
type subject struct {
	arith.Arithmetic
	target vec.Target
	rng    *rand.Rand
}

func onEachTarget(t *testing.T, a arith.Arithmetic, test func(*testing.T, subject)) {
	for i, target := range vectest.Targets(a.Format.Elem()) {
		t.Run(fmt.Sprint(a.Name, "/", i), func(t *testing.T) { test(t, subject{a, target, rand.New(rand.NewPCG(1, uint64(i)))}) })
	}
}

func forEach(t *testing.T, elem vec.Kind, test func(*testing.T, subject)) {
	for _, a := range arith.All() {
		if a.Format.Elem() == elem {
			onEachTarget(t, a, test)
		}
	}
}

// draw returns count cases of n values.
func draw(count, n int, value func(i, j int) float32) [][]float32 {
	cases := make([][]float32, count)
	for i := range cases {
		for j := range n {
			cases[i] = append(cases[i], value(i, j))
		}
	}
	return cases
}

func (s subject) integer(least, most int) float32 { return float32(least + s.rng.IntN(most-least+1)) }

// llr returns a magnitude within bounds, with either sign.
func (s subject) llr(least, most float32) float32 {
	return (least + s.rng.Float32()*(most-least)) * (2*s.integer(0, 1) - 1)
}

func near(x, y float32, tolerance float64) bool { return math.Abs(float64(x-y)) <= tolerance }

func (s subject) fromNats(b *vec.Block, llr []vec.Value) (x []vec.Value) {
	for _, v := range llr {
		x = append(x, s.Format.FromNats(b, []vec.Value{v}))
	}
	return x
}

func (s subject) toNats(b *vec.Block, x []vec.Value) (llr []vec.Value) {
	for _, v := range x {
		if s.Logarithm != nil {
			v = s.Logarithm.Sum(b, s.Logarithm.Channel(b, v), nil)
		}
		llr = append(llr, b.Do(vec.Mul, v, b.Float(s.Format.Nats())))
	}
	return llr
}

// form writes part of a block, such as the messages of a check.
type form func(b *vec.Block, inputs []vec.Value) []vec.Value

// forms returns every way in which a pass may write a check of degree d.
func (s subject) forms(t *testing.T, d int) map[string]form {
	forms := map[string]form{}
	if s.Heavy == nil || d <= s.MaxDegree {
		forms["node"] = s.Rule.Node
		if d > 1 {
			forms["loop"] = looped(t, s.Rule)
		}
	}
	if s.Heavy != nil && d > 1 {
		forms["heavy"] = looped(t, s.Heavy)
	}
	return forms
}

// looped walks up the edges by fours and then singly, and down again.
func looped(t *testing.T, r arith.Rule) form {
	return func(b *vec.Block, inputs []vec.Value) (messages []vec.Value) {
		var groups [][]vec.Value
		state := r.Start(b)
		for len(inputs) > 0 {
			n := 1
			if len(inputs) >= 4 {
				n = 4
			}
			var saved []vec.Value
			if state, saved = r.Up(b, state, inputs[:n:n]); len(saved) > n*layout.ScratchPerEdge {
				t.Fatalf("Up saves %d values for %d edges", len(saved), n)
			}
			groups, inputs = append(groups, saved), inputs[n:]
		}
		state = r.Turn(b, state)
		for _, saved := range slices.Backward(groups) {
			var part []vec.Value
			state, part = r.Down(b, state, saved)
			messages = slices.Concat(part, messages)
		}
		return messages
	}
}

// sums returns a posterior from Sum and, if there are messages, one in steps.
func sums(b *vec.Block, s arith.Summation, channel vec.Value, messages []vec.Value) []vec.Value {
	all := []vec.Value{s.Sum(b, s.Channel(b, channel), slices.Clone(messages))}
	if len(messages) == 0 {
		return all
	}
	state, fours := s.Begin(b, channel), len(messages)&^3
	for _, group := range slices.AppendSeq(slices.Collect(slices.Chunk(messages[:fours], 4)), slices.Chunk(messages[fours:], 1)) {
		state = s.Accumulate(b, state, group)
	}
	return append(all, s.End(b, s.Channel(b, channel), state))
}

// extrinsics takes the second half of some values out of the first.
func (s subject) extrinsics(b *vec.Block, x []vec.Value) (inputs []vec.Value) {
	for j := range len(x) / 2 {
		inputs = append(inputs, s.Format.Extrinsic(b, x[j], x[len(x)/2+j]))
	}
	return inputs
}
