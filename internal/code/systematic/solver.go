package systematic

import (
	"slices"
	"sync"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// step sets one bit to the sum of four. With one size for all, a program has no
// branch to mispredict.
type step struct {
	dst uint32
	src [4]uint32
}

// Solver computes the parity bits of one matrix. It is immutable.
type Solver struct {
	h      tanner.Graph
	parity []int32
	// structured is nil, or for a subcode h without its further checks.
	structured *tanner.Graph
	// deferred is set if the program is made on first use.
	deferred *sync.Once
	program

	blocksOnce sync.Once
	blocks     *BlockSolver
}

// program is what elimination gives.
type program struct {
	// Programs work on slots: the N columns, a zero, the syndrome of the checks
	// that decide the gap, and partial sums.
	slots         int
	zero          uint32
	before, after []step // the gap is known
	gap           []int32
	// Row i of inverse is the gap that upsets check i alone.
	inverse gf2.Matrix
}

// Deferred returns the solver for a built-in matrix, whose given columns are known to be
// those that [New] would choose. It puts off the elimination, which a decoder never needs.
func Deferred(h *tanner.Graph, parity []int32) *Solver {
	return &Solver{h: *h, parity: parity, deferred: new(sync.Once)}
}

func (s *Solver) prepare() {
	if s.deferred == nil {
		return
	}
	s.deferred.Do(func() {
		f, err := factor(&s.h, s.h.Transpose(), s.parity)
		if err != nil || len(f.checks) < len(f.gap) {
			panic("ldpc: the parity columns of a built-in matrix cannot be solved for")
		}
		s.program = f.solver(s.parity).program
	})
}

// Parity returns the parity columns, ascending. The slice must not be changed.
func (s *Solver) Parity() []int32 { return s.parity }

func (f *factors) solver(parity []int32) *Solver {
	n, gap := f.h.Cols(), len(f.gap)
	s := &Solver{h: *f.h, parity: parity, program: program{slots: n + 1 + gap, zero: uint32(n), gap: f.gap, inverse: gf2.NewMatrix(gap, gap)}}

	// A late column depends on the gap, and the gap depends on a needed one.
	late, needed := make([]bool, n), make([]bool, n)
	for _, col := range f.gap {
		late[col] = true
	}
	for _, p := range f.pivots {
		late[p.col] = slices.ContainsFunc(f.h.Row(int(p.row)), func(col int32) bool { return late[col] })
	}
	need := func(row int32) {
		for _, col := range f.h.Row(int(row)) {
			needed[col] = true
		}
	}
	for _, check := range f.checks {
		need(f.spare[check])
	}
	for _, p := range slices.Backward(f.pivots) {
		if needed[p.col] {
			need(p.row)
		}
	}

	var terms, lateTerms []int32
	for _, p := range f.pivots {
		terms, lateTerms = terms[:0], lateTerms[:0]
		for _, col := range f.h.Row(int(p.row)) {
			switch {
			case col == p.col:
			case late[col]:
				lateTerms = append(lateTerms, col)
			default:
				terms = append(terms, col)
			}
		}
		twice := late[p.col] && needed[p.col]
		if twice && len(terms) > 1 && len(terms)+len(lateTerms) > len(step{}.src) {
			partial := int32(s.slots)
			s.slots++
			s.before = s.appendSum(s.before, partial, terms)
			terms = append(terms[:0], partial)
		}
		terms = append(terms, lateTerms...)
		if twice || !late[p.col] {
			s.before = s.appendSum(s.before, p.col, terms)
		}
		if late[p.col] {
			s.after = s.appendSum(s.after, p.col, terms)
		}
	}
	for i, check := range f.checks {
		s.before = s.appendSum(s.before, int32(n+1+i), f.h.Row(int(f.spare[check])))
		copy(s.inverse.Row(i), f.dense.Row(i)[f.split:])
	}
	return s
}

// appendSum appends the steps that set dst to the sum of the terms.
func (s *Solver) appendSum(program []step, dst int32, terms []int32) []step {
	for carried := 0; carried == 0 || len(terms) > 0; carried = 1 {
		next := step{uint32(dst), [4]uint32{s.zero, s.zero, s.zero, s.zero}}
		if carried == 1 {
			next.src[3] = uint32(dst)
		}
		count := min(len(terms), len(next.src)-carried)
		for i, term := range terms[:count] {
			next.src[i] = uint32(term)
		}
		program, terms = append(program, next), terms[count:]
	}
	return program
}

// cost estimates the time of a codeword, in additions of a word.
func (s *Solver) cost() int64 {
	s.prepare()
	return 4*int64(len(s.before)+len(s.after)) + denseCost(len(s.gap), gf2.Words(len(s.gap)))
}

// denseCost is that of adding half the rows of a matrix.
func denseCost(rows, words int) int64 { return int64(rows) * int64(words+10) / 2 }

// Workspace holds one codeword while it is solved. It belongs to one goroutine.
type Workspace struct {
	s             *Solver
	slots         []byte
	syndrome, gap []uint64
}

// NewWorkspace returns a workspace whose codeword is zero.
func (s *Solver) NewWorkspace() *Workspace {
	s.prepare()
	words := gf2.Words(len(s.gap))
	return &Workspace{s, make([]byte, s.slots), make([]uint64, words), make([]uint64, words)}
}

// Codeword returns the N bits, a byte a bit. It is the same memory each time.
func (w *Workspace) Codeword() []byte { return w.slots[:w.s.zero] }

// Solve sets the parity columns of the codeword from the others.
func (w *Workspace) Solve() {
	s, slots := w.s, w.slots
	for _, col := range s.gap {
		slots[col] = 0
	}
	run(s.before, slots)
	gf2.Pack(w.syndrome, slots[s.zero+1:][:len(s.gap)])
	clear(w.gap)
	s.inverse.AddRows(w.gap, 0, w.syndrome)
	for i, col := range s.gap {
		slots[col] = byte(gf2.Bit(w.gap, i))
	}
	run(s.after, slots)
}

func run(program []step, slots []byte) {
	for i := range program {
		s := &program[i]
		slots[s.dst] = slots[s.src[0]] ^ slots[s.src[1]] ^ slots[s.src[2]] ^ slots[s.src[3]]
	}
}
