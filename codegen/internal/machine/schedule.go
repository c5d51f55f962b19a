package machine

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Core is a model of a processor.
type Core struct {
	// Sinks are the ports of the instructions that have no result.
	Sinks Ports
	// Live is how many results may be alive before no later instruction is started
	// early, and Window how far ahead those are sought.
	Live, Window int
}

// Schedule reorders code. A real core's out-of-order window is shorter than the
// block of a check node, so the order decides how many chains it can overlap.
// This plays a core with a longer window, and keeps the order in which that
// would issue. It panics if a store waits for a use of the old value that cannot
// come before it.
func Schedule[E any](code []*Instr[E], core Core) []*Instr[E] {
	s := scheduler[E]{ready: map[*Value]int{}, uses: map[*Value]int{}, loads: map[vec.Addr]*Value{}}
	var order, waiting, sets []*Instr[E]
	for _, in := range code {
		for _, v := range in.Src {
			s.uses[v]++
			if v.Addr != nil {
				s.loads[*v.Addr] = v
			}
		}
		if in.Op == nil && in.Source.Op == vec.StoreSigns {
			s.signs = append(s.signs, in)
		}
		if in.Source.Op == vec.Set {
			sets = append(sets, in)
		} else {
			waiting = append(waiting, in)
		}
	}
	waiting = byUrgency(waiting)
	var freeAt [8]int // by port
	for cycle := 0; len(waiting) > 0; cycle++ {
		var free Ports
		before := len(waiting)
		for port, at := range freeAt {
			if at <= cycle {
				free |= 1 << port
			}
		}
		for i := 0; i < min(len(waiting), core.Window); i++ {
			in := waiting[i]
			ports, pause := core.Sinks&free, 0
			if in.Op != nil {
				ports, pause = in.Op.Ports&free, in.Op.Pause
			}
			// The oldest instruction ignores the limit, so that never stops progress.
			if ports == 0 || !s.canStart(in, cycle) || i > 0 && s.live >= core.Live && s.growth(in) > 0 {
				continue
			}
			port := bits.Len8(uint8(ports)) - 1
			free, freeAt[port] = free&^(1<<port), cycle+1+pause
			s.start(in, cycle)
			order = append(order, in)
			copy(waiting[1:], waiting[:i])
			waiting, i = waiting[1:], i-1
		}
		if len(waiting) == before && cycle >= max(s.allReady, slices.Max(freeAt[:])) {
			panic(stuck(waiting))
		}
	}
	return slices.Concat(order, sets)
}

func stuck[E any](waiting []*Instr[E]) string {
	why := "has no port, or a source that nothing makes"
	if in := waiting[0]; in.Op == nil && in.Source.Op == vec.Store {
		why = fmt.Sprintf("is a store to %+v, which waits for uses of the old value that cannot start; make them before it", in.Source.Addr)
	}
	return fmt.Sprintf("machine: no progress with %d instructions left: the first %s", len(waiting), why)
}

// cyclePlaces is how many places in the order one cycle of urgency is worth. With
// none, long chains start late. With many, too many values are alive at once.
const cyclePlaces = 2

// byUrgency moves each instruction forward in proportion to the latency of the
// longest chain that waits for it. Every value is still made before it is used.
func byUrgency[E any](code []*Instr[E]) []*Instr[E] {
	chain, place := map[*Value]int{}, map[*Instr[E]]int{}
	for i, in := range slices.Backward(code) {
		cycles := 0
		if in.Op != nil {
			cycles = chain[in.Dst] + in.Op.Latency
		}
		for _, v := range in.Src {
			chain[v] = max(chain[v], cycles)
		}
		place[in] = i - cycles*cyclePlaces
	}
	slices.SortStableFunc(code, func(x, y *Instr[E]) int { return place[x] - place[y] })
	return code
}

type scheduler[E any] struct {
	ready map[*Value]int // the cycle in which a result can be used
	uses  map[*Value]int // by waiting instructions
	loads map[vec.Addr]*Value
	// signs lists the waiting instructions that append a word, whose order must stay.
	signs []*Instr[E]
	live  int
	// allReady is the greatest of ready.
	allReady int
}

func (s *scheduler[E]) canStart(in *Instr[E], cycle int) bool {
	for _, v := range in.Src {
		if at, ok := s.ready[v]; v.computed() && (!ok || at > cycle) {
			return false
		}
	}
	if in.Op == nil && in.Source.Op == vec.StoreSigns {
		return in == s.signs[0]
	}
	if in.Op == nil && in.Source.Op == vec.Store {
		// The allocator may read the old value again at each of its uses.
		old := s.loads[in.Source.Addr]
		return old == in.Src[0] || s.uses[old] == 0
	}
	return true
}

// growth returns how many more results are alive after the instruction.
func (s *scheduler[E]) growth(in *Instr[E]) int {
	n := 0
	if in.Dst != nil {
		n++
	}
	for _, v := range in.Src {
		if v.computed() && s.uses[v] == 1 {
			n--
		}
	}
	return n
}

func (s *scheduler[E]) start(in *Instr[E], cycle int) {
	if s.live += s.growth(in); len(s.signs) > 0 && in == s.signs[0] {
		s.signs = s.signs[1:]
	}
	for _, v := range in.Src {
		s.uses[v]--
	}
	if in.Dst != nil {
		s.ready[in.Dst] = cycle + in.Op.Latency
		s.allReady = max(s.allReady, s.ready[in.Dst])
	}
}
