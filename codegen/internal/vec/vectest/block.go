package vectest

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// vector holds the bit pattern of each lane.
type vector []uint32

func (m *machine) block(b *vec.Block) {
	values, before := make([]vector, len(b.Instrs)), maps.Clone(m.vars)
	for v, in := range b.Instrs {
		if in.Op == vec.Const {
			values[v] = slices.Repeat(vector{in.Bits}, lanes(b, vec.Value(v)))
		}
	}
	if m.orders[b] == nil {
		m.orders[b] = b.InOrder()
	}
	var stored []vec.Addr
	for _, v := range m.orders[b] {
		in := b.Instrs[v]
		require(supports(b, in), "a target that has the operation")
		var x []vector
		for _, a := range in.Args {
			x = append(x, values[a])
		}
		switch in.Op {
		case vec.Load:
			require(!slices.Contains(stored, in.Addr), "a block that does not load what it has stored")
			values[v] = m.load(in, lanes(b, v))
		case vec.Store:
			stored = append(stored, in.Addr)
			m.store(in.Addr, b.Stored(in.Addr), x[0])
		case vec.Get:
			require(before[in.Var] != nil, "a Set before a Get")
			values[v] = before[in.Var]
		case vec.Set:
			m.vars[in.Var] = x[0]
		case vec.StoreSigns:
			m.Words[m.word] = signs(b.LaneKind(in.Args[0]), x[0])
			m.word++
		case vec.Collect:
			m.scalars[in.Scalar] |= signs(b.LaneKind(in.Args[0]), x[0]) & in.Lanes << in.Offset
		case vec.Tally:
			m.scalars[in.Scalar] += uint64(bits.OnesCount64(signs(b.LaneKind(in.Args[0]), x[0]) & in.Lanes))
		default:
			values[v] = compute(b, v, x)
		}
	}
}

func supports(b *vec.Block, in vec.Instr) bool {
	switch t := b.Target; in.Op {
	case vec.Lanes, vec.Window, vec.RoundLoose, vec.Tally:
		return t.Whole
	case vec.Collect:
		return t.Whole || b.AllLanes(in)
	case vec.LookupWide, vec.SignAt64:
		return t.WideLookup
	case vec.Zip, vec.Pick, vec.Least, vec.ShiftIn:
		return t.Shuffles
	case vec.Spill:
		return t.Saturates
	case vec.Reciprocal:
		return t.ReciprocalBits > 0
	}
	return true
}

func lanes(b *vec.Block, v vec.Value) int {
	if b.LaneKind(v) == vec.Float {
		return b.Target.FloatLanes
	}
	return b.Target.Lanes
}

func signs(k vec.Kind, x vector) (word uint64) {
	for i, lane := range x {
		word |= uint64(lane>>(8*k.Bytes()-1)&1) << i
	}
	return word
}

func (m *machine) index(a vec.Addr) int {
	i := a.Disp
	if a.Slot != vec.NoSlot {
		i += int(m.Table[m.entry+a.Slot])
	}
	if a.Cursor {
		i += *m.cursorOf(a.Array)
	}
	return i
}

func (m *machine) numbers(a vec.Array) []float32 {
	if a == vec.Floats {
		return m.Floats
	}
	return m.Work
}

func (m *machine) load(in vec.Instr, lanes int) vector {
	x, at := make(vector, lanes), m.index(in.Addr)
	for i := range x {
		var number float32
		if in.Addr.Array == vec.Bytes && m.Bytes != nil {
			number = float32(m.Bytes[at+i])
		} else {
			number = m.numbers(in.Addr.Array)[at+i]
		}
		if x[i] = math.Float32bits(number); in.Kind == vec.Byte {
			x[i] = uint32(uint8(int(number)))
		}
	}
	return x
}

func (m *machine) store(a vec.Addr, k vec.Kind, x vector) {
	require(a.Array != vec.Bytes || m.Bytes == nil, "the workspace or Floats to store to")
	at := m.index(a)
	for i, lane := range x {
		number := math.Float32frombits(lane)
		if k == vec.Byte {
			number = float32(int8(lane))
		}
		m.numbers(a.Array)[at+i] = number
	}
}
