package gf2

import "slices"

// Recurrence continues a sequence c in which the bits c[i+p], over all taps p,
// sum to zero for every i. It is immutable.
//
// With k the last tap and y a delay of one bit, let g(y) be the sum of the
// y^(k-p). The recurrence says that c*g is zero from bit k on. So a word is
// solved in two steps: take its part of c*g, the residual, and add to the word
// the residual divided by g, modulo y^64.
type Recurrence struct {
	// delays has the exponents of g, except 0, ascending.
	delays []int
	// terms and inverse are described at Multipliers.
	terms   []uint64
	inverse uint64
}

// NewRecurrence takes two or more taps, ascending from 0.
func NewRecurrence(taps []int) *Recurrence {
	r := &Recurrence{}
	k := taps[len(taps)-1]
	// The farthest terms come first, as they need not wait for the newest word.
	for _, p := range taps[:len(taps)-1] {
		d := k - p
		r.delays = append(r.delays, d)
		back := uint64(d-1) / 64
		if len(r.terms) == 0 || r.terms[len(r.terms)-2] != back {
			r.terms = append(r.terms, back, 0)
		}
		r.terms[len(r.terms)-1] |= 1 << (63 - (d-1)%64)
	}
	slices.Reverse(r.delays)
	r.inverse = r.divide(1<<63) << 1
	return r
}

// Multipliers returns g and 1/g for carry-less multiplication, without their
// constant terms. Terms holds a pair (back, m) for each word of g that is not
// zero: bit 64-d of m stands for a delay of 64*back+d, with 1 <= d <= 64.
// Inverse is such an m for 1/g modulo y^64. The slice must not be changed.
func (r *Recurrence) Multipliers() (terms []uint64, inverse uint64) { return r.terms, r.inverse }

// Extend computes the bits from have up to want, and on to the end of that
// word, from the k bits before them. It needs have >= k+64.
func (r *Recurrence) Extend(words []uint64, have, want int) {
	unknown := ^top(have & 63)
	for i := have >> 6; i<<6 < want; i++ {
		residual := words[i]
		for _, d := range r.delays {
			residual ^= read(words, i<<6-d)
		}
		words[i] ^= r.divide(residual & unknown)
		unknown = ^uint64(0)
	}
}

// divide returns w/g modulo y^64. Since g(y)^64 = g(y^64) is 1 there, 1/g is
// the product g(y) g(y^2) ... g(y^32), whose factors are as sparse as g.
func (r *Recurrence) divide(w uint64) uint64 {
	for scale := 1; scale*r.delays[0] < 64; scale *= 2 {
		factor := w
		for _, d := range r.delays {
			if d*scale >= 64 {
				break
			}
			w ^= factor >> (d * scale & 63)
		}
	}
	return w
}
