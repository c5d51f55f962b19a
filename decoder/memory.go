package decoder

import (
	"fmt"
	"runtime"

	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
)

// DefaultMaxMemory is the limit, in bytes, that a zero Options.MaxMemory stands for.
const DefaultMaxMemory = 2 << 30

// eagerBytes is the most that New allocates for threads that may never get work.
const eagerBytes = 64 << 20

// MemoryError reports that something was not built because it would pass a limit on memory.
type MemoryError struct {
	// Need is an estimate, and may be only the first part that is too large. Both count bytes.
	Need, Limit int64
	// Threads is how many would fit, which is 0 if not even one does.
	Threads int
}

func (e *MemoryError) Error() string {
	const mebibyte = 1 << 20
	cure := "choose a shorter code, int8, the flooding schedule, no redundant checks, or in a stream a shorter queue"
	if e.Threads > 0 {
		cure = fmt.Sprintf("lower the number of threads to %d", e.Threads)
	}
	return fmt.Sprintf("decoding needs %d MiB of memory or more, and the limit is %.6g MiB; %s, or raise the limit "+
		"(MaxMemory in Go, max_memory_mib in C, --max-memory in the commands)", (e.Need+mebibyte-1)/mebibyte, float64(e.Limit)/mebibyte, cure)
}

// budget is a decoder's memory, in bytes, and how many threads it is for.
type budget struct {
	shared, each int64
	threads      int
	// lazy is set if all threads but the first get their memory with their first work.
	lazy bool
}

func newBudget(s *shape, o *Options, m engine.Memory) budget {
	b := budget{shared: m.Shared, each: m.Worker + int64(s.k)/4, threads: o.Threads}
	if o.OSD { // a second worker, and some dense matrices
		b.each += m.Worker + int64(s.n+s.checks)*int64(s.n)/2
	}
	if b.lazy = int64(b.threads)*b.each > eagerBytes; b.lazy {
		b.threads = min(b.threads, runtime.GOMAXPROCS(0))
	}
	return b
}

func (b budget) total() int64 { return b.shared + int64(b.threads)*b.each }

func (b budget) check(o *Options) error {
	if limit := o.memoryLimit(); b.total() > limit {
		return &MemoryError{Need: b.total(), Limit: limit, Threads: int(max(limit-b.shared, 0) / b.each)}
	}
	return nil
}

func (o *Options) memoryLimit() int64 {
	if o.MaxMemory == 0 {
		return DefaultMaxMemory
	}
	return o.MaxMemory
}

// Memory estimates the most bytes that the decoder takes, once all its threads have had
// work. That is what Options.MaxMemory limits.
func (d *Decoder) Memory() int64 { return d.budget.total() }
