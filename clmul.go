//go:build (amd64 || arm64) && !purego

package ldpc

import (
	"golang.org/x/sys/cpu"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
)

var hasCLMUL = cpu.X86.HasPCLMULQDQ || cpu.ARM64.HasPMULL

// workPerCall, in output words times polynomial words, keeps a call to some
// microseconds, because assembly cannot be preempted.
const workPerCall = 1 << 12

// extendCLMUL does what r.Extend does, by carry-less multiplication.
func extendCLMUL(r *gf2.Recurrence, words []uint64, have, want int) {
	terms, inverse := r.Multipliers()
	out := words[have>>6 : (want+63)>>6]
	unknown := ^uint64(0) >> (have & 63)
	batch := 1
	if len(terms) <= workPerCall/64 {
		batch = 64
	}
	for len(out) > 0 {
		n := min(len(out), batch)
		solveWords(out[:n], terms, inverse, unknown)
		out, unknown = out[n:], ^uint64(0)
	}
}

// solveWords makes each word of out satisfy the recurrence. In the first, it
// changes only the bits set in unknown. It reads the words before out, as far
// as the terms reach. Neither slice may be empty.
//
//go:noescape
func solveWords(out, terms []uint64, inverse, unknown uint64)
