package layout

import "maps"

// bandLayout keeps bit t of every block in plane t. Tap j of the checks in
// plane z then reads plane z+Shifts[j], Taps[j] places ahead: a plain vector
// load. Each plane has a row of messages for each tap, with erasures on both sides.
//
// The last vector of checks runs past the end of H, and needs no mask. The
// columns beyond n are erased, and the variable pass covers them. Each extra
// check then has an erased last input, and sends its other columns erasures.
type bandLayout struct {
	*builder
	taps, shifts []int
	z, lanes     int
	rows, k      int // of the base code
	plane, row   int // lengths of a row of posteriors and of messages
	spacing      int
	// power is f for the redundant band of h(x^f), whose messages start at firstRow.
	power, firstRow int
}

func newBandLayout(h Matrix, s Shape) bandLayout {
	l := bandLayout{builder: newBuilder("band", h, s), taps: h.Band.Taps, shifts: h.Band.Shifts, z: h.Z, lanes: s.Lanes}
	l.spacing = BandSpacing(l.z, l.lanes)
	l.rows, l.k = h.Rows()/l.z, l.taps[len(l.taps)-1]
	l.plane, l.row = roundUp(l.rows+l.k, l.lanes)+l.lanes, roundUp(l.rows, l.lanes)+l.lanes
	return l
}

// reserveRows reserves the planes, with the given number of rows of messages.
func (l bandLayout) reserveRows(rows int) error {
	l.messages(l.z*rows, l.row) // the zero vector is their left margin
	if err := checkSize(l.size + 2*int64(l.z)*int64(l.plane)); err != nil {
		return err
	}
	z, spacing, planeStride := l.z, l.spacing, l.planeStride(l.plane)
	return l.columns(z*l.plane, func(c int) int { return c%z*planeStride + c/z*spacing })
}

func band(h Matrix, s Shape, generated bool) (*Layout, error) {
	l := newBandLayout(h, s)
	if generated {
		// Above rate 1/2, its variable pass reads taps that have already dropped out.
		l.row = max(l.row, roundUp(l.k, l.lanes)+l.lanes)
	}
	if err := l.reserveRows(len(l.taps)); err != nil {
		return nil, err
	}
	l.checkRecords()
	l.columnRecords()
	if generated {
		l.replaceRecords()
	}
	var planes []int
	for t := range l.z {
		planes = append(planes, l.Channel+l.Place(t))
	}
	z, k, spacing := l.z, l.k, l.spacing
	l.clearTails(Pad, planes, func(checks int) int { return (checks/z + k) * spacing })
	return l.finish()
}

// planeStride returns the distance between planes whose rows have a given length.
func (l bandLayout) planeStride(length int) int {
	if l.spacing > 1 {
		return 1
	}
	return length
}

func (l bandLayout) messageRow(plane, j int) int {
	return l.Messages + (l.firstRow+j)*l.z*l.row + plane%l.z*l.planeStride(l.row)
}

func (l bandLayout) checkRecords() {
	var offsets []int
	late := l.h.Rows()/l.z - l.rows // the checks of H that come before this band's first
	for i := 0; i < l.rows; i += l.lanes {
		for z := range l.z {
			offsets = offsets[:0]
			for j, tap := range l.taps {
				offsets = append(offsets, l.Posterior+l.Place((i+tap)*l.z+(z+l.shifts[j])%l.z), l.messageRow(z, j)+i*l.spacing)
			}
			l.checkOfPower(l.power, Word{int32((late+i)*l.z + z), int32(l.z), int32(l.lanes)}, offsets)
		}
	}
}

// appendMessages appends the offsets of the messages to a vector of columns.
func (l bandLayout) appendMessages(offsets []int, c, z int) []int {
	for j, tap := range l.taps {
		// The last tap also reaches the erased columns.
		if i := c - tap; i > -l.lanes && (i < l.rows || tap == l.k) {
			offsets = append(offsets, l.messageRow(z+l.z-l.shifts[j], j)+i*l.spacing)
		}
	}
	return offsets
}

