package symbolops

import (
	"math/cmplx"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
)

// tableValues is the points times the symbols of a tile that keep the planes in a 32 KB cache.
const tableValues = 2048

// table is the records that demap a constellation without structure.
type table struct {
	matched, energy, metrics, merges, join []uint32
	merge                                  contract.Routine
}

func radius(points []complex64) (r float64) {
	for _, p := range points {
		r = max(r, cmplx.Abs(complex128(p)))
	}
	return r
}

// planTable lays out the workspace: the coefficients of every point, and then a plane for
// each metric and each merge.
func (d *Demapper) planTable(points []complex64, maxLog bool) {
	const pointSize = 3 * contract.MaxLanes
	t := &table{
		matched: []uint32{contract.RealPlane, contract.ImaginaryPlane},
		energy:  []uint32{contract.EnergyPlane, contract.EnergyPlane},
		merge:   d.MergeExact,
	}
	if maxLog {
		t.merge = d.MergeMaxLog
	}
	d.table, d.tile = t, max(contract.Granule, min(tableValues/len(points), contract.Tile))
	end := contract.Free + len(points)*pointSize
	plane := func() uint32 {
		end += d.tile
		return uint32(end - d.tile)
	}
	metrics := make([]uint32, len(points))
	for i := range metrics {
		metrics[i] = plane()
		t.metrics = append(t.metrics, metrics[i], uint32(contract.Free+i*pointSize))
	}
	zero, one := contract.Marginals(metrics, func(x, y uint32) uint32 {
		to := plane()
		t.merges = append(t.merges, to, x, y)
		return to
	})
	t.join, d.work = slices.Concat(zero, one), aligned(end)
	for i, p := range points {
		re, im := float64(real(p))/d.unit, float64(imag(p))/d.unit
		coefficients := [...]float64{re / 2, im / 2, -(re*re + im*im) / 4}
		for j := range pointSize {
			d.work[contract.Free+i*pointSize+j] = float32(coefficients[j/contract.MaxLanes])
		}
	}
}

func (d *Demapper) runTable(n int, llr []float32) {
	run := func(r contract.Routine, table []uint32, records int, floats []float32) {
		d.call.Table, d.params[1] = table, uint32(records)
		d.run(r, n, d.work, floats)
	}
	t := d.table
	run(d.Split[2], t.matched, 0, d.work[contract.Matched:])
	run(d.Split[2], t.energy, 0, d.work[contract.Energy:])
	run(d.Metrics, t.metrics, len(t.metrics)/2, nil)
	run(t.merge, t.merges, len(t.merges)/3, nil)
	run(d.Join[d.bits], t.join, 0, llr)
}
