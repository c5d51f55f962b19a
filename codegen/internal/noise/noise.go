// Package noise writes the routines of package gauss. For each group of 32 samples:
//
//	draw:       words = Philox4x32-10 of 8 counters, one in each lane
//	transform:  u, t, signs = the fields of 16 pairs of words
//	            r = scale * sqrt(-ln u)
//	            x, y = +-r * (cos t - sin t), +-r * (cos t + sin t)
//	            samples = x, y, each plus mean with the sign of its bit
//
// They follow that package's portable.go operation for operation, with no fused
// multiply-add, and need vec.Target.Shuffles.
package noise

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
)

// overGroups runs over the call's groups, with the workspace's cursor on their words. It takes
// 2^most at a time for as long as it can, and then ever fewer.
func overGroups(most int, turn func(groups int) []vec.Stmt) []vec.Stmt {
	body := []vec.Stmt{vec.Seek{At: vec.N(0)}}
	for bit := most; bit >= 0; bit-- {
		count := vec.Param(formula.ParamGroups).Right(bit)
		if bit < most {
			count = count.And(vec.N(1))
		}
		body = append(body, vec.Repeat{Count: count, Body: append(turn(1<<bit), vec.Advance{Cursor: formula.Group << bit}), Note: fmt.Sprint(1<<bit, " groups")})
	}
	return body
}

func parameter(b *vec.Block, i int) vec.Value { return b.Broadcast(vec.Params, i) }

func integer(b *vec.Block, x uint32) vec.Value { return b.Pattern(vec.Float, x) }
