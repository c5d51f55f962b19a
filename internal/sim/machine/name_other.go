//go:build !windows

package machine

func windowsName() string { return "" }
