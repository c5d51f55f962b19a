package machine

import (
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Registers is a register file. Its top is kept for values that outlive a block.
type Registers struct {
	Count int
	// Variables and then Pinned constants fill it from the top down.
	Variables []Variable
	Pinned    []string
}

// Free returns the number of registers that a block may use as it likes.
func (r Registers) Free() int { return r.Count - len(r.Variables) - len(r.Pinned) }

// Kept returns the register that always holds v, if there is one.
func (r Registers) Kept(v *Value) (register int, ok bool) {
	if v.Variable != nil {
		return r.Count - 1 - slices.Index(r.Variables, *v.Variable), true
	}
	i := slices.Index(r.Pinned, v.Constant)
	return r.Count - 1 - len(r.Variables) - i, i >= 0
}

// Place is where a value lies: in the register or the spill slot Index, or, if
// Origin is set, at that value's address or among the constants.
type Place struct {
	Index  int
	Spill  bool
	Origin *Value
}

// Step is an instruction with its operands in place. Without an Instr it moves
// From[0] to To, of which at least one is a register.
type Step[E any] struct {
	Instr *Instr[E]
	// From follows the Order of Form. A sink has no Form and no To.
	Form *Form[E]
	From []Place
	To   Place
}

// Allocation is a block that is ready to be written.
type Allocation[E any] struct {
	Steps []Step[E]
	// Spills is the number of spill slots. Traffic counts the accesses to them and
	// to constants.
	Spills, Traffic int
}

// Allocate gives registers to a scheduled block. When they run out it evicts the
// value whose next use is furthest away.
func Allocate[E any](code []*Instr[E], r Registers) Allocation[E] {
	a := allocator[E]{Registers: r, holder: make([]*Value, r.Free()), uses: map[*Value][]int{}, spilled: map[*Value]int{}}
	for i, in := range code {
		for _, v := range in.Src {
			a.uses[v] = append(a.uses[v], i)
		}
	}
	for i, in := range code {
		a.now = i
		switch {
		case in.Op != nil:
			a.compute(in)
		case in.Source.Op == vec.Set:
			to, _ := r.Kept(&Value{Variable: &Variable{in.Source.Var, in.Half}})
			a.move(a.place(in.Src[0]), Place{Index: to})
		default:
			from := a.load(in.Src[0], in.Src)
			a.Steps = append(a.Steps, Step[E]{Instr: in, From: []Place{from}})
		}
	}
	a.Spills = len(a.slots)
	return a.Allocation
}

type allocator[E any] struct {
	Registers
	Allocation[E]
	holder  []*Value // by free register
	uses    map[*Value][]int
	spilled map[*Value]int
	slots   []*Value
	now     int
}

// register returns the register that holds v, if there is one.
func (a *allocator[E]) register(v *Value) (int, bool) {
	if i, ok := a.Kept(v); ok {
		return i, true
	}
	i := slices.Index(a.holder, v)
	return i, i >= 0
}

func (a *allocator[E]) inRegister(v *Value) bool {
	_, ok := a.register(v)
	return ok
}

// nextUse returns the first instruction after this one that reads v.
func (a *allocator[E]) nextUse(v *Value) int {
	uses := a.uses[v]
	if i, _ := slices.BinarySearch(uses, a.now+1); i < len(uses) {
		return uses[i]
	}
	return math.MaxInt
}

func (a *allocator[E]) dies(v *Value) bool { return a.nextUse(v) == math.MaxInt }

// inMemory reports whether v could be dropped from its register and loaded again.
func (a *allocator[E]) inMemory(v *Value) bool {
	_, spilled := a.spilled[v]
	return spilled || !v.computed()
}

func (a *allocator[E]) memory(v *Value) Place {
	if v.Addr == nil {
		a.Traffic++
	}
	if v.computed() {
		return Place{Index: a.spilled[v], Spill: true}
	}
	return Place{Origin: v}
}

// place returns the nearest copy of v.
func (a *allocator[E]) place(v *Value) Place {
	if i, ok := a.register(v); ok {
		return Place{Index: i}
	}
	return a.memory(v)
}

func (a *allocator[E]) move(from, to Place) {
	a.Steps = append(a.Steps, Step[E]{From: []Place{from}, To: to})
}

// take frees a register that holds none of the values to keep.
func (a *allocator[E]) take(keep []*Value) int {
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
		slot := slices.IndexFunc(a.slots, func(old *Value) bool { return a.dies(old) && !slices.Contains(keep, old) })
		if slot < 0 {
			slot, a.slots = len(a.slots), append(a.slots, nil)
		}
		a.slots[slot], a.spilled[v] = v, slot
		a.move(Place{Index: best}, a.memory(v))
	}
	return best
}

