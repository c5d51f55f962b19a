package nr

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/decode/guest"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Output is where a message goes. It must have exactly the message's length, or be nil if
// the message is not wanted.
type Output struct {
	Message []byte
	// Packed puts 8 bits in a byte. Otherwise each bit is a byte.
	Packed bool
}

// Result says how a transmission of a transport block ended.
type Result struct {
	// Passed means that the CRCs of all code blocks hold, and that of the transport block.
	Passed bool
	// Blocks counts the code blocks. Skipped counts those that had passed before, and
	// Failed those whose own CRC does not hold.
	Blocks, Skipped, Failed int
	// Iterations is the sum over the code blocks that were decoded.
	Iterations int
	// Unsatisfied is the sum of the checks that the failed code blocks fail.
	Unsatisfied int
}

// Receiver decodes blocks of any size. It allocates only when a transport block is larger
// than any before it, and to report an error. It is not safe for concurrent use.
type Receiver struct {
	options decoder.Options
	threads []*thread
	running sync.WaitGroup
	relay   guest.Relay

	// The threads share these during a call. next is the first block that none has taken.
	segments segments
	llr      received
	soft     *SoftBuffer
	next     atomic.Int32

	// once serves the calls that have no soft buffer.
	once SoftBuffer
	// joined is the packed message with its CRC.
	joined []byte
	words  []uint64
}

// thread is the state of one goroutine.
type thread struct {
	recovery
	decoder *blockDecoder
	// llr is the soft buffer of any block that is not kept.
	llr []float32
	// run is the goroutine's function, made once so that starting it is free.
	run func()
}

// NewReceiver returns a receiver that decodes with the given options. The fastest are
// Layered and MinSum.
//
// Threads share the code blocks of a transport block. Accept judges only the blocks of
// DecodeBlock. OSD applies only to blocks whose rows have up to 1024 columns, and allocates
// for each new size of those. LLRScale and LLRClip apply to each LLR as it arrives, before
// it is combined with others.
//
// A panic in Accept reaches the caller, and empties that call's soft buffer. MaxMemory does
// not apply: a thread takes a few megabytes, when there is first a code block for it.
func NewReceiver(o decoder.Options) (*Receiver, error) {
	o, err := o.Resolve()
	if err != nil {
		return nil, err
	}
	r := &Receiver{options: o}
	r.addThread()
	return r, nil
}

func (r *Receiver) addThread() {
	full := largest()
	t := &thread{recovery: newRecovery(r.options.Backend), decoder: newBlockDecoder(&r.options, nil), llr: make([]float32, full.positions(full.graph.Rows))}
	t.condition(r.options.Backend, scale.NewConditioning(r.options.LLRScale, r.options.LLRClip, r.options.Precision == decoder.Int8))
	work, done := func() { r.work(t) }, func(bool) { r.running.Done() }
	t.run = func() { r.relay.Run(work, done) }
	r.threads = append(r.threads, t)
}

// Decode takes the G LLRs of one transmission of a transport block, and writes its best
// guess of the A message bits. It is no error if a CRC fails.
//
// It first combines the LLRs with those in soft, which may be nil if there will be no
// retransmission. If every code block passes and the transport block does not, then all
// are decoded again next time. After an error, soft is as it was.
func (r *Receiver) Decode(llr []float32, transport Transport, soft *SoftBuffer, out Output) (Result, error) {
	return r.decodeTransport(received{floats: llr}, transport, soft, out)
}

// DecodeInt8 is Decode for LLRs on the scale decoder.Int8PerNat.
func (r *Receiver) DecodeInt8(llr []int8, transport Transport, soft *SoftBuffer, out Output) (Result, error) {
	return r.decodeTransport(received{int8s: llr}, transport, soft, out)
}

// DecodeBlock is Decode for one code block, from E LLRs to KPrime bits. The block has no
// CRC of its own, so it passes only if Options.Accept agrees. One that had passed before
// reports no iterations.
func (r *Receiver) DecodeBlock(llr []float32, block Block, soft *SoftBuffer, out Output) (decoder.Result, error) {
	return r.decodeBlock(received{floats: llr}, block, soft, out)
}

// DecodeBlockInt8 is DecodeBlock for LLRs on the scale decoder.Int8PerNat.
func (r *Receiver) DecodeBlockInt8(llr []int8, block Block, soft *SoftBuffer, out Output) (decoder.Result, error) {
	return r.decodeBlock(received{int8s: llr}, block, soft, out)
}

func (r *Receiver) decodeBlock(llr received, block Block, soft *SoftBuffer, out Output) (decoder.Result, error) {
	s, err := block.segment()
	if err == nil {
		soft, err = r.decode(llr, &s, soft, out)
	}
	if err != nil {
		return decoder.Result{Err: err}, err
	}
	r.deliver(out, soft.blocks[0].message, s.a)
	return soft.blocks[0].result, nil
}

