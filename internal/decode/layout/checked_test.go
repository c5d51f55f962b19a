package layout

import (
	"math"
	"slices"
	"testing"
)

func TestMarkChecked(t *testing.T) {
	for name, h := range matrices() {
		want := make([]uint64, ceilDiv(h.Cols(), 64))
		for checks := 1; checks <= h.Rows(); checks++ {
			for _, c := range h.Row(checks - 1) {
				want[c/64] |= 1 << (c % 64)
			}
			if checks < h.Rows() && (h.Band == nil || checks%h.Z != 0) {
				continue
			}
			got := slices.Repeat([]uint64{math.MaxUint64}, len(want))
			if h.MarkChecked(got, checks); !slices.Equal(got, want) {
				t.Fatalf("%s, %d checks: got %x, want %x", name, checks, got, want)
			}
		}
	}
}

func TestMarkAddsExactlyItsRange(t *testing.T) {
	const before = 1<<40 | 1<<3
	for first := range 193 {
		want := [3]uint64{before, before, before}
		for end := first; end <= 192; end++ {
			if end > first {
				want[(end-1)/64] |= 1 << ((end - 1) % 64)
			}
			got := [3]uint64{before, before, before}
			if Mark(got[:], first, end); got != want {
				t.Fatalf("%d to %d: got %x, want %x", first, end, got, want)
			}
		}
	}
}