func (l bandLayout) columnRecords() {
	var offsets []int
	for c := 0; c < roundUp(l.rows, l.lanes)+l.k; c += l.lanes {
		// These columns are needed as soon as a vector of checks reaches them.
		reached := c
		if c > l.k {
			reached -= (c - l.k) % l.lanes
		}
		for z := range l.z {
			offsets = l.appendMessages(offsets[:0], c, z)
			l.variable(reached*l.z, l.Place(c*l.z+z), offsets)
		}
	}
}

// replaceRecords swaps the table routines for a band kernel's, which compute
// the same offsets from their taps.
func (l bandLayout) replaceRecords() {
	w := len(l.taps)
	l.Words = l.groups[groupKey{pass: Checks, op: Check, degree: w}].words
	for key, g := range maps.Clone(l.groups) {
		if key.pass == Checks || key.pass == Variables {
			delete(l.groups, key)
		}
		if key.pass == Variables && l.s.ElemBytes > 1 {
			key.pass = Columns
			l.groups[key] = g
		}
	}
	var table []uint32
	for z := range 2 * l.z {
		table = append(table, uint32(l.Channel+l.Place(z%l.z)), uint32(l.Posterior+l.Place(z%l.z)))
		for j := range w {
			table = append(table, uint32(l.messageRow(z, j)))
		}
	}
	perCall := max(maxCallEdges/(l.lanes*l.z*w), 1)
	for first := 0; first*l.lanes < roundUp(l.rows, l.lanes)+l.k; first += perCall {
		part := bandPart{l.taps, l.z, l.lanes, first, first + perCall}
		l.Steps[Variables] = append(l.Steps[Variables], Step{Op: BandVariable, Table: table, Params: BandVectors + BandPhases(w), Bind: part.bindColumns})
		if first*l.lanes < l.rows {
			l.Steps[Checks] = append(l.Steps[Checks], Step{Op: BandCheck, Table: table, Params: BandVectors + 1, Bind: part.bindChecks})
		}
	}
	perCall = min(perCall, max(syndromeVectors(len(l.Words))/l.z, 1))
	for first := 0; first*l.lanes < l.rows; first += perCall {
		part := bandPart{l.taps, l.z, l.lanes, first, first + perCall}
		l.Steps[Syndromes] = append(l.Steps[Syndromes], Step{Op: BandSyndrome, Table: table, Word: first * l.z, Params: BandVectors + 1, Bind: part.bindChecks})
	}
}

// syndromeVectors returns how many of a band kernel's vectors of checks one call tests. Most
// iterations fail in the first part, and then need not test the rest.
func syndromeVectors(total int) int {
	const parts = 8
	if total < 2*worthACall {
		return total
	}
	return max(ceilDiv(total, parts), worthACall)
}

// bandPart is the vectors, from first up to end, that one call handles.
type bandPart struct {
	taps       []int
	z, lanes   int
	first, end int
}

func (p bandPart) bindChecks(params, _ []uint32, checks int) {
	params[BandStart] = uint32(p.first * p.lanes * BandSpacing(p.z, p.lanes))
	params[BandVectors] = uint32(max(min(ceilDiv(checks/p.z, p.lanes), p.end)-p.first, 0))
}

func (p bandPart) bindColumns(params, _ []uint32, checks int) {
	params[BandStart] = uint32(p.first * p.lanes * BandSpacing(p.z, p.lanes))
	at, w := p.first, len(p.taps)
	for phase := range BandPhases(w) {
		// A phase ends where the next tap comes in, or else where its first drops out.
		first, last := BandPhaseTaps(w, phase)
		end := ceilDiv(checks/p.z+p.taps[first], p.lanes)
		switch {
		case last < w-1:
			end = p.taps[last+1] / p.lanes
		case first == w-1:
			end = ceilDiv(checks/p.z, p.lanes) + ceilDiv(p.taps[first], p.lanes)
		}
		end = max(min(end, p.end), at)
		params[BandVectors+phase], at = uint32(end-at), end
	}
}
