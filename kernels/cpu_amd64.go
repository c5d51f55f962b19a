//go:build !purego

package kernels

import "golang.org/x/sys/cpu"

const hasAssembly = true

func vectorBackends() []Backend {
	x := &cpu.X86
	switch {
	case !x.HasAVX || !x.HasAVX2 || !x.HasFMA || !x.HasPOPCNT:
		return nil
	case !x.HasAVX512F || !x.HasAVX512DQ || !x.HasAVX512BW || !x.HasAVX512VL:
		return []Backend{AVX2}
	}
	return []Backend{AVX2, AVX512}
}
