package machine

import (
	"encoding/binary"
	"math"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Lowering is a vec.Block on its way to a Code. A back end embeds it in its Rules.
type Lowering[E any] struct {
	*Code[E]
	Block *vec.Block
	// values holds the registers of each vec.Value. A Wide one has two.
	values [][]*Value
}

// Rules translate the operations that compute something. x has the registers of the
// arguments.
type Rules interface {
	// Narrow returns a result that is not Wide. A Load gets here only if it converts bytes.
	Narrow(in vec.Instr, x []*Value) *Value
	// Wide returns one half of a result that is.
	Wide(in vec.Instr, x []*Value, half int) *Value
	// Signs returns what the sink of a StoreSigns, a Collect or a Tally is to read.
	Signs(in vec.Instr, x *Value) *Value
}

// NewLowering returns a Lowering that has not begun.
func NewLowering[E any](b *vec.Block) *Lowering[E] {
	return &Lowering[E]{Code: NewCode[E](), Block: b, values: make([][]*Value, len(b.Instrs))}
}

// Run translates the block, and returns the instructions that are needed.
func (l *Lowering[E]) Run(r Rules) []*Instr[E] {
	for i, in := range l.Block.Instrs {
		l.Source = in
		var x []*Value
		for _, a := range in.Args {
			x = append(x, l.values[a]...)
		}
		switch {
		case in.Op == vec.Store || in.Op == vec.Set:
			for half, v := range x {
				l.Sink(v, half)
			}
		case !in.Op.HasResult():
			l.Sink(r.Signs(in, x[0]), 0)
		case in.Op == vec.Get:
			for _, v := range variables(in.Var) {
				l.values[i] = append(l.values[i], &Value{Variable: &v})
			}
		case in.Kind == vec.Wide:
			l.values[i] = []*Value{r.Wide(in, x, 0), r.Wide(in, x, 1)}
		default:
			l.values[i] = []*Value{l.narrow(r, in, x)}
		}
	}
	return l.Instrs()
}

func (l *Lowering[E]) narrow(r Rules, in vec.Instr, x []*Value) *Value {
	switch {
	case in.Op == vec.Const && in.Kind == vec.Byte:
		return l.Bytes(int8(in.Bits))
	case in.Op == vec.Const:
		return l.Dwords(in.Bits)
	case in.Op == vec.Vector:
		return l.Repeated(in.Table)
	case in.Op == vec.Lanes:
		return l.ByByte(func(i int) int { return -int(in.Lanes >> (i / in.Kind.Bytes()) & 1) })
	case in.Op == vec.Load && in.Kind == l.Block.Stored(in.Addr):
		return l.Load(in.Addr)
	}
	return r.Narrow(in, x)
}

// Arg returns the instruction that makes an argument of another.
func (l *Lowering[E]) Arg(in vec.Instr, i int) vec.Instr { return l.Block.Instrs[in.Args[i]] }

// ArgValue returns the register of an argument that is not Wide.
func (l *Lowering[E]) ArgValue(in vec.Instr, i int) *Value { return l.values[in.Args[i]][0] }

func (l *Lowering[E]) vectorBytes() int { return l.Block.Target.FloatLanes * vec.Float.Bytes() }

// Repeated returns the constant that is a pattern over and over.
func (l *Lowering[E]) Repeated(pattern []byte) *Value {
	return l.Constant(strings.Repeat(string(pattern), l.vectorBytes()/len(pattern)))
}

// Dwords returns the constant that has x in every 32 bits.
func (l *Lowering[E]) Dwords(x uint32) *Value {
	return l.Repeated(binary.LittleEndian.AppendUint32(nil, x))
}

// Floats returns the constant that has x in every 32 bits.
func (l *Lowering[E]) Floats(x float32) *Value { return l.Dwords(math.Float32bits(x)) }

// Bytes returns the constant that has x in every byte.
func (l *Lowering[E]) Bytes(x int8) *Value { return l.Repeated([]byte{byte(x)}) }

// ByByte returns the constant whose byte i is f(i).
func (l *Lowering[E]) ByByte(f func(i int) int) *Value {
	data := make([]byte, l.vectorBytes())
	for i := range data {
		data[i] = byte(f(i))
	}
	return l.Repeated(data)
}
