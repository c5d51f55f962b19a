package pass

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// inRegisters is a flooding iteration as one block. A window across two vectors
// takes the place of each unaligned load, so messages and posteriors go from one
// pass to the next in registers, and nothing waits for a store.
//
// What lives on to the next iteration, in the taps' rows, is the inputs of the
// checks. They come from the same windows as the syndrome, and need no clearing
// for a new frame.
type inRegisters struct{ wholeBand }

func (w inRegisters) storeInputs(b *vec.Block, v int, inputs []vec.Value) {
	for tap, x := range w.trim(b, v, inputs) {
		b.Store(w.byCheck(tap, v*w.lanes), x)
	}
}

func (w inRegisters) Start(b *vec.Block, channel []vec.Value) {
	w.storeChannel(b, channel)
	b.Note("the first inputs of the checks")
	for v := range w.vectors(w.checks) {
		inputs := make([]vec.Value, len(w.Taps))
		for tap := range inputs {
			inputs[tap] = w.Format.Extrinsic(b, w.atChecks(b, w.held(b, channel), v, tap), w.Format.Erased(b))
		}
		w.storeInputs(b, v, inputs)
	}
}

func (w inRegisters) Steps(unsatisfied vec.Expr) ([][]vec.Stmt, []vec.Share) {
	b := w.target.Block()
	vectors := make([][]vec.Value, len(w.Taps))
	for v := range w.vectors(w.checks) {
		inputs := make([]vec.Value, len(w.Taps))
		for tap := range inputs {
			inputs[tap] = b.Load(w.byCheck(tap, v*w.lanes))
		}
		for tap, m := range w.Rule.Node(b, inputs) {
			vectors[tap] = append(vectors[tap], m)
		}
	}
	var messages []row
	for tap := range vectors {
		messages = append(messages, w.held(b, vectors[tap]))
	}
	posteriors := w.held(b, w.updateColumns(b, messages))
	for v := range w.vectors(w.checks) {
		b.Note(fmt.Sprintf("syndrome and next inputs from check %d", v*w.lanes))
		var signs, inputs []vec.Value
		for tap := range w.Taps {
			posterior := w.atChecks(b, posteriors, v, tap)
			signs = append(signs, w.Format.Decision(b, posterior))
			inputs = append(inputs, w.Format.Extrinsic(b, posterior, messages[tap](v*w.lanes)))
		}
		b.Tally(unsatisfied, b.Parity(signs...), w.checks-v*w.lanes)
		w.storeInputs(b, v, inputs)
	}
	return [][]vec.Stmt{{b}}, []vec.Share{{Block: b, PerNode: 1}}
}
