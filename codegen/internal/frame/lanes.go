package frame

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// The routines in this file move frames into and out of the layout that has one in
// each lane. They need vec.Target.Shuffles, and reach the workspace by two cursors:
// Call.Floats or Call.Bytes must be the workspace too.

func elemName(t vec.Target) string {
	return map[vec.Kind]string{vec.Float: "F32", vec.Byte: "I8"}[t.Elem]
}

// second returns the array whose cursor is the second.
func second(t vec.Target) vec.Array {
	if t.Elem == vec.Float {
		return vec.Floats
	}
	return vec.Bytes
}

// Transpose returns the routine of the parameters layout.TransposeBlocks and so on.
func Transpose(t vec.Target) *vec.Routine {
	b, group, to := t.Block(), layout.PartBytes/t.Elem.Bytes(), vec.Scalar("to")
	rows := make([]vec.Value, group)
	for i := range rows {
		rows[i] = b.Load(vec.Addr{Slot: i, Cursor: true})
	}
	b.Note("each round moves one bit from the index of a row to that of a lane")
	for n := 1; n < group; n *= 2 {
		var next []vec.Value
		for i := range group {
			next = append(next, b.Zip(rows[i/2], rows[i/2+group/2], i%2))
		}
		rows = next
	}
	for i, x := range rows {
		b.Store(second(t).Ahead(i*t.Lanes), x)
	}
	return &vec.Routine{
		Name: "transpose" + elemName(t), Elem: t.Elem, Hot: []vec.Expr{at}, Doc: []string{"transposes a group of rows, part by part."},
		Body: append([]vec.Stmt{to.Gets(vec.Param(layout.TransposeTo))}, repeat(vec.Param(layout.TransposeBlocks), "one block", []vec.Stmt{
			vec.Seek{At: at}, vec.Seek{Array: second(t), At: to}, b,
			at.Gets(at.Plus(vec.Param(layout.TransposeStride))), to.Gets(to.Plus(vec.N(2 * group * t.Lanes))),
		})...),
	}
}

// sweep runs a block with the first cursor on the posteriors, and the second on what
// layout.SweepOther locates. Each turn moves them on by some vectors.
func sweep(t vec.Target, b *vec.Block, entries, posteriors, others int) []vec.Stmt {
	return append([]vec.Stmt{vec.Seek{At: vec.Param(layout.SweepPosterior)}, at.Gets(vec.Param(layout.SweepOther))},
		repeat(vec.Param(layout.SweepCount), "some columns", []vec.Stmt{
			vec.Seek{Array: second(t), At: at}, b,
			vec.Advance{Table: entries, Cursor: posteriors * t.Lanes}, at.Gets(at.Plus(vec.N(others * t.Lanes))),
		})...)
}

// Refill returns the routine that starts frames from two transposed groups in some
// lanes, in the channel values and the posteriors.
func Refill(t vec.Target) *vec.Routine {
	start, b := t.Block(), t.Block()
	var patterns [3]vec.Value
	for i := range patterns {
		v := vec.Var{ID: i, Kind: t.Elem}
		start.Set(v, start.Load(vec.Work.Ahead(i*t.Lanes)))
		patterns[i] = b.Get(v)
	}
	for c := range layout.SweepColumns {
		fresh := b.Do(vec.Or,
			b.Do(vec.Pick, b.Load(vec.Addr{Slot: c}), patterns[0]),
			b.Do(vec.Pick, b.Load(vec.Addr{Slot: c, Disp: layout.PartBytes / t.Elem.Bytes() * t.Lanes}), patterns[1]))
		for _, column := range []vec.Addr{vec.Work.Ahead(c * t.Lanes), second(t).Ahead(c * t.Lanes)} {
			b.Store(column, b.Do(vec.Or, b.Do(vec.And, b.Load(column), patterns[2]), fresh))
		}
	}
	return &vec.Routine{
		Name: "refill" + elemName(t), Elem: t.Elem, Hot: []vec.Expr{at}, Doc: []string{"starts new frames in some lanes."},
		Body: append([]vec.Stmt{vec.Seek{At: vec.Param(layout.SweepPatterns)}, start}, sweep(t, b, layout.SweepColumns, layout.SweepColumns, layout.SweepColumns)...),
	}
}

// Signs returns the routine that collects hard decisions, lane by lane, in the bits of
// elements. The first goes in the lowest bit, or if packed in the highest of its byte.
func Signs(f arith.Format, t vec.Target, packed bool) *vec.Routine {
	b, n, name, order := t.Block(), 8*t.Elem.Bytes(), "signs", 0
	if packed {
		name, order = "packedSigns", 7
	}
	x := f.Decision(b, b.Load(vec.Work.Ahead(order*t.Lanes)))
	for bit := 1; bit < n; bit++ {
		x = b.Do(vec.ShiftIn, x, f.Decision(b, b.Load(vec.Work.Ahead((bit^order)*t.Lanes))))
	}
	b.Store(second(t).Ahead(0), x)
	return &vec.Routine{Name: name + f.Name(), Elem: t.Elem, Hot: []vec.Expr{at}, Doc: []string{"collects each lane's hard decisions."}, Body: sweep(t, b, 0, n, 1)}
}

// Erasures returns the routine that leaves, in the first word, the lanes in which a
// column is still erased.
func Erasures(f arith.Format, t vec.Target) *vec.Routine {
	start, b, end, found := t.Block(), t.Block(), t.Block(), vec.Var{Kind: t.Elem}
	start.Set(found, start.Pattern(t.Elem, 0))
	x := b.Get(found)
	for c := range layout.SweepColumns {
		x = b.Do(vec.Or, x, isErased(b, f, f.Decision(b, b.Load(vec.Work.Ahead(c*t.Lanes))), second(t).Ahead(c*t.Lanes)))
	}
	b.Set(found, x)
	end.StoreSigns(end.Get(found))
	return &vec.Routine{
		Name: "erasures" + f.Name(), Elem: t.Elem, Hot: []vec.Expr{at}, Doc: []string{"finds the lanes that still have an erasure."},
		Body: concat([]vec.Stmt{start}, sweep(t, b, 0, layout.SweepColumns, layout.SweepColumns), []vec.Stmt{end}),
	}
}
