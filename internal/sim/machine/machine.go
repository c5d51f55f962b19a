// Package machine finds out what hardware and what build are running.
package machine

import (
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/simplex-ldpc/ldpc/kernels"
)

// Description converts to bench.Machine, which documents the fields. That type
// is no alias of this one, because its package is part of the released API.
type Description struct {
	CPU                        string
	Cores                      int
	L1DBytes, L2Bytes, L3Bytes int
	Features                   []string
	Backends                   []kernels.Backend
	OS, Arch, Go, Build        string
}

var relevantFeatures = []cpuid.FeatureID{
	cpuid.SSE42, cpuid.CLMUL, cpuid.AVX, cpuid.AVX2, cpuid.FMA3,
	cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512BW, cpuid.AVX512VL, cpuid.AVX512VBMI,
	cpuid.GFNI, cpuid.VPCLMULQDQ,
	cpuid.ASIMD, cpuid.ASIMDDP, cpuid.PMULL, cpuid.SVE, cpuid.SVE2,
}

// Describe returns the description of this process.
func Describe() Description {
	cpu := &cpuid.CPU
	m := Description{
		CPU:      strings.TrimSpace(cpu.BrandName),
		Cores:    runtime.NumCPU(),
		L1DBytes: max(cpu.Cache.L1D, 0),
		L2Bytes:  max(cpu.Cache.L2, 0),
		L3Bytes:  max(cpu.Cache.L3, 0),
		Features: []string{},
		Backends: kernels.Backends(),
		OS:       runtime.GOOS,
		Arch:     runtime.GOARCH,
		Go:       runtime.Version(),
	}
	if runtime.GOARCH == "arm64" {
		m.CPU = armName(cpu)
	}
	for _, f := range relevantFeatures {
		if cpu.Has(f) || armHas(f) {
			m.Features = append(m.Features, strings.ToLower(f.String()))
		}
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		m.Build = info.Main.Version
	}
	return m
}
