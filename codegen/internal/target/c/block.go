package c

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// ops gives each operation as an expression in $x, $y and $z, by the kind of its
// lanes, or else names the function of the Prelude that takes all its operands.
var ops = map[vec.Kind]map[vec.Op]string{
	vec.Float: {
		vec.Add:         "$x + $y",
		vec.Sub:         "$x - $y",
		vec.Mul:         "$x * $y",
		vec.Div:         "$x / $y",
		vec.MulAdd:      "$x * $y + $z",
		vec.MulAddTiny:  "$x * $y + $z",
		vec.Xor:         "f32_xor($x, $y)",
		vec.And:         "f32_and",
		vec.Or:          "f32_or",
		vec.Equal:       "f32_equal",
		vec.IsZero:      "f32_equal($x, f32_all(0))",
		vec.Select:      "f32_select",
		vec.Min:         "f32_min",
		vec.Max:         "f32_max",
		vec.Magnitude:   "f32_magnitude",
		vec.WithSign:    "f32_with_sign",
		vec.Reciprocal:  "f32_reciprocal",
		vec.Fraction:    "f32_fraction",
		vec.FromBits:    "f32_from_bits",
		vec.Bits:        "f32_bits",
		vec.AddBits:     "f32_add_bits",
		vec.Significand: "f32_significand",
		vec.Raise:       "f32_raise",
		vec.Greater:     "f32_select((vf32)($x > $y), $x, $y)",
		vec.Clamp:       "f32_select((vf32)($x < $y), $y, f32_min($x, $z))",
	},
	vec.Byte: {
		vec.Add:       "$x + $y",
		vec.Sub:       "$x - $y",
		vec.Diff:      "$x - $y",
		vec.Xor:       "($x ^ $y)",
		vec.And:       "$x & $y",
		vec.Or:        "$x | $y",
		vec.Equal:     "(vu8)($x == $y)",
		vec.IsZero:    "(vu8)($x == 0)",
		vec.Magnitude: "i8_min(i8_abs($x), $y)",
		vec.Spill:     "$x + $y - i8_add_sat($x, $y)",
		vec.Widen:     "wide_add(wide_of($x), wide_of($y))",
		vec.Select:    "i8_select",
		vec.WithSign:  "i8_with_sign",
		vec.Abs:       "i8_abs",
		vec.AddSat:    "i8_add_sat",
		vec.SubSat:    "i8_sub_sat",
		vec.Min:       "i8_min",
		vec.Max:       "i8_max",
		vec.Reduce:    "i8_reduce",
		vec.Symmetric: "i8_symmetric",
		vec.Round:     "i8_round",
		vec.Narrow:    "wide_narrow",
	},
}

func vectorType(elem, k vec.Kind) string {
	switch {
	case elem == vec.Float || k == vec.Float:
		return "vf32"
	case k == vec.Wide:
		return "vwide"
	}
	return "vu8"
}

var prefixes = map[vec.Kind]string{vec.Float: "f32", vec.Byte: "i8"}

func pointer(a vec.Addr) string {
	p := "work"
	switch {
	case a.Array != vec.Work:
		p = "position"
	case a.Cursor:
		p = "cursor"
	}
	if a.Slot != vec.NoSlot {
		p += fmt.Sprintf(" + table[%d]", a.Slot)
	}
	switch {
	case a.Disp > 0:
		p += fmt.Sprintf(" + %d", a.Disp)
	case a.Disp < 0:
		p += fmt.Sprintf(" - %d", -a.Disp)
	}
	return p
}

// block writes the instructions level by level. Compilers for out-of-order
// cores keep much of the source's order, and this one overlaps the edges.
func (c *Backend) block(b *vec.Block) {
	for _, v := range b.ByDepth() {
		in := b.Instrs[v]
		var x []string
		for _, a := range in.Args {
			x = append(x, operand(b, a))
		}
		var text string
		switch in.Op {
		case vec.Store:
			text = fmt.Sprintf("%s_store(%s, %s);", prefixes[b.Stored(in.Addr)], pointer(in.Addr), x[0])
		case vec.StoreSigns:
			text = fmt.Sprintf("*words++ = %s_signs(%s);", prefixes[b.LaneKind(in.Args[0])], x[0])
		case vec.Collect: // this back end's are of whole vectors
			text = fmt.Sprintf("%s |= %s_signs(%s) << %d;", in.Scalar, prefixes[b.LaneKind(in.Args[0])], x[0], in.Offset)
		case vec.Set:
			text = fmt.Sprintf("carried%d = %s;", in.Var.ID, x[0])
		default:
			text = fmt.Sprintf("const %s v%d = %s;", vectorType(b.Target.Elem, in.Kind), v, expression(b, v, x))
		}
		if in.Note != "" {
			text += " /* " + in.Note + " */"
		}
		c.line(text)
	}
}

func expression(b *vec.Block, v vec.Value, x []string) string {
	in := b.Instrs[v]
	text := ops[b.LaneKind(v)][in.Op]
	switch {
	case in.Op == vec.Load && in.Kind != b.Stored(in.Addr):
		return "f32_load_bytes(" + pointer(in.Addr) + ")"
	case in.Op == vec.Load:
		return prefixes[in.Kind] + "_load(" + pointer(in.Addr) + ")"
	case in.Op == vec.Get:
		return fmt.Sprintf("carried%d", in.Var.ID)
	case in.Op == vec.Lookup:
		var terms []string
		for _, s := range vec.Steps(in.Table) {
			terms = append(terms, fmt.Sprintf("i8_below(%s, %d, %d)", x[0], s.Limit, s.Height))
		}
		return strings.Join(terms, " + ")
	case in.Op == vec.Shuffle: // compilers know such a list for a shuffle
		var lanes []string
		for i := range b.Target.FloatLanes {
			lanes = append(lanes, fmt.Sprintf("%s[%d]", x[i%4/2], i-i%4+int(in.Table[i%4])))
		}
		return "{" + strings.Join(lanes, ", ") + "}"
	case in.Op == vec.Add && in.Kind == vec.Wide:
		text = "wide_add"
	case in.Op == vec.Xor && len(x) == 3:
		x = []string{vec.Substitute(text, x[:2]...), x[2]}
	}
	if !strings.Contains(text, "$") {
		return text + "(" + strings.Join(x, ", ") + ")"
	}
	return vec.Substitute(text, x...)
}

func operand(b *vec.Block, v vec.Value) string {
	in := b.Instrs[v]
	switch x := float64(math.Float32frombits(in.Bits)); {
	case in.Op != vec.Const:
		return "v" + strconv.Itoa(int(v))
	case b.LaneKind(v) == vec.Byte:
		return fmt.Sprintf("i8_all(%d)", in.Bits)
	case math.IsNaN(x) || math.IsInf(x, 0) || x != 0 && math.Abs(x) < 0x1p-126:
		return fmt.Sprintf("f32_pattern(%#x)", in.Bits)
	default:
		return "f32_all(" + strconv.FormatFloat(x, 'e', -1, 32) + "f)"
	}
}
