package bench

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/textio"
)

const maxReportBytes = 1 << 28

// ReadReport reads what [Report.WriteJSON] wrote, as UTF-8 or UTF-16. It ignores
// unknown keys, and refuses a later version and impossible measurements. A row
// that names no schedule gets flooding.
func ReadReport(r io.Reader) (*Report, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	text, err := textio.ReadAll(r, maxReportBytes)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, errors.New("the file is empty, want the output of bench --json")
	}
	// The header comes first, as another version may give a key another type.
	var header struct {
		Format  string
		Version int
	}
	if err := json.Unmarshal(text, &header); err != nil {
		return nil, fmt.Errorf("want the whole output of one bench --json: %w", err)
	}
	switch {
	case header.Format != Format:
		return nil, fmt.Errorf("the format is %.40q, want %q, which bench throughput --json writes", header.Format, Format)
	case header.Version > FormatVersion:
		return nil, fmt.Errorf("the format version is %d, and this build reads up to %d: use a newer bench", header.Version, FormatVersion)
	case header.Version < 1:
		return nil, fmt.Errorf("the format version is %d, want %d", header.Version, FormatVersion)
	}
	report := new(Report)
	if err = json.Unmarshal(text, report); err == nil {
		err = report.check()
	}
	if err != nil {
		return nil, fmt.Errorf("%w; measure again", err)
	}
	report.assumeFlooding()
	return report, nil
}

// assumeFlooding completes a report that predates schedules.
func (r *Report) assumeFlooding() {
	assume := func(a *Arithmetic) { a.Schedule = cmp.Or(a.Schedule, decoder.Flooding) }
	for _, rows := range [][]Result{r.Results, r.References} {
		for i := range rows {
			assume(&rows[i].Arithmetic)
		}
	}
	for i := range r.Encoders {
		assume(&r.Encoders[i].Decoder)
	}
	for i := range r.Fits {
		assume(&r.Fits[i].Arithmetic)
	}
}

func (r *Report) check() error {
	var faults []error
	within := func(c CodeInfo, key string, value, low, high float64) {
		if value < low || value > high {
			faults = append(faults, fmt.Errorf("%s of code %.60q is %g, want %g to %g", key, c.Code, value, low, high))
		}
	}
	// The limits are far from any measurement, and keep ratios finite.
	const tiny, huge = 1e-15, 1e15
	speed := func(c CodeInfo, mbps, spread, fer float64) {
		within(c, "info_mbps", mbps, tiny, huge)
		within(c, "spread", spread, 0, huge)
		within(c, "fer", fer, 0, 1)
	}
	for _, row := range slices.Concat(r.Results, r.References) {
		speed(row.CodeInfo, row.InfoMbps, row.Spread, row.FER)
	}
	for _, row := range r.Peers {
		speed(row.CodeInfo, row.InfoMbps, row.Spread, row.FER)
	}
	for _, row := range r.Encoders {
		speed(row.CodeInfo, row.InfoMbps, row.Spread, 0)
	}
	for _, fit := range r.Fits {
		if len(fit.Points) == 0 {
			return fmt.Errorf("the fit for back end %.40q has no points", fit.Backend)
		}
		for _, relative := range []*RelativeFit{fit.Relative, fit.WholeVectors} {
			if n := len(fit.Points); relative != nil && (len(relative.PredictedNS) != n || len(relative.Residuals) != n) {
				return fmt.Errorf("a relative fit for back end %.40q has %d predictions and %d residuals, want %d of each",
					fit.Backend, len(relative.PredictedNS), len(relative.Residuals), n)
			}
		}
		for _, p := range fit.Points {
			within(p.CodeInfo, "n", float64(p.N), 1, huge)
			within(p.CodeInfo, "edges", float64(p.Edges), 1, huge)
			within(p.CodeInfo, "measured_ns", p.MeasuredNS, -huge, huge) // a difference of two times
		}
	}
	if len(r.Results)+len(r.References)+len(r.Peers)+len(r.Encoders)+len(r.Fits) == 0 {
		return errors.New("the report has no measurements")
	}
	if len(faults) > 0 {
		return faults[0]
	}
	return nil
}
