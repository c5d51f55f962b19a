package ldpc

import (
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

func init() {
	beyond.FullRank = func(h *tanner.Graph) beyond.Code {
		parity := firstColumns(h.Cols())[h.Cols()-h.Rows():]
		return &Code{h: *h, rank: h.Rows(), facts: new(facts), solver: systematic.Deferred(h, parity)}
	}
	beyond.Graph = func(c beyond.Code) *tanner.Graph { return &c.(*Code).h }
	beyond.WithChecks = func(c beyond.Code, checks [][]int) (beyond.Code, error) { return c.(*Code).withChecks(checks) }
	beyond.WithPadding = func(c beyond.Code, zeros int) beyond.Code {
		d := *c.(*Code)
		d.padding = zeros
		return &d
	}
}

func (c *Code) withChecks(checks [][]int) (*Code, error) {
	d, all := *c, firstColumns(c.N())
	d.allChecks = tanner.Build(c.Checks()+len(checks), c.N(), func(dst []int, i int) []int {
		if i < c.Checks() {
			return c.AppendRow(dst, i)
		}
		return append(dst, checks[i-c.Checks()]...)
	})
	var err error
	if d.solver, err = d.solverWithout(nil); err != nil {
		return nil, err
	}
	d.furtherRank, d.message = len(d.solver.Parity())-c.rank, systematic.Without(all, d.solver.Parity())
	return &d, nil
}

// parityBits returns the number of columns that the others determine.
func (c *Code) parityBits() int { return c.rank + c.furtherRank }
