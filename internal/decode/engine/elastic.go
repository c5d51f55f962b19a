package engine

import (
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Form is a code that an Elastic decodes.
type Form struct {
	layout.Blocks
	// Sent and Known are as in Config. A block column without a circulant takes no part.
	Sent  []Run
	Known Run
	// Accept is as in Config. With Screen, an iteration that is not the last is only
	// offered once it satisfies the first block row.
	Accept, Screen bool
}

// Elastic is a worker for codes that change from frame to frame. It takes one frame a
// job, gives no posteriors, and allocates nothing. Its int8 results are those of any
// other worker.
type Elastic interface {
	Worker
	// Reform takes some microseconds. The form must not change while it is in use.
	Reform(*Form)
}

// NewElastic returns a worker for any form that is no larger than the one given. It
// needs the schedule, back end, arithmetic, early stop and allocator of c.
func NewElastic(c Config, largest *Form) Elastic {
	c.TableDriven = true
	if c.floats() {
		return newElastic[float32](&c, largest)
	}
	return newElastic[int8](&c, largest)
}

type elastic[T kernels.Value] struct {
	*plan[T]
	worker[T]
	layout layout.Elastic
	form   *Form
	// stale is set if the fallback's workspace is still that of an earlier form.
	stale bool
}

func newElastic[T kernels.Value](c *Config, largest *Form) *elastic[T] {
	e := &elastic[T]{plan: chooseKernels[T](c)}
	e.layout.Lay(&largest.Blocks, c.Schedule, e.first.ops.Shape)
	e.layout.Place, e.single = e.layout.Position, &e.layout.Layout
	c.blocks, c.columns, c.rows = &largest.Blocks, largest.Columns*largest.Z, largest.Rows*largest.Z
	c.Known = make([]int, 0, c.columns)
	e.init(e.plan)
	return e
}

func (e *elastic[T]) Reform(f *Form) {
	c := e.Config
	c.blocks, c.columns, c.rows = &f.Blocks, f.Columns*f.Z, f.Rows*f.Z
	c.Sent, c.Known, c.Accept, c.screen = f.Sent, c.Known[:0], f.Accept, f.Screen
	for column := range f.Known.Len {
		c.Known = append(c.Known, f.Known.Start+column)
	}
	e.layout.Lay(&f.Blocks, c.Schedule, e.first.ops.Shape)
	e.form, e.stale = f, true
	e.reform(e.passes, e.first)
}

// reform binds a workspace to the new layout.
func (e *elastic[T]) reform(p *passes[T], k *kernel[T]) {
	s, l := p.slots[0], &e.layout
	s.syndrome, s.masks, s.bound = s.syndrome[:len(l.Words)], s.masks[:len(l.Words)], -1
	s.attach(e.Config, k)
	s.erase(0, l.Output) // the columns that are not sent, and all before them
	s.presetKnown(s.place())
	s.resize(e.columns, e.rows)
	s.knownFrom, s.knownEnd = l.SpanOf(e.form.Known.Start, e.form.Known.Start+e.form.Known.Len)
	p.planRounds()
}

func (e *elastic[T]) Decode(job *Job, sink Sink) {
	q := queue{job: job}
	e.passes.decode(&q, sink)
	if len(e.beyond.frames) == 0 {
		return
	}
	if e.stale {
		e.stale = false
		e.reform(e.beyond.to, e.fallback)
	}
	e.beyond.flush(job, sink)
}
