package frame

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

var (
	// bits and erased describe 64 columns.
	bits, erased = vec.Scalar("bits"), vec.Scalar("erased")
	// erasures is non-zero if a column is still erased, and resolvable if such a
	// column is in a check, so that further iterations may learn of it.
	erasures, resolvable = vec.Scalar("erasures"), vec.Scalar("resolvable")
)

// decide sets bits and erased for n columns, up to 64, whose vectors follow two
// addresses. A column is erased if its channel value and its posterior both are.
func decide(f arith.Format, t vec.Target, posterior, channel vec.Addr, n int) []vec.Stmt {
	b := t.Block()
	b.Note("hard decisions, and erasures")
	for first := 0; first < n; first += t.Lanes {
		decision := f.Decision(b, b.Load(posterior))
		b.Collect(bits, decision, n-first, first)
		known := b.Do(vec.Or, decision, f.Decision(b, b.Load(channel)))
		b.Collect(erased, b.Do(vec.IsZero, known), n-first, first)
		posterior.Disp, channel.Disp = posterior.Disp+t.Lanes, channel.Disp+t.Lanes
	}
	return []vec.Stmt{bits.Gets(vec.N(0)), erased.Gets(vec.N(0)), b}
}

// findOverflow sets strong for n columns, up to 64, as decide sets bits: where a
// posterior has overflowed, and the bit was not known from the start.
func findOverflow(f arith.Narrow, t vec.Target, posterior, channel vec.Addr, n int) []vec.Stmt {
	b := t.Block()
	b.Note("overflow")
	for first := 0; first < n; first += t.Lanes {
		b.Collect(strong, b.Parity(f.Overflow(b, b.Load(posterior)), f.Overflow(b, b.Load(channel))), n-first, first)
		posterior.Disp, channel.Disp = posterior.Disp+t.Lanes, channel.Disp+t.Lanes
	}
	return []vec.Stmt{strong.Gets(vec.N(0)), b}
}

// noteErasures takes in erased, given which of its columns are in a check.
func noteErasures(checked vec.Expr) []vec.Stmt {
	return []vec.Stmt{erasures.Gets(erasures.Or(erased)), resolvable.Gets(resolvable.Or(erased.And(checked)))}
}

// stopRule sets the status of a frame, after noteErasures has seen every column.
func stopRule(unsatisfied vec.Expr) []vec.Stmt {
	return []vec.Stmt{
		status.Gets(vec.N(0)),
		unsatisfied.Or(resolvable).IfZero(raise(layout.Settled)),
		unsatisfied.Or(erasures).IfZero(raise(layout.Converged)),
	}
}

// Judge returns the routine that makes a frame's hard decisions and applies the
// stop rule.
func Judge(f arith.Format, t vec.Target) *vec.Routine {
	word, at := vec.Scalar("column64"), vec.Scalar("at")
	row := func(r int) vec.Expr {
		return vec.Words.At(vec.Param(layout.JudgeStride).Times(vec.N(r)).Plus(word).Plus(vec.N(1)))
	}
	// The table's entries are the offsets of the posteriors and the channel values.
	turn := append([]vec.Stmt{vec.Seek{At: at}}, decide(f, t, vec.Addr{Slot: 0, Cursor: true}, vec.Addr{Slot: 1, Cursor: true}, 64)...)
	turn = append(turn, erased.Gets(erased.And(row(layout.JudgeColumns))), row(layout.JudgeBits).Gets(bits), row(layout.JudgeErased).Gets(erased))
	turn = append(turn, erased.IfSet(noteErasures(row(layout.JudgeChecked))...), word.Gets(word.Plus(vec.N(1))), at.Gets(at.Plus(vec.N(64))))
	body := append([]vec.Stmt{vec.Repeat{Count: vec.Param(layout.JudgeWords), Body: turn, Note: "64 columns"}}, stopRule(vec.Param(layout.JudgeUnsatisfied))...)
	if narrow, ok := f.(arith.Narrow); ok {
		turn := concat([]vec.Stmt{vec.Seek{At: word.Left(6)}}, findOverflow(narrow, t, vec.Addr{Slot: 0, Cursor: true}, vec.Addr{Slot: 1, Cursor: true}, 64),
			[]vec.Stmt{strong.And(row(layout.JudgeColumns)).IfSet(raise(layout.TooStrong)), word.Gets(word.Plus(vec.N(1)))})
		body = append(body, vec.Param(layout.JudgeTrapped).IfSet(word.Gets(vec.N(0)), vec.Repeat{Count: vec.Param(layout.JudgeWords), Body: turn, Note: "64 columns"}))
	}
	return &vec.Routine{
		Name: "judge" + f.Name(), Elem: t.Elem, Hot: []vec.Expr{bits}, Doc: []string{"makes the hard decisions, and applies the stop rule."},
		Body: append(body, vec.Words.At(vec.N(0)).Gets(status)),
	}
}
