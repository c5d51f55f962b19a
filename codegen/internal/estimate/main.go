// Command estimate sets the inner loops of the back end neon beside those of the back end c,
// as clang -O3 compiles them, by the cycles that llvm-mca expects of some Arm cores. It runs in
// the root of the module, and fails if an arithmetic is slower in assembly.
//
// It needs clang, llvm-mca and llvm-objdump, of version 17 or later, and the C library's headers
// for arm64. Its argument is the suffix of their names, such as -19.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

var cores = []string{"cortex-a72", "neoverse-n1", "neoverse-v1"}

// loop is the inner loop of a routine. For each vector of nodes it makes some stores, and
// covers some vectors of edges.
type loop struct {
	routine       string
	stores, edges int
}

type row struct {
	name  string
	lanes int
	loops []loop
}

// rows has an iteration of each arithmetic for checks of weight 7, as in C1, and columns of weight 3.
func rows() (all []row) {
	for _, a := range []struct {
		name, rule, format string
		lanes              int
	}{
		{"float32", "Ratio", "Ratio", 4}, {"float32 on logarithms", "F32", "F32", 4}, {"int8 sum-product", "I8", "I8", 16}, {"int8 min-sum", "MinSum", "I8", 16},
	} {
		variable := loop{"variable3" + a.format, 1, 3}
		all = append(all,
			row{"Flooding " + a.name + ", table", a.lanes, []loop{{"check7" + a.rule, 7, 7}, variable, {"syndrome7" + a.format, 1, 7}}},
			row{"Flooding " + a.name + ", C1", a.lanes, []loop{{"checkC1" + a.rule, 7, 7}, variable, {"syndromeC1" + a.format, 1, 7}}})
	}
	return append(all,
		row{"Layered float32", 4, []loop{{"layer7F32", 14, 7}, {"syndrome7F32", 1, 7}}},
		row{"Layered int8 sum-product", 16, []loop{{"layer7Fine", 14, 7}, {"syndrome7I8", 1, 7}}},
		row{"Layered int8 min-sum", 16, []loop{{"layer7FineMinSum", 14, 7}, {"syndrome7I8", 1, 7}}})
}

func main() {
	log.SetFlags(0)
	dir, err := os.MkdirTemp("", "estimate")
	if err == nil {
		err = run(llvm{strings.Join(os.Args[1:], "")}, dir)
		_ = os.RemoveAll(dir) // nothing depends on it
	}
	if err != nil {
		log.Fatal(err)
	}
}

// build returns the files that have the routines of the two back ends.
func build(tools llvm, dir string) (neon, c string, err error) {
	neon, c = filepath.Join(dir, "neon"), filepath.Join(dir, "c.o")
	if _, err := output([]string{"GOARCH=arm64", "GOOS=linux", "CGO_ENABLED=0"}, "", "go", "build", "-o", neon, "./examples/link"); err != nil {
		return "", "", err
	}
	source := "#include \"kernels/cgo/kernels.h\"\nvoid *routines[] = {"
	for _, r := range rows() {
		for _, l := range r.loops {
			source += l.routine + "C, "
		}
	}
	_, err = output(nil, source+"};\n", "clang"+tools.suffix, "--target=aarch64-linux-gnu", "-O3", "-I.", "-c", "-o", c, "-x", "c", "-")
	return neon, c, err
}

func run(tools llvm, dir string) error {
	neon, c, err := build(tools, dir)
	if err != nil {
		return err
	}
	fmt.Printf("Estimated cycles an edge, neon / c\n\n| Arithmetic | %s |\n|---%s|\n", strings.Join(cores, " | "), strings.Repeat("|---", len(cores)))
	var slower []string
	for _, r := range rows() {
		cells := []string{r.name}
		for _, core := range cores {
			var cycles [2]float64
			for _, l := range r.loops {
				for i, where := range [][2]string{{neon, "NEON.abi0"}, {c, "C"}} {
					perStore, err := tools.cyclesPerStore(where[0], l.routine+where[1], core)
					if err != nil {
						return err
					}
					cycles[i] += perStore * float64(l.stores) / float64(l.edges*r.lanes)
				}
			}
			if cells = append(cells, fmt.Sprintf("%.2f / %.2f", cycles[0], cycles[1])); cycles[0] > cycles[1] {
				slower = append(slower, r.name+" on "+core)
			}
		}
		fmt.Printf("| %s |\n", strings.Join(cells, " | "))
	}
	if len(slower) > 0 {
		return fmt.Errorf("neon is slower than c in: %s", strings.Join(slower, "; "))
	}
	return nil
}