// load returns a register that holds v.
func (a *allocator[E]) load(v *Value, keep []*Value) Place {
	if !a.inRegister(v) {
		i := a.take(keep)
		a.move(a.memory(v), Place{Index: i})
		a.holder[i] = v
	}
	return a.place(v)
}

// overwritable reports whether v's own register may take an instruction's result.
func (a *allocator[E]) overwritable(v *Value) bool { return slices.Contains(a.holder, v) && a.dies(v) }

// direct reports whether v should be read straight from memory.
func (a *allocator[E]) direct(v *Value) bool {
	if a.inRegister(v) {
		return false
	}
	soon := a.nextUse(v)-a.now <= len(a.holder)
	return !soon || !slices.ContainsFunc(a.holder, func(h *Value) bool { return h == nil || a.nextUse(h)-a.now > 2*len(a.holder) })
}

// cheapest returns the form that needs the fewest loads and copies.
func (a *allocator[E]) cheapest(in *Instr[E]) *Form[E] {
	var best *Form[E]
	least := math.MaxInt
	for j, f := range in.Op.Forms {
		cost := 0
		for i, s := range f.Order {
			switch v := in.Src[s]; {
			case i == 0 && f.Tied:
				if !a.overwritable(v) {
					cost += 2
				}
			case !a.inRegister(v) && (i < len(f.Order)-1 || !f.Memory):
				cost += 3
			}
		}
		if cost < least {
			best, least = &in.Op.Forms[j], cost
		}
	}
	return best
}

func (a *allocator[E]) compute(in *Instr[E]) {
	f := a.cheapest(in)
	from := make([]Place, len(f.Order))
	first, last := in.Src[f.Order[0]], in.Src[f.Order[len(f.Order)-1]]
	fromMemory := f.Memory && a.direct(last)
	for i, s := range f.Order {
		if (i > 0 || !f.Tied) && (i < len(from)-1 || !fromMemory) {
			from[i] = a.load(in.Src[s], in.Src)
		}
	}
	if fromMemory {
		from[len(from)-1] = a.memory(last)
	}
	dst := slices.IndexFunc(a.holder, func(v *Value) bool {
		return v != nil && (v == first || !f.Tied && slices.Contains(in.Src, v)) && a.dies(v)
	})
	if dst < 0 {
		dst = a.take(in.Src)
		if f.Tied {
			a.move(a.place(first), Place{Index: dst})
		}
	}
	if f.Tied {
		from[0] = Place{Index: dst}
	}
	a.holder[dst] = in.Dst
	a.Steps = append(a.Steps, Step[E]{Instr: in, Form: f, From: from, To: Place{Index: dst}})
}

// minFree is the least number of registers that a block can work with.
const minFree = 6

// Pin returns the registers with as many of the blocks' constants kept in them
// as gives the least memory traffic, which it finds by trial.
func Pin[E any](blocks [][]*Instr[E], r Registers) Registers {
	var constants []string
	uses := map[string]int{}
	for _, in := range slices.Concat(blocks...) {
		for _, v := range in.Src {
			if v.Constant == "" {
				continue
			}
			if uses[v.Constant]++; uses[v.Constant] == 1 {
				constants = append(constants, v.Constant)
			}
		}
	}
	slices.SortStableFunc(constants, func(x, y string) int { return uses[y] - uses[x] })
	best, least := r, math.MaxInt
	for n := range min(len(constants), r.Free()-minFree) + 1 {
		trial, traffic := r, 0
		trial.Pinned = constants[:n]
		for _, code := range blocks {
			traffic += Allocate(code, trial).Traffic
		}
		if traffic < least {
			best, least = trial, traffic
		} else if traffic > least+least/4 {
			break
		}
	}
	return best
}
