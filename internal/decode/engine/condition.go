package engine

import (
	"github.com/simplex-ldpc/ldpc/internal/decode/frameops"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// conditionedRun is how many LLRs are scaled, clipped and converted at a time, within the
// first-level cache.
const conditionedRun = 1024

// newConditioner returns nil if there is neither a scale nor a clip.
func (c *Config) newConditioner(llrs int) *frameops.Conditioner {
	if !c.Conditioning.Active() {
		return nil
	}
	return frameops.NewConditioner(c.Backend, c.Conditioning, alloc[float32](c, layout.ConditionResults+llrs))
}

// convertConditioned is convertRun for n of a job's LLRs, from the first on.
func (p *port[T]) convertConditioned(to int, job *Job, first, n int) layout.Status {
	c, status, weak := &p.convert, layout.Status(0), layout.TooWeak
	for done := 0; done < n; {
		done = max(min(done, n-widest), 0) // the last part may overlap the one before it
		part := min(n-done, conditionedRun)
		c.Floats = padded(p.conditioner.Run(job.Float, job.Int8, first+done, part), p.shortFloats)
		c.Params[layout.ConvertCount], c.Params[layout.ConvertAt] = uint32(max(part, p.ops.Lanes)), uint32(to+done)
		p.ops.LoadFloats(c)
		status, weak, done = status|layout.Status(c.Words[0]), weak&layout.Status(c.Words[0]), done+part
	}
	return status&^layout.TooWeak | weak // a run is weak only if all its parts are
}

// Nats returns one of a job's LLRs as the decoder takes it.
func (j *Job) Nats(at int, c scale.Conditioning) float32 {
	if j.Int8 != nil {
		return c.Int8(j.Int8[at])
	}
	return c.Float(j.Float[at])
}
