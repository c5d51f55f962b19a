//go:build !amd64 || purego

package issuerate

import "github.com/simplex-ldpc/ldpc/kernels"

var byBackend map[kernels.Backend]loops
