package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Comparison is the JSON form of bench compare.
type Comparison struct {
	Format  string         `json:"format"`
	Version int            `json:"version"`
	Files   []ComparedFile `json:"files"`
	Rows    []ComparedRow  `json:"rows"`
	// Best has each file's fastest back end, if those differ.
	Best []ComparedRow `json:"best,omitempty"`
}

// ComparedFile is a column of a Comparison.
type ComparedFile struct {
	Name    string        `json:"name"`
	Machine bench.Machine `json:"machine"`
}

// ComparedRow is one decoder on one code and workload.
type ComparedRow struct {
	Code     string           `json:"code"`
	Decoder  string           `json:"decoder"`
	Schedule decoder.Schedule `json:"schedule,omitempty"` // a peer has none
	Cells    []*Cell          `json:"cells"`              // one for each file; nil if it lacks the row

	lead speedRow // of the first file that has the row
}

// Cell is the measurement of one file.
type Cell struct {
	Backend     kernels.Backend `json:"backend,omitempty"` // only in Comparison.Best
	Fingerprint string          `json:"fingerprint"`
	Workload    bench.Workload  `json:"workload"`
	InfoMbps    float64         `json:"info_mbps"`
	Spread      float64         `json:"spread"`
	Repeats     int             `json:"repeats"`
	FER         float64         `json:"fer"`
	// Ratio is InfoMbps over that of the first file, and RatioSpread the two
	// spreads added in quadrature. They need another cell in the first file.
	Ratio       *float64 `json:"ratio,omitempty"`
	RatioSpread *float64 `json:"ratio_spread,omitempty"`
	// Differences are from the first file that has the row.
	Differences []string `json:"differences,omitempty"`
}

// Compare matches the decoders' speeds in one or more inputs.
func Compare(inputs []Input) (*Comparison, error) {
	c := &Comparison{Format: "ldpc-compare", Version: 1}
	for _, in := range inputs {
		if in.Speed == nil || len(speedRows(in.Speed)) == 0 {
			return nil, fmt.Errorf("%s has no throughput results: write them with bench throughput --json, or draw this file with bench report", display.Text(in.Name))
		}
		c.Files = append(c.Files, ComparedFile{in.Name, in.Speed.Machine})
	}
	c.Rows = match(inputs, speedRows)
	if best := match(inputs, bestRows); slices.ContainsFunc(best, ComparedRow.crossesBackends) {
		c.Best = best
	}
	return c, nil
}

// match sets the rows that each input has side by side.
func match(inputs []Input, rowsOf func(*bench.Report) []speedRow) []ComparedRow {
	var matched []ComparedRow
	for file, in := range inputs {
		rows := rowsOf(in.Speed)
		for _, alike := range likenesses {
			var rest []speedRow
			for _, row := range rows {
				if !join(matched, file, row, alike) {
					rest = append(rest, row)
				}
			}
			rows = rest
		}
		for _, row := range rows {
			added := ComparedRow{Code: row.Code, Decoder: row.decoder, Schedule: row.schedule, Cells: make([]*Cell, len(inputs)), lead: row}
			added.fill(file, row)
			matched = append(matched, added)
		}
	}
	return matched
}

// likenesses run from strict to loose, so that no row takes the place of a
// better match.
var likenesses = []func(a, b speedRow) bool{
	func(a, b speedRow) bool { return a.CodeInfo == b.CodeInfo && a.workload == b.workload },
	func(a, b speedRow) bool { return a.Fingerprint == b.Fingerprint && a.workload == b.workload },
	func(a, b speedRow) bool { return a.Fingerprint == b.Fingerprint && sameMode(a, b) },
	func(a, b speedRow) bool { return a.Code == b.Code && sameMode(a, b) },
	func(a, b speedRow) bool { return sameCode(a, b) && a.workload.EarlyStop == b.workload.EarlyStop },
	sameCode,
}

func sameCode(a, b speedRow) bool { return a.Fingerprint == b.Fingerprint || a.Code == b.Code }

func sameMode(a, b speedRow) bool {
	return a.workload.EarlyStop == b.workload.EarlyStop && a.workload.Threads == b.workload.Threads
}

func join(rows []ComparedRow, file int, row speedRow, alike func(a, b speedRow) bool) bool {
	for i := range rows {
		if r := &rows[i]; r.Cells[file] == nil && r.Decoder == row.decoder && alike(r.lead, row) {
			r.fill(file, row)
			return true
		}
	}
	return false
}

func (r *ComparedRow) fill(file int, row speedRow) {
	cell := &Cell{
		Backend: row.backend, Fingerprint: row.Fingerprint, Workload: row.workload, InfoMbps: row.mbps, Spread: row.spread,
		Repeats: row.repeats, FER: row.FER, Differences: differences(r.lead, row),
	}
	if first := r.Cells[0]; first != nil {
		cell.Ratio, cell.RatioSpread = new(cell.InfoMbps/first.InfoMbps), new(math.Hypot(cell.Spread, first.Spread))
	}
	r.Cells[file] = cell
}

func differences(lead, row speedRow) []string {
	var list []string
	if lead.Fingerprint != row.Fingerprint {
		list = append(list, fmt.Sprintf("the code differs: fingerprint %.12s, not %.12s", row.Fingerprint, lead.Fingerprint))
	}
	a, b := lead.workload, row.workload
	list = differ(list, "ebn0_db", a.EbN0, b.EbN0)
	list = differ(list, "max_iterations", a.MaxIterations, b.MaxIterations)
	list = differ(list, "early_stop", a.EarlyStop, b.EarlyStop)
	list = differ(list, "threads", a.Threads, b.Threads)
	list = differ(list, "seed", a.Seed, b.Seed)
	list = differ(list, "frames", a.Frames, b.Frames)
	list = differ(list, "batch", a.Batch, b.Batch)
	// Shortening changes k, and so the throughput, without changing H.
	return differ(list, "k", lead.K, row.K)
}

func differ[T comparable](list []string, key string, lead, got T) []string {
	if got == lead {
		return list
	}
	return append(list, fmt.Sprintf("%s is %v, not %v", key, got, lead))
}
