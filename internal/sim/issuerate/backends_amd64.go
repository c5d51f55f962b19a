//go:build !purego

package issuerate

import "github.com/simplex-ldpc/ldpc/kernels"

var byBackend = map[kernels.Backend]loops{
	kernels.AVX2:   {floatsAVX2, bytesAVX2},
	kernels.AVX512: {floatsAVX512, bytesAVX512},
}
