package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func run(tb testing.TB, input []byte, name string, args ...string) string {
	tb.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(tb.Context(), name, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	out, err := cmd.Output()
	if err != nil {
		tb.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
	return string(out)
}

// install returns a prefix under which the library is installed.
func install(tb testing.TB) string {
	if testing.Short() || runtime.GOOS != "linux" {
		tb.Skip("builds the C library: needs Linux, and no -short")
	}
	for _, tool := range []string{"cc", "make", "objcopy", "nm", "pkg-config"} {
		if _, err := exec.LookPath(tool); err != nil {
			tb.Skipf("building the C library needs %s", tool)
		}
	}
	// Go's test cache sees only the files that the test itself opens.
	for _, dir := range []string{".", "testdata", "../../examples/c"} {
		_, err := os.ReadDir(dir)
		check(tb, err)
	}
	prefix := tb.TempDir()
	run(tb, nil, "make", "-j2", "install", "PREFIX="+prefix, "BUILD="+tb.TempDir())
	tb.Setenv("PKG_CONFIG_PATH", prefix+"/lib/pkgconfig")
	return prefix
}

// compile builds a C program. linking is empty or --static.
func compile(tb testing.TB, prefix, source string, linking ...string) string {
	program := filepath.Join(tb.TempDir(), "program")
	flags := strings.Fields(run(tb, nil, "pkg-config", append([]string{"--cflags", "--libs", "ldpc"}, linking...)...))
	run(tb, nil, "cc", slices.Concat([]string{
		"-O2", "-Wall", "-Wextra", "-Werror", "-pthread", "-o", program, source, "-Wl,-rpath," + prefix + "/lib",
	}, linking, flags, []string{"-lm"})...)
	return program
}

func noisyFrames(tb testing.TB, preset string, ebn0 float64, frames int) (*ldpc.Code, []float32) {
	code, err := ldpc.Preset(preset)
	check(tb, err)
	source, err := channel.NewSource(code, ebn0, 1)
	check(tb, err)
	b := source.NewBatch(frames)
	check(tb, source.Fill(b, 0, frames))
	return code, b.LLR
}

func raw(tb testing.TB, values []float32) []byte {
	data, err := binary.Append(nil, binary.NativeEndian, values)
	check(tb, err)
	return data
}

func names(pattern, text string) []string {
	var list []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		list = append(list, match[1])
	}
	slices.Sort(list)
	return list
}

func TestLibrary(t *testing.T) {
	slow.Test(t, "compiles the Go runtime twice more")
	prefix := install(t)
	t.Run("symbols", func(t *testing.T) {
		header, err := os.ReadFile("ldpc.h")
		check(t, err)
		want := names(`(?m)^\w.*[ *](ldpc_\w+)\(`, string(header))
		for library, option := range map[string]string{"libldpc.so": "-D", "libldpc.a": "-g"} {
			got := names(`(?m)^\w+ \w (\S+)$`, run(t, nil, "nm", option, "--defined-only", prefix+"/lib/"+library))
			if len(want) == 0 || !slices.Equal(got, want) {
				t.Errorf("%s exports %v, want %v", library, got, want)
			}
		}
	})
	t.Run("api", func(t *testing.T) {
		hamming := filepath.Join(t.TempDir(), "hamming.txt")
		check(t, os.WriteFile(hamming, []byte("1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n0 1 1 1 0 0 1\n"), 0o600))
		run(t, nil, compile(t, prefix, "testdata/api.c"), hamming)
	})
	t.Run("guest", func(t *testing.T) { testGuest(t, prefix) })
	t.Run("built-in codes", func(t *testing.T) { run(t, nil, compile(t, prefix, "testdata/builtin.c")) })
	t.Run("5G", func(t *testing.T) { run(t, nil, compile(t, prefix, "testdata/nr.c")) })
	t.Run("modem", func(t *testing.T) {
		points := filepath.Join(t.TempDir(), "points.txt")
		check(t, os.WriteFile(points, []byte("00 1 0\n01 0 1\n11 -1 0\n10 0 -1\n"), 0o600))
		run(t, nil, compile(t, prefix, "testdata/modem.c"), points)
	})
	t.Run("static example", func(t *testing.T) {
		t.Log(run(t, nil, compile(t, prefix, "../../examples/c/link.c", "--static")))
	})
	t.Run("equals Go", func(t *testing.T) {
		program := compile(t, prefix, "testdata/frames.c")
		// The NaN lies beyond the first part of a batch, on one thread or two.
		const frames, nanFrame = 8300, 8250
		code, llr := noisyFrames(t, "C1", 2.5, frames)
		llr[nanFrame*code.N()+7] = float32(math.NaN())
		for _, o := range []decoder.Options{
			{Precision: decoder.Float32, Threads: 1}, {Precision: decoder.Int8, Threads: 2}, {Precision: decoder.Int8, Threads: 1, Schedule: decoder.Layered},
		} {
			d, err := decoder.New(code, o)
			check(t, err)
			results := make([]decoder.Result, frames)
			out := decoder.Output{
				Message: make([]byte, frames*((code.K()+7)/8)), Codeword: make([]byte, frames*((code.N()+7)/8)),
				Posterior: make([]float32, len(llr)), Packed: true,
			}
			want := fmt.Appendln(nil, code.Fingerprint(), d.Kernel().Name, d.Kernel().Backend, d.DecodeBatch(llr, out, results))
			for _, r := range results {
				want = fmt.Appendln(want, r.Err != nil, r.Converged, r.Iterations, r.Unsatisfied)
			}
			want = slices.Concat(want, out.Message, out.Codeword, raw(t, out.Posterior))
			args := strings.Fields(fmt.Sprintln("compare C1", o.Precision, o.Threads, frames, 1, o.Schedule))
			got := run(t, raw(t, llr), program, args...)
			if got != string(want) {
				t.Errorf("%s: the library's output differs from Go's; they begin\n%.200s\n%.200s", args, got, want)
			}
		}
	})
}

// BenchmarkLibrary decodes the same frames, at 4 dB, from Go and from a C program
// by turns, and reports the best time a frame of each.
func BenchmarkLibrary(b *testing.B) {
	const frames, repeats = 1024, 20
	program := compile(b, install(b), "testdata/frames.c")
	for _, preset := range []string{"C1", "C3"} {
		code, llr := noisyFrames(b, preset, 4, frames)
		n, size := code.N(), (code.K()+7)/8
		input, message, results := raw(b, llr), make([]byte, frames*size), make([]decoder.Result, frames)
		for _, precision := range []decoder.Precision{decoder.Float32, decoder.Int8} {
			d, err := decoder.New(code, decoder.Options{Precision: precision})
			check(b, err)
			for _, mode := range []string{"batch", "single"} {
				pass := func() error { return d.DecodeBatch(llr, decoder.Output{Message: message, Packed: true}, results) }
				if mode == "single" {
					pass = func() (err error) {
						for i := 0; i < frames && err == nil; i++ {
							results[i], err = d.Decode(llr[i*n:][:n], decoder.Output{Message: message[i*size:][:size], Packed: true})
						}
						return err
					}
				}
				b.Run(fmt.Sprintf("%s/%s/%s", preset, precision, mode), func(b *testing.B) {
					inGo, inC := math.Inf(1), math.Inf(1)
					for b.Loop() {
						for range repeats {
							start := time.Now()
							check(b, pass())
							inGo = min(inGo, float64(time.Since(start))/frames)
						}
						ns, err := strconv.ParseFloat(run(b, input, program, mode, preset, string(precision), "1", strconv.Itoa(frames), strconv.Itoa(repeats)), 64)
						check(b, err)
						inC = min(inC, ns)
					}
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(inGo, "Go-ns/frame")
					b.ReportMetric(inC, "C-ns/frame")
					b.ReportMetric(inC-inGo, "extra-ns/frame")
					b.ReportMetric(100*inGo/inC, "%-of-Go")
				})
			}
		}
	}
}
