package kernels

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
)

// Backend names an instruction set that kernels are generated for.
type Backend string

// The back ends. The zero value means the same as Auto.
const (
	Auto   Backend = "auto"   // the fastest that this CPU and build can run
	Go     Backend = "go"     // portable Go
	C      Backend = "c"      // C with 128-bit vectors, in a build with cgo and the tag ldpc_c
	AVX2   Backend = "avx2"   // AVX2 and FMA
	AVX512 Backend = "avx512" // AVX-512 F, DQ, BW and VL, and VBMI where the CPU has it
	NEON   Backend = "neon"   // the vectors of ARMv8.0, which every arm64 CPU has
)

// Backends returns the back ends that this CPU and build can run, slowest
// first. Go is always among them.
//
// The test in a generated package wants it to have kernels for all of these. So NEON is
// left out in a program that links one from before that back end. [Auto] still chooses it.
func Backends() []Backend {
	return slices.DeleteFunc(runnable(), func(b Backend) bool { return b == NEON && registry.beforeNEON.Load() })
}

func runnable() []Backend {
	all := []Backend{Go}
	if hasC {
		all = append(all, C)
	}
	return append(all, vectorBackends()...)
}

// Resolve returns the back end that b stands for on this machine, or an error
// that says why it cannot run here.
func (b Backend) Resolve() (Backend, error) {
	have := runnable()
	switch {
	case b == "" || b == Auto:
		return have[len(have)-1], nil
	case slices.Contains(have, b):
		return b, nil
	}
	names := []string{string(Auto)}
	for _, h := range have {
		names = append(names, string(h))
	}
	cause := "is unknown"
	switch b {
	case AVX2, AVX512:
		cause = missing("amd64")
	case NEON:
		cause = missing("arm64")
	case C:
		cause = "is not in this build, which needs cgo and -tags ldpc_c for it"
	}
	return "", fmt.Errorf("back end %q %s; choose one of %s", string(b), cause, strings.Join(names, ", "))
}

// missing says why a back end of an architecture cannot run.
func missing(architecture string) string {
	if hasAssembly && runtime.GOARCH == architecture {
		return "needs instructions that this CPU lacks"
	}
	return "is not in this build, which has no " + architecture + " assembly"
}
