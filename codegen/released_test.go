package codegen_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	_ "github.com/simplex-ldpc/ldpc/decoder" // a change in it must run this test again
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

// Users commit what ldpc gen wrote, so it must go on working with this library.
// The packages in testdata/c62ac85 came from that commit, and are never edited:
//
//	ldpc gen --taps 0,1,5 --out band
//	ldpc gen --taps 0,1,4 --lift 3 --shifts 0,2,1 --out lifted
//	ldpc gen --code circulant.qc --out circulant
//
// Their own tests want the decoder to choose their kernels, and check the
// posteriors in every arithmetic on every back end. The test in testdata/scaled adds
// the options that came later, and that in testdata/importer the back end neon.
func TestReleasedPackagesStillRun(t *testing.T) {
	slow.Test(t, "builds other packages")
	goTool, err := exec.LookPath("go")
	if err != nil {
		t.Skip("the go command is not on PATH")
	}
	t.Parallel()
	packages := []string{"./testdata/c62ac85/band", "./testdata/c62ac85/lifted", "./testdata/c62ac85/circulant", "./testdata/scaled", "./testdata/importer"}
	// Go's test cache sees only the files that this test opens, and what it links.
	for _, dir := range packages {
		must(os.ReadDir(dir))
	}
	out, err := exec.CommandContext(t.Context(), goTool, append([]string{"test", "-v", "-vet=off"}, packages...)...).CombinedOutput()
	if passed := strings.Count(string(out), "--- PASS: TestGeneratedKernels"); err != nil || passed != len(packages) {
		t.Errorf("%d of %d generated tests passed, with error %v:\n%s", passed, len(packages), err, out)
	}
}
