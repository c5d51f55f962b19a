//go:build !amd64 || purego

package gauss

import "github.com/simplex-ldpc/ldpc/kernels"

func routinesOf(kernels.Backend) routines { return portable }
