package portable

import (
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Eight bytes share a uint64. The top bit of each is kept out of additions and
// subtractions, so that nothing carries into the next. Magnitudes stay below 128.
// A Wide value is two words of four 16-bit sums, of the even and the odd bytes.
// Those may borrow from each other, which the offset in Narrow pays back.
const wordConstants = `
// Each of these repeats in every byte of a word, or in every pair of bytes.
const (
	ones     uint64 = 0x0101010101010101
	high            = 0x80 * ones
	low             = 0x7f * ones
	pairs    uint64 = 0x0001000100010001
	evenByte        = 0xff * pairs
)

// gatherBits multiplies the lowest bit of every byte into the highest byte.
const gatherBits uint64 = 0x0102040810204080
`

const (
	// excess leaves max(x-y, 0) in $c.
	excess = "$a := $x | high - $y; $b := $a & high; $c := $a & ($b - $b>>7); "
	// size leaves |x|, up to 128, in $a.
	size = "$s := $x & high; $a := ($x^($s-$s>>7))&low + $s>>7; "
	// wholeBytes spreads the top bits in $o over their bytes.
	wholeBytes = "($o<<1 - $o>>7)"
)

var wordOps = map[vec.Op]string{
	vec.Add:       "($x&low + $y&low) ^ ($x^$y)&high",
	vec.Sub:       "$x - $y",
	vec.Diff:      "($x | high - $y&low) ^ ($x^^$y)&high",
	vec.And:       "$x & $y",
	vec.Or:        "$x | $y",
	vec.Equal:     "$a := $x ^ $y; $o := high &^ ($a&low + low | $a); " + wholeBytes,
	vec.IsZero:    "^($x&low + low | $x)",
	vec.Select:    "$z ^ ($y^$z)&$x",
	vec.Min:       excess + "$x - $c",
	vec.Max:       excess + "$y + $c",
	vec.Reduce:    excess + "$c",
	vec.Abs:       size + "$a - $a&high>>7",
	vec.Magnitude: size + "$d := $a - $a&high>>7; $e := $d | high - $y; $f := $e & high; $d - $e&($f-$f>>7)",
	vec.WithSign:  "$s := $y & high; ($x ^ ($s - $s>>7) + $s>>7) ^ $s",
	vec.Symmetric: "$x + $x&high&^($x&low+low)>>7",
	vec.AddSat: "$d := $x ^ $y; $a := ($x&low + $y&low) ^ $d&high; $o := ($x ^ $a) & high &^ $d; " +
		"$a ^ ($a^(low+$x&high>>7))&" + wholeBytes,
	// The complement of a difference that has wrapped round is beyond 63.
	vec.SubSat: "$d := ($x ^ $y) & high; $a := ($x | high - $y&low) ^ $d ^ high; $o := ($x ^ $a) & $d; $a ^ " + wholeBytes,
	vec.Widen: "$a, $b := $x^high, $y^high; " +
		"$a&evenByte + $b&evenByte - 256*pairs, $a>>8&evenByte + $b>>8&evenByte - 256*pairs",
	vec.Narrow: narrowHalf("$xeven", "$a", "$b", "$c", "$d") + narrowHalf("$xodd", "$e", "$f", "$g", "$h") + "($d | $h<<8) ^ high",
}

// narrowHalf leaves four sums plus 128, limited to 0..255, in the last variable.
func narrowHalf(sums, raised, notBelow, above, result string) string {
	return strings.NewReplacer("S", sums, "R", raised, "N", notBelow, "A", above, "X", result).Replace(
		"R := S + 0x8080*pairs; N := R & (0x8000 * pairs); A := (R&(0x7f00*pairs) + 0x7f00*pairs) & N; " +
			"X := (R | (A>>7 - A>>15)) & (N>>7 - N>>15); ")
}

func wordTemplate(b *vec.Block, in vec.Instr) string {
	switch {
	case in.Op == vec.Add && in.Kind == vec.Wide:
		return "$xeven + $yeven, $xodd + $yodd"
	case in.Op == vec.Lookup:
		return sumOfSteps(in.Table, "high&^($x|high-%d*ones)>>7*%d")
	case in.Op == vec.Magnitude && b.Instrs[in.Args[1]].Op == vec.Const && b.Instrs[in.Args[1]].Bits == 63:
		return size + "$o := ($a | $a>>1) & (64 * ones); ($a | ($o - $o>>6)) & $y"
	}
	return wordOps[in.Op]
}
