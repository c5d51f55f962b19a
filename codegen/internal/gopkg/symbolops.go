package gopkg

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/symbol"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
)

const symbolImports = contractImport + "\n" + kernelsImport

// SymbolOps returns the generated files of package symbolops. It has no routines of its
// own for AVX-512.
func SymbolOps() ([]File, error) {
	const pkg = "symbolops"
	goFile, err := portableFile(pkg, "", "routines", symbolImports, (*target).registerSymbolOps)
	x86, amd64Err := amd64Files(pkg, "routines", symbolImports, (*target).registerSymbolOps, avx2)
	neon, arm64Err := arm64Files(pkg, "routines", symbolImports, (*target).registerSymbolOps)
	return append(append(x86, neon...), goFile), cmp.Or(err, amd64Err, arm64Err)
}

// CgoSymbolOps returns the files of the package that has those routines in C.
func CgoSymbolOps() ([]File, error) {
	return cgoFiles("cgo", symbolImports, (*target).registerSymbolOps)
}

// registerSymbolOps adds the routines of a contract.Routines, and returns the declaration
// that registers them.
func (t *target) registerSymbolOps() string {
	var out strings.Builder
	shape := t.Target(vec.Float)
	fmt.Fprintf(&out, "contract.Register(&contract.Routines{\nBackend: kernels.%s, Lanes: %d,\n", t.name, shape.Lanes)
	field := func(field string, r *vec.Routine) {
		name, _ := t.add(r)
		fmt.Fprintf(&out, "%s: %s,\n", field, name)
	}
	family := func(name string, keys []int, routine func(vec.Target, int) *vec.Routine) {
		fmt.Fprintf(&out, "%s: []contract.Routine{\n", name)
		for _, key := range keys {
			field(fmt.Sprint(key), routine(shape, key))
		}
		out.WriteString("},\n")
	}
	field("HasNaN", symbol.HasNaN(shape))
	field("Combine", symbol.Combine(shape))
	field("Nats", symbol.Nats(shape))
	field("Steps", symbol.Steps(t.Target(vec.Byte)))
	family("Split", []int{2, 4, 6, 8, 10}, symbol.Split)
	field("Scale", symbol.Scale(shape))
	field("Match", symbol.Match(shape))
	family("SquareMaxLog", upTo(contract.MaxAxisBits), symbol.SquareMaxLog)
	family("SquareExact", upTo(contract.MaxAxisBits), symbol.SquareExact)
	field("Metrics", symbol.Metrics(shape))
	field("MergeMaxLog", symbol.MergeMaxLog(shape))
	field("MergeExact", symbol.MergeExact(shape))
	family("Join", upTo(contract.MaxBits), symbol.Join)
	return onImport(out.String() + "})\n")
}

func upTo(last int) (all []int) {
	for i := range last {
		all = append(all, i+1)
	}
	return all
}
