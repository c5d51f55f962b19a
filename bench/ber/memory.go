package ber

import (
	"cmp"
	"runtime"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
)

// coreBytes raises the default limit on a machine with many cores, whose memory is larger too.
const coreBytes = 256 << 20

// checkMemory refuses threads that do not fit the limit together. d is nil without a Code.
func (c *Config) checkMemory(d *decoder.Decoder) error {
	cores := runtime.GOMAXPROCS(0)
	threads, bits := cmp.Or(c.Threads, cores), cmp.Or(c.UncodedBits, trial.UncodedBits)
	if c.Code != nil {
		bits = c.Code.N()
	} else if c.Block != nil {
		bits = c.Block.E
	}
	limit := cmp.Or(c.Decoder.MaxMemory, max(decoder.DefaultMaxMemory, coreBytes*int64(min(threads, cores))))
	if each := trial.WorkerBytes(bits, d); each*int64(threads) > limit {
		return &decoder.MemoryError{Need: each * int64(threads), Limit: limit, Threads: int(limit / each)}
	}
	return nil
}
