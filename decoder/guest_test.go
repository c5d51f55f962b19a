package decoder

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"unsafe"
	"weak"

	"github.com/simplex-ldpc/ldpc"
)

// ending runs f on a goroutine of its own, and returns the value of its panic, "exit" or nil.
func ending(f func()) any {
	result := make(chan any)
	go func() {
		var how any = "exit"
		defer func() {
			if value := recover(); value != nil {
				how = value
			}
			result <- how
		}()
		f()
		how = nil
	}()
	return <-result
}

var errInAccept = errors.New("a fault in Accept")

var faults = map[any]func(){errInAccept: func() { panic(errInAccept) }, "exit": runtime.Goexit}

func TestAFaultInAcceptReachesTheCaller(t *testing.T) {
	code := preset("C1")
	b := transmit(code, 3, 1, 64)
	for want, fault := range faults {
		for _, o := range []Options{{}, {Threads: 3}, {Threads: 3, Schedule: Layered, Precision: Int8}, {Threads: 2, OSD: true}} {
			var countdown atomic.Int32
			o.MaxIterations, o.Accept = 5, func(message []byte) bool {
				if countdown.Add(-1) == 0 {
					fault()
				}
				runtime.Gosched() // so that every thread gets frames
				return message[0]&1 == 0
			}
			d, right := must(New(code, o)), decodeBatch(code, o, b.llr)
			for _, call := range []int32{1, 2, 3, 20, 21, 50} {
				countdown.Store(call)
				got := buffers(code, b.frames)
				if how := ending(func() { _ = d.DecodeBatch(b.llr, got.Output, got.results) }); how != want {
					t.Fatalf("%s: the call ended with %v, want %v", label(o), how, want)
				}
				if err := d.DecodeBatch(b.llr, got.Output, got.results); err != nil || !got.equal(right) {
					t.Fatalf("%s: the decoder is wrong after %v (error %v)", label(o), want, err)
				}
			}
		}
	}
}

func TestAFaultInAcceptClosesAStream(t *testing.T) {
	code := preset("C1")
	llr := transmit(code, 3, 1, 1).llr
	for want, fault := range faults {
		for name, next := range map[string]func(*Stream){"Receive": func(s *Stream) { _, _ = s.Receive() }, "Close": (*Stream).Close} {
			asked := make(chan struct{})
			s := must(NewStream(t.Context(), code, StreamOptions{Decoder: Options{Threads: 2, Accept: func([]byte) bool {
				close(asked)
				fault()
				return true
			}}}))
			if err := s.Send(llr); err != nil {
				t.Fatal(err)
			}
			<-asked
			if how := ending(func() { next(s) }); how != want {
				t.Errorf("%s ended with %v, want %v", name, how, want)
			}
			if _, err := s.Receive(); !errors.Is(err, ErrStreamClosed) || !errors.Is(s.Send(llr), ErrStreamClosed) {
				t.Errorf("after %v, Receive returns %v, want a closed stream", want, err)
			}
			s.Close()
		}
	}
}

func TestOverlapsAreErrors(t *testing.T) {
	code := preset("C1")
	n, k := code.N(), code.K()
	d, reference := must(New(code, Options{})), must(NewReference(code, Options{}))
	floats := make([]float32, 3*n)
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&floats[0])), 4*len(floats))
	refused := func(name string, err error) {
		if err == nil || !strings.Contains(err.Error(), "overlap") {
			t.Errorf("%s: got %v, want an overlap", name, err)
		}
	}
	for name, out := range map[string]Output{
		"posterior and input":    {Posterior: floats[n-1:][:n]},
		"message and input":      {Message: bytes[4*n-1:][:k]},
		"codeword and input":     {Codeword: bytes[:n]},
		"message and codeword":   {Message: bytes[4*n:][:k], Codeword: bytes[4*n+k-1:][:n]},
		"posterior and codeword": {Posterior: floats[n:][:n], Codeword: bytes[8*n-1:][:n]},
	} {
		for _, decode := range []func([]float32, Output) (Result, error){d.Decode, d.DecodePrefix, reference.Decode} {
			_, err := decode(floats[:n], out)
			refused(name, err)
		}
	}
	_, err := d.DecodeInt8(unsafe.Slice((*int8)(unsafe.Pointer(&floats[0])), n), Output{Message: bytes[n-1:][:k]})
	refused("message and int8 input", err)
	buffer := must(NewBuffer(code))
	refused("a buffer and itself", buffer.Add(1, buffer.LLR()))
	if _, err := d.Decode(floats[:n], Output{Posterior: floats[n:][:n], Message: bytes[8*n:][:k], Codeword: bytes[8*n+k:][:n]}); err != nil {
		t.Errorf("buffers that only touch: %v", err)
	}
}

// watched returns a copy of s, and adds a test of whether that is still in memory.
func watched[T any](alive *[]func() bool, s []T) []T {
	s = append(make([]T, 0, len(s)+16), s...) // too large to share its memory with others
	p := weak.Make(&s[0])
	*alive = append(*alive, func() bool { return p.Value() != nil })
	return s
}

func TestNoPointerOutlivesACall(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var alive []func() bool
	var keep []any
	for _, code := range []*ldpc.Code{preset("C1"), accumulator(rng, 4, 3, 32), liftEdges(rng, simplex(14, 0, 1, 4, 6), 3)} {
		b := transmit(code, 1, 1, 70)
		b.llr[0] = 1e6 // which float32 decodes in its second arithmetic
		for _, o := range []Options{{}, {Threads: 2, OSD: true}, {Schedule: Layered, Precision: Int8}, {Precision: Int8, LLRScale: 2}} {
			o.MaxIterations = 2
			for _, frames := range []int{1, b.frames} {
				for form := range 3 {
					d, out := must(New(code, o)), buffers(code, frames)
					keep = append(keep, d)
					llr, results := b.llr[:frames*code.N()], watched(&alive, out.results)
					var err error
					switch packed := make([]byte, frames*((code.K()+7)/8)); form {
					case 0:
						err = d.DecodeBatch(watched(&alive, llr), Output{Message: watched(&alive, packed), Packed: true}, results)
					case 1:
						err = d.DecodeBatch(watched(&alive, llr), Output{Codeword: watched(&alive, out.Codeword), Posterior: watched(&alive, out.Posterior)}, results)
					case 2:
						err = d.DecodeBatchInt8(watched(&alive, make([]int8, len(llr))), Output{Message: watched(&alive, out.Message)}, results)
					}
					if err != nil {
						t.Fatal(err)
					}
				}
			}
		}
		llr := b.llr[:code.N()]
		reference, stream := must(NewReference(code, Options{MaxIterations: 1})), must(NewStream(t.Context(), code, StreamOptions{Queue: 1}))
		must(reference.Decode(watched(&alive, llr), Output{Posterior: watched(&alive, llr), Message: watched(&alive, b.message[:code.K()])}))
		if err := stream.Send(watched(&alive, llr)); err != nil {
			t.Fatal(err)
		}
		keep = append(keep, reference, stream)
	}
	runtime.GC()
	if i := slices.IndexFunc(alive, func(f func() bool) bool { return f() }); i >= 0 {
		t.Errorf("buffer %d of %d is still held", i, len(alive))
	}
	runtime.KeepAlive(keep)
}
