package arm64

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// An address on arm64 is a register plus either a register or a small number. Most of ours
// are a base, an entry of the table and a displacement, so partial sums are kept in registers:
// for a whole loop if the table does not move in it, and otherwise within a block.

// memory is base + disp, or with indexed set base + index.
type memory struct {
	base, index register
	indexed     bool
	disp        int
}

// plain returns the operand for Go's assembler.
func (m memory) plain(f *function) string {
	if m.indexed {
		f.emit("ADD %s, %s, R0", m.index, m.base)
		m.base = scratch[0]
	}
	return fmt.Sprintf("%d(%s)", m.disp, m.base)
}

// transfer loads or stores a vector register.
func (f *function) transfer(store bool, x int, m memory) {
	switch {
	case m.indexed && store:
		f.emit("%s", storeIndexed.word(x, int(m.base), int(m.index), 0))
	case m.indexed:
		f.emit("%s", loadIndexed.word(x, int(m.base), int(m.index), 0))
	case store:
		f.emit("FMOVQ F%d, %s", x, m.plain(f))
	default:
		f.emit("FMOVQ %s, F%d", m.plain(f), x)
	}
}

// fits reports whether one instruction reaches a vector at a displacement.
func fits(disp int) bool {
	return disp >= -256 && disp < 256 || disp >= 0 && disp%vectorBytes == 0 && disp < 4096*vectorBytes
}

// sum is what a register holds: disp bytes, plus the table's entry slot unless that is
// vec.NoSlot, plus base unless that is noBase. Within a block, an entry alone counts elements.
type sum struct {
	base       register
	slot, disp int
}

const noBase register = -1

// addresses is the state of the registers that hold sums.
type addresses struct {
	// hoisted lists the sums of the innermost loop, which lie in the first free registers.
	hoisted []sum
	// held has the others, and ahead the block's accesses that are still to come.
	held  map[register]sum
	ahead []sum
}

func (f *function) sumOf(a vec.Addr) sum {
	s := sum{regFrame, a.Slot, a.Disp * a.Array.Elem(f.elem).Bytes()}
	switch {
	case a.Array == vec.Work && a.Cursor:
		s.base = regCursor
	case a.Array < vec.Floats:
		s.base = f.array(a.Array)
	}
	return s
}

func (f *function) accesses(steps []machine.Step[encoding]) (all []sum) {
	for _, s := range steps {
		if s.Instr != nil && s.Form == nil && s.Instr.Source.Op == vec.Store {
			all = append(all, f.sumOf(s.Instr.Source.Addr))
		}
		for _, p := range s.From {
			if p.Origin != nil && p.Origin.Addr != nil {
				all = append(all, f.sumOf(*p.Origin.Addr))
			}
		}
	}
	return all
}

// hoist chooses the sums of a loop that has no other in it, and that leaves the table alone.
// One that lies a vector after another needs no register, since the base can move instead.
func (f *function) hoist(loop vec.Repeat) {
	var wanted []sum
	for _, s := range vec.Flatten(loop.Body) {
		switch s := s.(type) {
		case vec.Repeat, vec.Loop:
			return
		case vec.Advance:
			if s.Table != 0 {
				return
			}
		case *vec.Block:
			for _, a := range f.accesses(f.Blocks[s].Steps) {
				if a.base = noBase; a.slot != vec.NoSlot {
					wanted = append(wanted, a)
				}
			}
		}
	}
	slices.SortFunc(wanted, func(x, y sum) int { return cmp.Or(x.disp-y.disp, x.slot-y.slot) })
	for _, a := range wanted {
		if _, _, ok := f.findHoisted(a); !ok && len(f.hoisted) < len(f.free) {
			f.hoisted = append(f.hoisted, a)
		}
	}
}

func (f *function) findHoisted(a sum) (r register, beyond int, ok bool) {
	for _, beyond := range []int{0, vectorBytes} {
		if i := slices.Index(f.hoisted, sum{noBase, a.slot, a.disp - beyond}); i >= 0 {
			return f.free[i], beyond, true
		}
	}
	return 0, 0, false
}

// enterLoop works out the hoisted sums, in bytes.
func (f *function) enterLoop() {
	for i, a := range f.hoisted {
		r := f.free[i]
		if f.emit("MOVWU %d(%s), %s", 4*a.slot, f.array(vec.Table), r); f.elem == vec.Float {
			f.emit("LSL $2, %s", r)
		}
		f.add(r, r, a.disp)
	}
}

