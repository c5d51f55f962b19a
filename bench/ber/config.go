package ber

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/machine"
	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
	"github.com/simplex-ldpc/ldpc/internal/textio/columns"
	"github.com/simplex-ldpc/ldpc/kernels"
)

const maxThreads = 4096

// Config says what [Run] simulates.
type Config struct {
	Code *ldpc.Code
	// Decoder's Threads is ignored: each of the Threads below has its own decoder.
	Decoder decoder.Options
	// CRC, if 8, 16, 24 or 32, makes that many of each message's bits a check that
	// the decoder uses. They count as message bits, also for Eb/N0.
	CRC int
	// Uncoded simulates plain BPSK, in frames of 1024 bits, in place of a Code.
	Uncoded bool

	EbN0 []float64 // in dB, for each message bit; simulated in ascending order
	Seed uint64
	Stop Stop // at least one limit

	Threads int // 0 means all cores
	// Shard counts from 0 to ShardCount-1. A ShardCount of 0 means 1.
	Shard, ShardCount int

	// File, if set, is where the result is saved as it grows, and resumed from.
	File    string
	Command []string // recorded in the result
	// Progress, if set, is called on the goroutine of Run: a few times a second,
	// and once when each point of EbN0 is finished or interrupted.
	Progress func(Progress)
}

// Progress is the state of the point that is being simulated.
type Progress struct {
	Result *Result // valid during the call, and not to be changed
	Point  Point
	// Last marks the last call for this point.
	Last bool
	// Fraction estimates how much of the point is done, from 0 to 1. It is 0
	// while there is nothing to judge by.
	Fraction float64
}

// refuse marks an error as the fault of the settings or of the files given.
func refuse(format string, args ...any) error {
	return &bench.ConfigError{Err: fmt.Errorf(format, args...)}
}

// normalized checks c, and returns it with the defaults filled in.
func (c Config) normalized() (Config, error) {
	if c.ShardCount == 0 {
		c.ShardCount = 1
	}
	switch s := c.Stop; {
	case c.Uncoded == (c.Code != nil):
		return c, errors.New("want either a code or uncoded BPSK")
	case c.Decoder.Accept != nil:
		return c, errors.New("the decoder has an Accept function, which knows nothing of these messages: set CRC instead")
	case c.Uncoded && c.CRC != 0:
		return c, errors.New("uncoded BPSK has no decoder to use a CRC")
	case len(c.EbN0) == 0:
		return c, errors.New("no Eb/N0 to simulate: give at least one")
	case c.Threads < 0 || c.Threads > maxThreads:
		return c, fmt.Errorf("the number of threads is %d, want 1 to %d, or 0 for all cores", c.Threads, maxThreads)
	case c.ShardCount < 1 || c.ShardCount > maxShards:
		return c, fmt.Errorf("the number of shards is %d, want 1 to %d", c.ShardCount, maxShards)
	case c.Shard < 0 || c.Shard >= c.ShardCount:
		return c, fmt.Errorf("there is no shard %d/%d: shards count from 0 to %d, like Slurm array indices", c.Shard, c.ShardCount, c.ShardCount-1)
	case s.FrameErrors < 0 || s.MaxFrames < 0 || max(s.FrameErrors, s.MaxFrames) > maxFrames || !(s.Seconds >= 0) || math.IsInf(s.Seconds, 0):
		return c, fmt.Errorf("the limits are %d frame errors, %d frames and %g seconds, want each from 0 (none) to 2^53", s.FrameErrors, s.MaxFrames, s.Seconds)
	case s == Stop{}:
		return c, errors.New("nothing would end a point: set a limit on the frame errors, the frames or the time")
	}
	c.EbN0 = slices.Clone(c.EbN0)
	for i, x := range c.EbN0 {
		if _, err := c.setup().Source(x); err != nil {
			return c, err
		}
		if c.EbN0[i] = math.Round(x*trial.EbN0Grid) / trial.EbN0Grid; c.EbN0[i] == 0 {
			c.EbN0[i] = 0 // not -0
		}
	}
	slices.Sort(c.EbN0)
	c.EbN0 = slices.Compact(c.EbN0)
	c.Decoder.Threads = 1
	if !c.Uncoded {
		d, err := decoder.New(c.Code, c.Decoder)
		if err != nil {
			return c, err
		}
		c.Decoder = d.Options()
	}
	return c, nil
}

func (c *Config) setup() trial.Setup {
	return trial.Setup{Code: c.Code, Decoder: c.Decoder, CRC: c.CRC, Seed: c.Seed}
}

// newResult returns the result of a normalized c before any frame.
func (c *Config) newResult() *Result {
	r := &Result{
		Format: Format, Version: FormatVersion, Command: append([]string{}, c.Command...), Seed: c.Seed,
		Machine: bench.Machine(machine.Describe()),
		Code:    Code{Name: "uncoded BPSK", N: trial.UncodedBits, K: trial.UncodedBits, Transmitted: trial.UncodedBits, Uncoded: true},
		Stop:    c.Stop, ShardCount: c.ShardCount, Shards: []Shard{{Index: c.Shard}},
	}
	if !c.Uncoded {
		r.Code, r.Decoder = describeCode(c.Code), describeDecoder(c.Decoder, c.CRC)
		r.Backends = []kernels.Backend{c.Decoder.Backend}
	}
	return r
}

func describeDecoder(o decoder.Options, crcBits int) Decoder {
	return Decoder{
		Algorithm: o.Algorithm, Precision: o.Precision, MaxIterations: o.MaxIterations, NoEarlyStop: o.NoEarlyStop, CRC: crcBits,
		Schedule: recorded(o.Schedule),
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
