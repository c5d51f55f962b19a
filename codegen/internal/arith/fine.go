package arith

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// The constants of these rules come from simulating Wi-Fi, 5G, DVB-S2 and simplex codes.

var fineBoxplus = signed{boxplus{perNat: scale.FinePerNat, lean: 0.1, most: scale.FineMessage, exact: 7}}

// FineSumProduct returns layered sum-product in steps of a quarter of a nat.
func FineSumProduct() Arithmetic {
	return Arithmetic{
		Name: "Fine", Constant: "Int8LayeredSumProduct", Format: fineFormat{}, Rule: fineBoxplus, Tabular: true,
		Doc: []string{
			"Magnitudes, in quarters of a nat and clipped at 63, combine by",
			"a [+] b = max(min(a,b) - f(|a-b|), 0), with f(x) = ln(1+e^-x) from a table.",
			"A result above 7 loses one more step, and is clipped at 44.",
		},
	}
}

// FineMinSum returns layered offset min-sum in steps of a quarter of a nat. No offset
// suits the light checks of low-rate codes, and there the exact rule costs little.
func FineMinSum() Arithmetic {
	return Arithmetic{
		Name: "FineMinSum", Constant: "Int8LayeredMinSum", Format: fineFormat{}, Rule: signed{minSum{limit: scale.FineMessage + 2, offset: 2}},
		Light: FineSumProduct, MaxLight: 6, Tabular: true,
		Doc: []string{
			"The magnitude is the least of the other inputs', in quarters of a nat,",
			"less an offset and clipped at 44.",
		},
	}
}

// fineFormat is int8Format in finer steps, with posteriors that are running sums.
// Only certain bits have a channel value of ±127.
type fineFormat struct{ int8Format }

func (fineFormat) Name() string    { return "Fine" }
func (fineFormat) Nats() float32   { return 1.0 / scale.FinePerNat }
func (f fineFormat) Plain() Format { return f.int8Format }

func (f fineFormat) FromNats(b *vec.Block, llr []vec.Value) vec.Value {
	return fine(b, b.Do(vec.Round, inSteps(b, llr, scale.FinePerNat)...), f.int8Format.FromNats(b, llr))
}

// fine returns a channel value, given an LLR in fine steps and in int8Format.
func fine(b *vec.Block, steps, coarse vec.Value) vec.Value {
	return b.Do(vec.Select, isCertain(b, coarse), coarse, limited(b, steps))
}

func limited(b *vec.Block, steps vec.Value) vec.Value {
	return b.Do(vec.WithSign, b.Do(vec.Magnitude, steps, b.Byte(scale.FineChannel)), steps)
}

func (fineFormat) Certain(b *vec.Block, channel vec.Value) vec.Value { return isCertain(b, channel) }

func (fineFormat) Loose(b *vec.Block, llr []vec.Value) (channel, unfit vec.Value) {
	steps := b.Do(vec.RoundLoose, inSteps(b, llr, scale.FinePerNat)...)
	return limited(b, steps), b.Do(vec.Add, b.Do(vec.Abs, steps), b.Byte(1))
}

func (fineFormat) Input(b *vec.Block, posterior, stored, keep vec.Value) vec.Value {
	return b.Do(vec.AddSat, posterior, b.Do(vec.And, stored, keep))
}

// Output stores the negative of what was really added, so that what saturation has
// cut off is not taken away again.
func (fineFormat) Output(b *vec.Block, input, message, _ vec.Value) (posterior, stored vec.Value) {
	posterior = b.Do(vec.AddSat, input, message)
	return posterior, b.Do(vec.Diff, input, posterior)
}

func (fineFormat) Merge(b *vec.Block, x, y, old vec.Value) vec.Value {
	return b.Do(vec.AddSat, x, b.Do(vec.Diff, y, old))
}
