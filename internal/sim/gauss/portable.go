package gauss

import (
	"math"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
)

// Every product here is converted to float32, which forbids a fused
// multiply-add: that would round differently from the assembly.

var portable = routines{drawGo, transformGo}

func philox(keys *[2 * formula.Rounds]uint32, x0, x1, x2, x3 uint32) (_, _, _, _ uint32) {
	for round := range formula.Rounds {
		p0, p1 := formula.Multiplier0*uint64(x0), formula.Multiplier1*uint64(x2)
		x0, x1, x2, x3 = uint32(p1>>32)^x1^keys[2*round], uint32(p1), uint32(p0>>32)^x3^keys[2*round+1], uint32(p0)
	}
	return x0, x1, x2, x3
}

// drawGo puts the words of a group in the order that one shuffle gives the
// vector code.
func drawGo(words []uint32, keys *[2 * formula.Rounds]uint32, block, stream uint32, index uint64) {
	for ; len(words) > 0; words = words[formula.Group:] {
		a, b := words[:formula.Pairs], words[formula.Pairs:formula.Group]
		for j := range formula.Blocks {
			p := j/2*4 + j%2
			a[p], b[p], a[p+2], b[p+2] = philox(keys, block, stream, uint32(index), uint32(index>>32))
			block++
		}
	}
}

func transformGo(samples []float32, words []uint32, bits []byte, mean, scale float32) {
	means := [2]float32{mean, -mean}
	for at := 0; at < len(samples); at += formula.Group {
		for i := at; i < at+formula.Pairs; i++ {
			j := i + formula.Pairs
			x, y := pair(words[i], words[j], scale)
			samples[i] = x + means[bits[i>>3]>>(^i&7)&1]
			samples[j] = y + means[bits[j>>3]>>(^j&7)&1]
		}
	}
}

// pair is the Box-Muller transform of 64 bits:
//
//	a: 31 high bits of the uniform, the sign of x
//	b: 21 bits of angle within a quadrant, 10 low bits of the uniform, the sign of y
func pair(a, b uint32, scale float32) (x, y float32) {
	// The uniform, times 2^31, lies in the middle of its step, so it is never 0.
	u := float32(int32(a>>1)) + float32(float32(int32(b&formula.FineMask|1))*formula.FineUnit)
	reduced := int32(math.Float32bits(u)) - formula.LogOrigin
	f := math.Float32frombits(uint32(reduced&formula.Mantissa+formula.RootHalf)) - 1
	minusLog := float32(horner(formula.Log[:], f)*f) + float32(float32(reduced>>23)*-math.Ln2)
	// A float64 root rounds to the correctly rounded float32 root.
	r := float32(float32(math.Sqrt(float64(minusLog))) * scale)

	// cos t -+ sin t are the cosine and sine of t + pi/4, times the sqrt(2) that r lacks.
	t := float32(float32(int32(b&^formula.FineMask|formula.HalfStep)) * formula.AngleUnit)
	square := float32(t * t)
	sin, cos := float32(horner(formula.Sin[:], square)*t), horner(formula.Cos[:], square)
	return flip(float32((cos-sin)*r), a), flip(float32((cos+sin)*r), b)
}

func horner(coefficients []float32, x float32) float32 {
	sum := coefficients[0]
	for _, c := range coefficients[1:] {
		sum = float32(sum*x) + c
	}
	return sum
}

// flip negates x if word is odd.
func flip(x float32, word uint32) float32 {
	return math.Float32frombits(math.Float32bits(x) ^ word<<31)
}
