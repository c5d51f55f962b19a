package layout

// redundant returns the layout of a band together with its redundant checks.
// Every power of h is a band of its own, over the same planes of posteriors.
// Only the first takes part in the syndrome.
func redundant(h Matrix, s Shape) (*Layout, error) {
	base := newBandLayout(h, s)
	bands := []bandLayout{base}
	for _, factor := range h.Powers() {
		l := base
		l.taps, l.shifts, l.power = nil, nil, factor
		for j, tap := range base.taps {
			l.taps, l.shifts = append(l.taps, tap*factor), append(l.shifts, base.shifts[j]*factor%l.z)
		}
		l.k, l.rows = base.k*factor, base.rows-(factor-1)*base.k
		l.firstRow = len(bands) * len(l.taps)
		bands = append(bands, l)
	}
	if err := base.reserveRows(len(bands) * len(base.taps)); err != nil {
		return nil, err
	}

	for _, l := range bands {
		l.checkRecords()
		// With several bands, checks beyond the end would pass real information
		// through the erased columns, and results would depend on the vector width.
		var rows []int
		for z := range l.z {
			for j := range l.taps {
				rows = append(rows, l.messageRow(z, j))
			}
		}
		z, late, spacing := l.z, base.rows-l.rows, l.spacing
		l.clearTails(Collect, rows, func(checks int) int { return max(checks/z-late, 0) * spacing })
	}
	for at := base.Messages; at < base.MessagesEnd; at += maxCallEdges {
		n, without := min(maxCallEdges, base.MessagesEnd-at), base.k*base.z
		base.Steps[Collect] = append(base.Steps[Collect], Step{
			Op: Temper, Params: tableParams, Table: []uint32{uint32(at)},
			Bind: func(params, _ []uint32, checks int) {
				params[TableRecords] = 0
				if checks > without { // a shorter frame has no redundant checks
					params[TableRecords] = uint32(n)
				}
			},
		})
	}
	var offsets []int
	for c := 0; c < base.rows+base.k; c += s.Lanes {
		for z := range base.z {
			offsets = offsets[:0]
			for _, l := range bands {
				offsets = l.appendMessages(offsets, c, z)
			}
			base.variable(c*base.z, base.Place(c*base.z+z), offsets)
		}
	}
	return base.finish()
}

// Powers returns the factors f > 1 for which the rows of h(x^f) = h(x)^f fit the
// code: the powers of two with f*k < n. A lift with one shift a tap has them
// too, with f times the shifts, because its circulants commute.
func (h Matrix) Powers() []int {
	if h.Band == nil || h.Band.Shifts == nil {
		return nil
	}
	var factors []int
	for f := 2; f*(h.Cols()-h.Rows()) < h.Cols(); f *= 2 {
		factors = append(factors, f)
	}
	return factors
}

// RedundantRows returns the columns of every row of those powers.
func (h Matrix) RedundantRows() [][]int32 {
	var rows [][]int32
	for _, f := range h.Powers() {
		for first := range h.Cols() - f*(h.Cols()-h.Rows()) {
			var row []int32
			for j, tap := range h.Band.Taps {
				row = append(row, int32((first/h.Z+f*tap)*h.Z+(first+f*h.Band.Shifts[j])%h.Z))
			}
			rows = append(rows, row)
		}
	}
	return rows
}
