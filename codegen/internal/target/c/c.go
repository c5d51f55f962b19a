// Package c is the back end that writes C with the vector extensions of GCC
// and Clang. A routine becomes a static function of the four arrays of a
// kernels.Call: work, table, params and words.
package c

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Prelude defines the operations that routines use. It needs the macro
// LDPC_VECTOR_BYTES: 16, 32 or 64.
//
//go:embed prelude.h
var Prelude string

// Backend collects routines for one size of vector.
type Backend struct {
	// VectorBytes must equal LDPC_VECTOR_BYTES.
	VectorBytes int
	out         strings.Builder
	depth       int
}

// Target describes the back end.
func (c *Backend) Target(elem vec.Kind) vec.Target {
	if elem == vec.Float {
		return vec.Target{Lanes: c.VectorBytes / 4, Interleave: 1}
	}
	return vec.Target{Lanes: c.VectorBytes, Interleave: 1}
}

// ElemType returns the C type of a workspace's elements.
func ElemType(k vec.Kind) string {
	if k == vec.Float {
		return "float"
	}
	return "int8_t"
}

// Source returns the routines, which must follow the Prelude.
func (c *Backend) Source() string { return c.out.String() }

func (c *Backend) line(text string) {
	if text == "}" {
		c.depth--
	}
	c.out.WriteString(strings.Repeat("\t", c.depth) + text + "\n")
	if strings.HasSuffix(text, "{") {
		c.depth++
	}
}

// Add translates a routine, and returns its cost in operations.
func (c *Backend) Add(name string, r *vec.Routine) (perNode, perEdge float64) {
	c.line("\n/* " + name + " " + strings.Join(r.Doc, "\n * ") + " */")
	c.line(fmt.Sprintf("static void %s(%s *work, const uint32_t *table, const uint32_t *params, uint64_t *words) {", name, ElemType(r.Elem)))
	c.line(ElemType(r.Elem) + " *cursor = work;")
	c.line("(void)cursor, (void)words;")
	for _, v := range r.Vars() {
		c.line(fmt.Sprintf("%s carried%d;", vectorType(r.Elem, v.Kind), v.ID))
	}
	c.statements(r.Body)
	c.line("}")
	return r.Cost((*vec.Block).Ops)
}

func (c *Backend) statements(body []vec.Stmt) {
	for _, s := range body {
		switch s := s.(type) {
		case *vec.Block:
			c.line("{")
			c.block(s)
			c.line("}")
		case vec.Repeat:
			c.line("/* Each turn: " + s.Note + " */")
			c.line(fmt.Sprintf("for (uint32_t left%[1]d = %s; left%[1]d > 0; left%[1]d--) {", c.depth, s.Count.Format("params")))
			c.statements(s.Body)
			c.line("}")
		case vec.Seek:
			c.line(fmt.Sprintf("cursor = work + params[%d];", s.Param))
		case vec.Advance:
			switch {
			case s.Times != nil:
				c.line(fmt.Sprintf("table += %d * (ptrdiff_t)(%s);", s.Table, s.Times.Format("params")))
			case s.Table != 0:
				c.line(fmt.Sprintf("table += %d;", s.Table))
			}
			if s.Cursor != 0 {
				c.line(fmt.Sprintf("cursor += %d;", s.Cursor))
			}
		}
	}
}

