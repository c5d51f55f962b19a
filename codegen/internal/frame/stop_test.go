package frame

import (
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

func TestJudgeAppliesTheStopRule(t *testing.T) {
	// Of 128 columns the frame has 100, and its checks reach 70.
	const room, columns, checked, stride = 128, 100, 70, 3
	const both = layout.Settled | layout.Converged
	forEachFormat(t, func(t *testing.T, f arith.Format, target vec.Target) {
		for name, c := range map[string]struct {
			column             int
			channel, posterior float32
			unsatisfied        uint32
			erased             bool
			want               layout.Status
		}{
			"a codeword":                      {column: 63, channel: 1, posterior: -1, want: both},
			"a failed check":                  {column: 64, channel: -1, posterior: -1, unsatisfied: 2},
			"an erasure in a check":           {column: 5, erased: true},
			"one in the last word":            {column: checked - 1, erased: true},
			"an erasure in no check":          {column: checked, erased: true, want: layout.Settled},
			"that, and a failed check":        {column: checked, erased: true, unsatisfied: 1},
			"an erasure beyond the frame":     {column: columns, want: both},
			"an erasure that was resolved":    {column: 5, posterior: 1, want: both},
			"messages that cancel the signal": {column: 5, channel: -1, want: both},
		} {
			llr := slices.Repeat([]float32{3}, 2*room)
			llr[c.column], llr[room+c.column] = c.channel, c.posterior
			call := vectest.Call{
				Work: converted(f, target, llr...), Table: []uint32{room, 0}, Words: make([]uint64, 1+layout.JudgeRows*stride),
				Params: []uint32{layout.JudgeWords: room / 64, layout.JudgeStride: stride, layout.JudgeUnsatisfied: c.unsatisfied, layout.JudgeTrapped: 0},
			}
			layout.Mark(call.Words[1+layout.JudgeColumns*stride:], 0, columns)
			layout.Mark(call.Words[1+layout.JudgeChecked*stride:], 0, checked)
			want := slices.Clone(call.Words)
			if want[0] = uint64(c.want); c.posterior < 0 {
				layout.Mark(want[1+layout.JudgeBits*stride:], c.column, c.column+1)
			}
			if c.erased {
				layout.Mark(want[1+layout.JudgeErased*stride:], c.column, c.column+1)
			}
			if vectest.Run(Judge(f, target), target, &call); !slices.Equal(call.Words, want) {
				t.Errorf("%s: got %x, want %x", name, call.Words, want)
			}
		}
	})
}
