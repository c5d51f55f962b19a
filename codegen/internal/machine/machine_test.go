package machine

import (
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

func TestCodeSharesWhatIsEqualAndDropsWhatIsDead(t *testing.T) {
	c, op := NewCode[name](), toyOps[2]
	x, y := c.Load(vec.Work.Ahead(0)), c.Constant("y")
	first := c.Do(op, x, y)
	if c.Do(op, c.Load(vec.Work.Ahead(0)), c.Constant("y")) != first {
		t.Error("the same computation has a second value")
	}
	dead := []*Value{c.Do(op, y, x), c.DoWith(op, 1, x, y), c.Do(toyOps[3], x, y), c.Do(op, first, first)}
	if slices.Contains(dead, first) {
		t.Error("different computations share a value")
	}
	second := c.Do(op, first, x)
	c.Source = vec.Instr{Op: vec.Store}
	c.Sink(second, 0)
	if code := c.Instrs(); len(code) != 3 || code[0].Dst != first || code[1].Dst != second || Count(code) != 2 {
		t.Errorf("got %d instructions, of which %d count", len(code), Count(code))
	}
}
