package bench

import "github.com/simplex-ldpc/ldpc/internal/sim/issuerate"

// issueTimer measures how many vector instructions a core starts in a
// nanosecond.
type issueTimer struct {
	probe issuerate.Probe
	rate  samples
}

func (p *issueTimer) take(t turn) error {
	p.probe.Run() // wide vector units take some microseconds to wake
	ops, start := 0, now()
	for ops == 0 || now()-start < t.duration {
		ops += p.probe.Run()
	}
	p.rate = append(p.rate, ratio(float64(ops), float64(now()-start)))
	return nil
}
