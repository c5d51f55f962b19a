//go:build !purego

package gauss

import "github.com/simplex-ldpc/ldpc/kernels"

func routinesOf(backend kernels.Backend) routines {
	switch backend {
	case kernels.AVX512:
		return routines{drawAVX512, transformAVX512}
	case kernels.AVX2:
		return routines{drawAVX2, transformAVX2}
	}
	return portable
}
