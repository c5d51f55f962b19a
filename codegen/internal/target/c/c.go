// Package c is the back end that writes C with the vector extensions of GCC
// and Clang. A routine becomes a static function of the four arrays of a
// kernels.Call: work, table, params and words. One that reaches a further array
// takes that last.
package c

import (
	_ "embed"
	"fmt"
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

// Target describes the back end. Only x86 has vectors beyond 16 bytes, and there
// a reciprocal is much faster than a division.
func (c *Backend) Target(elem vec.Kind) vec.Target {
	return vec.Target{
		Elem: elem, Lanes: c.VectorBytes / elem.Bytes(), FloatLanes: c.VectorBytes / vec.Float.Bytes(), Interleave: 1,
		ReciprocalBits: map[int]int{32: 11, 64: 14}[c.VectorBytes], Saturates: true,
	}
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

// OutsideType returns the C type of the elements of vec.Floats, Bytes or Output.
func OutsideType(a vec.Array) string {
	if a == vec.Output {
		return "uint8_t"
	}
	return ElemType(a.Elem(vec.Byte))
}

// Add translates a routine, and returns its cost in operations.
func (c *Backend) Add(name string, r *vec.Routine) (perNode, perEdge float64) {
	last := ""
	a, writes, outside := r.Outside()
	if outside {
		if last = OutsideType(a); !writes {
			last = "const " + last
		}
	}
	c.line("\n/* " + name + " " + strings.Join(r.Doc, "\n * ") + " */")
	head := fmt.Sprintf("static void %s(%s *work, const uint32_t *table, const uint32_t *params, uint64_t *words", name, ElemType(r.Elem))
	if outside {
		c.line(head + ", " + last + " *outside) {")
		c.line(last + " *position = outside;")
	} else {
		c.line(head + ") {")
	}
	c.line(ElemType(r.Elem) + " *cursor = work;")
	c.line("(void)cursor, (void)table, (void)params, (void)words;")
	for _, scalar := range r.Scalars() {
		c.line("uint64_t " + scalar + " = 0;")
	}
	for _, v := range r.Vars() {
		c.line(fmt.Sprintf("%s carried%d;", vectorType(r.Elem, v.Kind), v.ID))
	}
	c.statements(r.Body)
	c.line("}")
	return r.Cost((*vec.Block).Ops)
}

func entry(a vec.Array, index string) string {
	if a == vec.Words {
		return "words[" + index + "]"
	}
	return "(uint64_t)" + strings.ToLower(a.String()) + "[" + index + "]"
}

func (c *Backend) nested(head string, body []vec.Stmt) {
	c.line(head + " {")
	c.statements(body)
	c.line("}")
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
			c.nested(fmt.Sprintf("for (uint64_t left%[1]d = %s; left%[1]d > 0; left%[1]d--)", c.depth, s.Count.Format(entry)), s.Body)
		case vec.Loop:
			c.line("/* Each turn: " + s.Note + " */")
			c.nested("for (;;)", s.Body)
		case vec.Break:
			c.line("break;")
		case vec.If:
			c.nested(fmt.Sprintf("if (%s %s %s)", s.X.Operand(entry), s.Relation, s.Y.Operand(entry)), s.Then)
			if len(s.Else) > 0 {
				c.nested("else", s.Else)
			}
		case vec.Assign:
			if s.Bytes > 0 {
				c.line(fmt.Sprintf("put_bytes(position + %s, %s, %d);", s.To.Args[0].Operand(entry), s.From.Format(entry), s.Bytes))
			} else {
				c.line(s.To.Format(entry) + " = " + s.From.Format(entry) + ";")
			}
		case vec.Seek:
			if s.Array == vec.Work {
				c.line("cursor = work + " + s.At.Operand(entry) + ";")
			} else {
				c.line("position = outside + " + s.At.Operand(entry) + ";")
			}
		case vec.Advance:
			c.advance(s)
		}
	}
}

func (c *Backend) advance(s vec.Advance) {
	switch {
	case s.Times != nil:
		c.line(fmt.Sprintf("table += %d * (ptrdiff_t)%s;", s.Table, s.Times.Operand(entry)))
	case s.Table != 0:
		c.line(fmt.Sprintf("table += %d;", s.Table))
	}
	if s.Cursor != 0 {
		c.line(fmt.Sprintf("cursor += %d;", s.Cursor))
	}
}
