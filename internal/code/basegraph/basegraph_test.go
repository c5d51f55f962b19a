package basegraph

import (
	"slices"
	"strings"
	"testing"
)

func TestSizesAreThoseOfTheTable(t *testing.T) {
	var want []int
	for index, first := range []int{2, 3, 5, 7, 9, 11, 13, 15} {
		for z := first; z <= MaxZ; z *= 2 {
			want = append(want, z)
			if set(z) != index {
				t.Errorf("size %d is in set %d, want %d", z, set(z), index)
			}
		}
	}
	slices.Sort(want)
	if got := Sizes(); len(got) != 51 || !slices.Equal(got, want) {
		t.Errorf("the sizes are %v, want %v", got, want)
	}
}

func TestRefusals(t *testing.T) {
	for want, c := range map[string][2]int{"has 1 and 2": {3, 8}, "2 to 384": {1, 416}, "the next is 18": {2, 17}} {
		if _, err := Get(c[0], c[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Get(%d, %d) gives %v, want %q", c[0], c[1], err, want)
		}
	}
}
