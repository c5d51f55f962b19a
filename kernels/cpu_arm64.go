//go:build !purego

package kernels

const hasAssembly = true

// Go itself needs NEON.
func vectorBackends() []Backend { return []Backend{NEON} }
