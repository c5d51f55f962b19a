package scale

import "math"

// The range of a caller's scale. Within it a certain bit stays certain.
const (
	MinScale = 1e-20
	MaxScale = 1e20
)

// Int8MaxClip is the greatest LLR, in nats, that int8 does not round to a certain bit.
const Int8MaxClip = (Int8Certain - 1.0) / Int8PerNat

// Conditioning multiplies a caller's LLRs, and then limits them. A field that is 0 is not
// set. Its methods define what the generated routines do to each value.
type Conditioning struct{ Scale, Clip float32 }

// NewConditioning takes a caller's options. For int8 arithmetic it keeps the clip short
// of certainty.
func NewConditioning(scale, clip float32, int8s bool) Conditioning {
	if int8s {
		clip = min(clip, Int8MaxClip)
	}
	return Conditioning{scale, clip}
}

// Active reports whether it changes anything.
func (c Conditioning) Active() bool { return c.Factor() != 1 || c.Clip != 0 }

// Factor returns the scale in effect.
func (c Conditioning) Factor() float32 {
	if c.Scale == 0 {
		return 1
	}
	return c.Scale
}

// Limit returns the clip in effect.
func (c Conditioning) Limit() float32 {
	if c.Clip == 0 {
		return float32(math.Inf(1))
	}
	return c.Clip
}

// Rail returns the least magnitude of an int8 LLR that is certain. With a clip none has it.
func (c Conditioning) Rail() float32 {
	if c.Clip == 0 {
		return Int8Certain
	}
	return math.MaxUint8
}

// Float conditions one LLR. A NaN stays one.
func (c Conditioning) Float(x float32) float32 { return max(min(x*c.Factor(), c.Limit()), -c.Limit()) }

// Int8 conditions one LLR, and returns it in nats.
func (c Conditioning) Int8(x int8) float32 {
	if steps := float32(x); max(steps, -steps) < c.Rail() {
		return c.Float(steps / Int8PerNat)
	}
	return Int8Nats(x)
}
