package frameops

import (
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func TestRunsOfVectors(t *testing.T) { forEach(t, subject[float32].testRuns, subject[int8].testRuns) }

func (s subject[T]) testRuns(t *testing.T) {
	if (s.Erase == nil) != (s.Erased == 0) || s.Lanes > 1 && (s.EraseLanes == nil || s.CopyLanes == nil) {
		t.Error("a routine is missing")
	}
	unless := func(keep bool, old, fresh T) T {
		if keep {
			return old
		}
		return fresh
	}
	for name, r := range map[string]struct {
		run  func(*kernels.Call[T])
		want func(old, source T, keep bool) T
	}{
		"Erase":      {s.Erase, func(T, T, bool) T { return s.Erased }},
		"Temper":     {s.Temper, func(old, _ T, _ bool) T { return T(float32(old) * scale.Float32Temper) }},
		"EraseLanes": {s.EraseLanes, func(old, _ T, keep bool) T { return unless(keep, old, s.Erased) }},
		"CopyLanes":  {s.CopyLanes, func(old, source T, keep bool) T { return unless(keep, old, source) }},
	} {
		for vectors := 0; vectors < 10 && r.run != nil; vectors++ {
			n, run, source, mask := vectors*s.Lanes, s.Lanes, 12*s.Lanes, 24*s.Lanes
			c := kernels.Call[T]{Work: s.values(mask + s.Lanes), Table: []uint32{uint32(run), uint32(mask), uint32(source)}, Params: []uint32{layout.TableRecords: uint32(n)}}
			for lane := range s.Lanes {
				c.Work[mask+lane] = unless(s.rng.IntN(2) == 0, s.AllOnes, 0)
			}
			want := slices.Clone(c.Work[:mask])
			for i := range n {
				want[run+i] = r.want(want[run+i], want[source+i], c.Work[mask+i%s.Lanes] != 0)
			}
			if r.run(&c); !slices.Equal(c.Work[:mask], want) {
				t.Fatalf("%s of %d vectors: got %v, want %v", name, vectors, c.Work[:mask], want)
			}
		}
	}
}
