package layout

// circulant lays out a quasi-cyclic matrix. Each block of posteriors, and each
// circulant's block of messages, is followed by a copy of its first vector, so
// a vector that wraps round is contiguous too.
func circulant(h Matrix, s Shape) (*Layout, error) {
	b := newBuilder("circulant", h, s)
	z, lanes := h.Z, s.Lanes
	stride := roundUp(z, lanes) + lanes
	b.messages(h.Edges()/z, stride)
	if err := b.columns(h.Cols()/z*stride, func(c int) int { return c/z*stride + c%z }); err != nil {
		return nil, err
	}

	// wraps reports whether reading a block from the given shift on crosses its end.
	wraps := func(shift int) bool { return shift != 0 && (shift%lanes != 0 || z%lanes != 0) }
	type block struct{ messages, shift int }
	columns := make([][]block, h.Cols()/z)
	var offsets []int
	messages := b.Messages
	for row := 0; row < h.Rows(); row += z {
		for t := 0; t < z; t += lanes {
			offsets = offsets[:0]
			for j := range h.Row(row) {
				offsets = append(offsets, b.Posterior+b.Place(h.column(row+t, j)), messages+j*stride+t)
			}
			b.check(Word{int32(row + t), 1, int32(min(lanes, z-t))}, offsets)
		}
		for j := len(h.Row(row)) - 1; j >= 0; j-- {
			c := int(h.Row(row)[j])
			columns[c/z] = append(columns[c/z], block{messages + j*stride, c % z})
			if wraps(c % z) {
				b.copy(Collect, row, messages+j*stride, messages+j*stride+z)
			}
		}
		messages += len(h.Row(row)) * stride
	}

	for c, blocks := range columns {
		for t := 0; t < z; t += lanes {
			offsets = offsets[:0]
			for i := len(blocks) - 1; i >= 0; i-- { // the order of columnEdges
				offsets = append(offsets, blocks[i].messages+(t+z-blocks[i].shift)%z)
			}
			b.variable(c*z, c*stride+t, offsets)
		}
		for _, block := range blocks {
			if wraps(block.shift) {
				b.copy(Spread, b.columnFrom(c*z), b.Posterior+c*stride, b.Posterior+c*stride+z)
				break
			}
		}
	}
	return b.finish()
}
