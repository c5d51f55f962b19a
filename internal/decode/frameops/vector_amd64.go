//go:build !purego

package frameops

import "github.com/simplex-ldpc/ldpc/kernels"

func vectorFloat32(o *Ops[float32], b kernels.Backend) {
	switch b {
	case kernels.AVX2:
		o.Shape.Lanes, o.Shape.Window, o.Temper = 8, 8, temperAVX2
		o.load, o.Decide, o.Route, o.Restart = loadF32AVX2, decideF32AVX2, routeF32AVX2, restartF32AVX2
	case kernels.AVX512:
		o.Shape.Lanes, o.Shape.Window, o.Temper = 16, 16, temperAVX512
		o.load, o.Decide, o.Route, o.Restart = loadF32AVX512, decideF32AVX512, routeF32AVX512, restartF32AVX512
	}
}

func vectorInt8(o *Ops[int8], b kernels.Backend) {
	switch b {
	case kernels.AVX2:
		o.Shape.Lanes, o.Shape.Window = 32, 16
		o.load, o.loadInt8, o.Decide, o.Route, o.Restart = quantiseAVX2, loadI8AVX2, decideI8AVX2, routeI8AVX2, restartI8AVX2
	case kernels.AVX512:
		o.Shape.Lanes, o.Shape.Window = 64, 64
		o.load, o.loadInt8, o.Decide, o.Route, o.Restart = quantiseAVX512, loadI8AVX512, decideI8AVX512, routeI8AVX512, restartI8AVX512
	}
}
