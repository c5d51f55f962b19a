// Package vectest interprets the language of package vec, for tests. It follows
// the list of operations, and where that leaves a back end a choice, it makes
// different ones for different targets. It panics at what no back end could run.
package vectest

import (
	"fmt"
	"math/bits"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Call holds a routine's arguments. A workspace of bytes holds their numbers, and
// stands for Bytes too if that is nil.
type Call = kernels.Call[float32]

// Run runs a routine that was written for a target.
func Run(r *vec.Routine, t vec.Target, c *Call) { newMachine(t, c).statements(r.Body) }

func newMachine(t vec.Target, c *Call) *machine {
	return &machine{Call: c, target: t, scalars: map[string]uint64{}, vars: map[vec.Var]vector{}, orders: map[*vec.Block][]vec.Value{}}
}

type machine struct {
	*Call
	target  vec.Target
	scalars map[string]uint64
	vars    map[vec.Var]vector
	orders  map[*vec.Block][]vec.Value
	// cursor is that of Work, and position that of Floats and Bytes. entry is how
	// far the table has moved, and word is where StoreSigns writes next.
	cursor, position, entry, word int
}

func require(ok bool, what string) {
	if !ok {
		panic("vectest: need " + what)
	}
}

// statements reports whether it reached a Break.
func (m *machine) statements(body []vec.Stmt) (broke bool) {
	for _, s := range body {
		switch s := s.(type) {
		case *vec.Block:
			m.block(s)
		case vec.Repeat:
			for range m.eval(s.Count) {
				require(!m.statements(s.Body), "a Repeat that runs to its end")
			}
		case vec.Loop:
			for turns := 0; !m.statements(s.Body); turns++ {
				require(turns < 1<<16, "a Loop that ends")
			}
		case vec.Break:
			return true
		case vec.If:
			branch := s.Else
			if m.holds(s) {
				branch = s.Then
			}
			if m.statements(branch) {
				return true
			}
		case vec.Assign:
			m.assign(s)
		case vec.Advance:
			if s.Times != nil {
				s.Table *= int(m.eval(*s.Times))
			}
			m.entry, m.cursor = m.entry+s.Table, m.cursor+s.Cursor
		case vec.Seek:
			*m.cursorOf(s.Array) = int(m.eval(s.At))
		case vec.Prefetch:
		default:
			panic(fmt.Sprintf("vectest: unknown statement %T", s))
		}
	}
	return false
}

func (m *machine) cursorOf(a vec.Array) *int {
	if a == vec.Work {
		return &m.cursor
	}
	return &m.position
}

func (m *machine) holds(s vec.If) bool {
	x, y := m.eval(s.X), m.eval(s.Y)
	switch s.Relation {
	case vec.Same:
		return x == y
	case vec.Differs:
		return x != y
	case vec.Below:
		return x < y
	case vec.AtLeast:
		return x >= y
	}
	panic("vectest: unknown relation " + s.Relation)
}

func (m *machine) assign(s vec.Assign) {
	switch x := m.eval(s.From); {
	case s.To.Op == vec.Named:
		m.scalars[s.To.Name] = x
	case s.To.Array == vec.Words:
		m.Words[m.eval(s.To.Args[0])] = x
	default:
		require(s.To.Array == vec.Output && s.Bytes > 0, "a variable, Words or Output to assign to")
		for i := range s.Bytes {
			m.Output[int(m.eval(s.To.Args[0]))+i] = byte(x >> (8 * i))
		}
	}
}

func (m *machine) eval(e vec.Expr) uint64 {
	var arg [2]uint64
	for i, a := range e.Args {
		arg[i] = m.eval(a)
	}
	switch x, y := arg[0], arg[1]; e.Op {
	case vec.Number:
		return e.N
	case vec.Named:
		return m.scalars[e.Name]
	case vec.Element:
		return m.element(e.Array, int(x))
	case vec.Plus:
		return x + y
	case vec.Minus:
		return x - y
	case vec.Times:
		return x * y
	case vec.BitAnd:
		return x & y
	case vec.BitOr:
		return x | y
	case vec.BitXor:
		return x ^ y
	case vec.Left:
		require(y < 64, "a shift below 64")
		return x << y
	case vec.Right:
		require(y < 64, "a shift below 64")
		return x >> y
	case vec.Ones:
		require(m.target.Whole, "Target.Whole")
		return uint64(bits.OnesCount64(x))
	}
	panic(fmt.Sprint("vectest: unknown operation on words ", e.Op))
}

func (m *machine) element(a vec.Array, i int) uint64 {
	switch a {
	case vec.Table:
		return uint64(m.Table[m.entry+i])
	case vec.Params:
		return uint64(m.Params[i])
	case vec.Words:
		return m.Words[i]
	}
	panic("vectest: cannot read a word of " + a.String())
}
