package decoder

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Reference is the textbook sum-product decoder, in float64 with tanh
// and atanh. Every kernel is tested against it. It is slow, and not safe for
// concurrent use.
type Reference struct {
	shape   *shape
	options Options
	writer  writer
	result  [1]Result

	channel, posterior []float64
	// rows lists the columns of every check, redundant ones too, in the order of the
	// schedule. ends has the end of each layer; flooding has one.
	rows [][]int32
	ends []int
	// factor multiplies every message.
	factor float64
	// messages[i][j] goes from check i to its column j, and old has those before.
	messages, old [][]float64
	tanh          []float64
	bits, erased  []uint64
}

// NewReference builds the textbook decoder. Of the options it uses the
// schedule, the iteration limit, early stop, MaxMemory, Accept, RedundantChecks, LLRScale and LLRClip,
// and it refuses OSD.
func NewReference(code *ldpc.Code, o Options) (*Reference, error) {
	o, err := o.Resolve()
	if err != nil {
		return nil, err
	}
	if o.Algorithm != SumProduct {
		return nil, fmt.Errorf("the reference decoder is %s, not %s", SumProduct, o.Algorithm)
	}
	if o.OSD {
		return nil, errors.New("the reference decoder has no ordered-statistics stage")
	}
	if err := checkDecodeOnly(code, &o); err != nil {
		return nil, err
	}
	s, err := newShape(code)
	if err != nil {
		return nil, err
	}
	const perEdge, perRow, perColumn = 24, 200, 32 // bytes
	edges := s.h.AllEdges(o.RedundantChecks)
	rows := int64(s.checks) * edges / int64(max(s.h.Edges(), 1))
	if err := (budget{each: perEdge*edges + perRow*rows + perColumn*int64(s.n), threads: 1}).check(&o); err != nil {
		return nil, err
	}
	r := &Reference{
		shape: s, options: o, writer: newWriter(s, o.Accept),
		channel: make([]float64, s.n), posterior: make([]float64, s.n), tanh: make([]float64, s.n),
		bits: make([]uint64, (s.n+63)/64), erased: make([]uint64, (s.n+63)/64),
	}
	r.listRows()
	for _, row := range r.rows {
		r.messages, r.old = append(r.messages, make([]float64, len(row))), append(r.old, make([]float64, len(row)))
	}
	if r.factor = 1; o.RedundantChecks && len(s.h.Powers()) > 0 {
		r.factor = scale.Float32Temper
	}
	for _, c := range s.known {
		r.channel[c] = scale.Float32Certain
	}
	return r, nil
}

func (r *Reference) listRows() {
	h := r.shape.h
	if r.options.Schedule == Layered {
		for _, layer := range h.Layers(r.options.RedundantChecks) {
			r.rows = append(r.rows, layer...)
			r.ends = append(r.ends, len(r.rows))
		}
		return
	}
	for i := range h.Rows() {
		r.rows = append(r.rows, h.Row(i))
	}
	if r.options.RedundantChecks {
		r.rows = append(r.rows, h.RedundantRows()...)
	}
	r.ends = []int{len(r.rows)}
}

// Decode decodes one frame, as [Decoder.Decode] does.
func (r *Reference) Decode(llr []float32, out Output) (Result, error) {
	if r == nil || r.shape == nil {
		return Result{Err: errNoDecoder}, errNoDecoder
	}
	if err := r.shape.check(1, llr, nil, &out); err != nil {
		return Result{Err: err}, err
	}
	r.writer.begin(&r.shape.size, llr, &out, r.result[:])
	defer r.writer.end()
	if !r.load(llr) {
		r.writer.Rejected(0)
		return r.result[0], r.result[0].Err
	}

	var o engine.Outcome
	for done := false; !done; {
		first := 0
		for _, end := range r.ends {
			r.updateChecks(first, end)
			r.updateColumns(first, end)
			first = end
		}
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
	conditioning := r.options.conditioning()
	for _, run := range r.shape.transmitted {
		for i, x := range llr[:run.Len] {
			if isNaN(x) {
				return false
			}
			r.channel[run.Start+i] = float64(limit(conditioning.Float(x)))
		}
		llr = llr[run.Len:]
	}
	if slices.ContainsFunc(llr, isNaN) { // the padding
		return false
	}
	copy(r.posterior, r.channel)
	for _, m := range r.messages {
		clear(m)
	}
	return true
}

// updateChecks applies the tanh rule: tanh(m/2) is the product of tanh(v/2) over
// the other edges, where v is a posterior less what this check gave to it.
func (r *Reference) updateChecks(first, end int) {
	const almostOne = 1 - 0x1p-53 // keeps atanh finite, and a message below 37.5
	for i := first; i < end; i++ {
		messages, before := r.messages[i], 1.0
		copy(r.old[i], messages)
		for j, c := range r.rows[i] {
			r.tanh[j] = math.Tanh((r.posterior[c] - messages[j]) / 2)
			messages[j] = before
			before *= r.tanh[j]
		}
		after := 1.0
		for j := len(messages) - 1; j >= 0; j-- {
			messages[j] = r.factor * 2 * math.Atanh(max(min(messages[j]*after, almostOne), -almostOne))
			after *= r.tanh[j]
		}
	}
}

// updateColumns makes each posterior the sum of its channel LLR and its messages.
// Flooding sums afresh, and a layer adds what it has changed.
func (r *Reference) updateColumns(first, end int) {
	if r.options.Schedule == Flooding {
		copy(r.posterior, r.channel)
	}
	for i := first; i < end; i++ {
		for j, c := range r.rows[i] {
			if r.options.Schedule == Layered {
				r.posterior[c] -= r.old[i][j]
			}
			r.posterior[c] += r.messages[i][j]
		}
	}
}

func (r *Reference) unsatisfied() (count int) {
	for i := range r.shape.checks {
		odd := false
		for _, c := range r.shape.h.Row(i) {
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
