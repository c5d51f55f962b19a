package gopkg

import (
	"cmp"
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/noise"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Noise returns the generated files of package gauss, whose portable Go is its definition.
func Noise() ([]File, error) {
	fill := func(t *target) string {
		draw, _ := t.add(noise.Draw(t.Target(vec.Float)))
		transform, _ := t.add(noise.Transform(t.Target(vec.Float)))
		return onImport(fmt.Sprintf("register(kernels.%s, %s, %s)\n", t.name, draw, transform))
	}
	x86, amd64Err := amd64Files("gauss", "routines", kernelsImport, fill, avx2, avx512)
	neon, arm64Err := arm64Files("gauss", "routines", kernelsImport, fill)
	return append(x86, neon...), cmp.Or(amd64Err, arm64Err)
}
