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
	shuffles := s.Backend != kernels.Go && s.Backend != kernels.C
	for name, r := range map[string]struct {
		run    func(*kernels.Call[T])
		wanted bool
	}{
		"Erase": {s.Erase, s.Erased != 0}, "EraseLanes": {s.EraseLanes, s.Lanes > 1}, "CopyLanes": {s.CopyLanes, s.Lanes > 1 && !shuffles},
		"Transpose": {s.Transpose, shuffles}, "Refill": {s.Refill, shuffles}, "Ties": {s.Ties, shuffles},
		"Signs": {s.Signs, shuffles}, "PackedSigns": {s.PackedSigns, shuffles}, "Pin": {s.Pin, s.isFine()},
	} {
		if (r.run != nil) != r.wanted {
			t.Errorf("%s is there: %t, want %t", name, !r.wanted, r.wanted)
		}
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
		"Pin":        {s.Pin, func(old, source T, _ bool) T { return unless(s.isPinned(source), source, old) }},
	} {
		for vectors := 0; vectors < 10 && r.run != nil; vectors++ {
			n, run, source, mask := vectors*s.Lanes, s.Lanes, 12*s.Lanes, 24*s.Lanes
			c := kernels.Call[T]{Work: s.values(mask + s.Lanes), Table: []uint32{uint32(run), uint32(mask), uint32(source)}, Params: []uint32{layout.TableRecords: uint32(n)}}
			for lane := range s.Lanes {
				c.Work[mask+lane] = unless(s.rng.IntN(2) == 0, s.AllOnes, 0)
			}
			for i := 0; i < n && s.isFine(); i += 3 {
				c.Work[source+i] = s.value([]float32{70, -70, 60, -60}[s.rng.IntN(4)])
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

func TestMerge(t *testing.T) { forEach(t, subject[float32].testMerge, subject[int8].testMerge) }

func (s subject[T]) testMerge(t *testing.T) {
	if !s.isFine() && s.Arithmetic != kernels.Float32Layered {
		return
	}
	const records = 3
	c := kernels.Call[T]{Work: s.values((1 + 4*records) * s.Lanes), Params: []uint32{layout.TableRecords: records}}
	want := slices.Clone(c.Work)
	for r := range records {
		at := func(entry int) int { return 1 + (4*r+entry)*s.Lanes }
		c.Table = append(c.Table, uint32(at(0)), uint32(at(1)), uint32(at(2)), uint32(at(3)))
		for lane := range s.Lanes {
			x, y, old := at(1)+lane, at(2)+lane, at(3)+lane
			c.Work[y] = c.Work[old]/2 + s.value(s.llr(10))
			sum := float32(c.Work[x]) + (float32(c.Work[y]) - float32(c.Work[old]))
			if s.isInt8() {
				sum = min(max(sum, -128), 127)
			}
			want[y], want[at(0)+lane] = c.Work[y], T(sum)
		}
	}
	if s.Merge(&c); !slices.Equal(c.Work, want) {
		t.Errorf("got %v, want %v", c.Work, want)
	}
}
