package kernels

import (
	"fmt"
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
)

// Backends returns the back ends that this CPU and build can run, slowest
// first. Go is always among them.
func Backends() []Backend {
	all := []Backend{Go}
	if hasC {
		all = append(all, C)
	}
	return append(all, vectorBackends()...)
}

// Resolve returns the back end that b stands for on this machine, or an error
// that says why it cannot run here.
func (b Backend) Resolve() (Backend, error) {
	have := Backends()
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
		cause = vectorMissing
	case C:
		cause = "is not in this build, which needs cgo and -tags ldpc_c for it"
	}
	return "", fmt.Errorf("back end %q %s; choose one of %s", string(b), cause, strings.Join(names, ", "))
}
