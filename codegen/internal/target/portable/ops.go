package portable

import (
	"fmt"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// floatOps holds the templates for floats, and whether each gives a bit pattern.
// None has a branch, which random bits would make unpredictable.
var floatOps = map[vec.Op]struct {
	text string
	bits bool
}{
	vec.Add:        {text: "$x + $y"},
	vec.Sub:        {text: "$x - $y"},
	vec.Mul:        {text: "$x * $y"},
	vec.Div:        {text: "$x / $y"},
	vec.MulAdd:     {text: "$x*$y + $z"},
	vec.MulAddTiny: {text: "float32(float64($x)*float64($y) + float64($z))"},
	vec.Min:        {text: "min($x, $y)"},
	vec.Greater:    {text: "max($x, $y)"},
	vec.Fraction:   {text: "$x - float32(int32($x))"},
	vec.Bits:       {text: "float32(int32(#x))"},

	vec.Xor:         {"", true},
	vec.And:         {"#x & #y", true},
	vec.Or:          {"#x | #y", true},
	vec.Equal:       {"uint32((int64(#x^#y) - 1) >> 32)", true},
	vec.IsZero:      {"(#x - 1) &^ #x", true},
	vec.Select:      {"#x&#y | #z&^#x", true},
	vec.Max:         {"uint32(max(int32(#x), int32(#y)))", true},
	vec.Magnitude:   {"min(#x&^(1<<31), #y)", true},
	vec.WithSign:    {"#x ^ #y&(1<<31)", true},
	vec.FromBits:    {"uint32(int32($x))", true},
	vec.AddBits:     {"#x + #y", true},
	vec.Significand: {"#x&(1<<23-1) | 127<<23", true},
	vec.Clamp:       {"min(uint32(min(int32(#x), int32(#z))), #y)", true},
	vec.Raise:       {"max(#x-1, #y-1) + 1", true},
}

// nearestByte limits a float to 127. Adding 1.5*2^23 then leaves the nearest
// integer, ties to even, in the low bits.
const nearestByte = "uint64(uint8(math.Float32bits(math.Float32frombits(min(#x&^(1<<31), 0x42fe0000)|#x&(1<<31)) + 3<<22)))"

// byteOps holds the templates for single bytes, which are held in an int32.
var byteOps = map[vec.Op]string{
	vec.Add:       "$x + $y",
	vec.Sub:       "$x - $y",
	vec.Widen:     "$x + $y",
	vec.Equal:     "int32((int64(uint32($x^$y)) - 1) >> 32)",
	vec.Select:    "$x&$y | $z&^$x",
	vec.Magnitude: "min(max($x, -$x), $y)",
	vec.WithSign:  "$x ^ $y>>31 - $y>>31",
	vec.Abs:       "max($x, -$x)",
	vec.AddSat:    "max(min($x+$y, 127), -128)",
	vec.SubSat:    "max(min($x-$y, 127), -128)",
	vec.Narrow:    "max(min($x, 127), -128)",
	vec.Min:       "min($x, $y)",
	vec.Max:       "max($x, $y)",
	vec.Reduce:    "max($x-$y, 0)",
}

func byteTemplate(in vec.Instr) string {
	if in.Op == vec.Lookup {
		return sumOfSteps(in.Table, "($x-%d)>>31&%d")
	}
	return byteOps[in.Op]
}

// sumOfSteps writes a table, given the format of a step's limit and height.
func sumOfSteps(table []byte, format string) string {
	var terms []string
	for _, s := range vec.Steps(table) {
		terms = append(terms, fmt.Sprintf(format, s.Limit, s.Height))
	}
	return strings.Join(terms, " + ")
}
