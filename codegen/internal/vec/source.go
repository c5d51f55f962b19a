package vec

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// This file holds what the back ends that write source code have in common.

var operators = map[WordOp]string{Plus: "+", Minus: "-", Times: "*", BitAnd: "&", BitOr: "|", BitXor: "^", Left: "<<", Right: ">>"}

// Format returns the expression in Go or C, given how an entry is read.
func (x Expr) Format(entry func(a Array, index string) string) string {
	switch x.Op {
	case Number:
		if x.N > math.MaxUint16 {
			return fmt.Sprintf("%#x", x.N)
		}
		return strconv.FormatUint(x.N, 10)
	case Named:
		return x.Name
	case Element:
		return entry(x.Array, x.Args[0].Format(entry))
	}
	return x.Args[0].Operand(entry) + " " + operators[x.Op] + " " + x.Args[1].Operand(entry)
}

// Operand is Format, in brackets if the expression has an operator.
func (x Expr) Operand(entry func(a Array, index string) string) string {
	if x.Op > Element {
		return "(" + x.Format(entry) + ")"
	}
	return x.Format(entry)
}

// Substitute puts operands in the place of $x, $y and $z.
func Substitute(expression string, operands ...string) string {
	for i, operand := range operands {
		expression = strings.ReplaceAll(expression, "$"+"xyz"[i:i+1], operand)
	}
	return expression
}

// Step is a fall in the table of a Lookup: entries before Limit are Height
// greater than they would be without it.
type Step struct{ Limit, Height byte }

// Steps writes the table of a Lookup as a sum of steps, which needs no shuffle.
func Steps(table []byte) []Step {
	var steps []Step
	for i := 1; i < len(table); i++ {
		if height := table[i-1] - table[i]; height != 0 {
			steps = append(steps, Step{byte(i), height})
		}
	}
	return steps
}

// Ops returns the number of arithmetic operations.
func (b *Block) Ops() int {
	n := 0
	for _, v := range b.InOrder() {
		if b.Instrs[v].Op >= StoreSigns {
			n++
		}
	}
	return n
}

// InOrder returns the instructions that need a statement: all but constants, and
// results that nothing uses.
func (b *Block) InOrder() []Value {
	used := make([]bool, len(b.Instrs))
	var order []Value
	for i, in := range slices.Backward(b.Instrs) {
		if in.Op != Const && (used[i] || !in.Op.HasResult()) {
			order = append(order, Value(i))
			for _, a := range in.Args {
				used[a] = true
			}
		}
	}
	slices.Reverse(order)
	return order
}

// ByDepth is InOrder, sorted by the length of the longest chain that leads to
// each instruction. Assignments to variables come last.
func (b *Block) ByDepth() []Value {
	depth := make([]int, len(b.Instrs))
	for i, in := range b.Instrs {
		for _, a := range in.Args {
			depth[i] = max(depth[i], depth[a]+1)
		}
		if in.Op == Set {
			depth[i] = math.MaxInt32
		}
	}
	order := b.InOrder()
	slices.SortStableFunc(order, func(x, y Value) int { return depth[x] - depth[y] })
	return order
}
