package symbolops

import (
	"math"
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Demapper finds the LLRs of a few samples at a time, in float32. It declines those that
// would leave its range. It belongs to one goroutine at a time.
type Demapper struct {
	caller
	// unit is the length d of package contract.
	unit       float64
	bits, tile int
	// square is set for square QAM, and table for other constellations.
	square contract.Routine
	table  *table
	work   []float32

	// The workspace's factors are for this noise variance, with gains or without.
	noiseVariance float32
	gains         bool
	// inRange is set if float32 holds those factors.
	inRange bool
	// Without gains every symbol has this energy, and the workspace has it for `filled` of them.
	energy float32
	filled int

	// The routines take whole granules, so the last samples and their LLRs are copied.
	samples, llr []float32
	steps        kernels.Call[int8]
	bytes        []int8
}

// NewSquare returns a demapper for square QAM with 5G's labels, whose coordinates are the
// odd multiples of step.
func NewSquare(b kernels.Backend, axisBits int, step float64, maxLog bool) *Demapper {
	d := newDemapper(b, 2*axisBits, step)
	if d.square = d.SquareExact[axisBits]; maxLog {
		d.square = d.SquareMaxLog[axisBits]
	}
	d.tile, d.work = contract.Tile, aligned(contract.Free)
	return d
}

// NewTable returns a demapper for any points, of which there must be a power of two.
func NewTable(b kernels.Backend, points []complex64, maxLog bool) *Demapper {
	d := newDemapper(b, bits.Len(uint(len(points)))-1, radius(points))
	d.planTable(points, maxLog)
	return d
}

func newDemapper(b kernels.Backend, bits int, unit float64) *Demapper {
	d := &Demapper{
		unit: unit, bits: bits,
		samples: aligned(2 * contract.Granule), llr: aligned(contract.Tile * bits), bytes: make([]int8, contract.Granule*bits),
	}
	d.init(b)
	d.steps.Params, d.steps.Floats = d.params[:], d.llr
	return d
}

// Start sets the noise variance, which is finite and positive, and whether there will be gains.
func (d *Demapper) Start(noiseVariance float32, gains bool) {
	if noiseVariance == d.noiseVariance && gains == d.gains {
		return
	}
	// Sharing the factor between samples and gains keeps faint ones from underflowing.
	sample := 2 / math.Sqrt(float64(noiseVariance))
	gain := sample * d.unit
	if !gains {
		sample *= gain
	}
	const least = 1 / contract.Greatest
	d.inRange = min(sample, gain) > least && max(sample, gain) < contract.Greatest && (gains || gain*gain < contract.Greatest)
	d.noiseVariance, d.gains, d.energy, d.filled = noiseVariance, gains, float32(gain*gain), 0
	for i := range max(d.Lanes, contract.PartLanes) {
		d.work[contract.SampleFactor+i] = float32(sample)
		d.work[contract.CrossFactor+i] = float32(sample) * float32(1-2*(i&1))
		d.work[contract.GainFactor+i] = float32(gain)
	}
}

// Next returns how many of n samples the next call of Floats should be given.
func (d *Demapper) Next(n int) int {
	if n < contract.Granule {
		return n
	}
	return min(n&-contract.Granule, d.tile)
}

// Floats writes the LLRs of some samples, and reports whether it could. It cannot if a
// number is not finite, or if an LLR might reach scale.Float32Certain.
func (d *Demapper) Floats(llr []float32, samples, gains []complex64) bool {
	llr = llr[: len(samples)*d.bits : len(llr)]
	if len(samples) >= contract.Granule {
		return d.demap(llr, samples, gains)
	}
	ok := d.demap(d.llr, samples, gains)
	copy(llr, d.llr)
	return ok
}

// Nats returns the buffer that Round reads. It has room for the LLRs of any call of Floats.
func (d *Demapper) Nats() []float32 { return d.llr }

// Round converts the LLRs that one call of Floats left in Nats to int8, short of certainty.
func (d *Demapper) Round(llr []int8) {
	d.steps.Work = llr
	if len(llr)%contract.Granule != 0 {
		d.steps.Work = d.bytes
	}
	d.params[0] = uint32(len(d.llr[:len(d.steps.Work)]))
	if d.Steps(&d.steps); len(llr)%contract.Granule != 0 {
		copy(llr, d.bytes[:len(llr)])
	}
	d.steps.Work = nil
}

func (d *Demapper) demap(llr []float32, samples, gains []complex64) bool {
	if len(samples) != d.Next(len(samples)) {
		panic("symbolops: more samples than Next allows")
	}
	if !d.inRange {
		return false
	}
	n, from := max(len(samples), contract.Granule), parts(samples)
	if len(samples) < n {
		clear(d.samples[copy(d.samples, from):])
		from = d.samples
	}
	if gains == nil {
		d.fillEnergy(n)
		d.run(d.Scale, n, d.work, from)
	} else {
		to := d.work[contract.Gains:][:2*n]
		clear(to[copy(to, parts(gains[:len(samples)])):])
		d.run(d.Match, n, d.work, from)
	}
	switch {
	case d.words[0] != 0:
		return false
	case d.square != nil:
		d.run(d.square, n, d.work, llr)
	default:
		d.runTable(n, llr)
	}
	return true
}

func (d *Demapper) fillEnergy(n int) {
	if d.filled >= n {
		return
	}
	energy := d.work[contract.Energy:][:2*n]
	energy[0], d.filled = d.energy, n
	for done := 1; done < len(energy); done *= 2 {
		copy(energy[done:], energy[:done])
	}
}
