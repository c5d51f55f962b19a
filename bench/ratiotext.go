package bench

import (
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
	"github.com/simplex-ldpc/ldpc/internal/textio/table"
)

// optional shows a figure that is 0 where it was not measured.
func optional(x float64) string {
	if x == 0 {
		return "-"
	}
	return display.Number(x)
}

func kernelText(r Result) string {
	if r.TableDriven {
		return r.Kernel.Name + " (forced)"
	}
	return r.Kernel.Name
}

type ratioColumn struct {
	above, header string
	value         func(Result) float64
}

func ratioColumns(first Result) []ratioColumn {
	columns := []ratioColumn{
		{"ops", "/edge", func(r Result) float64 { return r.Kernel.OpsPerEdge }},
		{"limit", "ops/ns", func(r Result) float64 { return r.IssueOpsPerNS }},
		{"% of", "limit", func(r Result) float64 { return 100 * r.LimitShare }},
		{"edge cost", "/first code", func(r Result) float64 { return r.RelativeCost }},
		{"times", "table", func(r Result) float64 { return r.OverTable }},
		{"times", "1 thread", func(r Result) float64 { return r.OverOneThread }},
	}
	for _, p := range first.OverPeers {
		columns = append(columns, ratioColumn{"times", p.Peer, func(r Result) float64 {
			if i := slices.IndexFunc(r.OverPeers, func(q PeerRatio) bool { return q.Peer == p.Peer }); i >= 0 {
				return r.OverPeers[i].Speedup
			}
			return 0
		}})
	}
	return columns
}

// ratioText sets the rows of one workload against their yardsticks. It leaves
// out the columns that are empty.
func ratioText(rows []Result) string {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r Result) bool { return r.Backend == referenceBackend || r.Backend == peerBackend })
	if len(rows) == 0 {
		return ""
	}
	rows = slices.Concat(groupBy(rows, func(r Result) string {
		return string(r.Backend) + arithmeticText(r.Arithmetic) + strconv.FormatBool(r.TableDriven)
	})...)
	t := table.Table{Left: 4, Rows: [][]string{{"", "", "", ""}, {"back end", "arithmetic", "code", "kernel"}}}
	for _, r := range rows {
		t.Add(string(r.Backend), arithmeticText(r.Arithmetic), r.Code, kernelText(r))
	}
	for _, c := range ratioColumns(rows[0]) {
		if !slices.ContainsFunc(rows, func(r Result) bool { return c.value(r) != 0 }) {
			continue
		}
		t.Rows[0], t.Rows[1] = append(t.Rows[0], c.above), append(t.Rows[1], c.header)
		for i, r := range rows {
			t.Rows[i+2] = append(t.Rows[i+2], optional(c.value(r)))
		}
	}
	return "\nThe same rows as ratios\n" + t.String()
}

// asRow lets a peer stand in a table of results.
func (p PeerResult) asRow() Result {
	return Result{
		CodeInfo: p.CodeInfo, Arithmetic: Arithmetic{Backend: peerBackend}, Kernel: Kernel{Name: p.Peer},
		Workload: p.Workload, InfoMbps: p.InfoMbps, NSPerFrame: p.NSPerFrame, RepeatNS: p.RepeatNS, Spread: p.Spread,
		NSPerEdgeIteration: p.NSPerEdgeIteration, MeanIterations: p.MeanIterations, Errors: p.Errors,
	}
}

// others returns the rows of the peers and of the textbook decoder.
func (m Throughput) others() []Result {
	var rows []Result
	for _, p := range m.Peers {
		rows = append(rows, p.asRow())
	}
	return append(rows, m.References...)
}
