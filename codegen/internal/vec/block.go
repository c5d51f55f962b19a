// Package vec is the generator's intermediate language: blocks of straight-line
// vector arithmetic, inside loops and branches on 64-bit words. Arithmetics and
// passes write it without knowing the instruction set, and back ends translate
// it without knowing what it computes.
package vec

import (
	"encoding/binary"
	"math"
	"slices"
)

// Value is the result of the instruction with that index in its block.
type Value int

// Addr is a position in an array, in elements: Disp, plus the table's entry
// Slot unless that is NoSlot, plus the array's cursor if Cursor is set.
type Addr struct {
	// Array is Work, Floats or Bytes, or that of a Broadcast. Floats and Bytes are reached by
	// their cursor.
	Array  Array
	Slot   int
	Cursor bool
	Disp   int
}

// NoSlot marks an address that does not use the table.
const NoSlot = -1

// Ahead returns the address that lies disp elements beyond an array's cursor.
func (a Array) Ahead(disp int) Addr { return Addr{Array: a, Slot: NoSlot, Cursor: true, Disp: disp} }

// Var names a vector that lives from one block to the next.
type Var struct {
	ID   int
	Kind Kind
	// Mask is set on at most one variable of a routine, whose bytes are all ones or
	// zeros. A back end may hold it in a register for masks.
	Mask bool
}

// Instr is one operation. The list of operations says which fields each uses.
type Instr struct {
	Op     Op
	Kind   Kind
	Args   []Value
	Bits   uint32
	Lanes  uint64 // a bit for each lane
	Offset int
	Table  []byte
	Addr   Addr
	Var    Var
	Scalar string
	// Note describes the step that this instruction belongs to.
	Note string
}

// Block is straight-line code in which every value is assigned once. A block
// never loads what it has stored, and its addresses overlap only if they are
// equal, so a back end may reorder it by its data flow.
type Block struct {
	Target Target
	Instrs []Instr
	note   string
}

// Note describes the instructions that follow, for comments in the output.
func (b *Block) Note(text string) { b.note = text }

func (b *Block) add(in Instr) Value {
	in.Note = b.note
	b.Instrs = append(b.Instrs, in)
	return Value(len(b.Instrs) - 1)
}

// Kind returns the kind of a value.
func (b *Block) Kind(v Value) Kind { return b.Instrs[v].Kind }

// Stored returns the kind of the elements at an address.
func (b *Block) Stored(a Addr) Kind { return a.Array.Elem(b.Target.Elem) }

// Do appends an arithmetic operation.
func (b *Block) Do(op Op, args ...Value) Value {
	kind := b.Kind(args[0])
	switch op {
	case Xor, IsZero:
		kind = Sign
	case Widen:
		kind = Wide
	case Narrow, Round, RoundLoose:
		kind = Byte
	}
	return b.add(Instr{Op: op, Kind: kind, Args: args})
}

// Pattern returns the constant that has the given bits in every lane.
func (b *Block) Pattern(k Kind, bits uint32) Value {
	for i, in := range b.Instrs {
		if in.Op == Const && in.Kind == k && in.Bits == bits {
			return Value(i)
		}
	}
	return b.add(Instr{Op: Const, Kind: k, Bits: bits})
}

// Float returns a constant.
func (b *Block) Float(x float32) Value { return b.Pattern(Float, math.Float32bits(x)) }

// Byte returns a constant.
func (b *Block) Byte(x int8) Value { return b.Pattern(Byte, uint32(uint8(x))) }

// Choose returns x in the lanes whose bits are set, and y in the others.
func (b *Block) Choose(lanes uint64, x, y Value) Value {
	switch all := FirstLanes(b.Target.Lanes); lanes & all {
	case all:
		return x
	case 0:
		return y
	}
	return b.Do(Select, b.add(Instr{Op: Lanes, Kind: b.Target.Elem, Lanes: lanes}), x, y)
}

// FirstLanes returns the bits of the first n lanes, or of all from 64 on.
func FirstLanes(n int) uint64 { return 1<<max(n, 0) - 1 }

// Window returns the vector that starts offset lanes into x, which y follows.
func (b *Block) Window(x, y Value, offset int) Value {
	if offset == 0 || x == y && b.Instrs[x].Op == Const {
		return x
	}
	return b.add(Instr{Op: Window, Kind: b.Kind(x), Args: []Value{x, y}, Offset: offset})
}

// Zip appends a Zip of the first or the second half of each part.
func (b *Block) Zip(x, y Value, half int) Value {
	return b.add(Instr{Op: Zip, Kind: b.Kind(x), Args: []Value{x, y}, Offset: half})
}

// ByLane returns the constant whose lane i has the bit pattern f(i).
func (b *Block) ByLane(f func(i int) uint32) Value {
	var data []byte
	for i := range b.Target.FloatLanes {
		data = binary.LittleEndian.AppendUint32(data, f(i))
	}
	return b.add(Instr{Op: Vector, Kind: Float, Table: data})
}

