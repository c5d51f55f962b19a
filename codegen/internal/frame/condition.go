package frame

import (
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Condition returns the routine that scales and clips a run of LLRs from vec.Floats or
// vec.Bytes, and writes them as nats. The target is that of floats. It is the first
// step of a conversion, and leaves a NaN for the next to find.
func Condition(t vec.Target, from vec.Array) *vec.Routine {
	b := t.Block()
	setting := func(at int) vec.Value { return b.Load(vec.Addr{Slot: vec.NoSlot, Disp: at}) }
	condition := func(nats vec.Value) vec.Value {
		x := b.Do(vec.Mul, nats, setting(layout.ConditionScale))
		return b.Do(vec.WithSign, b.Do(vec.Magnitude, x, setting(layout.ConditionClip)), x)
	}
	var result vec.Value
	if from == vec.Bytes {
		steps, rail := b.LoadFloats(vec.Bytes.Ahead(0)), setting(layout.ConditionRail)
		result = b.Do(vec.Select, b.Do(vec.Equal, b.Do(vec.Magnitude, steps, rail), rail),
			b.Do(vec.WithSign, b.Float(scale.Float32Certain), steps), condition(b.Do(vec.Mul, steps, b.Float(1.0/scale.Int8PerNat))))
	} else {
		x := b.Load(vec.Floats.Ahead(0))
		isNumber := b.Do(vec.Equal, b.Do(vec.Magnitude, x, b.Float(float32(math.Inf(1)))), b.Do(vec.And, x, b.Pattern(vec.Float, math.MaxInt32)))
		result = b.Do(vec.Select, isNumber, condition(x), x)
	}
	b.Store(vec.Work.Ahead(0), result)
	return &vec.Routine{
		Name: "condition" + from.String(), Elem: t.Elem, Hot: []vec.Expr{at, last}, Doc: []string{"scales and clips a run of LLRs."},
		Body: overRun(from, t.Lanes, b),
	}
}
