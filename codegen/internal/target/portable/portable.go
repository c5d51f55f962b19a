// Package portable is the back end that writes Go. Its vectors have one lane.
package portable

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Backend collects routines into one Go file.
type Backend struct {
	out    strings.Builder
	tables [][16]byte
}

// Target describes the back end.
func (*Backend) Target(vec.Kind) vec.Target { return vec.Target{Lanes: 1, Interleave: 1} }

// ElemType returns the Go type of a workspace's elements.
func ElemType(k vec.Kind) string {
	if k == vec.Float {
		return "float32"
	}
	return "int8"
}

func (g *Backend) printf(format string, args ...string) {
	for _, a := range args {
		before, after, _ := strings.Cut(format, "%s")
		g.out.WriteString(before + a)
		format = after
	}
	g.out.WriteString(format + "\n")
}

// Add translates a routine, and returns its cost in operations.
func (g *Backend) Add(name string, r *vec.Routine) (perNode, perEdge float64) {
	g.printf("\n// %s %s", name, strings.Join(r.Doc, "\n// "))
	g.printf("func %s(c *kernels.Call[%s]) {", name, ElemType(r.Elem))
	g.printf("work, table, entry := c.Work, c.Table, 0")
	var cursor, words bool
	for _, b := range vec.Blocks(r.Body) {
		for _, in := range b.Instrs {
			cursor = cursor || in.Addr.Cursor
			words = words || in.Op == vec.StoreSigns
		}
	}
	if cursor {
		g.printf("var cursor int")
	}
	if words {
		g.printf("words, word := c.Words, 0")
	}
	for _, v := range r.Vars() {
		g.printf("var %s %s", varName(v), laneType(r.Elem, v.Kind))
	}
	g.statements(r.Body)
	g.printf("}")
	return r.Cost((*vec.Block).Ops)
}

// Source returns the declarations, which import math and package kernels.
func (g *Backend) Source() string {
	src := g.out.String()
	for i, t := range g.tables {
		var entries []string
		for _, x := range t {
			entries = append(entries, strconv.Itoa(int(x)))
		}
		src += fmt.Sprintf("\n// lookup%d is zero from its last listed entry on.\nvar lookup%[1]d = [256]uint8{%s}\n", i, strings.Join(entries, ", "))
	}
	return src + helpers
}

func (g *Backend) statements(body []vec.Stmt) {
	for _, s := range body {
		switch s := s.(type) {
		case *vec.Block:
			if len(vec.Blocks(body)) > 1 {
				g.printf("{")
				g.block(s)
				g.printf("}")
			} else {
				g.block(s)
			}
		case vec.Repeat:
			g.printf("for range %s { // %s", s.Count.Format("c.Params"), s.Note)
			g.statements(s.Body)
			g.printf("}")
		case vec.Seek:
			g.printf("cursor = int(c.Params[%s])", strconv.Itoa(s.Param))
		case vec.Advance:
			g.advance(s)
		}
	}
}

func (g *Backend) advance(s vec.Advance) {
	switch {
	case s.Times != nil:
		g.printf("entry += %s * int(%s)", strconv.Itoa(s.Table), s.Times.Format("c.Params"))
	case s.Table != 0:
		g.printf("entry += %s", strconv.Itoa(s.Table))
	}
	if s.Cursor != 0 {
		g.printf("cursor += %s", strconv.Itoa(s.Cursor))
	}
}
