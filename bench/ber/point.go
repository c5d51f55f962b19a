package ber

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
)

// Point holds the counts at one noise level, and the rates that follow from them.
type Point struct {
	// A point of BSC or BEC has a Probability, and any other an EbN0.
	EbN0        float64 `json:"ebn0_db"`
	Probability float64 `json:"probability,omitempty"`
	binary      bool    // tells a probability of 0 from 0 dB

	Frames int64 `json:"frames"`

	FrameErrors    int64 `json:"frame_errors"`    // frames with a wrong message bit
	BitErrors      int64 `json:"bit_errors"`      // wrong message bits
	CodewordErrors int64 `json:"codeword_errors"` // frames with any of the n bits wrong
	CodeBitErrors  int64 `json:"code_bit_errors"` // wrong bits among all n
	Undetected     int64 `json:"undetected"`      // frames that converged on a wrong codeword
	Iterations     int64 `json:"iterations"`      // summed over the frames
	// Likelier counts the codeword errors whose output is likelier than the word
	// that was sent: a lower bound for any decoder.
	Likelier int64 `json:"likelier"`
	// FalseAccepts counts the wrong messages that passed the CRC.
	FalseAccepts int64 `json:"false_accepts"`

	FER            float64 `json:"fer"`
	BER            float64 `json:"ber"`
	CER            float64 `json:"cer"`
	MeanIterations float64 `json:"mean_iterations"`
	// These are exact binomial (Clopper-Pearson) 95% intervals. With no errors
	// they run from 0 to the one-sided 95% bound, about 3/Frames.
	FERInterval [2]float64 `json:"fer_interval"`
	CERInterval [2]float64 `json:"cer_interval"`

	Seconds float64 `json:"seconds"` // wall time, summed over shards and resumptions
	// Unfinished is set until the point reaches a limit in every shard present.
	Unfinished bool `json:"unfinished,omitempty"`
}

func emptyPoint(level float64, binary bool) Point {
	if binary {
		return Point{Probability: level, binary: true}
	}
	return Point{EbN0: level}
}

func (p *Point) hasProbability() bool { return p.binary || p.Probability != 0 }

// Level returns whichever of EbN0 and Probability the point has.
func (p *Point) Level() float64 {
	if p.hasProbability() {
		return p.Probability
	}
	return p.EbN0
}

// LevelText returns the level with its unit, as in "2.5 dB" or "p = 0.05".
func (p *Point) LevelText() string {
	if p.hasProbability() {
		return "p = " + number(p.Probability)
	}
	return number(p.EbN0) + " dB"
}

// pointOf leaves the rates at 0 until derive is called.
func pointOf(c trial.Counts) Point {
	return Point{
		Frames: c.Frames, Iterations: c.Iterations, FrameErrors: c.FrameErrors, BitErrors: c.BitErrors,
		CodewordErrors: c.CodewordErrors, CodeBitErrors: c.CodeBitErrors,
		Undetected: c.Undetected, Likelier: c.Likelier, FalseAccepts: c.FalseAccepts,
	}
}

// counts lists the integer sums, frames first.
func (p *Point) counts() [9]int64 {
	return [...]int64{p.Frames, p.FrameErrors, p.BitErrors, p.CodewordErrors, p.CodeBitErrors, p.Undetected, p.Iterations, p.Likelier, p.FalseAccepts}
}

// add leaves the rates stale until derive is called.
func (p *Point) add(q *Point) {
	p.Frames += q.Frames
	p.FrameErrors += q.FrameErrors
	p.BitErrors += q.BitErrors
	p.CodewordErrors += q.CodewordErrors
	p.CodeBitErrors += q.CodeBitErrors
	p.Undetected += q.Undetected
	p.Iterations += q.Iterations
	p.Likelier += q.Likelier
	p.FalseAccepts += q.FalseAccepts
	p.Seconds += q.Seconds
	p.Unfinished = p.Unfinished || q.Unfinished
}

// derive sets the rates from the counts, for a point of r.
func (p *Point) derive(r *Result) {
	p.binary = r.Channel.Kind.Binary()
	frames := float64(max(p.Frames, 1))
	p.FER = float64(p.FrameErrors) / frames
	p.BER = float64(p.BitErrors) / (frames * float64(r.countedBits()))
	p.CER = float64(p.CodewordErrors) / frames
	p.MeanIterations = float64(p.Iterations) / frames
	p.FERInterval = interval(p.FrameErrors, p.Frames)
	p.CERInterval = interval(p.CodewordErrors, p.Frames)
}

func interval(errors, frames int64) [2]float64 {
	const alpha = 0.05
	k, n := float64(errors), float64(frames)
	switch {
	case frames == 0:
		return [2]float64{0, 1}
	case errors == 0:
		return [2]float64{0, -math.Expm1(math.Log(alpha) / n)}
	case errors == frames:
		return [2]float64{math.Pow(alpha, 1/n), 1}
	case min(k, n-k) > 1e5:
		// The incomplete beta function converges too slowly here, and the normal
		// limit is right to five digits.
		const z = 1.959963984540054
		half := z * math.Sqrt(k*(n-k)/n)
		return [2]float64{(k - half) / n, (k + half) / n}
	case n > 1e10 && k <= 1e5:
		// Here it loses digits to cancellation, and the Poisson limit is as good.
		return [2]float64{mathext.GammaIncRegInv(k, alpha/2) / n, mathext.GammaIncRegInv(k+1, 1-alpha/2) / n}
	}
	return [2]float64{mathext.InvRegIncBeta(k, n-k+1, alpha/2), mathext.InvRegIncBeta(k+1, n-k, 1-alpha/2)}
}

// pointAt returns the index of the point at a level in an ascending list of r, which
// gains an empty one if it has none.
func (r *Result) pointAt(points *[]Point, level float64) int {
	i, found := findPoint(*points, level)
	if !found {
		*points = slices.Insert(*points, i, emptyPoint(level, r.Channel.Kind.Binary()))
	}
	return i
}

func findPoint(points []Point, level float64) (int, bool) {
	return slices.BinarySearchFunc(points, level, func(p Point, x float64) int { return cmp.Compare(p.Level(), x) })
}

// sumShards adds up the shards' points. One that a shard lacks is unfinished.
func (r *Result) sumShards() []Point {
	sum := []Point{}
	for _, s := range r.Shards {
		for _, p := range s.Points {
			i := r.pointAt(&sum, p.Level())
			sum[i].add(&p)
		}
	}
	for i := range sum {
		for _, s := range r.Shards {
			if _, found := findPoint(s.Points, sum[i].Level()); !found {
				sum[i].Unfinished = true
			}
		}
		sum[i].derive(r)
	}
	return sum
}
