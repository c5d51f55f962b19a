package pass

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// inMemory is a flooding iteration for a frame that is too large for the
// registers. Each of its two passes loads, unaligned, what the other has stored.
// The syndrome is worked out on the packed hard decisions, by the scalar units,
// which have nothing else to do.
type inMemory struct{ wholeBand }

func (w inMemory) Start(b *vec.Block, channel []vec.Value) {
	w.storeChannel(b, channel)
	b.Note("the first posteriors, and no messages")
	for v, x := range channel {
		b.Store(w.byColumn(0, v*w.lanes), x)
	}
	for tap := range w.Taps {
		for v := range w.vectors(w.checks) {
			b.Store(w.byCheck(tap, v*w.lanes), w.Format.Erased(b))
		}
	}
}

func (w inMemory) Steps(unsatisfied vec.Expr) ([][]vec.Stmt, []vec.Share) {
	checks, work := w.checkPass()
	b := w.target.Block()
	var messages []row
	for tap := range w.Taps {
		messages = append(messages, stored(b, w.byCheck(tap, 0)))
	}
	var columns []vec.Stmt
	for v, posterior := range w.updateColumns(b, messages) {
		first := v * w.lanes
		if first%64 == 0 {
			columns = append(columns, decisions64(first).Gets(vec.N(0)))
		}
		b.Collect(decisions64(first), w.Format.Decision(b, posterior), w.lanes, first%64)
	}
	return [][]vec.Stmt{checks, append(append(columns, b), w.syndrome(unsatisfied)...)}, append(work, vec.Share{Block: b, PerNode: 1})
}

// checkPass loops over groups of vectors where they are all alike, which those of
// a lift are not, and the last never is.
func (w inMemory) checkPass() (body []vec.Stmt, work []vec.Share) {
	// block updates the vectors from first up to end, with the cursor on the first.
	block := func(first, end int) *vec.Block {
		b, back := w.target.Block(), first*w.lanes
		for v := first; v < end; v++ {
			b.Note(fmt.Sprintf("inputs of vector %d", v-first))
			inputs := make([]vec.Value, len(w.Taps))
			for tap := range inputs {
				inputs[tap] = w.Format.Extrinsic(b, w.atChecks(b, stored(b, w.byColumn(0, -back)), v, tap), b.Load(w.byCheck(tap, v*w.lanes-back)))
			}
			for tap, m := range w.Rule.Node(b, w.trim(b, v, inputs)) {
				b.Store(w.byCheck(tap, v*w.lanes-back), m)
			}
		}
		return b
	}
	const group = 4
	vectors := w.vectors(w.checks)
	turns := (vectors - 1) / group
	if w.Z > 1 || turns < 2 {
		turns = 0
	} else {
		b := block(0, group)
		body = []vec.Stmt{vec.Repeat{Count: vec.N(turns), Body: []vec.Stmt{b, vec.Advance{Cursor: group * w.lanes}}, Note: fmt.Sprintf("%d vectors of checks", group)}}
		work = []vec.Share{{Block: b, PerNode: float64(turns)}}
	}
	rest := block(turns*group, vectors)
	return append(body, rest), append(work, vec.Share{Block: rest, PerNode: 1})
}

// decisions64 holds the hard decisions of the 64 columns around a given one.
func decisions64(column int) vec.Expr { return vec.Scalar(fmt.Sprint("decisions", column/64)) }

// decisionsFrom returns those from any column on, of which some are wanted.
func (w inMemory) decisionsFrom(first int, wanted uint64) vec.Expr {
	if first < 0 {
		return decisions64(0).Left(-first)
	}
	x := decisions64(first).Right(first % 64)
	if rest := 64 - first%64; wanted>>rest != 0 {
		x = x.Or(decisions64(first + 64).Left(rest))
	}
	return x
}

func (w inMemory) syndrome(unsatisfied vec.Expr) (body []vec.Stmt) {
	for row := 0; row < w.checks; row += 64 {
		live := vec.FirstLanes(w.checks - row)
		var sum *vec.Expr
		add := func(first int, wanted uint64) {
			if wanted == 0 {
				return
			}
			x := w.decisionsFrom(first, wanted)
			if wanted != live {
				x = x.And(vec.N(wanted))
			}
			if sum != nil {
				x = sum.Xor(x)
			}
			sum = &x
		}
		for tap, shift := range w.Shifts {
			var wraps uint64
			for i := range 64 {
				if (row+i)%w.Z+shift >= w.Z {
					wraps |= 1 << i
				}
			}
			first := row + w.Taps[tap]*w.Z + shift
			add(first, live&^wraps)
			add(first-w.Z, live&wraps)
		}
		body = append(body, unsatisfied.Gets(unsatisfied.Plus(sum.And(vec.N(live)).Ones())))
	}
	return body
}
