package kernels_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/kernels"
)

// Packages that users have generated hold these offsets in their assembly.
func TestCallLayoutIsFixed(t *testing.T) {
	call := reflect.TypeFor[kernels.Call[int8]]()
	for i, name := range []string{"Work", "Table", "Params", "Words"} {
		if f := call.Field(i); f.Name != name || f.Offset != uintptr(i)*unsafe.Sizeof([]byte(nil)) {
			t.Errorf("field %d is %s at offset %d, want %s", i, f.Name, f.Offset, name)
		}
	}
}

func TestResolve(t *testing.T) {
	have := kernels.Backends()
	for _, b := range []kernels.Backend{"", kernels.Auto} {
		if got, err := b.Resolve(); err != nil || got != have[len(have)-1] {
			t.Errorf("%q resolved to %q, %v; have %v", b, got, err, have)
		}
	}
	for _, b := range []kernels.Backend{kernels.Go, kernels.C, kernels.AVX2, kernels.AVX512, kernels.NEON, "sse"} {
		got, err := b.Resolve()
		if slices.Contains(have, b) != (got == b) || (err == nil) != (got == b) || err != nil && !strings.Contains(err.Error(), string(b)) {
			t.Errorf("%q resolved to %q, %v; have %v", b, got, err, have)
		}
	}
}

func TestRegistryKeepsKindsApart(t *testing.T) {
	before := len(kernels.Registered[int8](kernels.Go, kernels.Int8MinSum))
	kernels.Register(kernels.Kernel[int8]{Name: "wanted", Lanes: 1, Backend: kernels.Go, Arithmetic: kernels.Int8MinSum})
	kernels.Register(kernels.Kernel[int8]{Name: "other rule", Lanes: 1, Backend: kernels.Go, Arithmetic: kernels.Int8SumProduct})
	kernels.Register(kernels.Kernel[int8]{Name: "other back end", Lanes: 32, Backend: kernels.AVX2, Arithmetic: kernels.Int8MinSum})
	if got := kernels.Registered[int8](kernels.Go, kernels.Int8MinSum)[before:]; len(got) != 1 || got[0].Name != "wanted" {
		t.Errorf("found %+v", got)
	}
}

func ExampleBackends() {
	fmt.Println(kernels.Backends()[0])
	// Output: go
}
