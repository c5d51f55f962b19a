package bench

import "github.com/simplex-ldpc/ldpc/kernels"

// Machine describes the hardware and the build that made a report. What the
// system does not reveal is empty or 0.
type Machine struct {
	CPU      string            `json:"cpu"`
	Cores    int               `json:"cores"` // logical cores open to the process
	L1DBytes int               `json:"l1d_bytes"`
	L2Bytes  int               `json:"l2_bytes"`
	L3Bytes  int               `json:"l3_bytes"`
	Features []string          `json:"features"` // those that matter to decoding and encoding
	Backends []kernels.Backend `json:"backends"` // slowest first
	OS       string            `json:"os"`
	Arch     string            `json:"arch"`
	Go       string            `json:"go_version"`
	Build    string            `json:"build"` // version of the main module
}
