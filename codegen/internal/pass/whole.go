package pass

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// wholeBand is one band of one length, with every position a constant. Columns
// and checks keep H's order.
type wholeBand struct {
	tanner.Band
	arith.Arithmetic
	target                 vec.Target
	lanes, columns, checks int
}

func newWholeBand(a arith.Arithmetic, t vec.Target, h tanner.Band, n int) Iteration {
	w := wholeBand{h, a, t, t.Lanes, n, n - h.Z*h.Taps[len(h.Taps)-1]}
	if t.Elem == vec.Float { // which has four times the vectors
		return inMemory{w}
	}
	return inRegisters{w}
}

func (w wholeBand) vectors(n int) int { return (n + w.lanes - 1) / w.lanes }

// margin is the room around a row, in elements, that a window may reach into.
func (w wholeBand) margin() int { return w.vectors(w.Z+w.lanes-1) * w.lanes }

// channelRows is the greatest length of a format's State of a channel value.
const channelRows = 2

// byColumn locates an element of a row: 0 for posteriors, then the channel's State.
func (w wholeBand) byColumn(row, column int) vec.Addr {
	return vec.Work.Ahead(w.margin() + row*w.vectors(w.columns)*w.lanes + column)
}

// byCheck locates an element of a tap's row, which has erasures on both sides.
func (w wholeBand) byCheck(tap, check int) vec.Addr {
	return w.byColumn(1+channelRows, w.margin()+tap*(w.vectors(w.checks)*w.lanes+w.margin())+check)
}

func (w wholeBand) Posterior() vec.Addr { return w.byColumn(0, 0) }
func (w wholeBand) Channel() vec.Addr   { return w.byColumn(1, 0) }
func (w wholeBand) Size() int           { return w.byCheck(len(w.Taps), 0).Disp }

// row gives the vector of a row that starts at any element.
type row func(first int) vec.Value

// held returns a row that is in registers, with erasures all round it.
func (w wholeBand) held(b *vec.Block, vectors []vec.Value) row {
	at := func(v int) vec.Value {
		if v < 0 || v >= len(vectors) {
			return w.Format.Erased(b)
		}
		return vectors[v]
	}
	return func(first int) vec.Value {
		offset := (first%w.lanes + w.lanes) % w.lanes
		v := (first - offset) / w.lanes
		return b.Window(at(v), at(v+1), offset)
	}
}

// stored returns the row that starts at an address.
func stored(b *vec.Block, start vec.Addr) row {
	return func(first int) vec.Value { return b.Load(vec.Work.Ahead(start.Disp + first)) }
}

// lanesWhere marks the lanes of vector v whose element passes a test.
func (w wholeBand) lanesWhere(v int, test func(element int) bool) (lanes uint64) {
	for lane := range w.lanes {
		if test(v*w.lanes + lane) {
			lanes |= 1 << lane
		}
	}
	return lanes
}

// atChecks returns the columns that one tap joins to vector v of checks. In a
// lift, the rows at which the circulant wraps round reach Z columns less far.
func (w wholeBand) atChecks(b *vec.Block, columns row, v, tap int) vec.Value {
	shift := w.Shifts[tap]
	first := v*w.lanes + w.Taps[tap]*w.Z + shift
	wraps := w.lanesWhere(v, func(row int) bool { return row%w.Z+shift >= w.Z })
	return b.Choose(wraps, columns(first-w.Z), columns(first))
}

// atColumns is the way back, from one tap's messages to vector v of columns.
func (w wholeBand) atColumns(b *vec.Block, messages row, v, tap int) vec.Value {
	shift := w.Shifts[tap]
	first := v*w.lanes - w.Taps[tap]*w.Z - shift
	wraps := w.lanesWhere(v, func(column int) bool { return column%w.Z < shift })
	return b.Choose(wraps, messages(first+w.Z), messages(first))
}

// trim erases two inputs of the lanes beyond the last check, which then send
// nothing but erasures.
func (w wholeBand) trim(b *vec.Block, v int, inputs []vec.Value) []vec.Value {
	for _, tap := range []int{0, len(inputs) - 1} {
		inputs[tap] = b.Choose(vec.FirstLanes(w.checks-v*w.lanes), inputs[tap], w.Format.Erased(b))
	}
	return inputs
}

func (w wholeBand) storeChannel(b *vec.Block, channel []vec.Value) {
	for v, x := range channel {
		for i, part := range w.Format.Channel(b, x) {
			b.Store(w.byColumn(1+i, v*w.lanes), part)
		}
	}
}

// updateColumns stores the posteriors, given each tap's messages, and returns them.
func (w wholeBand) updateColumns(b *vec.Block, messages []row) []vec.Value {
	posteriors := make([]vec.Value, w.vectors(w.columns))
	for v := range posteriors {
		b.Note(fmt.Sprintf("posteriors from column %d", v*w.lanes))
		channel := make(arith.State, channelRows)
		for i := range channel {
			channel[i] = b.Load(w.byColumn(1+i, v*w.lanes))
		}
		posteriors[v] = w.Format.Sum(b, channel, w.messagesTo(b, messages, v))
		b.Store(w.byColumn(0, v*w.lanes), posteriors[v])
	}
	return posteriors
}

// messagesTo returns the messages to vector v of columns. The sum of integers is
// the same in any order, so there taps that meet different lanes share a term.
func (w wholeBand) messagesTo(b *vec.Block, messages []row, v int) []vec.Value {
	var terms []vec.Value
	var busy []uint64
	for tap := range messages {
		first := w.Taps[tap] * w.Z
		lanes := w.lanesWhere(v, func(column int) bool { return first <= column && column < first+w.checks })
		if lanes == 0 {
			continue
		}
		m := w.atColumns(b, messages[tap], v, tap)
		if i := slices.IndexFunc(busy, func(other uint64) bool { return other&lanes == 0 }); i >= 0 && w.Format.Elem() == vec.Byte {
			terms[i], busy[i] = b.Do(vec.Or, terms[i], m), busy[i]|lanes
		} else {
			terms, busy = append(terms, m), append(busy, lanes)
		}
	}
	return terms
}
