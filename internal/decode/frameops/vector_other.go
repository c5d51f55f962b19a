//go:build !amd64 || purego

package frameops

import "github.com/simplex-ldpc/ldpc/kernels"

func vectorFloat32(*Ops[float32], kernels.Backend) {}

func vectorInt8(*Ops[int8], kernels.Backend) {}
