package amd64

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// allocator gives registers to one scheduled block and emits it. When they run
// out it evicts the value whose next use is furthest away.
type allocator struct {
	*function
	holder  []*value // by register; only those below len(holder) are handed out
	uses    map[*value][]int
	spilled map[*value]int
	slots   []*value
	now     int
	// traffic counts the loads of constants and the accesses to spill slots.
	traffic int
}

func (f *function) allocate(code []*instr) *allocator {
	a := &allocator{
		function: f,
		holder:   make([]*value, len(f.isa.registers)-len(f.pinned)-len(f.variables)),
		uses:     map[*value][]int{},
		spilled:  map[*value]int{},
	}
	for i, in := range code {
		for _, v := range in.src {
			a.uses[v] = append(a.uses[v], i)
		}
	}
	noted := map[string]bool{"": true}
	for i, in := range code {
		a.now = i
		if !noted[in.source.Note] {
			noted[in.source.Note] = true
			f.c.Comment(in.source.Note)
		}
		if in.op == nil {
			a.sink(in)
		} else {
			a.compute(in)
		}
	}
	return a
}

// register returns the register that holds v, or nil.
func (a *allocator) register(v *value) reg.VecPhysical {
	if r := a.reserved(v); r != nil {
		return r
	}
	if i := slices.Index(a.holder, v); i >= 0 {
		return a.isa.registers[i]
	}
	return nil
}

// nextUse returns the first instruction after this one that reads v.
func (a *allocator) nextUse(v *value) int {
	for _, i := range a.uses[v] {
		if i > a.now {
			return i
		}
	}
	return math.MaxInt
}

func (a *allocator) dies(v *value) bool { return a.nextUse(v) == math.MaxInt }

// inMemory reports whether v could be dropped from its register and loaded again.
func (a *allocator) inMemory(v *value) bool {
	_, spilled := a.spilled[v]
	return spilled || !v.computed()
}

func (a *allocator) memory(v *value) operand.Mem {
	if v.addr != nil {
		return a.address(*v.addr)
	}
	a.traffic++
	if v.constant != nil {
		return a.file.constant(*v.constant)
	}
	return a.spillSlot(a.spilled[v])
}

// copyTo puts v in a register, from wherever it is.
func (a *allocator) copyTo(v *value, to reg.VecPhysical) {
	switch from := a.register(v); {
	case from != nil:
		a.c.VMOVAPS(from, to)
	case v.constant != nil:
		a.traffic++
		a.file.loadConstant(*v.constant, to)
	default:
		a.c.VMOVUPS(a.memory(v), to)
	}
}

// take frees a register that holds none of the values to keep.
func (a *allocator) take(keep []*value) int {
	best, furthest := -1, -1
	for i, v := range a.holder {
		if slices.Contains(keep, v) {
			continue
		}
		if v == nil || a.dies(v) {
			return i
		}
		distance := a.nextUse(v) - a.now
		if a.inMemory(v) {
			distance *= 2 // no store is needed
		}
		if distance > furthest {
			best, furthest = i, distance
		}
	}
	if v := a.holder[best]; !a.inMemory(v) {
		slot := slices.IndexFunc(a.slots, func(old *value) bool { return a.dies(old) && !slices.Contains(keep, old) })
		if slot < 0 {
			slot, a.slots = len(a.slots), append(a.slots, nil)
		}
		a.slots[slot], a.spilled[v] = v, slot
		a.c.VMOVUPS(a.isa.registers[best], a.memory(v))
	}
	return best
}

// load returns a register that holds v.
func (a *allocator) load(v *value, keep []*value) reg.VecPhysical {
	if r := a.register(v); r != nil {
		return r
	}
	i := a.take(keep)
	a.copyTo(v, a.isa.registers[i])
	a.holder[i] = v
	return a.isa.registers[i]
}

// overwritable reports whether v's own register may take an instruction's result.
func (a *allocator) overwritable(v *value) bool { return slices.Contains(a.holder, v) && a.dies(v) }

// direct reports whether v should be read straight from memory.
func (a *allocator) direct(v *value) bool {
	if a.register(v) != nil || v.constant != nil && a.isa.broadcast != nil {
		return false
	}
	soon := a.nextUse(v)-a.now <= len(a.holder)
	return !soon || !slices.ContainsFunc(a.holder, func(h *value) bool { return h == nil || a.nextUse(h)-a.now > 2*len(a.holder) })
}

// cheapest returns the form that needs the fewest loads and copies.
func (a *allocator) cheapest(in *instr) form {
	cost := func(f form) int {
		n := 0
		for i, s := range f.order {
			switch v := in.src[s]; {
			case i == 0 && f.tied:
				if !a.overwritable(v) {
					n += 2
				}
			case a.register(v) == nil && (i < len(f.order)-1 || f.registers):
				n += 3
			}
		}
		return n
	}
	return slices.MinFunc(in.op.forms, func(f, g form) int { return cost(f) - cost(g) })
}

func (a *allocator) compute(in *instr) {
	f := a.cheapest(in)
	ops := make([]operand.Op, len(f.order))
	last := in.src[f.order[len(f.order)-1]]
	fromMemory := !f.registers && a.direct(last)
	for i, s := range f.order {
		if (i > 0 || !f.tied) && (i < len(ops)-1 || !fromMemory) {
			ops[i] = a.load(in.src[s], in.src)
		}
	}
	first := in.src[f.order[0]]
	dst := slices.IndexFunc(a.holder, func(v *value) bool {
		return v != nil && a.dies(v) && (v == first || !f.tied && slices.Contains(in.src, v))
	})
	if dst < 0 {
		dst = a.take(in.src)
		if f.tied {
			a.copyTo(first, a.isa.registers[dst])
		}
	}
	if fromMemory {
		ops[len(ops)-1] = a.memory(last)
	}
	a.holder[dst] = in.dst
	if f.tied {
		ops = ops[1:]
	}
	slices.Reverse(ops)
	f.emit(a.c, slices.Concat(ops, []operand.Op{a.isa.registers[dst]})...)
}

// sink emits an instruction that has no result.
func (a *allocator) sink(in *instr) {
	v := in.src[0]
	switch in.source.Op {
	case vec.Set:
		a.copyTo(v, a.reserved(&value{variable: &variable{in.source.Var, in.half}}))
	case vec.Store:
		a.c.VMOVUPS(a.load(v, in.src), a.address(in.source.Addr))
	default:
		a.storeSigns(a.load(v, in.src))
	}
}
