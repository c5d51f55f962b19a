package bench_test

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

func TestITPPAgreesWithOurDecoder(t *testing.T) {
	slow.Test(t, "compiling the adapter takes seconds")
	for _, tool := range []string{"g++", "itpp-config"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is missing; install g++ and libitpp-dev", tool)
		}
	}
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	adapter := filepath.Join(t.TempDir(), "itpp-peer")
	if out, err := exec.Command("g++", "-o", adapter, "../examples/itpp/peer.cpp", "-litpp").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	plain, err := ldpc.Preset("C4")
	check(err)
	thinned, err := plain.Shorten([]int{3, 40})
	check(err)
	thinned, err = thinned.Puncture([]int{7, 100})
	check(err)
	got, err := bench.MeasureThroughput(bench.ThroughputConfig{
		Codes:    []*ldpc.Code{plain, thinned},
		Decoders: []decoder.Options{{MaxIterations: 20}, {MaxIterations: 10, NoEarlyStop: true}},
		Peers:    []bench.Peer{{Name: "itpp", Command: []string{adapter}}},
		EbN0:     2, Seed: 1, Frames: 100, Timing: bench.Timing{Repeats: 2},
	})
	check(err)
	if len(got.Peers) != 4 {
		t.Fatalf("got %d rows of peers, want 4", len(got.Peers))
	}
	for i, peer := range got.Peers {
		ours := got.Results[i]
		if d := peer.FrameErrors - ours.FrameErrors; peer.Frames != 128 || peer.FrameErrors == 0 || d < -3 || d > 3 {
			t.Errorf("row %d: IT++ has %+v, and we have %+v", i, peer.Errors, ours.Errors)
		}
		if want := peer.NSPerFrame / ours.NSPerFrame; ours.OverPeers[0].Speedup != want {
			t.Errorf("row %d: the ratio is %v, want %v", i, ours.OverPeers, want)
		}
	}
}
