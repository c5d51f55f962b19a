package report

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// bestRows returns the fastest back end's row of each code, arithmetic and workload.
func bestRows(r *bench.Report) []speedRow {
	var best []speedRow
	var keys []speedRow
	for _, x := range r.Results {
		backend := x.Backend
		x.Backend = "best"
		row := resultRow(x)
		row.backend = backend
		key := speedRow{CodeInfo: row.CodeInfo, decoder: row.decoder, workload: row.workload}
		key.workload.Batch = 0 // it may follow the layout
		if i := place(&keys, key); i == len(best) {
			best = append(best, row)
		} else if row.mbps > best[i].mbps {
			best[i] = row
		}
	}
	return best
}

// crossesBackends reports whether a row of bestRows sets two back ends side by side.
func (r ComparedRow) crossesBackends() bool {
	return slices.ContainsFunc(r.Cells, func(c *Cell) bool { return c != nil && c.Backend != r.lead.backend })
}

// backendNames has a name for each file.
func (r ComparedRow) backendNames() []string {
	names := make([]string, len(r.Cells))
	for i, cell := range r.Cells {
		backend := kernels.Backend("-")
		if cell != nil {
			backend = cell.Backend
		}
		names[i] = string(backend)
	}
	return names
}
