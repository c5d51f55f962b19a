package tanner

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGroup(t *testing.T) {
	for _, keys := range []int{0, 1, 4095, 4096, 4097, 10_000} {
		rng, want := rand.New(rand.NewPCG(1, 1)), make([][]int, keys)
		order := make([]int, 2*keys)
		for i := range order {
			order[i] = rng.IntN(keys)
			want[order[i]] = append(want[order[i]], i)
		}
		got := Group(keys, func(emit func(int, int)) {
			for i, key := range order {
				emit(key, i)
			}
		})
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%d keys are grouped wrongly", keys)
		}
	}
}
