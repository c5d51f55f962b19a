package arith

import "github.com/simplex-ldpc/ldpc/codegen/internal/vec"

// A float32's bit pattern, read as an integer, is (log2(x) + bias) * ulps
// wherever x is a power of two, and linear in between. Both functions below
// correct that line by a minimax polynomial t(1-t)p(t) in the position t
// between two powers. It vanishes at both ends, so they are continuous, and
// exact at 2^0: an erasure sends messages of exactly zero.
const (
	bias = 127
	ulps = 1 << 23
)

// exp2Neg returns 2^(offset-a) for a >= 0, within 1.1e-4 of its value.
func exp2Neg(b *vec.Block, a vec.Value, offset float32) vec.Value {
	const p0, p1 = -0.3828436193568742, 0.07826796906571404
	t := b.Do(vec.Fraction, a)
	bend := horner(b, t, -p1*ulps, (p1-p0)*ulps, p0*ulps, (bias+offset)*ulps)
	return b.Do(vec.FromBits, b.Do(vec.MulAdd, a, b.Float(-ulps), bend))
}

// negLog2 returns -log2(r) for 0 < r < 2, within 1.3e-4. Carrying the bias through
// the sum rounds results below 2^-18 to zero, which swallows the rounding
// errors of an O/E that should be 1.
func negLog2(b *vec.Block, r vec.Value) vec.Value {
	const p0, p1, p2 = 0.438725730011012, -0.2390581957194657, 0.08213066084623184
	// The polynomial in t, and then in the mantissa m = 1+t.
	const t4, t3, t2 = -p2, p2 - p1, p1 - p0
	const m4, m3 = t4, t3 - 4*t4
	// The constant term is large, and loses digits to float32. The next two
	// terms are solved from the rounded one, so that both ends stay exact.
	m0 := float64(float32(t4 - t3 + t2 - p0 - bias))
	at1, at2 := -bias-m0-m3-m4, -bias-m0-8*m3-16*m4
	m2 := (at2 - 2*at1) / 2
	bend := horner(b, b.Do(vec.Or, r, b.Float(1)), -m4, -m3, float32(-m2), float32(m2-at1), float32(-m0))
	return b.Do(vec.MulAdd, b.Do(vec.Bits, r), b.Float(-1.0/ulps), bend)
}

// horner evaluates a polynomial, given from its highest power down.
func horner(b *vec.Block, t vec.Value, coefficients ...float32) vec.Value {
	p := b.Float(coefficients[0])
	for _, c := range coefficients[1:] {
		p = b.Do(vec.MulAdd, p, t, b.Float(c))
	}
	return p
}
