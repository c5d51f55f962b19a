package layout

import "github.com/simplex-ldpc/ldpc/internal/code/tanner"

// circulant lays out a quasi-cyclic matrix. Each block of posteriors is followed
// by a copy of its first vector, so a vector that wraps round is contiguous too.
//
// The idle lanes of a block row's last vector then repeat its first checks, and so
// each circulant's block of messages goes on a little beyond its end. Only those
// that the columns read further than that need a copy as well.
//
// With hidden set, h has been regrouped, and has an edge that the code lacks. Its
// check reads a copy of the posteriors with a certain 0 in that lane, and its message
// is erased again.
func circulant(h Matrix, hidden *tanner.Hidden, s Shape) (*Layout, error) {
	b := newBuilder("circulant", h, s)
	z, lanes := h.Z, s.Lanes
	computed := roundUp(z, lanes)
	stride, valid := computed+lanes, computed
	if z < lanes || hidden != nil { // neither copy reaches every idle lane
		valid = z
	}

	// start returns where the columns from t on find their messages.
	start := func(shift, t int) int { return (t + z - shift) % z }
	overruns := func(shift int) bool {
		for t := 0; t < z; t += lanes {
			if start(shift, t)+min(lanes, z-t) > valid {
				return true
			}
		}
		return false
	}
	type block struct{ messages, shift int }
	rows, columns := make([][]block, h.Rows()/z), make([][]block, h.Cols()/z)
	b.Messages = int(b.size)
	for i := range rows {
		for _, c := range h.Row(i * z) {
			shift, room := int(c)%z, computed
			if overruns(shift) {
				room = stride
			}
			rows[i] = append(rows[i], block{b.reserve(1, room), shift})
		}
		for j := len(rows[i]) - 1; j >= 0; j-- {
			c := int(h.Row(i * z)[j]) / z
			columns[c] = append(columns[c], rows[i][j])
		}
	}
	b.MessagesEnd = int(b.size)
	place, regrouped := func(c int) int { return c/z*stride + c%z }, layering{hidden: hidden}.regrouped
	if err := b.columns(h.Cols()/z*stride, func(c int) int { return place(regrouped(c)) }); err != nil {
		return nil, err
	}

	var patched int
	if hidden != nil {
		patched = b.reserve(2, lanes)
	}
	var offsets []int
	for i, blocks := range rows {
		for t := 0; t < z; t += lanes {
			offsets = offsets[:0]
			for j, block := range blocks {
				offsets = append(offsets, b.Posterior+place(h.column(i*z+t, j)), block.messages+t)
			}
			if hidden != nil && i == 0 && t == 0 {
				offsets[len(offsets)-2] = patched
			}
			b.check(Word{int32(i*z + t), 1, int32(min(lanes, z-t))}, offsets)
		}
		for _, block := range blocks {
			if overruns(block.shift) {
				b.copy(Collect, i*z, block.messages, block.messages+z)
			}
		}
	}
	for c, blocks := range columns {
		for t := 0; t < z; t += lanes {
			offsets = offsets[:0]
			for i := len(blocks) - 1; i >= 0; i-- { // the order of columnEdges
				offsets = append(offsets, blocks[i].messages+start(blocks[i].shift, t))
			}
			b.variable(c*z, c*stride+t, offsets)
		}
		for _, block := range blocks {
			if block.shift%lanes != 0 || z%lanes != 0 {
				b.copy(Spread, b.columnFrom(c*z), b.Posterior+c*stride, b.Posterior+c*stride+z)
				break
			}
		}
	}
	if hidden != nil {
		b.Certain = []int{patched + lanes}
		b.copy(Spread, 0, b.Posterior+place(h.Cols()-1), patched)
		b.add(groupKey{pass: Spread, op: Move}, 0, b.Certain[0], patched)
		lacking := rows[0][len(rows[0])-1].messages
		b.add(groupKey{pass: Collect, op: Move}, 0, b.zero, lacking, b.zero, lacking+z)
	}
	return b.finish()
}
