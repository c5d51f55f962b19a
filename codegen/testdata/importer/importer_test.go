package importer

import (
	"runtime"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	_ "github.com/simplex-ldpc/ldpc/codegen/testdata/c62ac85/band"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// On arm64 the package has only portable kernels, and the built-in ones for NEON are faster.
func TestGeneratedKernelsYieldToNEON(t *testing.T) {
	h, err := ldpc.NewPolynomial(0, 1, 5)
	if err != nil {
		t.Fatal(err)
	}
	code, err := ldpc.NewSimplex(h, 10)
	if err != nil {
		t.Fatal(err)
	}
	for _, backend := range []kernels.Backend{kernels.Auto, kernels.Go} {
		d, err := decoder.New(code, decoder.Options{Backend: backend})
		if err != nil {
			t.Fatal(err)
		}
		neon := runtime.GOARCH == "arm64" && backend == kernels.Auto
		if k := d.Kernel(); k.Generated == neon || k.Backend == kernels.NEON != neon {
			t.Errorf("the back end %s gives %+v", backend, k)
		}
	}
}
