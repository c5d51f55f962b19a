package arith

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// mildInt8 is int8Format for a frame whose channel values are no greater than a
// message can be. None is then certain, and each can pair with a message. Nor need
// the conversion limit anything, since a NaN or a huge LLR fails the test too.
type mildInt8 struct{ int8Format }

func (mildInt8) FromNats(b *vec.Block, llr []vec.Value) vec.Value {
	return b.Do(vec.RoundLoose, inSteps(b, llr, scale.Int8PerNat)...)
}

// Unfit passes -64 to 63.
func (mildInt8) Unfit(b *vec.Block, channel []vec.Value) vec.Value {
	raised := make([]vec.Value, len(channel))
	for i, x := range channel {
		raised[i] = b.Do(vec.Add, x, b.Byte(scale.Int8Message+1))
	}
	return fold(b, vec.Or, raised[0], raised[1:])
}

func (mildInt8) Channel(_ *vec.Block, channel vec.Value) State { return State{channel} }

func (mildInt8) Sum(b *vec.Block, channel State, messages []vec.Value) vec.Value {
	return saturatedSum(b, pairs(b, append(messages, channel[0])))
}
