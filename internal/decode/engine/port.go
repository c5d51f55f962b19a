package engine

import (
	"math"
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/decode/frameops"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// widest is the most lanes that a vector has.
const widest = 64

// place locates a frame's channel values and posteriors, each in H's order and
// with room for a multiple of 64.
type place struct{ channel, posterior int }

// port calls the routines that take frames in and out of some memory.
type port[T kernels.Value] struct {
	*Config
	ops            *frameops.Ops[T]
	convert, judge kernels.Call[T]
	// bits, erased and checked are rows of judge's words.
	bits, erased, checked []uint64
	// judged and checks are the columns and checks of the frames that those rows are set for.
	judged, checks int
	// shortFloats and shortBytes stand in for a caller's buffer that is shorter than
	// a vector.
	shortFloats []float32
	shortBytes  []int8
	// conditioner is nil without a scale or a clip.
	conditioner *frameops.Conditioner
	// prefetch is set if converting should ask for the next frames, as nothing else does.
	prefetch bool
	// wary is set if the last frame was layout.TooStrong.
	wary bool
}

func newPort[T kernels.Value](c *Config, ops *frameops.Ops[T], memory []T) port[T] {
	stride := (c.columns + 63) / 64
	words := alloc[uint64](c, 1+layout.JudgeRows*stride)
	p := port[T]{
		Config: c, ops: ops, prefetch: true, shortFloats: alloc[float32](c, widest), shortBytes: alloc[int8](c, widest),
		convert: kernels.Call[T]{Work: memory, Params: alloc[uint32](c, layout.ConvertParams), Words: words},
		judge:   kernels.Call[T]{Work: memory, Params: alloc[uint32](c, layout.JudgeParams), Words: words, Table: alloc[uint32](c, 2)},
	}
	p.conditioner = c.newConditioner(conditionedRun)
	p.judge.Params[layout.JudgeStride] = uint32(stride)
	p.bits, p.erased, p.checked = p.row(layout.JudgeBits), p.row(layout.JudgeErased), p.row(layout.JudgeChecked)
	p.resize(c.columns, c.rows)
	return p
}

func (p *port[T]) row(r int) []uint64 {
	stride := int(p.judge.Params[layout.JudgeStride])
	return p.judge.Words[1+r*stride:][:stride]
}

func (p *port[T]) resize(columns, checks int) {
	p.judged, p.checks = columns, checks
	p.judge.Params[layout.JudgeWords] = uint32(columns+63) / 64
	present := p.row(layout.JudgeColumns)
	if p.blocks != nil {
		p.blocks.MarkChecked(p.checked)
		copy(present, p.checked)
		return
	}
	clear(present)
	layout.Mark(present, 0, columns)
	p.H.MarkChecked(p.checked, checks)
}

// presetKnown writes the known bits, which no frame overwrites.
func (p *port[T]) presetKnown(at place) {
	for _, c := range p.Known {
		p.convert.Work[at.channel+c] = p.ops.Known
	}
}

// load converts a frame's LLRs to channel values, unless its status is a reason to
// decline it. It may overwrite the posteriors.
func (p *port[T]) load(at place, job *Job, frame int) layout.Status {
	n := job.Sent
	direct, to := len(p.Sent) == 1 && n >= p.ops.Lanes && n <= p.Sent[0].Len, at.posterior
	if direct {
		to = at.channel + p.Sent[0].Start
	}
	status := p.convertRun(to, job, frame, 1)
	if status&layout.Declined != 0 {
		return status
	}
	channel := p.convert.Work[at.channel:]
	if !direct {
		converted := p.convert.Work[to:][:n]
		for _, r := range p.Sent {
			converted = converted[copy(channel[r.Start:][:r.Len], converted):]
		}
	}
	if columns := job.Checks + p.columns - p.rows; job.Columns < columns {
		fill(channel[job.Columns:columns], p.ops.Erased)
	}
	return status
}

// convertRun converts the LLRs of some frames to a place that has room for a vector.
func (p *port[T]) convertRun(to int, job *Job, first, frames int) layout.Status {
	c, n, run := &p.convert, frames*job.Sent, p.ops.LoadFloats
	if p.conditioner != nil {
		return p.convertConditioned(to, job, first*job.Sent, n)
	}
	if job.Int8 != nil {
		c.Bytes, run = padded(job.Int8[first*job.Sent:][:n], p.shortBytes), p.ops.LoadBytes
	} else {
		c.Floats = padded(job.Float[first*job.Sent:][:n], p.shortFloats)
		if p.wary && startsStrong(c.Floats) {
			return layout.TooStrong
		}
		if p.prefetch {
			c.Params[layout.ConvertAhead] = uint32(min(job.Frames-first-frames, frames) * job.Sent)
		}
	}
	c.Params[layout.ConvertCount], c.Params[layout.ConvertAt] = uint32(max(n, p.ops.Lanes)), uint32(to)
	run(c)
	status := layout.Status(c.Words[0])
	p.wary = status&layout.TooStrong != 0
	return status
}

// needsPin reports whether a frame that was loaded with a status has certain bits
// that its messages could overturn.
func (p *port[T]) needsPin(status layout.Status) bool {
	return status&layout.HasCertain != 0 || p.ops.Pin != nil && len(p.Known) > 0
}

// startsStrong is a quick look that saves converting most frames of a strong signal
// to ratios in vain.
func startsStrong(llr []float32) bool {
	for _, x := range llr[:min(len(llr), widest)] {
		if math.Abs(float64(x)) > scale.RatioStrongest {
			return true
		}
	}
	return false
}

// padded returns llr, or if that is shorter than room, room with llr and zeros in it.
func padded[T kernels.Value](llr, room []T) []T {
	if len(llr) >= len(room) {
		return llr
	}
	clear(room[copy(room, llr):])
	return room
}

// mayTrap reports whether a job's failed frames are to be searched for overflow.
func (p *port[T]) mayTrap(job *Job) bool {
	return p.ops.Arithmetic == kernels.Float32Ratio && p.EarlyStop && job.Iterations >= scale.RatioTrapIterations
}

// decide fills in bits and erased, and applies the stop rule. If suspect is set, it
// looks for overflow too.
func (p *port[T]) decide(at place, satisfied, suspect bool, job *Job) layout.Status {
	if job.Columns != p.judged || job.Checks != p.checks {
		p.resize(job.Columns, job.Checks)
	}
	c := &p.judge
	c.Table[0], c.Table[1] = uint32(at.posterior), uint32(at.channel)
	c.Params[layout.JudgeUnsatisfied], c.Params[layout.JudgeTrapped] = uint32(bit(!satisfied)), uint32(bit(suspect))
	p.ops.Judge(c)
	return layout.Status(c.Words[0])
}

// firstResolvable returns an erased column that is in a check, of which decide
// must have found one.
func (p *port[T]) firstResolvable() int {
	i := 0
	for p.erased[i]&p.checked[i] == 0 {
		i++
	}
	return 64*i + bits.TrailingZeros64(p.erased[i]&p.checked[i])
}

// putPosteriors converts a frame's posteriors to nats, with Nats or Logarithms.
func (p *port[T]) putPosteriors(routine func(*kernels.Call[T]), at place, job *Job, frame int) {
	c, out := &p.convert, job.Posterior[frame*job.Columns:][:job.Columns]
	if c.Floats = out; len(out) < widest {
		c.Floats = p.shortFloats
	}
	c.Params[layout.ConvertCount], c.Params[layout.ConvertAt] = uint32(len(c.Floats)), uint32(at.posterior)
	if routine(c); len(out) < widest {
		copy(out, p.shortFloats)
	}
	if p.ops.Arithmetic == kernels.Float32Ratio {
		for _, column := range p.Known {
			out[column] = scale.Float32Certain
		}
	}
}
