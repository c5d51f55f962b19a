package arith

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// int8Format sums a column exactly and saturates once, so the result does not
// depend on the order of the terms.
type int8Format struct{}

func (int8Format) Name() string                  { return "I8" }
func (int8Format) Elem() vec.Kind                { return vec.Byte }
func (int8Format) Erased(b *vec.Block) vec.Value { return b.Byte(0) }
func (int8Format) Nats() float32                 { return 1.0 / scale.Int8PerNat }

func (int8Format) Range() (least, most float32, limited bool) { return 0, 0, false }

func (int8Format) FromNats(b *vec.Block, llr []vec.Value) vec.Value {
	return b.Do(vec.Symmetric, b.Do(vec.Round, inSteps(b, llr, scale.Int8PerNat)...))
}

func inSteps(b *vec.Block, llr []vec.Value, perNat float32) []vec.Value {
	steps := make([]vec.Value, len(llr))
	for i, x := range llr {
		steps[i] = b.Do(vec.Mul, x, b.Float(perNat))
	}
	return steps
}

// FromSteps converts a vector of a caller's int8 LLRs, at an address, to a format.
func FromSteps(b *vec.Block, f Format, at vec.Addr) vec.Value {
	switch f.(type) {
	case fineFormat:
		steps := b.Do(vec.Symmetric, b.Load(at))
		return fine(b, b.Do(vec.AddSat, steps, steps), steps)
	case int8Format, mildInt8:
		return b.Do(vec.Symmetric, b.Load(at))
	}
	return f.FromNats(b, []vec.Value{StepsToNats(b, at)})
}

// StepsToNats reads as many of a caller's int8 LLRs as fill a vector of floats.
func StepsToNats(b *vec.Block, at vec.Addr) vec.Value {
	steps, certain := b.LoadFloats(at), b.Float(scale.Int8Certain)
	return b.Do(vec.Select, b.Do(vec.Equal, b.Do(vec.Magnitude, steps, certain), certain),
		b.Do(vec.WithSign, b.Float(scale.Float32Certain), steps), b.Do(vec.Mul, steps, b.Float(1.0/scale.Int8PerNat)))
}

func (int8Format) Extrinsic(b *vec.Block, posterior, message vec.Value) vec.Value {
	if in := b.Instrs[message]; in.Op == vec.Const && in.Bits == 0 {
		return posterior
	}
	return b.Do(vec.SubSat, posterior, message)
}

func (int8Format) Decision(_ *vec.Block, posterior vec.Value) vec.Value { return posterior }

// Channel adds a mask of the certain bits, which keep their channel value.
func (int8Format) Channel(b *vec.Block, channel vec.Value) State {
	return State{channel, isCertain(b, channel)}
}

func isCertain(b *vec.Block, channel vec.Value) vec.Value {
	return b.Do(vec.Equal, b.Do(vec.Abs, channel), b.Byte(scale.Int8Certain))
}

func (f int8Format) Sum(b *vec.Block, channel State, messages []vec.Value) vec.Value {
	if len(messages) == 0 {
		return channel[0]
	}
	return f.pin(b, channel, saturatedSum(b, append(pairs(b, messages), channel[0])))
}

// saturatedSum adds terms exactly, and saturates the result.
func saturatedSum(b *vec.Block, t []vec.Value) vec.Value {
	// What an addition cuts off has the sign of its result. Adding it last is
	// exact, unless the true sum saturates too.
	switch {
	case len(t) == 1:
		return t[0]
	case len(t) == 2:
		return b.Do(vec.AddSat, t...)
	case len(t) > 4 || !b.Target.Saturates:
		return b.Do(vec.Narrow, widen(b, t))
	case len(t) == 3:
		return fold(b, vec.AddSat, b.Do(vec.AddSat, t[1:]...), []vec.Value{t[0], b.Do(vec.Spill, t[1:]...)})
	}
	return b.Do(vec.AddSat,
		b.Do(vec.AddSat, b.Do(vec.AddSat, t[:2]...), b.Do(vec.AddSat, t[2:]...)),
		b.Do(vec.AddSat, b.Do(vec.Spill, t[:2]...), b.Do(vec.Spill, t[2:]...)))
}

func (int8Format) pin(b *vec.Block, channel State, sum vec.Value) vec.Value {
	return b.Do(vec.Select, channel[1], channel[0], sum)
}

func (int8Format) Begin(b *vec.Block, channel vec.Value) State {
	return State{widen(b, []vec.Value{channel})}
}

func (int8Format) Accumulate(b *vec.Block, sum State, messages []vec.Value) State {
	return State{b.Do(vec.Add, sum[0], widen(b, pairs(b, messages)))}
}

func (f int8Format) End(b *vec.Block, channel, sum State) vec.Value {
	return f.pin(b, channel, b.Do(vec.Narrow, sum[0]))
}

// pairs adds messages two by two, which cannot overflow.
func pairs(b *vec.Block, messages []vec.Value) []vec.Value {
	var sums []vec.Value
	for ; len(messages) > 1; messages = messages[2:] {
		sums = append(sums, b.Do(vec.Add, messages[0], messages[1]))
	}
	return append(sums, messages...)
}

// widen adds up terms in 16 bits.
func widen(b *vec.Block, terms []vec.Value) vec.Value {
	if len(terms)%2 == 1 {
		terms = append(terms, b.Byte(0))
	}
	sum := b.Do(vec.Widen, terms[0], terms[1])
	for i := 2; i < len(terms); i += 2 {
		sum = b.Do(vec.Add, sum, b.Do(vec.Widen, terms[i], terms[i+1]))
	}
	return sum
}
