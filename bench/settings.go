package bench

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// CodeInfo identifies a code. Results with equal fingerprints have the same H.
type CodeInfo struct {
	Code        string `json:"code"`
	Fingerprint string `json:"fingerprint"`
	N           int    `json:"n"`
	K           int    `json:"k"`
	Edges       int    `json:"edges"`
}

func describeCode(c *ldpc.Code) CodeInfo {
	return CodeInfo{Code: c.Name(), Fingerprint: c.Fingerprint().String(), N: c.N(), K: c.K(), Edges: c.Edges()}
}

// What stands for the back end in rows that are not our kernels.
const (
	referenceBackend kernels.Backend = "reference"
	peerBackend      kernels.Backend = "peer"
)

// Arithmetic says how a decoder computes.
type Arithmetic struct {
	Backend   kernels.Backend   `json:"backend"` // "reference" for the textbook decoder
	Schedule  decoder.Schedule  `json:"schedule"`
	Algorithm decoder.Algorithm `json:"algorithm"`
	Precision decoder.Precision `json:"precision"` // "f64" for the textbook decoder
	Strength
}

// Suffix returns text to follow a decoder's name, such as ", layered, OSD 2". It
// is empty for plain flooding.
func (a Arithmetic) Suffix() string { return a.scheduleSuffix() + a.Strength.Suffix() }

func (a Arithmetic) scheduleSuffix() string {
	if a.Schedule == "" || a.Schedule == decoder.Flooding {
		return ""
	}
	return ", " + string(a.Schedule)
}

// Strength holds the options for stronger decoding, as in [decoder.Options].
type Strength struct {
	RedundantChecks bool `json:"redundant_checks,omitempty"`
	OSD             bool `json:"osd,omitempty"`
	OSDOrder        int  `json:"osd_order,omitempty"`
	OSDCandidates   int  `json:"osd_candidates,omitempty"`
}

// Suffix returns text to follow a decoder's name, such as ", OSD 2". It is empty
// for plain decoding.
func (s Strength) Suffix() string {
	var text string
	if s.RedundantChecks {
		text = ", redundant checks"
	}
	if s.OSD {
		text += fmt.Sprintf(", OSD %d", s.OSDOrder)
	}
	return text
}

func describeArithmetic(d *decoder.Decoder) Arithmetic {
	o := d.Options()
	return Arithmetic{o.Backend, o.Schedule, o.Algorithm, o.Precision, Strength{o.RedundantChecks, o.OSD, o.OSDOrder, o.OSDCandidates}}
}

// Kernel names the code that ran.
type Kernel struct {
	Name        string  `json:"name"`
	Generated   bool    `json:"generated"`    // specialised for this code, not table-driven
	Layout      string  `json:"layout"`       // what a vector holds for a single frame
	BatchLayout string  `json:"batch_layout"` // and in a long batch
	Lanes       int     `json:"lanes"`
	OpsPerEdge  float64 `json:"ops_per_edge"` // arithmetic instructions for each edge and iteration
}

func describeKernel(d *decoder.Decoder) Kernel {
	k := d.Kernel()
	return Kernel{
		Name: k.Name, Generated: k.Generated, Layout: k.Layout, BatchLayout: k.BatchLayout,
		Lanes: k.Lanes, OpsPerEdge: k.OpsPerEdge,
	}
}

// needsLongCalls reports whether a decoder is fast only with a frame for each lane.
// Flooding keeps its short calls, so that its figures compare with those of any build.
func needsLongCalls(d *decoder.Decoder) bool {
	return d.Options().Schedule == decoder.Layered && d.Kernel().BatchLayout == "lanes"
}

// Workload is the job that was timed. Speeds of one code can be compared when
// their workloads are equal.
type Workload struct {
	EbN0          float64 `json:"ebn0_db"`
	MaxIterations int     `json:"max_iterations"`
	EarlyStop     bool    `json:"early_stop"`
	Seed          uint64  `json:"seed"`
	Frames        int     `json:"frames"` // distinct frames
	Batch         int     `json:"batch"`  // frames in one call
	Threads       int     `json:"threads"`
}

// OnEveryBackend returns a copy of o for each back end that this machine can
// run, fastest first.
func OnEveryBackend(o decoder.Options) []decoder.Options {
	var all []decoder.Options
	for _, o.Backend = range slices.Backward(kernels.Backends()) {
		all = append(all, o)
	}
	return all
}

// newDecoder blames the settings for a decoder that cannot be built.
func newDecoder(code *ldpc.Code, o decoder.Options) (*decoder.Decoder, error) {
	d, err := decoder.New(code, o)
	if err != nil {
		return nil, &ConfigError{err}
	}
	return d, nil
}

func checkSubjects(codes []*ldpc.Code, decoders []decoder.Options) error {
	switch {
	case len(codes) == 0:
		return invalidf("there is no code to measure; set Codes")
	case slices.Contains(codes, nil):
		return invalidf("code %d is nil; build it with ldpc.Preset or ldpc.NewSimplex", slices.Index(codes, nil))
	case slices.ContainsFunc(codes, func(c *ldpc.Code) bool { return c.N() == 0 }):
		return invalidf("a code is the zero value; build it with ldpc.Preset or ldpc.NewSimplex")
	case slices.ContainsFunc(codes, (*ldpc.Code).DecodeOnly):
		return invalidf("%w, and a measurement needs its encoder; load it in full", ldpc.ErrDecodeOnly)
	case len(decoders) == 0:
		return invalidf("there is no decoder to measure; set Decoders, for instance with OnEveryBackend")
	}
	return nil
}
