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

// sweep runs some statements over the columns, with the cursor on them.
func sweep(t vec.Target, columns int, body ...vec.Stmt) []vec.Stmt {
	return append([]vec.Stmt{vec.Seek{At: vec.Param(layout.SweepFrom)}},
		repeat(vec.Param(layout.SweepCount), "some columns", append(body, vec.Advance{Cursor: columns * t.Lanes}))...)
}

// Refill returns the routine that puts frames from two transposed groups in some lanes.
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
		column := vec.Work.Ahead(c * t.Lanes)
		b.Store(column, b.Do(vec.Or, b.Do(vec.And, b.Load(column), patterns[2]), fresh))
	}
	return &vec.Routine{
		Name: "refill" + elemName(t), Elem: t.Elem, Doc: []string{"starts new frames in some lanes."},
		Body: append([]vec.Stmt{vec.Seek{At: vec.Param(layout.SweepOther)}, start}, sweep(t, layout.SweepColumns, b, vec.Advance{Table: layout.SweepColumns})...),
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
	return &vec.Routine{
		Name: name + f.Name(), Elem: t.Elem, Hot: []vec.Expr{at}, Doc: []string{"collects each lane's hard decisions."},
		Body: append([]vec.Stmt{at.Gets(vec.Param(layout.SweepOther))}, sweep(t, n, vec.Seek{Array: second(t), At: at}, b, at.Gets(at.Plus(vec.N(t.Lanes))))...),
	}
}

// Ties returns the routine that writes a word for every layout.SweepColumns, with the
// lanes in which one of their posteriors says nothing.
func Ties(f arith.Format, t vec.Target) *vec.Routine {
	b := t.Block()
	var least func(first, n int) vec.Value
	least = func(first, n int) vec.Value {
		if n == 1 {
			return f.Decision(b, b.Load(vec.Work.Ahead(first*t.Lanes)))
		}
		return b.Do(vec.Least, least(first, n/2), least(first+n/2, n/2))
	}
	b.StoreSigns(b.Do(vec.IsZero, least(0, layout.SweepColumns)))
	return &vec.Routine{Name: "ties" + f.Name(), Elem: t.Elem, Doc: []string{"finds posteriors that are ties."}, Body: sweep(t, layout.SweepColumns, b)}
}
