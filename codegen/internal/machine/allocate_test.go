package machine

import (
	"errors"
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

func inRegister(p Place) bool { return !p.Spill && p.Origin == nil }

// encodable reports whether the toy set has an instruction for a step.
func encodable(s Step[name]) bool {
	if s.Instr == nil {
		return s.To.Origin == nil && (inRegister(s.From[0]) || inRegister(s.To))
	}
	if s.Form == nil {
		return inRegister(s.From[0])
	}
	for i, p := range s.From {
		if !inRegister(p) && (i < len(s.From)-1 || !s.Form.Memory) {
			return false
		}
	}
	return inRegister(s.To) && (!s.Form.Tied || s.From[0] == s.To)
}

func simulate(a Allocation[name], r Registers) (effects, error) {
	e := effects{map[vec.Addr]uint32{}, map[Variable]uint32{}}
	registers, spills := make([]uint32, r.Count), make([]uint32, a.Spills)
	var kept []*Value
	for _, v := range r.Variables {
		kept = append(kept, &Value{Variable: &v})
	}
	for _, c := range r.Pinned {
		kept = append(kept, &Value{Constant: c})
	}
	for _, v := range kept {
		i, _ := r.Kept(v)
		registers[i] = initial(v)
	}
	cell := func(p Place) *uint32 {
		if p.Spill {
			return &spills[p.Index]
		}
		return &registers[p.Index]
	}
	read := func(p Place) uint32 {
		if p.Origin == nil {
			return *cell(p)
		}
		if p.Origin.Addr != nil {
			if x, stored := e.memory[*p.Origin.Addr]; stored {
				return x
			}
		}
		return initial(p.Origin)
	}
	for _, s := range a.Steps {
		switch {
		case !encodable(s):
			return e, errors.New("a step has operands that its form cannot take")
		case s.Instr == nil:
			*cell(s.To) = read(s.From[0])
		case s.Form == nil:
			e.memory[s.Instr.Source.Addr] = read(s.From[0])
		default:
			x := make([]uint32, len(s.From))
			for i, p := range s.From {
				x[s.Form.Order[i]] = read(p)
			}
			*cell(s.To) = apply(s.Form.Emit, s.Instr.Immediate, x)
		}
	}
	for _, v := range kept {
		if i, _ := r.Kept(v); v.Variable != nil {
			e.variables[*v.Variable] = registers[i]
		} else if registers[i] != initial(v) {
			return e, errors.New("a pinned constant was overwritten")
		}
	}
	return e, nil
}

func TestAllocatedStepsComputeTheProgram(t *testing.T) {
	spilled, pinned := 0, 0
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 2))
		code, want := program(rng)
		code = Schedule(code, toyCore(rng))
		plain := Registers{Count: len(toyVariables) + minFree + rng.IntN(6), Variables: toyVariables}
		best := Pin([][]*instr{code}, plain)
		if best.Free() < minFree || Allocate(code, best).Traffic > Allocate(code, plain).Traffic {
			t.Fatalf("seed %d: pinning %q leaves %d registers, or adds traffic", seed, best.Pinned, best.Free())
		}
		pinned += len(best.Pinned)
		tight := Registers{Count: len(toyVariables) + 2 + 4, Variables: toyVariables, Pinned: []string{"3", "0"}}
		for _, r := range []Registers{plain, best, tight} {
			a := Allocate(code, r)
			spilled += a.Spills
			got, err := simulate(a, r)
			if err != nil || !maps.Equal(got.memory, want.memory) || !maps.Equal(got.variables, want.variables) {
				t.Fatalf("seed %d, %+v: got %v, %v, want %v", seed, r, got, err, want)
			}
		}
		if a := Allocate(code, Registers{Count: 100, Variables: toyVariables}); a.Spills > 0 {
			t.Fatalf("seed %d: %d spills with registers to spare", seed, a.Spills)
		}
	}
	if spilled == 0 || pinned == 0 {
		t.Errorf("the programs had %d spills and %d pinned constants", spilled, pinned)
	}
}