func (r *Receiver) decodeTransport(llr received, transport Transport, soft *SoftBuffer, out Output) (Result, error) {
	s, err := transport.segment()
	if err == nil {
		soft, err = r.decode(llr, &s, soft, out)
	}
	if err != nil {
		return Result{}, err
	}
	result := Result{Blocks: s.count}
	r.joined = resize(r.joined, bytesFor(s.count*s.each))
	for i := range soft.blocks {
		b := &soft.blocks[i]
		copyBits(r.joined, i*s.each, b.message, 0, s.each)
		switch result.Iterations += b.result.Iterations; {
		case !b.passed:
			result.Failed++
			result.Unsatisfied += b.result.Unsatisfied
		case b.result.Iterations == 0:
			result.Skipped++
		}
	}
	result.Passed = result.Failed == 0 && (s.count == 1 || s.outer.Holds(r.joined, s.count*s.each))
	if result.Failed == 0 && !result.Passed {
		for i := range soft.blocks {
			soft.blocks[i].passed = false
		}
	}
	r.deliver(out, r.joined, s.a)
	return result, nil
}

// decode returns the buffer that holds the decoded blocks.
func (r *Receiver) decode(llr received, s *segments, soft *SoftBuffer, out Output) (*SoftBuffer, error) {
	if err := r.check(llr, s, out); err != nil {
		return nil, err
	}
	if soft == nil {
		soft = &r.once
		soft.Reset()
	}
	if err := soft.prepare(s, soft != &r.once); err != nil {
		return nil, err
	}
	open := 0
	for i := range soft.blocks {
		if b := &soft.blocks[i]; b.passed {
			b.result.Iterations = 0
		} else {
			open++
		}
	}
	threads := max(min(r.options.Threads, open), 1)
	for len(r.threads) < threads {
		r.addThread()
	}
	r.segments, r.llr, r.soft = *s, llr, soft
	r.next.Store(0)
	r.share(r.threads[:threads])
	for i := range soft.blocks {
		if err := soft.blocks[i].result.Err; err != nil {
			return nil, err
		}
	}
	return soft, nil
}

// share runs the threads, of which the first is the caller's goroutine. If one does not
// return, the workspaces and the soft buffer start afresh.
func (r *Receiver) share(threads []*thread) {
	returned := false
	defer func() {
		if !returned {
			r.running.Wait()
			r.relay.Drop()
			r.soft.Reset()
			r.threads = nil
			r.addThread()
		}
		r.llr, r.soft = received{}, nil
	}()
	r.running.Add(len(threads) - 1)
	for _, t := range threads[1:] {
		go t.run()
	}
	if r.work(threads[0]); len(threads) > 1 {
		r.running.Wait()
		r.relay.Raise()
	}
	returned = true
}

func (r *Receiver) check(llr received, s *segments, out Output) error {
	switch {
	case r == nil || r.threads == nil:
		return errors.New("the receiver is nil or the zero value; get one from NewReceiver")
	case llr.len() != s.total():
		return fmt.Errorf("the transmission has %d LLRs, want %d", llr.len(), s.total())
	case guest.Overlap(out.Message, llr.floats) || guest.Overlap(out.Message, llr.int8s):
		return errors.New("the message buffer overlaps the LLRs; give each its own memory")
	case r.threads[0].ops.HasNaN(llr.floats):
		return &decoder.NaNError{Position: slices.IndexFunc(llr.floats, func(x float32) bool { return x != x })}
	case out.Message == nil:
		return nil
	}
	return checkLength("the message buffer", out.Message, s.a, out.Packed)
}

// work recovers and decodes blocks until none is left.
func (r *Receiver) work(t *thread) {
	s := &r.segments
	for i := int(r.next.Add(1)) - 1; i < s.count; i = int(r.next.Add(1)) - 1 {
		block, g := &r.soft.blocks[i], s.geometry
		if block.passed {
			continue
		}
		first, e := s.sent(i)
		if g.e = e; r.soft == &r.once {
			block.llr = t.llr
		}
		llr := t.add(block, &g, r.llr, first)
		t.decoder.decode(block, shape{s.mother, block.rows, s.inner}, llr)
	}
}

// deliver writes the first n of some packed bits.
func (r *Receiver) deliver(out Output, packed []byte, n int) {
	switch {
	case out.Message == nil:
	case out.Packed:
		copyBits(out.Message, 0, packed, 0, n)
	default:
		r.words = resize(r.words, len(packed)/8+2)
		gf2.LoadLong(r.words, packed)
		gf2.Unpack(out.Message, r.words, 0)
	}
}
