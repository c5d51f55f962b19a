package decoder

import (
	"errors"
	"fmt"
	"math"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Reference is the textbook flooding sum-product decoder, in float64 with tanh
// and atanh. Every kernel is tested against it. It is slow, and not safe for
// concurrent use.
type Reference struct {
	shape   *shape
	options Options
	writer  writer
	result  [1]Result

	channel, posterior []float64
	// rows lists the columns of H's checks, and then of any redundant ones.
	rows [][]int32
	// messages[i][j] goes from check i to its column j.
	messages     [][]float64
	tanh         []float64
	bits, erased []uint64
}

// NewReference builds the textbook decoder. Of the options it uses the
// iteration limit, early stop, Accept and RedundantChecks, and it refuses OSD.
func NewReference(code *ldpc.Code, o Options) (*Reference, error) {
	o, err := o.resolve()
	if err != nil {
		return nil, err
	}
	if o.Algorithm != SumProduct {
		return nil, fmt.Errorf("the reference decoder is %s, not %s", SumProduct, o.Algorithm)
	}
	if o.OSD {
		return nil, errors.New("the reference decoder has no ordered-statistics stage")
	}
	s, err := newShape(code)
	if err != nil {
		return nil, err
	}
	r := &Reference{
		shape: s, options: o, writer: newWriter(s, o.Accept),
		channel: make([]float64, s.n), posterior: make([]float64, s.n), tanh: make([]float64, s.n),
		bits: make([]uint64, (s.n+63)/64), erased: make([]uint64, (s.n+63)/64),
	}
	for i := range s.checks {
		r.rows = append(r.rows, s.h.Row(i))
	}
	if o.RedundantChecks {
		r.rows = append(r.rows, s.h.RedundantRows()...)
	}
	for _, row := range r.rows {
		r.messages = append(r.messages, make([]float64, len(row)))
	}
	for _, c := range s.known {
		r.channel[c] = scale.Float32Certain
	}
	return r, nil
}

// Decode decodes one frame, as [Decoder.Decode] does.
func (r *Reference) Decode(llr []float32, out Output) (Result, error) {
	if err := r.shape.check(1, len(llr), &out); err != nil {
		return Result{Err: err}, err
	}
	r.writer.begin(&r.shape.size, llr, &out, r.result[:])
	if !r.load(llr) {
		r.writer.Rejected(0)
		return r.result[0], r.result[0].Err
	}

	var o engine.Outcome
	for done := false; !done; {
		r.updateChecks()
		r.temper()
		r.updateColumns()
		o.Iterations++
		if done = o.Iterations == r.options.MaxIterations; done || !r.options.NoEarlyStop {
			done = r.judge(&o) || done
		}
	}
	for c := range out.Posterior {
		out.Posterior[c] = float32(r.posterior[c])
	}
	r.writer.Finished(0, o, r.bits)
	return r.result[0], nil
}

// load starts a frame, unless it holds a NaN.
func (r *Reference) load(llr []float32) bool {
	for _, run := range r.shape.transmitted {
		for i, x := range llr[:run.Len] {
			if isNaN(x) {
				return false
			}
			r.channel[run.Start+i] = float64(limit(x))
		}
		llr = llr[run.Len:]
	}
	copy(r.posterior, r.channel)
	for _, m := range r.messages {
		clear(m)
	}
	return true
}

// updateChecks applies the tanh rule: tanh(m/2) is the product of tanh(v/2) over
// the other edges, where v is a posterior less what this check gave to it.
func (r *Reference) updateChecks() {
	const almostOne = 1 - 0x1p-53 // keeps atanh finite, and a message below 37.5
	for i, messages := range r.messages {
		before := 1.0
		for j, c := range r.rows[i] {
			r.tanh[j] = math.Tanh((r.posterior[c] - messages[j]) / 2)
			messages[j] = before
			before *= r.tanh[j]
		}
		after := 1.0
		for j := len(messages) - 1; j >= 0; j-- {
			messages[j] = 2 * math.Atanh(max(min(messages[j]*after, almostOne), -almostOne))
			after *= r.tanh[j]
		}
	}
}

// temper weakens the messages if there are redundant checks.
func (r *Reference) temper() {
	if len(r.rows) == r.shape.checks {
		return
	}
	for _, messages := range r.messages {
		for j := range messages {
			messages[j] *= scale.Float32Temper
		}
	}
}

// updateColumns sums each column's channel LLR and messages.
func (r *Reference) updateColumns() {
	copy(r.posterior, r.channel)
	for i, messages := range r.messages {
		for j, c := range r.rows[i] {
			r.posterior[c] += messages[j]
		}
	}
}

func (r *Reference) unsatisfied() (count int) {
	for i := range r.shape.checks {
		odd := false
		for _, c := range r.rows[i] {
			odd = odd != (r.posterior[c] < 0)
		}
		if odd {
			count++
		}
	}
	return count
}

// judge makes the hard decisions, and reports whether decoding can stop.
func (r *Reference) judge(o *engine.Outcome) bool {
	clear(r.bits)
	clear(r.erased)
	var erasures, resolvable bool
	for c, p := range r.posterior {
		switch {
		case p < 0:
			r.bits[c/64] |= 1 << (c % 64)
		case p == 0 && r.channel[c] == 0:
			r.erased[c/64] |= 1 << (c % 64)
			erasures, resolvable = true, resolvable || int(r.shape.firstCheck[c]) < r.shape.checks
		}
	}
	asked := r.options.Accept != nil
	o.Unsatisfied, o.Accepted = r.unsatisfied(), asked && r.writer.Accept(r.bits, r.erased)
	o.Converged = o.Unsatisfied == 0 && !erasures && o.Accepted == asked
	return o.Accepted || o.Unsatisfied == 0 && !resolvable
}
