package machine

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

func TestScheduleRespectsDependencies(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		code, _ := program(rng)
		order := Schedule(slices.Clone(code), toyCore(rng))
		if len(order) != len(code) || slices.ContainsFunc(code, func(in *instr) bool { return !slices.Contains(order, in) }) {
			t.Fatalf("seed %d: the order is no permutation of the code", seed)
		}
		made, stored, set := map[*Value]bool{}, map[vec.Addr]bool{}, false
		for i, in := range order {
			for _, v := range in.Src {
				if v.computed() && !made[v] || v.Addr != nil && stored[*v.Addr] || v.Variable != nil && set {
					t.Fatalf("seed %d: instruction %d reads %+v when it is not there", seed, i, v)
				}
			}
			made[in.Dst], set = true, set || in.Source.Op == vec.Set
			if in.Source.Op == vec.Store {
				stored[in.Source.Addr] = true
			}
		}
	}
}

func TestScheduleOverlapsIndependentChains(t *testing.T) {
	c, chain := NewCode[name](), map[*Value]int{}
	for i := range 2 {
		v := c.Load(vec.Work.Ahead(i))
		for range 8 {
			v = c.Do(toyOps[2], v, v)
			chain[v] = i
		}
		c.Sink(v, 0)
	}
	var done [2]int
	for _, in := range Schedule(c.Instrs(), Core{Sinks: 0b1000, Live: 8, Window: 32}) {
		if in.Dst == nil {
			continue
		}
		if done[chain[in.Dst]]++; max(done[0]-done[1], done[1]-done[0]) > 2 {
			t.Fatalf("one chain runs ahead of the other: %v", done)
		}
	}
}

func TestSchedulePanicsWithoutProgress(t *testing.T) {
	for what, x := range map[string]struct{ second, window int }{"a swap": {1, 32}, "a use beyond the window": {2, 1}} {
		t.Run(what, func(t *testing.T) {
			c := NewCode[name]()
			for _, move := range [][2]int{{1, 0}, {0, x.second}} {
				c.Source = vec.Instr{Op: vec.Store, Addr: vec.Work.Ahead(move[1])}
				c.Sink(c.Load(vec.Work.Ahead(move[0])), 0)
			}
			defer func() {
				if message, _ := recover().(string); !strings.Contains(message, "waits for uses of the old value") {
					t.Errorf("the panic is %q", message)
				}
			}()
			Schedule(c.Instrs(), Core{Sinks: 0b1000, Live: 8, Window: x.window})
		})
	}
}
