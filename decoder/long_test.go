//go:build unix

package decoder

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"syscall"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/testing/regular"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/matrixfile"
	"github.com/simplex-ldpc/ldpc/standard"
)

func cpuSeconds(tb testing.TB) float64 {
	var r syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &r); err != nil {
		tb.Fatal(err)
	}
	return float64(r.Utime.Nano()+r.Stime.Nano()) / 1e9
}

// BenchmarkLoadForDecoding reports the least CPU time from a file's bytes to a decoder, at
// two lengths by turns. Each load starts without free memory, as in a new process.
func BenchmarkLoadForDecoding(b *testing.B) {
	for name, file := range map[string]func(int) []byte{"random": regular.Alist, "circulant": regular.QC} {
		files := [2][]byte{file(1e5), file(1e6)}
		for _, o := range []Options{{Schedule: Flooding, Precision: Float32}, {Schedule: Layered, Precision: Int8}} {
			b.Run(name+"/"+string(o.Schedule)+"/"+string(o.Precision), func(b *testing.B) {
				best := [2]float64{math.Inf(1), math.Inf(1)}
				for b.Loop() {
					for i, text := range files {
						debug.FreeOSMemory()
						start := cpuSeconds(b)
						must(New(must(matrixfile.Read(bytes.NewReader(text), matrixfile.Options{DecodeOnly: true})), o))
						best[i] = min(best[i], cpuSeconds(b)-start)
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(1e3*best[0], "ms-at-1e5")
				b.ReportMetric(1e3*best[1], "ms-at-1e6")
				b.ReportMetric(best[1]/best[0], "ratio")
			})
		}
	}
}

func TestStreamUnderACap(t *testing.T) {
	slow.Test(t, "decodes a long code in a process of its own")
	const capped = "LDPC_TEST_CAPPED"
	if info, _ := debug.ReadBuildInfo(); runtime.GOOS != "linux" || bytes.Contains([]byte(info.String()), []byte("-race=true")) {
		t.Skip("needs Linux's ulimit -v, and no race detector")
	}
	if os.Getenv(capped) == "" {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -v 4000000 && exec "$0" -test.run '^TestStreamUnderACap$'`, os.Args[0])
		cmd.Env = append(os.Environ(), capped+"=1", "GOMAXPROCS=4")
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%.2000s", err, out)
		}
		return
	}
	code := must(standard.Code("dvb-s2-normal-r1_2"))
	b := transmit(code, 3, 1, 1)
	s := must(NewStream(t.Context(), code, StreamOptions{Decoder: Options{Threads: 128, Precision: Int8}, Posterior: true}))
	defer s.Close()
	const frames = 16
	for range frames {
		if err := s.Send(b.llr); err != nil {
			t.Fatal(err)
		}
	}
	for range frames {
		if f := must(s.Receive()); !bytes.Equal(f.Message, b.message) {
			t.Errorf("frame %d is wrong", f.Index)
		}
	}
}
