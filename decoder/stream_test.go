package decoder

import (
	"context"
	"errors"
	"flag"
	"io"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

var streamFrames = flag.Int("stream-frames", 30000, "frames that TestStreamKeepsOrder sends")

// Frames of changing length and cost must each come back once, in order, and
// the heap must not grow meanwhile.
func TestStreamKeepsOrder(t *testing.T) {
	const distinct = 1009
	code, o := must(preset("C4").WithLength(300)), Options{Precision: Int8, MaxIterations: 20, Threads: 3}
	all, single := transmit(code, 4, 1, distinct).llr, must(New(code, o))
	var frames [][]float32
	var want []Frame
	for i := range distinct {
		llr := all[i*300:][:100+i*37%201]
		if i == 5 {
			llr[7] = float32(math.NaN())
		}
		f := Frame{Length: len(llr), Output: Output{Message: make([]byte, 10), Codeword: make([]byte, (len(llr)+7)/8), Packed: true}}
		f.Result, _ = single.DecodePrefix(llr, f.Output)
		frames, want = append(frames, llr), append(want, f)
	}

	s := must(NewStream(t.Context(), code, StreamOptions{Decoder: o, Packed: true, Codeword: true}))
	defer s.Close()
	go func() {
		defer s.CloseSend()
		for i := range *streamFrames {
			if s.Send(frames[i%distinct]) != nil {
				return
			}
		}
	}()
	heap := func() int64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return int64(m.HeapAlloc)
	}
	var first, last int64
	for i := range *streamFrames {
		got, w := must(s.Receive()), want[i%distinct]
		if got.Index != uint64(i) || got.Length != w.Length || got.Iterations != w.Iterations || (got.Err == nil) != (w.Err == nil) ||
			!slices.Equal(got.Message, w.Message) || !slices.Equal(got.Codeword, w.Codeword) {
			t.Fatalf("frame %d is %+v, want %+v", i, got, w)
		}
		switch i {
		case distinct:
			first = heap()
		case *streamFrames - distinct:
			last = heap()
		}
	}
	if _, err := s.Receive(); !errors.Is(err, io.EOF) {
		t.Errorf("after the last frame: %v", err)
	}
	if t.Logf("%d frames; the heap went from %d to %d bytes", *streamFrames, first, last); last > first+100_000 {
		t.Fail()
	}
}

// synctest fails a test that leaves a goroutine behind.
func TestStreamPressureAndCancellation(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		code := preset("C4")
		llr := transmit(code, 3, 1, 1).llr
		ctx, cancel := context.WithCancel(t.Context())
		s := must(NewStream(ctx, code, StreamOptions{Decoder: Options{Threads: 2}, Queue: 4}))
		sent, stopped := make(chan struct{}, 100), make(chan error)
		go func() {
			for {
				if err := s.Send(llr); err != nil {
					stopped <- err
					return
				}
				sent <- struct{}{}
			}
		}()
		for want := 4; want < 7; want++ {
			if synctest.Wait(); len(sent) != want {
				t.Fatalf("%d frames were sent, want %d", len(sent), want)
			}
			must(s.Receive())
		}
		cancel()
		if _, err := s.Receive(); !errors.Is(err, context.Canceled) || !errors.Is(<-stopped, context.Canceled) {
			t.Errorf("after cancellation: %v", err)
		}
	})
}

func TestStreamEndings(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		code := preset("C4")
		llr := transmit(code, 3, 1, 1).llr
		drained := must(NewStream(context.Background(), code, StreamOptions{Queue: 1, Posterior: true}))
		if drained.Send(llr[:10]) == nil {
			t.Error("a short frame was taken")
		}
		must(0, drained.Send(llr[:99]))
		drained.CloseSend()
		drained.CloseSend()
		if err := drained.Send(llr); !errors.Is(err, ErrStreamClosed) || len(must(drained.Receive()).Posterior) != 99 {
			t.Errorf("after CloseSend: %v", err)
		}

		closed := must(NewStream(context.Background(), code, StreamOptions{}))
		go closed.Close()
		if _, err := closed.Receive(); !errors.Is(err, ErrStreamClosed) {
			t.Errorf("after Close: %v", err)
		}
		if _, err := NewStream(context.Background(), code, StreamOptions{Queue: -1}); err == nil {
			t.Error("a negative queue was taken")
		}
	})
}

