// Package issuerate holds loops of independent vector instructions. Timing one
// gives the most instructions that a core can start in a given time.
package issuerate

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/kernels"
)

//go:generate go run ./gen -out loops_amd64.s -stubs loops_amd64.go -pkg issuerate

const (
	// OpsPerRound is the number of vector instructions in the body of a loop.
	OpsPerRound = 108
	// rounds keeps a call, which cannot be preempted, to tens of microseconds.
	rounds = 1024
)

// A Probe is one loop.
type Probe struct{ loop func(rounds uint64) }

type loops struct{ floats, bytes func(rounds uint64) }

// For returns the probe of a back end, on bytes or else on float32. It reports
// false if the back end has no vectors or cannot run here.
func For(backend kernels.Backend, bytes bool) (Probe, bool) {
	l, ok := byBackend[backend]
	if !ok || !slices.Contains(kernels.Backends(), backend) {
		return Probe{}, false
	}
	if bytes {
		return Probe{l.bytes}, true
	}
	return Probe{l.floats}, true
}

// Run runs the loop briefly, and returns the number of vector instructions.
func (p Probe) Run() int {
	p.loop(rounds)
	return rounds * OpsPerRound
}
