// Package portable is the back end that writes Go. A vector of floats has one
// lane, and a vector of bytes is a 64-bit word.
package portable

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Backend collects routines into one Go file.
type Backend struct {
	out, body strings.Builder
}

// Target describes the back end. With Lanes set to 1, it serves bytes singly.
func (*Backend) Target(elem vec.Kind) vec.Target {
	t := vec.Target{Elem: elem, Lanes: 1, FloatLanes: 1, Interleave: 1}
	if elem == vec.Byte {
		t.Lanes = 8
	}
	return t
}

// ElemType returns the Go type of a workspace's elements.
func ElemType(k vec.Kind) string {
	if k == vec.Float {
		return "float32"
	}
	return "int8"
}

func (g *Backend) line(text string) { g.body.WriteString(text + "\n") }

// locals holds the declaration of each variable that a routine may need.
var locals = [][2]string{
	{"work", "work := unsafe.Pointer(unsafe.SliceData(c.Work))"},
	{"floats", "floats := unsafe.Pointer(unsafe.SliceData(c.Floats))"},
	{"bytes", "bytes := unsafe.Pointer(unsafe.SliceData(c.Bytes))"},
	{"table", "table := c.Table"},
	{"words", "words := c.Words"},
	{"output", "output := c.Output"},
	{"entry", "var entry int"},
	{"cursor", "var cursor int"},
	{"position", "var position int"},
	{"word", "var word int"},
}

var comment = regexp.MustCompile(`//.*`)

// mentions reports whether source code uses an identifier.
func mentions(source, identifier string) bool {
	return regexp.MustCompile(`\b` + identifier + `\b`).MatchString(comment.ReplaceAllString(source, ""))
}

// Add translates a routine, and returns its cost in operations.
func (g *Backend) Add(name string, r *vec.Routine) (perNode, perEdge float64) {
	g.body.Reset()
	g.statements(r.Body)
	fmt.Fprintf(&g.out, "\n// %s %s\nfunc %[1]s(c *kernels.Call[%[3]s]) {\n", name, strings.Join(r.Doc, "\n// "), ElemType(r.Elem))
	for _, local := range locals {
		if mentions(g.body.String(), local[0]) {
			fmt.Fprintln(&g.out, local[1])
		}
	}
	if scalars := r.Scalars(); len(scalars) > 0 {
		fmt.Fprintf(&g.out, "var %s uint64\n", strings.Join(scalars, ", "))
	}
	for _, v := range r.Vars() {
		w := writer{Block: vec.Blocks(r.Body)[0]}
		fmt.Fprintf(&g.out, "var %s %s\n", w.halves(varName(v), v.Kind), w.varType(v.Kind))
	}
	g.out.WriteString(g.body.String() + "}\n")
	return r.Cost((*vec.Block).Ops)
}

// Source returns the declarations, and the standard packages that they import
// beside package kernels.
func (g *Backend) Source() (source string, imports []string) {
	source = g.out.String() + wordConstants
	for _, path := range []string{"encoding/binary", "math", "unsafe"} {
		if strings.Contains(source, strings.TrimPrefix(path, "encoding/")+".") {
			imports = append(imports, path)
		}
	}
	return source, imports
}

func entry(a vec.Array, index string) string {
	if a == vec.Words {
		return "words[" + index + "]"
	}
	return fmt.Sprintf("uint64(c.%s[%s])", a, index)
}

func (g *Backend) nested(head string, body []vec.Stmt) {
	g.line(head)
	g.statements(body)
}

func (g *Backend) statements(body []vec.Stmt) {
	for _, s := range body {
		switch s := s.(type) {
		case *vec.Block:
			if text := blockSource(s); len(vec.Blocks(body)) > 1 {
				g.line("{\n" + text + "}")
			} else {
				g.body.WriteString(text)
			}
		case vec.Repeat:
			g.nested(fmt.Sprintf("for range %s { // %s", s.Count.Format(entry), s.Note), s.Body)
			g.line("}")
		case vec.Loop:
			g.nested("for { // "+s.Note, s.Body)
			g.line("}")
		case vec.Break:
			g.line("break")
		case vec.If:
			g.nested(fmt.Sprintf("if %s %s %s {", s.X.Operand(entry), s.Relation, s.Y.Operand(entry)), s.Then)
			if len(s.Else) > 0 {
				g.nested("} else {", s.Else)
			}
			g.line("}")
		case vec.Assign:
			g.assign(s)
		case vec.Seek:
			g.line(fmt.Sprintf("%s = int(%s)", cursorOf(s.Array), s.At.Format(entry)))
		case vec.Advance:
			g.advance(s)
		}
	}
}

func cursorOf(a vec.Array) string {
	if a == vec.Work {
		return "cursor"
	}
	return "position"
}

func (g *Backend) assign(s vec.Assign) {
	switch x := s.From.Format(entry); s.Bytes {
	case 0:
		g.line(s.To.Format(entry) + " = " + x)
	case 1:
		g.line(fmt.Sprintf("output[%s] = byte(%s)", s.To.Args[0].Format(entry), x))
	default:
		g.line(fmt.Sprintf("binary.LittleEndian.PutUint%[1]d(output[%s:], uint%[1]d(%[3]s))", 8*s.Bytes, s.To.Args[0].Format(entry), x))
	}
}

func (g *Backend) advance(s vec.Advance) {
	switch {
	case s.Times != nil:
		g.line(fmt.Sprintf("entry += %d * int(%s)", s.Table, s.Times.Format(entry)))
	case s.Table != 0:
		g.line(fmt.Sprintf("entry += %d", s.Table))
	}
	if s.Cursor != 0 {
		g.line(fmt.Sprintf("cursor += %d", s.Cursor))
	}
}
