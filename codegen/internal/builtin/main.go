// Command builtin writes the generated files of this module. It runs in the
// directory of package codegen.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/codegen/internal/gopkg"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
)

// maxUnrolled is the greatest degree with a table routine of its own. The
// standard rate-1/2 codes stay within it; each further degree adds more code
// than the last, and gains less over the loop.
const maxUnrolled = 8

// sweep holds the degree-121 polynomials, other than C1's, over which the
// complexity model varies the weight.
var sweep = [][]int{
	{0, 18, 121},
	{0, 26, 33, 91, 121},
	{0, 1, 7, 21, 66, 82, 91, 118, 121},
	{0, 3, 4, 20, 38, 74, 80, 82, 106, 111, 121},
}

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	presets, err := presetKernels()
	if err != nil {
		return err
	}
	weights, err := sweepKernels()
	if err != nil {
		return err
	}
	for _, p := range []struct {
		name, doc string
		kernels   []gopkg.Kernel
	}{
		{"presets", "the kernels of the preset codes", presets},
		{"sweep", "the kernels of the polynomials that the complexity model sweeps", weights},
		{"table", "the table-driven kernels, which serve every matrix", append(tables(), gopkg.SingleByteTable())},
	} {
		files, err := gopkg.Package(p.name, fmt.Sprintf("// Package %s registers %s.\n", p.name, p.doc), p.kernels)
		if err != nil {
			return err
		}
		if err := write(filepath.Join("..", "kernels", p.name), files); err != nil {
			return err
		}
	}
	files, err := gopkg.CgoPackage("cgo", append(presets, tables()...))
	if err != nil {
		return err
	}
	if err := write(filepath.Join("..", "kernels", "cgo"), files); err != nil {
		return err
	}
	for dir, generate := range map[string]func() ([]gopkg.File, error){
		"decode/frameops": gopkg.FrameOps, "decode/symbolops": gopkg.SymbolOps, "decode/symbolops/cgo": gopkg.CgoSymbolOps, "sim/gauss": gopkg.Noise,
	} {
		if files, err = generate(); err != nil {
			return err
		}
		if err := write(filepath.Join("..", "internal", dir), files); err != nil {
			return err
		}
	}
	return nil
}

// tables has the further degrees of 5G's base graphs.
func tables() []gopkg.Kernel {
	return []gopkg.Kernel{gopkg.Table(pass.Flooding, maxUnrolled), gopkg.Table(pass.Layered, maxUnrolled, 9, 10, 19)}
}

func presetKernels() ([]gopkg.Kernel, error) {
	var all []gopkg.Kernel
	for _, name := range []string{"C1", "C2", "C3", "C4", "S150"} {
		code, err := ldpc.Preset(name)
		if err != nil {
			return nil, err
		}
		if all = append(all, gopkg.For(code, name, name)); code.CirculantSize() == 1 {
			all = append(all, gopkg.Layered(code, name, name).FastestOnly())
		}
	}
	return all, nil
}

func sweepKernels() ([]gopkg.Kernel, error) {
	var all []gopkg.Kernel
	for _, taps := range sweep {
		h, err := ldpc.NewPolynomial(taps...)
		if err != nil {
			return nil, err
		}
		code, err := ldpc.NewSimplex(h, 2*h.Degree())
		if err != nil {
			return nil, err
		}
		name := fmt.Sprintf("W%d", len(taps))
		// The model compares lengths, so none of them should have a better routine.
		all = append(all, gopkg.For(code, name, name).WithoutWholeFrames())
	}
	return all, nil
}

func write(dir string, files []gopkg.File) error {
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(dir, f.Name), f.Data, 0o644); err != nil {
			return err
		}
	}
	return nil
}