// floatOps and byteOps give each operation as an expression in $x, $y and $z.
var (
	floatOps = map[vec.Op]string{
		vec.Add:       "$x + $y",
		vec.Sub:       "$x - $y",
		vec.Mul:       "$x * $y",
		vec.Div:       "$x / $y",
		vec.MulAdd:    "$x * $y + $z",
		vec.Xor:       "f32_xor($x, $y)",
		vec.Magnitude: "f32_magnitude($x, $y)",
		vec.WithSign:  "f32_with_sign($x, $y)",
		vec.Fraction:  "f32_fraction($x)",
		vec.FromBits:  "f32_from_bits($x)",
		vec.Bits:      "f32_bits($x)",
		vec.Mantissa:  "f32_mantissa($x)",
	}
	byteOps = map[vec.Op]string{
		vec.Add:       "$x + $y",
		vec.Sub:       "$x - $y",
		vec.Xor:       "($x ^ $y)",
		vec.Magnitude: "i8_min(i8_abs($x), $y)",
		vec.WithSign:  "i8_with_sign($x, $y)",
		vec.Abs:       "i8_abs($x)",
		vec.AddSat:    "i8_add_sat($x, $y)",
		vec.SubSat:    "i8_sub_sat($x, $y)",
		vec.Spill:     "$x + $y - i8_add_sat($x, $y)",
		vec.Min:       "i8_min($x, $y)",
		vec.Max:       "i8_max($x, $y)",
		vec.Reduce:    "i8_reduce($x, $y)",
		vec.Pin:       "i8_pin($x, $y, $z)",
		vec.Widen:     "wide_add(wide_of($x), wide_of($y))",
		vec.Narrow:    "wide_narrow($x)",
	}
)

func vectorType(elem, k vec.Kind) string {
	switch {
	case elem == vec.Float:
		return "vf32"
	case k == vec.Wide:
		return "vwide"
	}
	return "vu8"
}

func prefix(b *vec.Block) string {
	if b.Elem == vec.Float {
		return "f32"
	}
	return "i8"
}

func pointer(a vec.Addr) string {
	p := "work"
	if a.Cursor {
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
	for _, i := range b.ByDepth() {
		in := b.Instrs[i]
		var x []string
		for _, a := range in.Args {
			x = append(x, operand(b, a))
		}
		var text string
		switch in.Op {
		case vec.Store:
			text = fmt.Sprintf("%s_store(%s, %s);", prefix(b), pointer(in.Addr), x[0])
		case vec.StoreSigns:
			text = fmt.Sprintf("*words++ = %s_signs(%s);", prefix(b), x[0])
		case vec.Set:
			text = fmt.Sprintf("carried%d = %s;", in.Var.ID, x[0])
		default:
			text = fmt.Sprintf("const %s v%d = %s;", vectorType(b.Elem, in.Kind), i, expression(b, in, x))
		}
		if in.Note != "" {
			text += " /* " + in.Note + " */"
		}
		c.line(text)
	}
}

func expression(b *vec.Block, in vec.Instr, x []string) string {
	ops := byteOps
	if b.Elem == vec.Float {
		ops = floatOps
	}
	switch {
	case in.Op == vec.Load:
		return fmt.Sprintf("%s_load(%s)", prefix(b), pointer(in.Addr))
	case in.Op == vec.Get:
		return fmt.Sprintf("carried%d", in.Var.ID)
	case in.Op == vec.Lookup:
		return steps(in.Table, x[0])
	case in.Op == vec.Add && in.Kind == vec.Wide:
		return vec.Substitute("wide_add($x, $y)", x)
	case in.Op == vec.Xor && len(x) == 3:
		x = []string{vec.Substitute(ops[vec.Xor], x[:2]), x[2]}
	}
	return vec.Substitute(ops[in.Op], x)
}

// steps writes a table as a sum of step functions, which needs no shuffle.
func steps(table [16]byte, x string) string {
	var terms []string
	for i := 1; i < len(table); i++ {
		if step := table[i-1] - table[i]; step != 0 {
			terms = append(terms, fmt.Sprintf("i8_below(%s, %d, %d)", x, i, step))
		}
	}
	return strings.Join(terms, " + ")
}

func operand(b *vec.Block, v vec.Value) string {
	switch in := b.Instrs[v]; {
	case in.Op != vec.Const:
		return "v" + strconv.Itoa(int(v))
	case b.Elem == vec.Float:
		return "f32_all(" + strconv.FormatFloat(float64(in.Number), 'e', -1, 32) + "f)"
	default:
		return fmt.Sprintf("i8_all(%d)", byte(in.Number))
	}
}
