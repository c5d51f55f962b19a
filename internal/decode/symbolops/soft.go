package symbolops

import (
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
	"github.com/simplex-ldpc/ldpc/kernels"
)

const (
	maxWidth = 10
	// maxRun limits the values or symbols of one call, because Go cannot preempt assembly.
	maxRun = 1 << 16
)

// Soft moves and combines LLRs. It belongs to one goroutine at a time.
type Soft struct {
	caller
	// single has one lane, for what is left after the whole vectors.
	single *contract.Routines
	planes [maxWidth]uint32
	nats   []float32
}

// NewSoft returns the routines of a back end that this CPU has.
func NewSoft(b kernels.Backend) *Soft {
	s := &Soft{single: contract.For(kernels.Go), nats: aligned(contract.Tile * maxWidth)}
	s.init(b)
	s.call.Table = s.planes[:]
	return s
}

// next returns the routines for the start of n values, and how many they can take.
func (s *Soft) next(n int) (*contract.Routines, int) {
	if n < s.Lanes {
		return s.single, n
	}
	return s.Routines, min(n&-s.Lanes, maxRun)
}

// Split sets planes[i*pitch+j] to llr[j*width+i], for a width of 1, 2, 4, 6, 8 or 10.
func (s *Soft) Split(planes []float32, pitch int, llr []float32, width int) {
	if width == 1 {
		copy(planes[:len(llr):len(planes)], llr)
		return
	}
	symbols, row, done := len(llr)/width, max(s.Lanes, contract.PartLanes), 0
	if symbols >= row {
		for i := range width {
			_ = planes[i*pitch+symbols-1]
			s.planes[i] = uint32(i * pitch)
		}
		for done < symbols {
			done = min(done, symbols-row) // the last row may overlap the one before it
			n := min((symbols-done)&-row, maxRun)
			s.run(s.Routines.Split[width], n, planes[done:], llr[done*width:])
			done += n
		}
	}
	for at := done * width; at < len(llr); at++ {
		planes[at%width*pitch+at/width] = llr[at]
	}
}

// SplitInt8 is Split for int8 LLRs, which become nats.
func (s *Soft) SplitInt8(planes []float32, pitch int, llr []int8, width int) {
	for done := 0; len(llr) > 0; done += contract.Tile {
		nats := s.nats[:min(len(llr), contract.Tile*width)]
		for rest := nats; len(rest) > 0; {
			r, n := s.next(len(rest))
			s.call.Bytes = llr
			s.run(r.Nats, n, rest, nil)
			llr, rest = llr[n:], rest[n:]
		}
		s.Split(planes[done:], pitch, nats, width)
	}
}

// Combine adds llr, which has no NaN, to the start of sum. It limits both the terms and
// the sums to scale.Float32Certain, so that certain bits that contradict each other cancel.
func (s *Soft) Combine(sum, llr []float32) {
	for sum = sum[:len(llr):len(sum)]; len(llr) > 0; {
		r, n := s.next(len(llr))
		s.run(r.Combine, n, sum, llr)
		sum, llr = sum[n:], llr[n:]
	}
}

// HasNaN reports whether any LLR is not a number.
func (s *Soft) HasNaN(llr []float32) bool {
	for len(llr) > 0 {
		r, n := s.next(len(llr))
		if s.run(r.HasNaN, n, llr, nil); s.words[0] != 0 {
			return true
		}
		llr = llr[n:]
	}
	return false
}
