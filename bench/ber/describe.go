package ber

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/machine"
	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
	"github.com/simplex-ldpc/ldpc/internal/textio/columns"
	"github.com/simplex-ldpc/ldpc/kernels"
	"github.com/simplex-ldpc/ldpc/nr"
)

// newResult returns the result of a normalized c before any frame.
func (c *Config) newResult() (r *Result, err error) {
	r = &Result{
		Format: Format, Command: append([]string{}, c.Command...), Seed: c.Seed,
		Machine: bench.Machine(machine.Describe()), Channel: c.channel(),
		Stop: c.Stop, ShardCount: c.ShardCount, Shards: []Shard{{Index: c.Shard}},
	}
	switch {
	case c.Code != nil:
		r.Code = describeCode(c.Code)
	case c.Block != nil:
		r.Code, err = describeBlock(*c.Block)
	default:
		bits := cmp.Or(c.UncodedBits, trial.UncodedBits)
		r.Code = Code{Name: "uncoded", N: bits, K: bits, Transmitted: bits, Uncoded: true}
		if r.Channel.is(bpsk) {
			r.Code.Name += " BPSK"
		}
	}
	if !c.Uncoded {
		r.Decoder = describeDecoder(c.Decoder, c.CRC)
		r.Decoder.CRCOverhead = c.CRCOverhead
	}
	// A demapper has a back end too.
	if !c.Uncoded || r.Channel.Modulation != "" {
		r.Backends = []kernels.Backend{c.Decoder.Backend}
	}
	r.Version = r.leastVersion()
	return r, err
}

// describeBlock gives the sizes of the block, and the H of its mother code.
func describeBlock(b nr.Block) (Code, error) {
	mother, err := b.Code()
	if err != nil {
		return Code{}, err
	}
	c := Code{
		Name:        fmt.Sprintf("5G BG%d Z=%d (%d,%d)", b.BaseGraph, b.Z, b.E, b.KPrime),
		Fingerprint: mother.Fingerprint().String(), N: mother.N(), K: b.KPrime, Transmitted: b.E,
		Block: Block{BaseGraph: b.BaseGraph, Z: b.Z, RV: b.RV, Qm: b.Qm, Ncb: b.Ncb},
	}
	if b.RV != 0 {
		c.Name += fmt.Sprintf(" RV %d", b.RV)
	}
	if b.Qm != 1 {
		c.Name += fmt.Sprintf(" Qm=%d", b.Qm)
	}
	// The first two blocks of columns never enter the circular buffer.
	if whole := mother.N() - 2*b.Z; b.Ncb == 0 || b.Ncb == whole {
		c.Block.Ncb = whole
	} else {
		c.Name += fmt.Sprintf(" Ncb=%d", b.Ncb)
	}
	return c, nil
}

func describeDecoder(o decoder.Options, crcBits int) Decoder {
	return Decoder{
		Algorithm: o.Algorithm, Precision: o.Precision, MaxIterations: o.MaxIterations, NoEarlyStop: o.NoEarlyStop, CRC: crcBits,
		Schedule: recorded(o.Schedule), LLRScale: o.LLRScale, LLRClip: o.LLRClip,
		Strength: bench.Strength{RedundantChecks: o.RedundantChecks, OSD: o.OSD, OSDOrder: o.OSDOrder, OSDCandidates: o.OSDCandidates},
	}
}

func describeCode(code *ldpc.Code) Code {
	c := Code{
		Name: code.Name(), Fingerprint: code.Fingerprint().String(),
		N: code.N(), K: code.K(), Transmitted: code.Transmitted(),
		Punctured: columns.Format(code.Punctured()), Shortened: columns.Format(code.Shortened()),
	}
	if positions := code.MessagePositions(); !slices.IsSorted(positions) || c.K > 0 && positions[c.K-1] != c.K-1 {
		c.MessagePositions = columns.Format(positions)
	}
	if s, ok := code.Simplex(); ok {
		c.Taps = s.Polynomial.Taps()
		if s.Z > 1 {
			c.Z, c.Shifts = s.Z, s.Shifts
		}
	}
	return c
}
