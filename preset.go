package ldpc

import (
	"fmt"
	"strings"
	"sync"
)

type preset struct {
	name string
	code func() (*Code, error)
}

var c1 = Polynomial{[]int{0, 8, 25, 105, 115, 116, 121}}

var presets = []preset{
	simplexPreset("C1", c1, 1, nil),
	simplexPreset("C2", Polynomial{[]int{0, 25, 31, 138, 150, 160, 240}}, 1, nil),
	// The paper names a circulant by the row of its first column's one, which
	// is minus the shift: it gives 1,4,3,1,5,5,0.
	simplexPreset("C3", c1, 7, []int{6, 3, 4, 6, 2, 2, 0}),
	simplexPreset("C4", Polynomial{[]int{0, 2, 21, 29, 60, 72, 75}}, 1, nil),
	// docs/design.md has the command that finds it.
	simplexPreset("S150", Polynomial{[]int{0, 12, 16, 37, 52, 61, 75}}, 1, nil),
	protographPreset("AR3A", ar3a),
	protographPreset("ARJA", arja),
	l1944Preset(),
}

// simplexPreset defines a code of rate 1/2 that is built on first use.
func simplexPreset(name string, h Polynomial, z int, shifts []int) preset {
	if shifts == nil {
		shifts = make([]int, h.Weight())
	}
	return preset{name, sync.OnceValues(func() (*Code, error) {
		c, err := (&family{h: h, z: z, shifts: shifts}).code(2 * h.Degree())
		if err != nil {
			return nil, err
		}
		c.name = name
		return c, nil
	})}
}

// Preset returns the code with one of [PresetNames], in any letter case.
func Preset(name string) (*Code, error) {
	for _, p := range presets {
		if strings.EqualFold(p.name, name) {
			return p.code()
		}
	}
	return nil, fmt.Errorf("unknown code %q, want one of %s", name, strings.Join(PresetNames(), ", "))
}

// PresetNames returns the names that [Preset] accepts.
func PresetNames() []string {
	names := make([]string, len(presets))
	for i, p := range presets {
		names[i] = p.name
	}
	return names
}
