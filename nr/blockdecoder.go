package nr

import (
	"math/bits"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/code/basegraph"
	"github.com/simplex-ldpc/ldpc/internal/code/crc"
	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
	"github.com/simplex-ldpc/ldpc/internal/decode/frameops"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/osd"
)

// shape is all that decides how a block is decoded.
type shape struct {
	mother
	rows uint64
	// check is nil for a code block on its own.
	check *crc.Generator
}

// blockDecoder decodes code blocks of any shape on one goroutine. It is an engine.Sink.
type blockDecoder struct {
	options *decoder.Options
	worker  engine.Elastic
	// form is the worker's, and formed the shape that it was made from.
	form   engine.Form
	formed shape
	job    engine.Job
	bits   *frameops.BitWriter
	// small has the decoders with ordered statistics, which each serve one shape.
	small map[shape]*decoder.Decoder

	shape shape
	block *softBlock
}

// largest is the code that needs the most memory.
func largest() shape {
	graph, _ := basegraph.Get(1, basegraph.MaxZ)
	return shape{mother: mother{graph, basegraph.MaxZ, graph.MessageColumns() * basegraph.MaxZ}, rows: 1<<graph.Rows - 1}
}

// newBlockDecoder takes options that have been resolved. alloc is for tests.
func newBlockDecoder(o *decoder.Options, alloc func(bytes int) []byte) *blockDecoder {
	d := &blockDecoder{options: o, bits: frameops.NewBitWriter(), small: map[shape]*decoder.Decoder{}}
	d.describe(largest())
	c := engine.Config{Backend: o.Backend, EarlyStop: !o.NoEarlyStop, Alloc: alloc}
	c.Schedule, c.Arithmetic = engine.Select(o.Schedule == decoder.Layered, o.Precision == decoder.Int8, o.Algorithm == decoder.MinSum)
	d.worker = engine.NewElastic(c, &d.form)
	d.job.Frames, d.job.Claim, d.job.Iterations = 1, 1, o.MaxIterations
	return d
}

func (d *blockDecoder) describe(s shape) {
	f := &d.form
	f.Z, f.Rows, f.Circulants = s.z, bits.Len64(s.rows), f.Circulants[:0]
	f.Columns = s.graph.MessageColumns() + f.Rows
	for i := range s.graph.Entries {
		if e := &s.graph.Entries[i]; s.rows>>e.Row&1 != 0 {
			f.Circulants = append(f.Circulants, layout.Circulant{Row: int(e.Row), Column: int(e.Column), Shift: e.Shift(s.z)})
		}
	}
	f.Known, f.Sent = engine.Run{Start: s.kPrime, Len: s.k() - s.kPrime}, f.Sent[:0]
	if message, parity := s.positions(0), f.Rows*s.z; f.Known.Len == 0 {
		f.Sent = append(f.Sent, engine.Run{Start: s.unsent(), Len: message + parity})
	} else {
		f.Sent = append(f.Sent, engine.Run{Start: s.unsent(), Len: message}, engine.Run{Start: s.k(), Len: parity})
	}
	// Each look at a CRC is a chance of a false pass, and a failing block seldom satisfies
	// a whole block row.
	f.Accept, f.Screen = d.judges(s), s.check != nil
}

func (d *blockDecoder) judges(s shape) bool { return s.check != nil || d.options.Accept != nil }

// decode fills in the block's message and result.
func (d *blockDecoder) decode(block *softBlock, s shape, llr []float32) {
	d.shape, d.block = s, block
	if d.options.OSD && s.k()+bits.Len64(s.rows)*s.z <= osd.MaxColumns {
		d.decodeSmall(llr)
	} else {
		if s != d.formed {
			d.formed = s
			d.describe(s)
			d.worker.Reform(&d.form)
		}
		d.job.Float, d.job.Sent, d.job.Columns, d.job.Checks = llr, len(llr), d.form.Columns*s.z, d.form.Rows*s.z
		d.worker.Decode(&d.job, d)
		d.job.Release()
	}
	block.passed, d.block = block.result.Accepted, nil
}

// maxSmall bounds the memory of the decoders with ordered statistics.
const maxSmall = 64

func (d *blockDecoder) decodeSmall(llr []float32) {
	s := d.shape
	s.rows = 1<<bits.Len64(s.rows) - 1
	small := d.small[s]
	if small == nil {
		o := *d.options
		o.LLRScale, o.LLRClip = 0, 0 // recovery has applied them
		if o.Threads = 1; d.judges(s) {
			o.Accept = d.holds
		}
		code, err := s.code(bits.Len64(s.rows))
		if err == nil {
			small, err = decoder.New(code, o)
		}
		if err != nil {
			d.block.result = decoder.Result{Err: err}
			return
		}
		if len(d.small) == maxSmall {
			clear(d.small)
		}
		d.small[s] = small
	}
	d.block.result, _ = small.Decode(llr, decoder.Output{Message: d.block.message, Packed: true}) // which has the error too
}

func (d *blockDecoder) holds(message []byte) bool {
	if d.shape.check != nil {
		return d.shape.check.Holds(message, d.shape.kPrime)
	}
	return d.options.Accept(message)
}

// Accept refuses a message of nothing but zeros and unknown bits, which would pass any CRC.
func (d *blockDecoder) Accept(codeword, erased []uint64) bool {
	k := d.shape.kPrime
	if !frameops.Any(codeword, k) && frameops.Any(erased, k) {
		return false
	}
	d.bits.Put(d.block.message, true, k, codeword)
	return d.holds(d.block.message)
}

func (d *blockDecoder) Finished(_ int, o engine.Outcome, codeword []uint64) {
	d.bits.Put(d.block.message, true, d.shape.kPrime, codeword)
	d.block.result = decoder.Result{Converged: o.Converged, Accepted: o.Accepted, Iterations: o.Iterations, Unsatisfied: o.Unsatisfied}
}

// A soft buffer has no NaN, and the job neither lanes nor whole-frame routines.

func (*blockDecoder) Rejected(int)                           {}
func (*blockDecoder) Packed(uint64, []int, []engine.Outcome) {}
func (*blockDecoder) Recorded(int, []uint64, int) bool       { return false }
