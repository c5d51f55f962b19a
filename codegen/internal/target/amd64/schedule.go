package amd64

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// A core's out-of-order window is shorter than the block of a check node, so
// the order of the instructions decides how many chains it can overlap. The
// scheduler plays a core with four vector ports and an endless window, and
// keeps the order in which that core would issue.

const issueWidth = 4

// ports is how many instructions of each unit start in one cycle.
var ports = [units]int{anyPort: 4, multiplier: 2, adder: 2, shuffler: 2, divider: 1, storer: 1}

// dividerPause is the number of cycles from one division to the next.
const dividerPause = 3

type scheduler struct {
	waiting []*instr
	ready   map[*value]int // the cycle in which a result can be used
	uses    map[*value]int // by waiting instructions
	live    int
}

// schedule reorders code, trying to keep at most limit results alive.
func schedule(code []*instr, limit int) []*instr {
	s := scheduler{ready: map[*value]int{}, uses: map[*value]int{}}
	var order, sets []*instr
	for _, in := range code {
		for _, v := range in.src {
			s.uses[v]++
		}
		if in.source.Op == vec.Set {
			sets = append(sets, in)
		} else {
			s.waiting = append(s.waiting, in)
		}
	}
	dividerFree := 0
	for cycle := 0; len(s.waiting) > 0; cycle++ {
		free := ports
		if cycle < dividerFree {
			free[divider] = 0
		}
		for i, issued := 0, 0; i < len(s.waiting) && issued < issueWidth; i++ {
			in := s.waiting[i]
			u := storer
			if in.op != nil {
				u = in.op.unit
			}
			// The oldest instruction ignores the limit, so there is always progress.
			if free[u] == 0 || !s.canStart(in, cycle) || i > 0 && s.growth(in) > 0 && s.live >= limit {
				continue
			}
			free[u]--
			if u == divider {
				dividerFree = cycle + dividerPause
				free[multiplier] = 0 // a division borrows their ports
			}
			if u != storer {
				issued++
			}
			s.start(in, cycle)
			order = append(order, in)
			s.waiting = slices.Delete(s.waiting, i, i+1)
			i--
		}
	}
	return append(order, sets...)
}

func (s *scheduler) canStart(in *instr, cycle int) bool {
	for _, v := range in.src {
		if at, ok := s.ready[v]; v.computed() && (!ok || at > cycle) {
			return false
		}
	}
	return true
}

// growth returns how many more results are alive after the instruction.
func (s *scheduler) growth(in *instr) int {
	n := 0
	if in.dst != nil {
		n++
	}
	for _, v := range in.src {
		if v.computed() && s.uses[v] == 1 {
			n--
		}
	}
	return n
}

func (s *scheduler) start(in *instr, cycle int) {
	s.live += s.growth(in)
	for _, v := range in.src {
		s.uses[v]--
	}
	if in.dst != nil {
		s.ready[in.dst] = cycle + in.op.latency
	}
}
