package symbol

import (
	"fmt"
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// HasNaN returns the routine that looks for one.
func HasNaN(t vec.Target) *vec.Routine {
	s := screen{}
	loops := stride{work: 1}.over(t, t.Lanes, 8, func(b *vec.Block, first int) {
		s.watch(b, abs(b, b.Load(vec.Work.Ahead(first))))
	})
	return routine("hasNaN", "looks for an LLR that is not a number.", t, s.around(t, float32(math.Inf(1)), loops))
}

// Combine returns the routine that adds LLRs to a soft buffer.
func Combine(t vec.Target) *vec.Routine {
	return routine("combine", "adds LLRs to a soft buffer.", t, stride{1, vec.Floats, 1}.over(t, t.Lanes, 8, func(b *vec.Block, first int) {
		sum, term := vec.Work.Ahead(first), b.Clamp(b.Load(vec.Floats.Ahead(first)), scale.Float32Certain)
		b.Store(sum, b.Clamp(b.Do(vec.Add, b.Clamp(b.Load(sum), scale.Float32Certain), term), scale.Float32Certain))
	}))
}

// Nats returns the routine that converts LLRs from int8.
func Nats(t vec.Target) *vec.Routine {
	return routine("nats", "converts int8 LLRs.", t, stride{1, vec.Bytes, 1}.over(t, t.Lanes, 4, func(b *vec.Block, first int) {
		b.Store(vec.Work.Ahead(first), arith.StepsToNats(b, vec.Bytes.Ahead(first)))
	}))
}

// Steps returns the routine that converts LLRs to int8. The target is that of bytes.
func Steps(t vec.Target) *vec.Routine {
	return routine("steps", "rounds LLRs to int8, short of certainty.", t, stride{1, vec.Floats, 1}.over(t, t.Lanes, 1, func(b *vec.Block, _ int) {
		var steps []vec.Value
		for i := 0; i < t.Lanes; i += t.FloatLanes {
			steps = append(steps, b.Clamp(b.Do(vec.Mul, b.Load(vec.Floats.Ahead(i)), b.Float(scale.Int8PerNat)), scale.Int8Certain-1))
		}
		b.Store(vec.Work.Ahead(0), b.Do(vec.Round, steps...))
	}))
}

// Split returns the routine that deals the values of symbols of some width to planes.
func Split(t vec.Target, width int) *vec.Routine {
	return routine(fmt.Sprint("split", width), "deals each symbol's values to planes.", t,
		stride{1, vec.Floats, width}.over(t, rowLanes(t), 2, func(b *vec.Block, first int) {
			for i, r := range deinterleave(b, vec.Floats.Ahead(first*width), width) {
				store(b, plane(i, first), r)
			}
		}))
}
