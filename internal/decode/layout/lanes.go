package layout

import "github.com/simplex-ldpc/ldpc/internal/code/tanner"

// LanesName is the Name of the layouts that have a frame in each of several lanes.
const LanesName = "lanes"

// lanes returns the layout in which every node of H is a vector, and every lane
// a frame. Column c lies at c*Lanes, and a syndrome word describes one check.
// With one lane it is the plain layout for a single frame.
func lanes(h Matrix, s Shape) (*Layout, error) {
	b := newLanesBuilder(h, s)
	b.messages(h.Edges(), s.Lanes)

	first := make([]int, h.Rows())
	var offsets []int
	messages := b.Messages
	for row := range h.Rows() {
		first[row], offsets = messages, offsets[:0]
		for j := range h.Row(row) {
			offsets = append(offsets, b.Posterior+b.Place(h.column(row, j)), messages)
			messages += s.Lanes
		}
		b.check(Word{int32(row), 1, 1}, offsets)
	}
	for c, edges := range h.columnEdges() {
		offsets = offsets[:0]
		for _, e := range edges {
			offsets = append(offsets, first[e.row]+int(e.j)*s.Lanes)
		}
		b.variable(c, b.Place(c), offsets)
	}
	return b.finish()
}

func newLanesBuilder(h Matrix, s Shape) *builder {
	b := newBuilder(LanesName, h, s)
	if s.Lanes == 1 {
		b.Name = "scalar"
	}
	b.Span, b.Place = h.Cols()*s.Lanes, func(c int) int { return c * s.Lanes }
	b.Channel, b.Posterior = b.reserve(roundUp(h.Cols(), 64), s.Lanes), b.reserve(roundUp(h.Cols(), 64), s.Lanes)
	b.Input, b.Output = b.Channel, b.Posterior
	return b
}

// layeredLanes is lanes for the layered schedule, which updates the posteriors in
// place. Only the edges of a sum of circulants write elsewhere, and are merged once
// their whole layer has read the old values.
func layeredLanes(h Matrix, l layering, s Shape) (*Layout, error) {
	q := newLayerSteps(newLanesBuilder(h, s))
	original, known := l.original(h.Cols()), q.reserve(1, s.Lanes)
	for lane := 0; lane < s.Lanes && l.hidden != nil; lane++ {
		q.Certain = append(q.Certain, known+lane)
	}
	posterior := func(c int32, t int) int { return q.Posterior + q.Place(int(original[tanner.Rotate(int(c), t, l.z)])) }
	var temporary, record []int
	for i, y := range l.layers {
		sums := l.sums(y)
		for len(sums) < len(y.columns) && len(temporary) < len(y.columns) {
			temporary = append(temporary, q.reserve(l.z, s.Lanes))
		}
		// written is where edge j leaves the posterior of its block's column at.
		written := func(j, at int) int { return temporary[j] + at%l.z*s.Lanes }
		for t := range l.z {
			record = record[:0]
			for _, sum := range sums {
				for j := sum[0]; j < sum[1]; j++ {
					switch from := posterior(y.columns[j], t); {
					case t == 0 && l.lacks(i, j):
						record = append(record, known, q.Idle)
					case sum[1]-sum[0] > 1:
						record = append(record, from, written(j, int(y.columns[j])+t))
					default:
						record = append(record, from, from)
					}
				}
			}
			q.layer(len(y.columns), y.from, record, nil)
		}
		for _, sum := range sums {
			for j := sum[0] + 1; j < sum[1]; j++ {
				for t := range l.z {
					at := int(y.columns[j]) + t
					dst, old := written(sum[0], at), posterior(y.columns[j], t)
					if j == sum[1]-1 {
						dst = old
					}
					q.merge(dst, written(sum[0], at), written(j, at), old)
				}
			}
		}
	}
	for row := range h.Rows() {
		record = record[:0]
		for _, c := range h.Row(row) {
			record = append(record, q.Posterior+q.Place(int(c)), 0)
		}
		q.check(Word{int32(row), 1, 1}, record)
	}
	return q.finish()
}