// Broadcast appends a Broadcast of an entry of Params or Table.
func (b *Block) Broadcast(a Array, entry int) Value {
	return b.add(Instr{Op: Broadcast, Kind: Float, Addr: Addr{Array: a, Slot: NoSlot, Disp: entry}})
}

// Shift appends a Shift.
func (b *Block) Shift(x Value, up int) Value {
	return b.add(Instr{Op: Shift, Kind: Float, Args: []Value{x}, Offset: up})
}

// Product appends a Product of the first or the second half of each part.
func (b *Block) Product(x, y Value, half int) Value {
	return b.add(Instr{Op: Product, Kind: Float, Args: []Value{x, y}, Offset: half})
}

// Shuffle appends a Shuffle, which needs vectors of at least one part.
func (b *Block) Shuffle(x, y Value, lanes [4]byte) Value { return b.permute(Shuffle, x, y, lanes[:]) }

// Parts appends a Parts, with an index for each part of the result.
func (b *Block) Parts(x, y Value, parts ...byte) Value { return b.permute(Parts, x, y, parts) }

// permute reuses an earlier instruction if it can: the rows of a transposition share steps.
func (b *Block) permute(op Op, x, y Value, table []byte) Value {
	for i, in := range b.Instrs {
		if in.Op == op && in.Args[0] == x && in.Args[1] == y && slices.Equal(in.Table, table) {
			return Value(i)
		}
	}
	return b.add(Instr{Op: op, Kind: Float, Args: []Value{x, y}, Table: table})
}

// Clamp limits a float to a magnitude.
func (b *Block) Clamp(x Value, limit float32) Value {
	return b.Do(Clamp, x, b.Float(-limit), b.Float(limit))
}

// Lookup appends a Lookup or a LookupWide.
func (b *Block) Lookup(op Op, table []byte, x Value) Value {
	return b.add(Instr{Op: op, Kind: Byte, Args: []Value{x}, Table: table})
}

// Load reads a vector.
func (b *Block) Load(a Addr) Value { return b.add(Instr{Op: Load, Kind: b.Stored(a), Addr: a}) }

// LoadFloats reads a vector of floats, or as many bytes, which it converts.
func (b *Block) LoadFloats(a Addr) Value { return b.add(Instr{Op: Load, Kind: Float, Addr: a}) }

// Store writes a vector.
func (b *Block) Store(a Addr, x Value) { b.add(Instr{Op: Store, Args: []Value{x}, Addr: a}) }

// StoreSigns appends the sign bits of x to the call's words.
func (b *Block) StoreSigns(x Value) { b.add(Instr{Op: StoreSigns, Args: []Value{x}}) }

// Collect ORs the sign bits of the first n lanes of x into a scalar, from its
// bit offset up.
func (b *Block) Collect(scalar Expr, x Value, n, offset int) {
	b.add(Instr{Op: Collect, Args: []Value{x}, Scalar: scalar.Name, Lanes: FirstLanes(n), Offset: offset})
}

// Tally adds to a scalar how many of the first n lanes of x are negative.
func (b *Block) Tally(scalar Expr, x Value, n int) {
	b.add(Instr{Op: Tally, Args: []Value{x}, Scalar: scalar.Name, Lanes: FirstLanes(n)})
}

// Get reads a variable.
func (b *Block) Get(v Var) Value { return b.add(Instr{Op: Get, Kind: v.Kind, Var: v}) }

// Set assigns to a variable at the end of the block. x must not be the Get of
// another variable.
func (b *Block) Set(v Var, x Value) {
	if in := b.Instrs[x]; in.Op != Get || in.Var != v {
		b.add(Instr{Op: Set, Args: []Value{x}, Var: v})
	}
}

// Parity returns the product of the signs of one or more values.
func (b *Block) Parity(xs ...Value) Value {
	p := xs[0]
	for xs = xs[1:]; len(xs) > 1; xs = xs[2:] {
		p = b.Do(Xor, p, xs[0], xs[1])
	}
	if len(xs) == 1 {
		p = b.Do(Xor, p, xs[0])
	}
	return p
}

// LaneKind returns Float or Byte: the size of the lanes of a value.
func (b *Block) LaneKind(v Value) Kind {
	if k := b.Kind(v); k == Float || k == Byte {
		return k
	}
	return b.Target.Elem
}

// AllLanes reports whether a Collect or a Tally takes every lane of its argument.
func (b *Block) AllLanes(in Instr) bool {
	n := b.Target.Lanes
	if b.LaneKind(in.Args[0]) == Float {
		n = b.Target.FloatLanes
	}
	return FirstLanes(n)&^in.Lanes == 0
}
