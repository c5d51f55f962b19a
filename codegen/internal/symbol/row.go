package symbol

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
)

const partLanes = contract.PartLanes

// row is one vector or, if vectors have one lane, as many as make a part. So every back
// end can shuffle it.
type row []vec.Value

func rowLanes(t vec.Target) int { return max(t.FloatLanes, partLanes) }

// lanewise returns the row that has f(i) as its vector i.
func lanewise(b *vec.Block, f func(i int) vec.Value) row {
	r := make(row, rowLanes(b.Target)/b.Target.FloatLanes)
	for i := range r {
		r[i] = f(i)
	}
	return r
}

func plus(a vec.Addr, disp int) vec.Addr {
	a.Disp += disp
	return a
}

// fixed and plane return addresses in the workspace: one that ignores the cursor, and one
// in the plane that an entry of the table locates.
func fixed(place int) vec.Addr       { return vec.Addr{Slot: vec.NoSlot, Disp: place} }
func plane(slot, first int) vec.Addr { return vec.Addr{Slot: slot, Cursor: true, Disp: first} }

func load(b *vec.Block, a vec.Addr) row {
	return lanewise(b, func(i int) vec.Value { return b.Load(plus(a, i)) })
}

func store(b *vec.Block, a vec.Addr, r row) {
	for i, x := range r {
		b.Store(plus(a, i), x)
	}
}

// shuffle is vec.Shuffle for rows.
func shuffle(b *vec.Block, x, y row, lanes [partLanes]byte) row {
	switch {
	case len(x) > 1:
		return row{x[lanes[0]], x[lanes[1]], y[lanes[2]], y[lanes[3]]}
	case x[0] == y[0] && lanes == [...]byte{0, 1, 2, 3}:
		return x
	}
	return row{b.Shuffle(x[0], y[0], lanes)}
}

// permute rearranges each part of some rows by itself. Counting through that part of all
// the rows, lane i of the result is lane from(i).
func permute(b *vec.Block, rows []row, from func(i int) int) []row {
	out := make([]row, len(rows))
	for r := range out {
		var source [partLanes]row
		var lane [partLanes]byte
		for i := range source {
			j := from(r*partLanes + i)
			source[i], lane[i] = rows[j/partLanes], byte(j%partLanes)
		}
		// Each half must come from one row. Fetching whole pairs lets the next row share the work.
		for i := 0; i < partLanes; i += 2 {
			if source[i][0] != source[i+1][0] {
				source[i] = shuffle(b, source[i], source[i+1], [...]byte{lane[i] &^ 1, lane[i] | 1, lane[i+1] &^ 1, lane[i+1] | 1})
				lane[i], lane[i+1] = lane[i]&1, 2+lane[i+1]&1
			}
		}
		out[r] = shuffle(b, source[0], source[2], lane)
	}
	return out
}

// transposeParts moves whole parts among some rows. Counting through all of them, it reads
// a matrix of the given width, and writes its transpose.
func transposeParts(b *vec.Block, rows []row, width int) []row {
	parts := rowLanes(b.Target) / partLanes
	height := parts * len(rows) / width
	if width == 1 || height == 1 {
		return rows
	}
	out := make([]row, len(rows))
	for r := range out {
		source := func(p int) (vec.Value, byte) {
			i := r*parts + p
			i = i%height*width + i/height
			return rows[i/parts][0], byte(i % parts)
		}
		x, first := source(0)
		table := make([]byte, parts)
		table[0] = first
		for p := 1; p < parts; p++ {
			y, part := source(p)
			table[p] = byte(parts) + part
			x, table = b.Parts(x, y, table...), make([]byte, parts)
			for done := range p + 1 {
				table[done] = byte(done)
			}
		}
		out[r] = row{x}
	}
	return out
}

// deinterleave loads a row of symbols of some width, and returns a row for each of their values.
func deinterleave(b *vec.Block, a vec.Addr, width int) []row {
	rows := make([]row, width)
	for i := range rows {
		rows[i] = load(b, plus(a, i*rowLanes(b.Target)))
	}
	return permute(b, transposeParts(b, rows, width), func(i int) int { return i%partLanes*width + i/partLanes })
}

// interleave stores `run` lanes of each row in turn, until all are stored.
func interleave(b *vec.Block, a vec.Addr, rows []row, run int) {
	b.Note("the order of transmission")
	n := len(rows)
	rows = permute(b, rows, func(i int) int { return i/run%n*partLanes + i/run/n*run + i%run })
	for i, r := range transposeParts(b, rows, rowLanes(b.Target)/partLanes) {
		store(b, plus(a, i*rowLanes(b.Target)), r)
	}
}
