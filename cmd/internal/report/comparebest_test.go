package report

import (
	"regexp"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func TestArmStandsBesideX86(t *testing.T) {
	row := func(backend kernels.Backend, mbps float64) bench.Result {
		return bench.Result{
			CodeInfo: bench.CodeInfo{Code: "C1"}, InfoMbps: mbps, Repeats: 3,
			Arithmetic: bench.Arithmetic{Backend: backend, Algorithm: "min-sum", Precision: "i8"},
		}
	}
	var x86, arm bench.Report
	x86.Results = []bench.Result{row("avx512", 300), row("avx2", 400), row("go", 10)}
	arm.Results = []bench.Result{row("neon", 100), row("go", 5)}
	c, err := Compare([]Input{{Name: "x86", Speed: &x86}, {Name: "arm", Speed: &arm}})
	if err != nil || len(c.Rows) != 4 || len(c.Best) != 1 {
		t.Fatalf("got %+v, %v", c, err)
	}
	if text := c.Text(); !regexp.MustCompile(`best min-sum i8 +avx2 +neon +400 .* 100 .* 0\.250 `).MatchString(text) {
		t.Errorf("want avx2 against neon:\n%s", text)
	}
	if c, _ := Compare([]Input{{Speed: &arm}, {Speed: &arm}}); strings.Contains(c.Text(), "best") {
		t.Errorf("equal back ends need no second table:\n%s", c.Text())
	}
	if screen := Summary(&arm); !strings.Contains(screen, "Back end neon") || !strings.Contains(screen, "neon 100, go 5.00") {
		t.Errorf("the first screen is\n%s", screen)
	}
}
