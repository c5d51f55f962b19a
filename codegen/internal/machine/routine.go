package machine

import "github.com/simplex-ldpc/ldpc/codegen/internal/vec"

// Routine is all the blocks of a vec.Routine, ready to be written.
type Routine[E any] struct {
	Registers Registers
	Blocks    map[*vec.Block]Allocation[E]
	// Spills is the most slots that a block needs.
	Spills int
	// PerNode and PerEdge are its cost in instructions.
	PerNode, PerEdge float64
}

// variables returns the registers of a variable.
func variables(v vec.Var) []Variable {
	if v.Kind == vec.Wide {
		return []Variable{{Var: v}, {Var: v, Half: 1}}
	}
	return []Variable{{Var: v}}
}

// Compile lowers, schedules and allocates a routine for a core with some vector registers.
func Compile[E any](r *vec.Routine, core Core, registers int, lower func(*vec.Block) []*Instr[E]) Routine[E] {
	out := Routine[E]{Registers: Registers{Count: registers}, Blocks: map[*vec.Block]Allocation[E]{}}
	for _, v := range r.Vars() {
		out.Registers.Variables = append(out.Registers.Variables, variables(v)...)
	}
	blocks, counts := vec.Blocks(r.Body), map[*vec.Block]int{}
	code := make([][]*Instr[E], len(blocks))
	for i, b := range blocks {
		code[i] = Schedule(lower(b), core)
		counts[b] = Count(code[i])
	}
	out.Registers = Pin(code, out.Registers)
	for i, b := range blocks {
		out.Blocks[b] = Allocate(code[i], out.Registers)
		out.Spills = max(out.Spills, out.Blocks[b].Spills)
	}
	out.PerNode, out.PerEdge = r.Cost(func(b *vec.Block) int { return counts[b] })
	return out
}
