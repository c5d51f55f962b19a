package layout

import "slices"

// layerSteps collects the steps of a layered iteration, whose order matters. Layers
// of one shape that follow each other share a call.
type layerSteps struct {
	*builder
	runs []*run
	// messages is the offset of the next vector of messages, from the first on.
	messages int64
}

// run is one call.
type run struct {
	op                       Op
	degree, vectors, message int
	// copies and from have an entry for each layer, or for each other record. records has
	// the offsets of them all, as many for each.
	records []uint32
	copies  [][]int
	from    []int
}

func newLayerSteps(b *builder) *layerSteps {
	b.Keep, b.Idle = b.reserve(2, b.s.Lanes), b.reserve(1, b.s.Lanes)
	return &layerSteps{builder: b}
}

func (q *layerSteps) append(op Op, degree, vectors, from int, records, copies []int) {
	var r *run
	if len(q.runs) > 0 {
		r = q.runs[len(q.runs)-1]
	}
	if r == nil || r.op != op || r.degree != degree || r.vectors != vectors || (len(r.from)+1)*vectors*max(degree, 1)*q.s.Lanes > maxCallEdges {
		r = &run{op: op, degree: degree, vectors: vectors, message: int(q.messages)}
		q.runs = append(q.runs, r)
	}
	for _, offset := range records {
		r.records = append(r.records, uint32(offset))
	}
	r.copies, r.from = append(r.copies, copies), append(r.from, from)
}

// layer adds vectors of checks, with a pair of posterior offsets for each edge,
// and then the pairs of offsets to copy from and to.
func (q *layerSteps) layer(degree, from int, records, copies []int) {
	for most := 2 * degree * max(maxCallEdges/(degree*q.s.Lanes), 1); len(records) > 0; {
		part, after := records[:min(most, len(records))], []int(nil)
		if records = records[len(part):]; len(records) == 0 {
			after = copies
		}
		q.append(Layer, degree, len(part)/(2*degree), from, part, after)
		q.messages += int64(len(part) / 2 * q.s.Lanes)
	}
}

// merge adds a record that sets the vector at dst to x + (y - old).
func (q *layerSteps) merge(dst, x, y, old int) { q.append(Merge, 0, 1, 0, []int{dst, x, y, old}, nil) }

func (q *layerSteps) copyVector(src, dst int) { q.append(Variable, 0, 1, 0, []int{src, dst}, nil) }

// finish reserves the messages, and replaces the check pass by these steps. The
// builder's checks then serve the syndrome alone.
func (q *layerSteps) finish() (*Layout, error) {
	q.Messages = int(q.size)
	q.size += q.messages
	q.MessagesEnd = int(q.size)
	heaviest := 0
	for _, r := range q.runs {
		heaviest = max(heaviest, r.degree)
	}
	scratch := q.reserve(ScratchPerEdge*heaviest, q.s.Lanes)
	l, err := q.builder.finish()
	l.Steps[Checks], l.CheckVectors = nil, map[int]int{}
	for _, r := range q.runs {
		l.Steps[Checks] = append(l.Steps[Checks], q.step(r, scratch))
		if r.op == Layer {
			l.CheckVectors[r.degree] += len(r.from) * r.vectors
		}
	}
	return l, err
}

func (q *layerSteps) step(r *run, scratch int) Step {
	copies := 0
	for _, c := range r.copies {
		copies = max(copies, len(c)/2)
	}
	each := len(r.records) / len(r.from)
	table := make([]uint32, 0, len(r.from)*(each+2*copies))
	for i := range r.from {
		table = append(table, r.records[i*each:][:each]...)
		for _, offset := range slices.Concat(r.copies[i], slices.Repeat([]int{q.zero, q.Idle}, copies-len(r.copies[i])/2)) {
			table = append(table, uint32(offset))
		}
	}
	all := [layerParams]int{
		TableRecords: r.vectors, TableDegree: r.degree, TableScratch: scratch,
		LayerCount: len(r.from), LayerCopies: copies, LayerMessages: q.Messages + r.message, LayerKeep: q.Keep,
	}
	from, size, shortens := r.from, len(table)/len(r.from), q.h.Band != nil
	return Step{
		Op: r.op, Degree: r.degree, Table: table, Params: layerParams, Private: shortens,
		Bind: func(params, bound []uint32, checks int) {
			for i, p := range all {
				params[i] = uint32(p)
			}
			if shortens {
				params[LayerCount] = 0
				for i := range from {
					if from[i] < checks {
						bound = bound[copy(bound, table[i*size:][:size]):]
						params[LayerCount]++
					}
				}
			}
			if copies == 0 { // one long layer is the same, with one loop less
				params[TableRecords], params[LayerCount] = params[TableRecords]*params[LayerCount], 1
			}
		},
	}
}
