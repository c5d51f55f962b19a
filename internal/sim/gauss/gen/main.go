// Gen writes the assembly of package gauss. For each group of 32 samples:
//
//	draw:       words = Philox4x32-10 of 8 counters, one in each 64-bit lane
//	transform:  u, t, signs = the fields of 16 pairs of words
//	            r = scale * sqrt(-ln u)
//	            x, y = +-r * (cos t - sin t), +-r * (cos t + sin t)
//	            samples = x, y, each plus mean with the sign of its bit
//
// It follows portable.go operation for operation, with no fused multiply-add.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	// Importing avo fills the default flag set with flags of its own.
	flags := flag.NewFlagSet("gen", flag.ExitOnError)
	out := flags.String("out", "kernels_amd64.s", "assembly file to write")
	stubs := flags.String("stubs", "kernels_amd64.go", "file of declarations to write")
	pkg := flags.String("pkg", "gauss", "package of the declarations")
	_ = flags.Parse(os.Args[1:]) // exits on an error
	if err := generate(*out, *stubs, *pkg); err != nil {
		fmt.Fprintln(os.Stderr, "gen:", err)
		os.Exit(1)
	}
}

func generate(out, stubs, pkg string) error {
	c := build.NewContext()
	c.ConstraintExpr("amd64,!purego")
	table := newTable(c)
	for _, set := range []isa{avx2(c), avx512(c)} {
		e := &emitter{Context: c, isa: set, table: table}
		e.draw()
		e.transform()
	}
	file, err := c.Result()
	if err != nil {
		return err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	config := printer.Config{Name: "internal/sim/gauss/gen", Pkg: pkg}
	for path, p := range map[string]printer.Printer{out: printer.NewGoAsm(config), stubs: printer.NewStubs(config)} {
		text, err := p.Print(file)
		if err != nil {
			return err
		}
		if err := os.WriteFile(path, text, 0o644); err != nil {
			return err
		}
	}
	return nil
}
