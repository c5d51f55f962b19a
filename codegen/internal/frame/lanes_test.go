package frame

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// shuffler is a format on a target that has shuffles, and a workspace for them.
type shuffler struct {
	vec.Target
	vectest.Call
	format arith.Format
	rng    *rand.Rand
	// group is the number of elements in a part.
	group int
}

// forEachShuffler fills a workspace of some vectors with LLRs, none of them erased.
func forEachShuffler(t *testing.T, vectors int, test func(*testing.T, *shuffler)) {
	forEachFormat(t, func(t *testing.T, f arith.Format, target vec.Target) {
		if !target.Shuffles {
			return
		}
		s := &shuffler{Target: target, format: f, rng: rand.New(rand.NewPCG(5, 5)), group: layout.PartBytes / f.Elem().Bytes()}
		llr := make([]float32, vectors*target.Lanes)
		for i := range llr {
			llr[i] = (1 + 25*s.rng.Float32()) * float32(1-2*s.rng.IntN(2))
		}
		s.Work = converted(f, target, llr...)
		s.Floats = s.Work
		test(t, s)
	})
}

// element returns the element that has some bits.
func (s *shuffler) element(bits uint32) float32 {
	if s.Elem == vec.Byte {
		return float32(int8(bits))
	}
	return math.Float32frombits(bits)
}

func (s *shuffler) erased() float32 { return converted(s.format, s.Target, 0)[0] }

// check runs a routine, and wants the same bits as in a workspace.
func (s *shuffler) check(t *testing.T, r *vec.Routine, want []float32) {
	t.Helper()
	vectest.Run(r, s.Target, &s.Call)
	for i, x := range want {
		if got := s.Work[i]; math.Float32bits(got) != math.Float32bits(x) && (s.Elem == vec.Float || got != x) {
			t.Fatalf("%s, lane %d of vector %d: got %v, want %v", r.Name, i%s.Lanes, i/s.Lanes, got, x)
		}
	}
}

func TestTranspose(t *testing.T) {
	const blocks, rowVectors = 2, 4
	forEachShuffler(t, 16*(rowVectors+2*blocks), func(t *testing.T, s *shuffler) {
		stride, to := s.Lanes+3, s.group*rowVectors*s.Lanes
		s.Params = []uint32{layout.TransposeBlocks: blocks, layout.TransposeStride: uint32(stride), layout.TransposeTo: uint32(to)}
		want := slices.Clone(s.Work)
		for row, place := range s.rng.Perm(s.group) {
			first := place*rowVectors*s.Lanes + row%3
			s.Table = append(s.Table, uint32(first))
			for block := range blocks {
				for lane := range s.Lanes {
					i := lane % s.group
					want[to+(2*block*s.group+i)*s.Lanes+lane-i+row] = s.Work[first+block*stride+lane]
				}
			}
		}
		s.check(t, Transpose(s.Target), want)
	})
}

func TestRefillReplacesOnlyItsLanes(t *testing.T) {
	const columns = 2 * layout.SweepColumns
	forEachShuffler(t, columns+3+2*16+1, func(t *testing.T, s *shuffler) {
		patterns, groups := columns*s.Lanes, (columns+3)*s.Lanes
		s.Params = []uint32{layout.SweepCount: 2, layout.SweepFrom: 0, layout.SweepOther: uint32(patterns)}
		for range columns {
			s.Table = append(s.Table, uint32(groups+s.rng.IntN(s.Lanes)*s.group))
		}
		want := slices.Clone(s.Work)
		for lane := range s.Lanes {
			// A lane takes a frame from the first group or the second, or stays.
			way, frame, size := lane%3, s.rng.IntN(s.group), s.Elem.Bytes()
			pattern := [3]uint32{0x80808080, 0x80808080, 0}
			if pattern[way] = uint32(frame*size)*0x01010101 + 0x03020100; way == 2 {
				pattern[way] = math.MaxUint32
			}
			for i, bits := range pattern {
				at := patterns + i*s.Lanes + lane
				s.Work[at], want[at] = s.element(bits), s.element(bits)
			}
			for c := 0; c < columns && way < 2; c++ {
				want[c*s.Lanes+lane] = s.Work[int(s.Table[c])+way*s.group*s.Lanes+frame]
			}
		}
		s.check(t, Refill(s.Target), want)
	})
}

func TestSignsInBothOrders(t *testing.T) {
	const words = 2
	forEachShuffler(t, 33*words+1, func(t *testing.T, s *shuffler) {
		n, erased := 8*s.Elem.Bytes(), s.erased()
		output := words * n * s.Lanes
		s.Params = []uint32{layout.SweepCount: words, layout.SweepFrom: 0, layout.SweepOther: uint32(output)}
		s.Work[1] = erased
		for packed, order := range map[bool]int{false: 0, true: 7} {
			want := slices.Clone(s.Work)
			for i := range words * s.Lanes {
				var bits uint32
				for c := range n {
					if s.Work[(i/s.Lanes*n+c)*s.Lanes+i%s.Lanes] < erased {
						bits |= 1 << (c ^ order)
					}
				}
				want[output+i] = s.element(bits)
			}
			s.check(t, Signs(s.format, s.Target, packed), want)
		}
	})
}

func TestTiesMarkTheirLanes(t *testing.T) {
	const words = 2
	forEachShuffler(t, words*layout.SweepColumns+1, func(t *testing.T, s *shuffler) {
		s.Params, s.Words = []uint32{layout.SweepCount: words, layout.SweepFrom: uint32(s.Lanes)}, make([]uint64, words)
		r, erased := Ties(s.format, s.Target), s.erased()
		for c := range words * layout.SweepColumns {
			lane, want := c%s.Lanes, make([]uint64, words)
			at := (1+c)*s.Lanes + lane
			old := s.Work[at]
			s.Work[at], want[c/layout.SweepColumns] = erased, 1<<lane
			if s.check(t, r, slices.Clone(s.Work)); !slices.Equal(s.Words, want) {
				t.Fatalf("column %d: got the lanes %b, want %b", c, s.Words, want)
			}
			s.Work[at] = old
		}
	})
}
