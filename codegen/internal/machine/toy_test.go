package machine

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// An instruction of the toy set hashes its name and its sources.
type (
	name  string
	instr = Instr[name]
)

var toyOps = []*Opcode[name]{
	{Ports: 0b001, Latency: 1, Forms: []Form[name]{{Order: []int{0}, Memory: true, Emit: "unary"}}},
	{Ports: 0b011, Latency: 2, Forms: []Form[name]{{Order: []int{0, 1}, Memory: true, Emit: "either"}, {Order: []int{1, 0}, Memory: true, Emit: "either"}}},
	{Ports: 0b100, Latency: 9, Pause: 2, Forms: []Form[name]{{Order: []int{0, 1}, Emit: "slow"}}},
	{Ports: 0b111, Latency: 1, Forms: []Form[name]{{Order: []int{0, 1}, Tied: true, Emit: "tied"}}},
	{Ports: 0b110, Latency: 4, Forms: []Form[name]{
		{Order: []int{0, 1, 2}, Tied: true, Memory: true, Emit: "fused"}, {Order: []int{2, 0, 1}, Tied: true, Memory: true, Emit: "fused"},
	}},
}

func hash(text string) uint32 { return crc32.ChecksumIEEE([]byte(text)) }

func apply(op name, immediate int, x []uint32) uint32 {
	h := hash(string(op)) + uint32(immediate)
	for _, v := range x {
		h = (h<<7 | h>>25 ^ v) * 0x9e3779b1
	}
	return h
}

// initial returns what a value that no instruction computes holds at the start.
func initial(v *Value) uint32 {
	switch {
	case v.Addr != nil:
		return hash(fmt.Sprint(*v.Addr))
	case v.Variable != nil:
		return hash(fmt.Sprint(*v.Variable))
	}
	return hash(v.Constant)
}

// effects is what a block leaves behind.
type effects struct {
	memory    map[vec.Addr]uint32
	variables map[Variable]uint32
}

var toyVariables = []Variable{{vec.Var{ID: 0}, 0}, {vec.Var{ID: 1, Kind: vec.Wide}, 0}, {vec.Var{ID: 1, Kind: vec.Wide}, 1}}

// program returns random code, and its effects as worked out while writing it.
func program(rng *rand.Rand) ([]*instr, effects) {
	c, want := NewCode[name](), effects{map[vec.Addr]uint32{}, map[Variable]uint32{}}
	var pool, results []*Value
	holds := map[*Value]uint32{}
	for i := range 6 {
		pool = append(pool, c.Load(vec.Work.Ahead(i)), c.Constant(fmt.Sprint(i)))
	}
	for _, v := range toyVariables {
		pool = append(pool, &Value{Variable: &v})
		want.variables[v] = initial(pool[len(pool)-1])
	}
	for _, v := range pool {
		holds[v] = initial(v)
	}
	pick := func() *Value { return pool[len(pool)-1-rng.IntN(1+rng.IntN(len(pool)))] }
	store := func(at vec.Addr, v *Value) {
		if _, done := want.memory[at]; !done {
			c.Source, want.memory[at] = vec.Instr{Op: vec.Store, Addr: at}, holds[v]
			c.Sink(v, 0)
			pool = slices.DeleteFunc(pool, func(old *Value) bool { return old.Addr != nil && *old.Addr == at })
		}
	}
	for range 5 + rng.IntN(70) {
		op, immediate := toyOps[rng.IntN(len(toyOps))], rng.IntN(2)
		var src []*Value
		var x []uint32
		for i := range op.Forms[0].Order {
			src = append(src, pick())
			x = append(x, holds[src[i]])
		}
		c.Source = vec.Instr{Op: vec.Add}
		v := c.DoWith(op, immediate, src...)
		pool, results, holds[v] = append(pool, v), append(results, v), apply(op.Forms[0].Emit, immediate, x)
		if rng.IntN(4) == 0 {
			store(vec.Work.Ahead(rng.IntN(24)), pick())
		}
	}
	for _, v := range toyVariables[rng.IntN(len(toyVariables)):] {
		x := results[rng.IntN(len(results))]
		c.Source, want.variables[v] = vec.Instr{Op: vec.Set, Var: v.Var}, holds[x]
		c.Sink(x, v.Half)
		store(vec.Work.Ahead(rng.IntN(24)), pick()) // which may still read the variable
	}
	return c.Instrs(), want
}

func toyCore(rng *rand.Rand) Core {
	return Core{Sinks: 0b1000, Live: 1 + rng.IntN(12), Window: 1 + rng.IntN(40)}
}
