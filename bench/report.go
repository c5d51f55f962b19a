package bench

import (
	"encoding/json"
	"errors"
	"io"
	"time"

	"github.com/simplex-ldpc/ldpc/internal/sim/machine"
)

// The name and version of the JSON form of a Report. New keys may appear within
// a version; it changes when a key goes or changes its meaning.
const (
	Format        = "ldpc-throughput"
	FormatVersion = 1
)

// Report is a set of speed measurements with what is needed to repeat them and
// to compare them with others. It round-trips through encoding/json.
type Report struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Command []string  `json:"command"`
	Started time.Time `json:"started"`
	Machine Machine   `json:"machine"`

	Throughput
	Fits []Fit `json:"fits,omitempty"`
}

// NewReport returns a report with no measurements yet, stamped with the given
// command line, the time and this machine.
func NewReport(command ...string) *Report {
	return &Report{
		Format:  Format,
		Version: FormatVersion,
		Command: append([]string{}, command...),
		Started: time.Now().UTC().Truncate(time.Second),
		Machine: Machine(machine.Describe()),
	}
}

// WriteJSON writes the report as one indented JSON object.
func (r *Report) WriteJSON(w io.Writer) error {
	if err := r.checkWrite(w); err != nil {
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

func (r *Report) checkWrite(w io.Writer) error {
	if r == nil || w == nil {
		return errors.New("the report or the writer is nil")
	}
	return nil
}
