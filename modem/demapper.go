package modem

import (
	"errors"
	"fmt"
	"math"

	"github.com/simplex-ldpc/ldpc/internal/decode/guest"
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Options configures a demapper. The zero value gives exact LLRs on the fastest back end.
type Options struct {
	Backend kernels.Backend
	// MaxLog counts only the nearest point with a 0 and the nearest with a 1, which is
	// faster. For BPSK and QPSK that is exact.
	MaxLog bool
}

// Demapper turns samples into LLRs. It allocates nothing after NewDemapper, and is not
// safe for concurrent use.
type Demapper struct {
	c *Constellation
	// The reference takes the samples that the vector routines decline.
	vector    *symbolops.Demapper
	reference reference
}

// NewDemapper returns a demapper for a constellation.
func NewDemapper(c *Constellation, o Options) (*Demapper, error) {
	if c == nil || c.bits == 0 {
		return nil, errNoConstellation
	}
	backend, err := o.Backend.Resolve()
	if err != nil {
		return nil, err
	}
	d := &Demapper{c: c, reference: newReference(c, o.MaxLog)}
	if c.step != 0 {
		d.vector = symbolops.NewSquare(backend, c.bits/2, c.step, o.MaxLog)
	} else {
		d.vector = symbolops.NewTable(backend, c.points, o.MaxLog)
	}
	return d, nil
}

// Demap writes BitsPerSymbol LLRs for each sample, in nats, within ±1e30.
//
// noiseVariance is E|noise|^2 of a complex sample, which is twice the variance of its real
// part. gains has the channel's gain for each sample, or is nil if they are all 1. A gain
// of 0 gives erasures. A sample or a gain that is not finite is an error, after which llr
// may be partly written.
func (d *Demapper) Demap(llr []float32, samples []complex64, noiseVariance float32, gains []complex64) error {
	if err := check(d, llr, samples, noiseVariance, gains); err != nil {
		return err
	}
	d.vector.Start(noiseVariance, gains != nil)
	for from, to := 0, 0; from < len(samples); from = to {
		to += d.vector.Next(len(samples) - from)
		if out := llr[from*d.c.bits : to*d.c.bits]; !d.vector.Floats(out, samples[from:to], span(gains, from, to)) {
			if err := d.reference.demap(out, samples, noiseVariance, gains, from, to); err != nil {
				return err
			}
		}
	}
	return nil
}

// DemapInt8 is Demap in steps of 1/decoder.Int8PerNat nats. They saturate at ±126, because
// 127 would tell the decoder that a bit is certain.
func (d *Demapper) DemapInt8(llr []int8, samples []complex64, noiseVariance float32, gains []complex64) error {
	if err := check(d, llr, samples, noiseVariance, gains); err != nil {
		return err
	}
	d.vector.Start(noiseVariance, gains != nil)
	for from, to := 0, 0; from < len(samples); from = to {
		to += d.vector.Next(len(samples) - from)
		nats := d.vector.Nats()[:(to-from)*d.c.bits]
		if !d.vector.Floats(nats, samples[from:to], span(gains, from, to)) {
			if err := d.reference.demap(nats, samples, noiseVariance, gains, from, to); err != nil {
				return err
			}
		}
		d.vector.Round(llr[from*d.c.bits : to*d.c.bits])
	}
	return nil
}

func span(gains []complex64, from, to int) []complex64 {
	if gains == nil {
		return nil
	}
	return gains[from:to]
}

func check[T float32 | int8](d *Demapper, llr []T, samples []complex64, noiseVariance float32, gains []complex64) error {
	switch {
	case d == nil || d.c == nil:
		return errors.New("there is no demapper; get one from modem.NewDemapper")
	case len(llr) != len(samples)*d.c.bits:
		return fmt.Errorf("there is room for %d LLRs, want %d for %d samples of %s", len(llr), len(samples)*d.c.bits, len(samples), d.c.name)
	case gains != nil && len(gains) != len(samples):
		return fmt.Errorf("there are %d gains for %d samples; give one for each, or none", len(gains), len(samples))
	case !(noiseVariance > 0 && noiseVariance <= math.MaxFloat32):
		return fmt.Errorf("the noise variance is %v, want a finite number above 0", noiseVariance)
	case guest.Overlap(llr, samples) || guest.Overlap(llr, gains):
		return errors.New("the LLRs overlap the samples or the gains; give them memory of their own")
	}
	return nil
}
