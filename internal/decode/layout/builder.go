package layout

import (
	"cmp"
	"maps"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// maxCallEdges bounds the work of one call. The scheduler cannot preempt
// assembly, and this keeps a call to some tens of microseconds.
const maxCallEdges = 1 << 16

// builder collects a layout's regions and records.
type builder struct {
	Layout
	h    Matrix
	s    Shape
	size int64
	// zero is a vector of erasures that nothing writes to.
	zero     int
	groups   map[groupKey]*group
	patterns map[string]uint32
}

type groupKey struct {
	pass   Pass
	op     Op
	degree int
	// power is set on redundant checks, which are not in the syndrome.
	power int
}

// group is the records that one routine handles. A band's records come in the
// order in which a growing frame needs them, so a shorter one runs a prefix.
type group struct {
	table []uint32
	// from[i] is the first check that a frame must have to need record i.
	from  []int32
	words []Word
}

func newBuilder(name string, h Matrix, s Shape) *builder {
	b := &builder{h: h, s: s, groups: map[groupKey]*group{}, patterns: map[string]uint32{}}
	b.Name, b.CheckVectors, b.VariableVectors = name, map[int]int{}, map[int]int{}
	b.zero = b.reserve(1, s.Lanes)
	return b
}

// reserve returns the offset of count new rows of n elements, a whole number of
// vectors.
func (b *builder) reserve(count, n int) int {
	at := b.size
	b.size += int64(count) * int64(n)
	return int(at)
}

// columns reserves the channel LLRs and posteriors of a layout with the given
// order, and the routes between that order and H's. It must come after the
// other regions, since it checks their total size.
func (b *builder) columns(span int, place func(column int) int) error {
	n := b.h.Cols()
	natural := true
	for c := 0; c < n && natural; c++ {
		natural = place(c) == c
	}
	b.Span, b.Place = span, place
	b.Channel, b.Posterior = b.reserve(1, roundUp(span, 64)), b.reserve(1, roundUp(span, 64))
	b.Input, b.Output = b.Channel, b.Posterior
	if !natural {
		b.Input, b.Output = b.reserve(1, roundUp(n, 64)), b.reserve(1, roundUp(n, 64))
	}
	if err := checkSize(b.size); err != nil || natural {
		return err
	}
	in, out := slices.Repeat([]int{unused}, span), slices.Repeat([]int{unused}, roundUp(n, b.s.Lanes))
	for c := range n {
		at := place(c)
		in[at], out[c] = b.Input+c, b.Posterior+at
	}
	done := make([]bool, span/b.s.Lanes)
	for c := range n {
		if v := (out[c] - b.Posterior) / b.s.Lanes; !done[v] {
			done[v] = true
			b.route(Scatter, b.columnFrom(c), b.Channel+v*b.s.Lanes, in[v*b.s.Lanes:][:b.s.Lanes])
		}
		if c%b.s.Lanes == 0 {
			b.route(Gather, b.columnFrom(c), b.Output+c, out[c:][:b.s.Lanes])
		}
	}
	return nil
}

// messages reserves count rows of n messages.
func (b *builder) messages(count, n int) {
	b.Messages = b.reserve(count, n)
	b.MessagesEnd = int(b.size)
}

// columnFrom returns the first check that a band must have to reach a column.
func (b *builder) columnFrom(c int) int { return c - (b.h.Cols() - b.h.Rows()) }

func (b *builder) add(key groupKey, from int, entries ...int) *group {
	g := b.groups[key]
	if g == nil {
		g = &group{}
		b.groups[key] = g
	}
	if len(g.table)+len(entries) > cap(g.table) { // append would copy a long table five times over
		g.table = slices.Grow(g.table, len(g.table))
	}
	for _, e := range entries {
		g.table = append(g.table, uint32(e))
	}
	if b.h.Band != nil {
		g.from = append(g.from, int32(from))
	}
	return g
}

// check adds a vector of checks, given its pairs of posterior and message offsets.
func (b *builder) check(rows Word, pairs []int) { b.checkOfPower(0, rows, pairs) }

func (b *builder) checkOfPower(power int, rows Word, pairs []int) {
	if d := len(pairs) / 2; d > 0 {
		g := b.add(groupKey{Checks, Check, d, power}, int(rows.First), pairs...)
		g.words = append(g.words, rows)
		b.CheckVectors[d]++
	}
}

// variable adds a vector of columns at a position in the layout's order. One
// without messages has a record too, since ratios go through it to logarithms.
func (b *builder) variable(firstColumn, at int, messages []int) {
	d := len(messages)
	b.add(groupKey{pass: Variables, op: Variable, degree: d}, b.columnFrom(firstColumn), slices.Concat([]int{b.Channel + at, b.Posterior + at}, messages)...)
	b.VariableVectors[d]++
}

func (b *builder) copy(p Pass, from, src, dst int) {
	b.add(groupKey{pass: p, op: Variable}, from, src, dst)
}

// clearTails erases one vector in each of the rows, from a position that depends
// on the number of checks in the frame.
func (b *builder) clearTails(p Pass, rows []int, end func(checks int) int) {
	zero := b.zero
	b.Steps[p] = append(b.Steps[p], Step{
		Op: Variable, Table: make([]uint32, 2*len(rows)), Params: tableParams, Private: true,
		Bind: func(params, table []uint32, checks int) {
			params[TableRecords] = uint32(len(rows))
			for i, row := range rows {
				table[2*i], table[2*i+1] = uint32(zero), uint32(row+end(checks))
			}
		},
	})
}

func (k groupKey) recordSize() int {
	switch k.op {
	case Check:
		return 2 * k.degree
	case Route:
		return 2*k.degree + 1
	case Stride:
		return 4
	}
	return 2 + k.degree
}

// finish turns the groups into steps.
func (b *builder) finish() (*Layout, error) {
	maxDegree := 0
	for d := range b.CheckVectors {
		maxDegree = max(maxDegree, d)
	}
	scratch := b.reserve(ScratchPerEdge*maxDegree, b.s.Lanes)
	b.Spare = b.reserve(1, b.s.Lanes)
	b.Size = int(b.size)
	keys := slices.SortedFunc(maps.Keys(b.groups), func(x, y groupKey) int {
		return cmp.Or(cmp.Compare(x.pass, y.pass), cmp.Compare(x.op, y.op), cmp.Compare(x.degree, y.degree), cmp.Compare(x.power, y.power))
	})
	for _, key := range keys {
		g, size := b.groups[key], key.recordSize()
		total, perCall := len(g.table)/size, max(maxCallEdges/(b.s.Lanes*max(key.degree, 1)), 1)
		for first := 0; first < total; first += perCall {
			b.Steps[key.pass] = append(b.Steps[key.pass], g.step(key, first, min(first+perCall, total), scratch))
		}
		if key.op != Check || key.power != 0 {
			continue
		}
		for first := 0; first < total; {
			end := min(first+min(perCall, b.syndromePart(first, total)), total)
			step := g.step(key, first, end, scratch)
			step.Op, step.Word = Syndrome, len(b.Words)+first
			b.Steps[Syndromes], first = append(b.Steps[Syndromes], step), end
		}
		b.Words = append(b.Words, g.words...)
	}
	l := b.Layout
	return &l, checkSize(b.size)
}

// syndromePart returns how many of a group's vectors of checks, from first on, one call
// tests. Most iterations of a frame fail at once, so the parts start small and double.
func (b *builder) syndromePart(first, total int) int {
	switch {
	case b.Name == LanesName && first > 0: // of many frames one mostly passes, and needs them all
		return total
	case b.Name == LanesName:
		return SweepColumns
	case total < 2*worthACall:
		return total
	}
	return max(first, worthACall)
}

// worthACall is the least number of vectors for a call of the syndrome pass.
const worthACall = 8

// step returns the call for the group's records from first up to end.
func (g *group) step(key groupKey, first, end, scratch int) Step {
	table, from := g.table[first*key.recordSize():end*key.recordSize()], g.from
	if from != nil {
		from = from[first:end]
	}
	return Step{
		Op: key.op, Degree: key.degree, Table: table, Params: tableParams,
		Bind: func(params, _ []uint32, checks int) {
			records := len(table) / key.recordSize()
			if from != nil {
				records, _ = slices.BinarySearch(from, int32(checks))
			}
			params[TableRecords], params[TableDegree], params[TableScratch] = uint32(records), uint32(key.degree), uint32(scratch)
		},
	}
}

// column returns the column of edge j of a row. Edges go by block column and
// then by shift, which is by column unless a block is a sum of circulants. All
// layouts keep this order, so they round alike.
func (h Matrix) column(row, j int) int {
	if h.Z == 1 { // which saves the divisions
		return int(h.Row(row)[j])
	}
	return tanner.Rotate(int(h.Row(row - row%h.Z)[j]), row%h.Z, h.Z)
}

// edge is edge J of a row.
type edge struct{ row, j int32 }

// columnEdges returns each column's edges, from the last block row up, which in
// a band is from the first tap on.
func (h Matrix) columnEdges() [][]edge {
	return tanner.Group(h.Cols(), func(emit func(int, edge)) {
		for first := h.Rows() - h.Z; first >= 0; first -= h.Z {
			for j := range h.Row(first) {
				for row := first; row < first+h.Z; row++ {
					emit(h.column(row, j), edge{int32(row), int32(j)})
				}
			}
		}
	})
}