func (f *function) beginBlock(steps []machine.Step[encoding]) {
	f.held, f.ahead = map[register]sum{}, f.accesses(steps)
}

// address returns an operand that is valid until the next call.
func (f *function) address(at vec.Addr) memory {
	a := f.sumOf(at)
	defer func() { f.ahead = f.ahead[min(1, len(f.ahead)):] }()
	if index, beyond, ok := f.findHoisted(a); ok {
		return memory{base: f.moved(a.base, beyond), index: index, indexed: true}
	}
	if a.slot == vec.NoSlot && fits(a.disp) {
		return memory{base: a.base, disp: a.disp}
	}
	for _, r := range f.pool() {
		if s, ok := f.held[r]; ok && s.serves(a) {
			return memory{base: r, disp: a.disp - s.disp}
		}
	}
	if a.slot == vec.NoSlot {
		return memory{base: f.moved(a.base, a.disp)}
	}
	entry := f.entry(a.slot)
	if f.elem == vec.Byte && a.disp == 0 {
		return memory{base: a.base, index: entry, indexed: true}
	}
	whole := sum{a.base, a.slot, 0}
	if !fits(a.disp) {
		whole.disp = a.disp
	}
	r := f.take(whole)
	f.emit("ADD %s, %s, %s", scaled(entry, f.elem.Bytes()), a.base, r)
	f.add(r, r, whole.disp)
	return memory{base: r, disp: a.disp - whole.disp}
}

// serves reports whether a register with the sum reaches an address on its own.
func (s sum) serves(a sum) bool { return s.base == a.base && s.slot == a.slot && fits(a.disp-s.disp) }

// moved returns a register that holds base + disp.
func (f *function) moved(base register, disp int) register {
	if disp == 0 {
		return base
	}
	r, ok := f.find(sum{base, vec.NoSlot, disp})
	if !ok {
		r = f.take(sum{base, vec.NoSlot, disp})
		f.add(r, base, disp)
	}
	return r
}

// entry returns a register that holds one of the table's. It loads its neighbour with it, if
// that will be needed and there is room.
func (f *function) entry(slot int) register {
	r, ok := f.find(sum{noBase, slot, 0})
	if ok {
		return r
	}
	r = f.take(sum{noBase, slot, 0})
	other := sum{noBase, slot ^ 1, 0}
	_, loaded := f.find(other)
	if _, next := f.leastNeeded(); loaded || next <= f.nextUse(other) || f.nextUse(other) == len(f.ahead) || 4*slot >= 256 {
		f.emit("MOVWU %d(%s), %s", 4*slot, f.array(vec.Table), r)
		return r
	}
	pair := [2]register{r, r}
	pair[other.slot&1] = f.take(other)
	f.emit("LDPW %d(%s), (%s, %s)", 4*(slot&^1), f.array(vec.Table), pair[0], pair[1])
	return r
}

// pool returns the registers that a block may keep sums in. Its sinks have the first two.
func (f *function) pool() []register { return slices.Concat(scratch[2:], f.free[len(f.hoisted):]) }

func (f *function) find(s sum) (register, bool) {
	for _, r := range f.pool() {
		if held, ok := f.held[r]; ok && held == s {
			return r, true
		}
	}
	return 0, false
}

// nextUse returns how many accesses come before the first that gains by a sum.
func (f *function) nextUse(s sum) int {
	for i, a := range f.ahead {
		if _, beyond, ok := f.findHoisted(a); ok {
			a = sum{a.base, vec.NoSlot, beyond}
		}
		if s.serves(a) || s.base == noBase && s.slot == a.slot && !f.summed(a) {
			return i
		}
	}
	return len(f.ahead)
}

// summed reports whether a register serves an address already.
func (f *function) summed(a sum) bool {
	for _, s := range f.held {
		if s.serves(a) {
			return true
		}
	}
	return false
}

func (f *function) leastNeeded() (best register, next int) {
	next = -1
	for _, r := range f.pool() {
		use := len(f.ahead) + 1
		if s, ok := f.held[r]; ok {
			use = f.nextUse(s)
		}
		if use > next {
			best, next = r, use
		}
	}
	return best, next
}

// take returns the register whose sum is needed last, for another.
func (f *function) take(s sum) register {
	r, _ := f.leastNeeded()
	f.held[r] = s
	return r
}
