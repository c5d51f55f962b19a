package nr

import (
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/decode/frameops"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// chunk is how many symbols are de-interleaved at a time, within the first-level cache.
const chunk = 256

// received is a caller's LLRs, in one of the two types.
type received struct {
	floats []float32
	int8s  []int8
}

func (r received) len() int { return len(r.floats) + len(r.int8s) }

// recovery undoes rate matching.
type recovery struct {
	ops    *symbolops.Soft
	planes [10 * chunk]float32
	// conditioner is nil without a scale or a clip.
	conditioner *frameops.Conditioner
}

func newRecovery(b kernels.Backend) recovery { return recovery{ops: symbolops.NewSoft(b)} }

// condition makes it scale and clip each transmission before combining it.
func (r *recovery) condition(b kernels.Backend, c scale.Conditioning) {
	if c.Active() {
		r.conditioner = frameops.NewConditioner(b, c, make([]float32, layout.ConditionResults+len(r.planes)))
	}
}

// add combines a block's LLRs, which begin at first, with what it has. It returns all
// that the block's rows cover.
func (r *recovery) add(block *softBlock, g *geometry, llr received, first int) []float32 {
	written := 0
	if block.rows != 0 {
		written = g.positions(bits.Len64(block.rows))
	}
	block.rows |= g.rows()
	sum := block.llr[:g.positions(bits.Len64(block.rows))]
	symbols := g.e / g.qm
	if written == 0 && g.start+g.e <= g.ring { // nothing to combine
		clear(sum[:g.start])
		r.split(sum[g.start:], symbols, llr, first, g.e, g.qm)
		clear(sum[g.start+g.e:])
		return sum
	}
	clear(sum[written:])
	for j := 0; j < symbols; j += chunk {
		n := min(chunk, symbols-j)
		r.split(r.planes[:], chunk, llr, first+j*g.qm, n*g.qm, g.qm)
		for i := range g.qm {
			for plane, at := r.planes[i*chunk:][:n], (g.start+i*symbols+j)%g.ring; len(plane) > 0; at = 0 {
				part := min(len(plane), g.ring-at)
				r.ops.Combine(sum[at:], plane[:part])
				plane = plane[part:]
			}
		}
	}
	return sum
}

// split de-interleaves n LLRs, from the first on.
func (r *recovery) split(planes []float32, pitch int, llr received, first, n, qm int) {
	switch {
	case r.conditioner != nil:
		for done := 0; done < n; done += chunk * qm {
			r.ops.Split(planes[done/qm:], pitch, r.conditioner.Run(llr.floats, llr.int8s, first+done, min(n-done, chunk*qm)), qm)
		}
	case llr.int8s != nil:
		r.ops.SplitInt8(planes, pitch, llr.int8s[first:][:n], qm)
	default:
		r.ops.Split(planes, pitch, llr.floats[first:][:n], qm)
	}
}
