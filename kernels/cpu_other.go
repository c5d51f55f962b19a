//go:build (!amd64 && !arm64) || purego

package kernels

const hasAssembly = false

func vectorBackends() []Backend { return nil }
