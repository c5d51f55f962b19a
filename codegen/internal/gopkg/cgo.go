package gopkg

import (
	"fmt"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/target/c"
	"github.com/simplex-ldpc/ldpc/codegen/internal/target/portable"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// cgoBackend wraps each C routine in a Go function.
type cgoBackend struct {
	c.Backend
	directives, wrappers strings.Builder
}

func (b *cgoBackend) Add(name string, r *vec.Routine) (perNode, perEdge float64) {
	fmt.Fprintf(&b.directives, "// #cgo noescape %[1]s\n// #cgo nocallback %[1]s\n", name)
	last := ""
	if a, _, ok := r.Outside(); ok {
		last = fmt.Sprintf(", (*C.%s)(unsafe.SliceData(c.%s))", c.OutsideType(a), a)
	}
	fmt.Fprintf(&b.wrappers, "\nfunc %[1]s(c *kernels.Call[%s]) {\nC.%[1]s((*C.%[3]s)(unsafe.SliceData(c.Work)), uint32s(c.Table), uint32s(c.Params), (*C.uint64_t)(unsafe.SliceData(c.Words))%s)\n}\n",
		name, portable.ElemType(r.Elem), c.ElemType(r.Elem), last)
	return b.Backend.Add(name, r)
}

const cgoSource = `//go:build ldpc_c && cgo

package %s

// #cgo CFLAGS: -O3
%s// #include "kernels.h"
import "C"

import (
	"unsafe"

	%s
)

%sfunc uint32s(s []uint32) *C.uint32_t { return (*C.uint32_t)(unsafe.SliceData(s)) }
%s`

// CgoPackage returns the files of a package that registers kernels and frame
// routines for the C back end. It cannot be one with the others: cgo excludes Go assembly.
func CgoPackage(name string, all []Kernel) ([]File, error) {
	return cgoFiles(name, frameOpsImport+"\n"+kernelsImport, func(t *target) string {
		return t.registerKernels(all) + t.registerFrameOps("frameops.")
	})
}

// cgoFiles is files for the C back end. ours is what they import from this module.
func cgoFiles(name, ours string, fill func(*target) string) ([]File, error) {
	b := &cgoBackend{Backend: c.Backend{VectorBytes: layout.CVectorBytes}}
	registration := fill(newTarget(b, "C"))
	goFile, err := GoFile("kernels.go", fmt.Sprintf(cgoSource, name, &b.directives, ours, registration, &b.wrappers))
	header := fmt.Sprintf("%s#define LDPC_VECTOR_BYTES %d\n\n%s%s", Header, b.VectorBytes, c.Prelude, b.Source())
	return []File{goFile, {"kernels.h", []byte(header)}}, err
}
