package decoder

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/testing/regular"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/matrixfile"
)

func heap() (live, allocated int64) {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc), int64(m.TotalAlloc)
}

func TestMemoryEstimate(t *testing.T) {
	slow.Test(t, "builds many long decoders")
	const n = 60_000
	rng := rand.New(rand.NewPCG(1, 1))
	for name, code := range map[string]*ldpc.Code{
		"random":    must(ldpc.NewDecodeOnly(regular.Rows(n))),
		"circulant": must(matrixfile.Read(bytes.NewReader(regular.QC(n)), matrixfile.Options{DecodeOnly: true})),
		"staircase": accumulator(rng, 90, 90, 360),
		"band":      must(preset("C1").WithLength(n)),
		"lift":      liftEdges(rng, must(preset("C1").WithLength(n/3)), 3),
	} {
		for _, o := range []Options{
			{}, {Precision: Int8}, {Schedule: Layered}, {Schedule: Layered, Precision: Int8}, {Backend: "go"},
			{RedundantChecks: true}, {RedundantChecks: true, Schedule: Layered, Precision: Int8},
		} {
			if o.RedundantChecks && name != "band" {
				continue
			}
			before, _ := heap()
			d := must(New(code, o))
			after, _ := heap()
			if kept := after - before; d.Memory() < kept || d.Memory() > 8*kept {
				t.Errorf("%s, %s: the estimate is %d bytes, and the decoder keeps %d", name, label(d.Options()), d.Memory(), kept)
			}
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	code := must(preset("C1").WithLength(50_000))
	_, before := heap()
	o := Options{RedundantChecks: true, MaxMemory: 4 << 20}
	_, err := New(code, o)
	if _, after := heap(); after-before > o.MaxMemory {
		t.Errorf("the refusal allocated %d bytes", after-before)
	}
	_, referenceErr := NewReference(code, o)
	_, streamErr := NewStream(t.Context(), preset("C1"), StreamOptions{Queue: maxQueue, Posterior: true})
	for _, err := range []error{err, referenceErr, streamErr} {
		if e, ok := errors.AsType[*MemoryError](err); !ok || e.Need <= e.Limit || e.Threads != 0 {
			t.Errorf("got %v, want a MemoryError", err)
		}
	}

	o = Options{Threads: 8, MaxMemory: must(New(preset("C1"), Options{Threads: 3})).Memory()}
	_, err = New(preset("C1"), o)
	if e, ok := errors.AsType[*MemoryError](err); !ok || e.Threads != 3 {
		t.Errorf("got %v, want room for 3 threads", err)
	}
	s := must(NewStream(t.Context(), preset("C1"), StreamOptions{Decoder: Options{MaxMemory: o.MaxMemory}}))
	if s.Close(); s.ring.slots() > plainQueue {
		t.Errorf("the default queue has %d slots under a limit of %d bytes", s.ring.slots(), o.MaxMemory)
	}
}

func TestLargeThreadsWaitForWork(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	code, o := must(preset("C1").WithLength(5000)), Options{Threads: maxThreads, MaxIterations: 3}
	b := transmit(code, 1, 1, 6)
	d := must(New(code, o))
	o.Threads = 1
	for _, c := range []struct{ frames, threads int }{{1, 1}, {2, 2}, {6, 3}} {
		got, llr, equipped := buffers(code, c.frames), b.llr[:c.frames*code.N()], 0
		if err := d.DecodeBatch(llr, got.Output, got.results); err != nil || !got.equal(decodeBatch(code, o, llr)) {
			t.Fatalf("%d frames decode wrongly (error %v)", c.frames, err)
		}
		for _, thread := range d.threads {
			if thread.worker != nil {
				equipped++
			}
		}
		if equipped != c.threads {
			t.Errorf("after %d frames %d threads have memory, want %d", c.frames, equipped, c.threads)
		}
	}
}
