package frameops

import (
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Conditioner scales and clips LLRs into a buffer that is small enough to stay in the
// cache. It belongs to one goroutine at a time.
type Conditioner struct {
	// single has one lane, for runs that are shorter than a vector.
	vector, single conditionRoutines
	call           kernels.Call[float32]
	params         [layout.ConvertParams]uint32
}

type conditionRoutines struct {
	lanes         int
	floats, bytes func(*kernels.Call[float32])
}

func conditionFor(b kernels.Backend) conditionRoutines {
	o := For[float32](b, kernels.Float32SumProduct)
	return conditionRoutines{o.Lanes, o.ConditionFloats, o.ConditionBytes}
}

// NewConditioner takes memory for layout.ConditionResults floats and the longest run.
func NewConditioner(b kernels.Backend, c scale.Conditioning, memory []float32) *Conditioner {
	for i := range layout.ConditionLanes {
		memory[layout.ConditionScale+i], memory[layout.ConditionClip+i], memory[layout.ConditionRail+i] = c.Factor(), c.Limit(), c.Rail()
	}
	r := &Conditioner{vector: conditionFor(b), single: conditionFor(kernels.Go)}
	r.call.Work, r.call.Params, r.params[layout.ConvertAt] = memory, r.params[:], layout.ConditionResults
	return r
}

// Run returns n > 0 LLRs in nats, from the first on, of bytes or else of floats. They are
// valid until the next call.
func (c *Conditioner) Run(floats []float32, bytes []int8, first, n int) []float32 {
	results, r := c.call.Work[layout.ConditionResults:len(c.call.Work):len(c.call.Work)][:n], &c.vector
	if c.params[layout.ConvertCount] = uint32(n); n < r.lanes {
		r = &c.single
	}
	if bytes != nil {
		c.call.Bytes = bytes[first:][:n]
		r.bytes(&c.call)
	} else {
		c.call.Floats = floats[first:][:n]
		r.floats(&c.call)
	}
	c.call.Floats, c.call.Bytes = nil, nil
	return results
}