// Bursts of frames, down to a lone one, are answered with nothing more sent. They
// go round the ring, and mix in short frames and NaNs.
func TestStreamAnswersBurstsAsDecodeWould(t *testing.T) {
	const frames, queue = 400, 150
	code := preset("C4")
	all := transmit(code, 3, 2, frames).llr
	all[20*code.N()+3] = float32(math.NaN())
	llr := func(i int) []float32 {
		if i%97 >= 95 {
			return all[i*code.N():][:code.N()-9]
		}
		return all[i*code.N():][:code.N()]
	}
	for i, o := range arithmetics {
		o.MaxIterations, o.Threads = 8, 1+i%2
		synctest.Test(t, func(t *testing.T) {
			single := must(New(code, o))
			s := must(NewStream(t.Context(), code, StreamOptions{Decoder: o, Queue: queue, Codeword: true, Posterior: true}))
			defer s.Close()
			sent := 0
			for _, burst := range []int{1, 100, 1, queue, 2, 146} {
				for j := range burst {
					must(0, s.Send(llr(sent+j)))
				}
				for ; burst > 0; burst, sent = burst-1, sent+1 {
					n := len(llr(sent))
					want := Frame{Index: uint64(sent), Length: n}
					want.Output = Output{Message: make([]byte, code.K()), Codeword: make([]byte, n), Posterior: make([]float32, n)}
					want.Result, _ = single.DecodePrefix(llr(sent), want.Output)
					before := time.Now() // which passes only if all are blocked
					if got := must(s.Receive()); !reflect.DeepEqual(got, want) || time.Since(before) != 0 {
						t.Fatalf("%s: after %v, frame %d is %+v, want %+v", label(o), time.Since(before), sent, got, want)
					}
				}
			}
		})
	}
}

func TestStreamQueueGivesWhatIsWaiting(t *testing.T) {
	s := must(newShape(preset("C4")))
	q, llr := newStreamQueue(t.Context(), newRing(s, 13, StreamOptions{}), 4), make([]float32, s.sent)
	for _, c := range []struct{ short, runs []int }{
		{nil, []int{1}},
		{[]int{6, 7}, []int{4, 2, 1, 1, 2}},
		{nil, []int{2, 3}}, // the ring ends
	} {
		frames := 0
		for _, run := range c.runs {
			frames += run
		}
		for i := range frames {
			if slices.Contains(c.short, i) {
				must(0, q.send(llr[1:]))
			} else {
				must(0, q.send(llr))
			}
		}
		for _, want := range c.runs {
			first, got := q.claim()
			if q.finish(first, got); got != want {
				t.Fatalf("the run from frame %d has %d frames, want %d", first, got, want)
			}
		}
		for range frames {
			must(q.receive())
		}
	}
}

func TestStreamDefaultQueue(t *testing.T) {
	long := must(preset("C1").WithLength(20000))
	for _, c := range []struct {
		d           *Decoder
		least, most int
	}{
		{must(New(preset("C1"), Options{Algorithm: MinSum, Threads: 2})), 1024, 1024},
		{must(New(preset("C1"), Options{Algorithm: MinSum, Schedule: Layered})), 4096, 4096},
		{must(New(long, Options{Algorithm: MinSum})), 32, 32},
		{must(New(long, Options{Algorithm: MinSum, Schedule: Layered})), 200, 16 << 20 / (4 * 20000)},
	} {
		if got := defaultQueue(c.d, StreamOptions{}); got < c.least || got > c.most {
			t.Errorf("n = %d, %+v: the queue holds %d frames, want %d to %d", c.d.shape.n, c.d.kernel, got, c.least, c.most)
		}
	}
}

func TestStreamTakesManySenders(t *testing.T) {
	const senders, each = 4, 200
	synctest.Test(t, func(t *testing.T) {
		code := preset("C4")
		llr := transmit(code, 6, 1, 1).llr
		s := must(NewStream(t.Context(), code, StreamOptions{Decoder: Options{Precision: Int8, Threads: 2}, Queue: 3}))
		defer s.Close()
		for i := range senders {
			go func() {
				for range each {
					must(0, s.Send(llr[:len(llr)-i]))
				}
			}()
		}
		var got [senders]int
		for range senders * each {
			got[len(llr)-must(s.Receive()).Length]++
		}
		if got != [...]int{each, each, each, each} {
			t.Errorf("got %v frames of each sender, want %d", got, each)
		}
	})
}

func TestStreamAllocatesNothing(t *testing.T) {
	code := preset("C4")
	llr := transmit(code, 4, 1, 1).llr
	s := must(NewStream(t.Context(), code, StreamOptions{Decoder: Options{Algorithm: MinSum, Schedule: Layered}, Codeword: true}))
	defer s.Close()
	if n := testing.AllocsPerRun(50, func() {
		for i := range 20 {
			must(0, s.Send(llr[:len(llr)-i/19]))
		}
		for range 20 {
			must(s.Receive())
		}
	}); n != 0 {
		t.Errorf("a burst allocates %v times", n)
	}
}

// BenchmarkStream has frames always waiting for one worker. An operation is a frame
// of C1 at 3 dB.
func BenchmarkStream(b *testing.B) {
	const distinct = 4096
	code := preset("C1")
	llr := transmit(code, 3, 1, distinct).llr
	for _, schedule := range []Schedule{Flooding, Layered} {
		b.Run(string(schedule), func(b *testing.B) {
			s := must(NewStream(b.Context(), code, StreamOptions{Decoder: Options{Algorithm: MinSum, Schedule: schedule}, Packed: true}))
			defer s.Close()
			go func() {
				for i := 0; s.Send(llr[i%distinct*code.N():][:code.N()]) == nil; i++ {
					continue
				}
			}()
			b.ReportAllocs()
			for b.Loop() {
				must(s.Receive())
			}
		})
	}
}
