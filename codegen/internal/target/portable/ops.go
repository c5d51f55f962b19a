package portable

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// helpers are the operations that take more than one expression. All inline.
const helpers = `
func signOf(x float32) int32 { return int32(math.Float32bits(x)) }

// magnitude compares bit patterns, which order as the numbers do.
func magnitude(x, limit float32) float32 {
	return math.Float32frombits(min(math.Float32bits(x)&^(1<<31), math.Float32bits(limit)))
}

func withSign(x float32, sign int32) float32 {
	return math.Float32frombits(math.Float32bits(x) ^ uint32(sign)&(1<<31))
}

func negateIf(x, sign int32) int32 { return x ^ sign>>31 - sign>>31 }

func saturate(x int32) int32 { return max(min(x, 127), -128) }

func pin(x, otherwise, level int32) int32 {
	if max(x, -x) == level {
		return x
	}
	return otherwise
}
`

// floatOps and intOps give each operation as an expression in $x, $y and $z.
// Integers of every kind are held in int32.
var (
	floatOps = map[vec.Op]string{
		vec.Add:       "$x + $y",
		vec.Sub:       "$x - $y",
		vec.Mul:       "$x * $y",
		vec.Div:       "$x / $y",
		vec.MulAdd:    "$x*$y + $z",
		vec.Magnitude: "magnitude($x, $y)",
		vec.WithSign:  "withSign($x, $y)",
		vec.Fraction:  "$x - float32(int32($x))",
		vec.FromBits:  "math.Float32frombits(uint32(int32($x)))",
		vec.Bits:      "float32(int32(math.Float32bits($x)))",
		vec.Mantissa:  "math.Float32frombits(math.Float32bits($x) | 127<<23)",
	}
	intOps = map[vec.Op]string{
		vec.Add:       "$x + $y",
		vec.Sub:       "$x - $y",
		vec.Widen:     "$x + $y",
		vec.Magnitude: "min(max($x, -$x), $y)",
		vec.WithSign:  "negateIf($x, $y)",
		vec.Abs:       "max($x, -$x)",
		vec.AddSat:    "saturate($x + $y)",
		vec.SubSat:    "saturate($x - $y)",
		vec.Spill:     "$x + $y - saturate($x + $y)",
		vec.Narrow:    "saturate($x)",
		vec.Min:       "min($x, $y)",
		vec.Max:       "max($x, $y)",
		vec.Reduce:    "max($x - $y, 0)",
		vec.Pin:       "pin($x, $y, $z)",
	}
)

func laneType(elem, k vec.Kind) string {
	if elem == vec.Float && k != vec.Sign {
		return "float32"
	}
	return "int32"
}

func varName(v vec.Var) string { return "carried" + strconv.Itoa(v.ID) }

func element(a vec.Addr) string {
	var terms []string
	if a.Cursor {
		terms = append(terms, "cursor")
	}
	if a.Slot != vec.NoSlot {
		terms = append(terms, fmt.Sprintf("int(offset[%d])", a.Slot))
	}
	index := strings.Join(terms, "+")
	if a.Disp != 0 {
		index += fmt.Sprintf("%+d", a.Disp)
	}
	return "work[" + index + "]"
}

// block writes one statement for each instruction, naming its value after it.
func (g *Backend) block(b *vec.Block) {
	slots := 0
	for _, in := range b.Instrs {
		if in.Op == vec.Load || in.Op == vec.Store {
			slots = max(slots, in.Addr.Slot+1)
		}
	}
	if slots > 0 {
		g.printf("offset := (*[%s]uint32)(table[entry:])", strconv.Itoa(slots))
	}
	note := ""
	for _, i := range b.InOrder() {
		in := b.Instrs[i]
		if in.Note != note {
			note = in.Note
			g.printf("// %s", note)
		}
		switch in.Op {
		case vec.Store:
			x := operand(b, in.Args[0])
			if b.Elem == vec.Byte {
				x = "int8(" + x + ")"
			}
			g.printf("%s = %s", element(in.Addr), x)
		case vec.StoreSigns:
			g.printf("words[word] = uint64(uint32(%s) >> 31)\nword++", sign(b, in.Args[0]))
		case vec.Set:
			g.printf("%s = %s", varName(in.Var), operand(b, in.Args[0]))
		default:
			g.printf("%s := %s", operand(b, i), g.expression(b, in))
		}
	}
}

func (g *Backend) expression(b *vec.Block, in vec.Instr) string {
	switch in.Op {
	case vec.Load:
		if b.Elem == vec.Byte {
			return "int32(" + element(in.Addr) + ")"
		}
		return element(in.Addr)
	case vec.Get:
		return varName(in.Var)
	case vec.Xor:
		var signs []string
		for _, a := range in.Args {
			signs = append(signs, sign(b, a))
		}
		return strings.Join(signs, " ^ ")
	case vec.Lookup:
		if !slices.Contains(g.tables, in.Table) {
			g.tables = append(g.tables, in.Table)
		}
		return fmt.Sprintf("int32(lookup%d[uint8(%s)])", slices.Index(g.tables, in.Table), operand(b, in.Args[0]))
	}
	expr := intOps[in.Op]
	if b.Elem == vec.Float {
		expr = floatOps[in.Op]
	}
	var operands []string
	for _, a := range in.Args {
		operands = append(operands, operand(b, a))
	}
	return vec.Substitute(expr, operands)
}

func operand(b *vec.Block, v vec.Value) string {
	if in := b.Instrs[v]; in.Op == vec.Const {
		return strconv.FormatFloat(float64(in.Number), 'g', -1, 32)
	}
	return "v" + strconv.Itoa(int(v))
}

// sign returns an int32 that has the sign of v.
func sign(b *vec.Block, v vec.Value) string {
	if b.Instrs[v].Kind == vec.Float {
		return "signOf(" + operand(b, v) + ")"
	}
	return operand(b, v)
}
