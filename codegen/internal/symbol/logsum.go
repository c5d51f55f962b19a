package symbol

import "github.com/simplex-ldpc/ldpc/codegen/internal/vec"

// logSum returns ln(e^x + e^y), within 2e-6 and the rounding of the result. It is the greater
// plus ln(1 + e^-|x-y|), so nothing overflows or vanishes, however far apart they are.
func logSum(b *vec.Block, x, y vec.Value) vec.Value {
	// The eighth root of that correction is nearly straight. This is its polynomial on 0..reach,
	// from the highest power down, fitted for the least error in the correction itself.
	const reach = 13
	root := []float32{
		-3.14770987e-09, 1.54514395e-07, -3.11671618e-06, 3.29618502e-05, -0.000186448658,
		0.000407516044, 0.00122535027, -0.00561999147, -0.0861312061, 0.955219255,
	}
	b.Note("ln(e^x + e^y)")
	gap, p := b.Do(vec.Magnitude, b.Do(vec.Sub, x, y), b.Float(reach)), b.Float(root[0])
	for _, c := range root[1:] {
		p = b.Do(vec.MulAdd, p, gap, b.Float(c))
	}
	for range 2 {
		p = b.Do(vec.Mul, p, p)
	}
	return b.Do(vec.MulAdd, p, p, b.Do(vec.Greater, x, y))
}
