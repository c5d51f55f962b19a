package main

import (
	"slices"
	"testing"
)

func TestMainLoopIsInnermostAndSkipsSpills(t *testing.T) {
	body, stores := mainLoop(`
      10:      	str	q0, [x1]
      14:      	stp	q0, q1, [x2]
      18:      	str	q2, [sp, #0x10]
      1c:      	subs	x3, x3, #0x1      // =1
      20:      	b.ne	0x14 <f+0x4>
      24:      	stur	q0, [x1, #0x1]
      28:      	cbnz	x4, 0x24 <f+0x14>
      2c:      	b.ne	0x10 <f>
`)
	if want := []string{"stp\tq0, q1, [x2]", "str\tq2, [sp, #0x10]", "subs\tx3, x3, #0x1", "b.ne\tloop"}; stores != 2 || !slices.Equal(body, want) {
		t.Errorf("the loop is %q, with %d stores", body, stores)
	}
}
