package frameops

import (
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func TestJudge(t *testing.T) { forEach(t, subject[float32].testJudge, subject[int8].testJudge) }

func (s subject[T]) testJudge(t *testing.T) {
	const stride, posterior, channel = 3, 0, 3 * 64
	seen := map[layout.Status]bool{}
	for range 100 {
		n, unsatisfied := 1+s.rng.IntN(64*stride), s.rng.IntN(4)/3
		words := (n + 63) / 64
		c := kernels.Call[T]{Work: s.values(2 * channel), Table: []uint32{posterior, channel}, Params: make([]uint32, layout.JudgeParams), Words: make([]uint64, 1+layout.JudgeRows*stride)}
		c.Params[layout.JudgeWords], c.Params[layout.JudgeStride], c.Params[layout.JudgeUnsatisfied] = uint32(words), stride, uint32(unsatisfied)
		for range s.rng.IntN(3) {
			column := s.rng.IntN(64 * words)
			c.Work[posterior+column], c.Work[channel+column] = s.Erased, s.Erased
		}
		row := func(all []uint64, r int) []uint64 { return all[1+r*stride:][:words] }
		layout.Mark(row(c.Words, layout.JudgeColumns), 0, n)
		checked := s.rng.IntN(n + 1)
		layout.Mark(row(c.Words, layout.JudgeChecked), 0, checked)

		want, status := slices.Clone(c.Words), layout.Settled|layout.Converged
		for column := range 64 * words {
			if c.Work[posterior+column] < s.Erased {
				layout.Mark(row(want, layout.JudgeBits), column, column+1)
			}
			if column < n && c.Work[posterior+column] == s.Erased && c.Work[channel+column] == s.Erased {
				layout.Mark(row(want, layout.JudgeErased), column, column+1)
				if status &^= layout.Converged; column < checked {
					status = 0
				}
			}
		}
		if unsatisfied != 0 {
			status = 0
		}
		want[0], seen[status] = uint64(status), true
		if s.Judge(&c); !slices.Equal(c.Words, want) {
			t.Fatalf("%d columns: got %x, want %x", n, c.Words, want)
		}
	}
	if len(seen) < 3 {
		t.Errorf("the frames had only the statuses %v", seen)
	}
}
