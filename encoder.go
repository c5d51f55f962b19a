package ldpc

import (
	"errors"
	"fmt"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
)

const (
	// origin is the bit of the window at which a codeword starts. The
	// recurrences read one word before their first bit and one after their last.
	origin = 64
	// minStep, in bits, spreads the cost of reloading the window when a short
	// code is extended far.
	minStep = 1024
)

// Encoder is a systematic encoder. It belongs to one goroutine at a time, and
// allocates nothing after [NewEncoder], except to report an error. A call that
// returns an error has written nothing.
type Encoder struct {
	// unusable says why k is 0, unless the encoder is the zero value.
	unusable error

	k, n    int // n counts the transmitted bits
	columns int
	// placement is nil if the recurrence encodes.
	placement placement

	// The rest serves plain simplex codes, and is zero for others.
	z       int
	longest int // bits in the longest codeword of the family
	step    int // new bits that fit the window at once

	// One of these is set.
	plain  *gf2.Recurrence
	lifted *gf2.LiftedRecurrence

	clmul  bool
	window []uint64
}

// NewEncoder returns an encoder for c. If c is nil or for decoding only, every call
// of the encoder returns an error.
func NewEncoder(c *Code) *Encoder {
	if c.DecodeOnly() {
		return &Encoder{unusable: errNoEncoder}
	}
	if c.missing() {
		return &Encoder{}
	}
	return newEncoder(c, c.blockSolver())
}

// newEncoder works on circulants unless blocks is nil.
func newEncoder(c *Code, blocks *systematic.BlockSolver) *Encoder {
	var e *Encoder
	if c.plainSimplex() {
		e = newSimplexEncoder(c)
	} else {
		e = &Encoder{k: c.K(), n: c.Transmitted(), columns: c.N()}
	}
	switch {
	case blocks != nil:
		e.placement = newWordPlacement(c, blocks)
	case e.window == nil:
		e.placement = newBytePlacement(c)
	}
	return e
}

// blockSolver returns the solver that all encoders of c share, or nil if the
// general solver or the recurrence is as fast.
func (c *Code) blockSolver() *systematic.BlockSolver {
	switch {
	case c.solver != nil:
		return c.solver.Blocks()
	case !c.family.byEdge:
		return nil
	}
	c.facts.bandOnce.Do(func() { c.facts.band = systematic.NewBandSolver(&c.h, c.family.z) })
	return c.facts.band
}

// newSimplexEncoder ignores all of c but H.
func newSimplexEncoder(c *Code) *Encoder {
	f := c.family
	e := &Encoder{k: c.N() - c.rank, n: c.N(), columns: c.N(), z: f.z, longest: f.longest(), clmul: hasCLMUL}
	if f.z == 1 {
		e.plain = gf2.NewRecurrence(f.h.taps)
	} else {
		e.lifted = gf2.NewLiftedRecurrence(f.h.taps, f.z, f.shifts)
	}
	e.step = (max(e.n-e.k, e.k, minStep) + e.z - 1) / e.z * e.z
	// Four more words: the margins, the rounding, and alignment to a byte.
	e.window = make([]uint64, (e.k+e.step)/64+4)
	return e
}

// Encode writes the transmitted bits of a message to dst, a byte a bit. The
// message has K bytes, each 0 or 1, and dst has Transmitted bytes. They may
// overlap.
func (e *Encoder) Encode(dst, message []byte) error {
	switch {
	case e == nil || e.k == 0:
		return e.whyUnusable()
	case len(message) != e.k:
		return fmt.Errorf("message has %d bits, want %d", len(message), e.k)
	case len(dst) != e.n:
		return fmt.Errorf("output has room for %d bits, want %d", len(dst), e.n)
	case e.placement != nil:
		return e.placement.encode(dst, message)
	}
	if !gf2.Pack(e.window[origin/64:], message) {
		return nonBitError("message", message, gf2.IndexNonBit(message))
	}
	e.fill(e.k, e.n, 0)
	copy(dst, message)
	gf2.Unpack(dst[e.k:], e.window, origin+e.k)
	return nil
}

// Codeword is like [Encoder.Encode], but writes all N bits, with the punctured
// and the shortened ones.
func (e *Encoder) Codeword(dst, message []byte) error {
	switch {
	case e == nil || e.placement == nil:
		return e.Encode(dst, message)
	case len(message) != e.k:
		return fmt.Errorf("message has %d bits, want %d", len(message), e.k)
	case len(dst) != e.columns:
		return fmt.Errorf("output has room for %d bits, want %d", len(dst), e.columns)
	}
	return e.placement.encodeAll(dst, message)
}

// EncodePacked is like [Encoder.Encode] with eight bits a byte, most
// significant bit first. The message has (K+7)/8 bytes and dst has
// (Transmitted+7)/8. The padding of the message is ignored, and that of dst
// is set to zero.
func (e *Encoder) EncodePacked(dst, message []byte) error {
	switch {
	case e == nil || e.k == 0:
		return e.whyUnusable()
	case len(message) != packedLen(e.k):
		return fmt.Errorf("packed message has %d bytes, want %d for %d bits", len(message), packedLen(e.k), e.k)
	case len(dst) != packedLen(e.n):
		return fmt.Errorf("packed output has %d bytes, want %d for %d bits", len(dst), packedLen(e.n), e.n)
	case e.placement != nil:
		return e.placement.encodePacked(dst, message)
	}
	gf2.Load(e.window[origin/64:], message)
	e.fill(e.k, e.n, 0)
	gf2.Store(dst, e.window, origin)
	clearPadding(dst, e.n)
	return nil
}

// Extend fills codeword[have:] with the parity bits that follow
// codeword[:have], a byte a bit. Those first bits must be the start of a
// codeword of the same polynomial and lift, at least the K of the message.
// They are trusted: only the last K, in whole blocks, are read.
//
// The result may be longer than the encoder's own code, up to 2^k-1 bits, or
// blocks of a lift, except for a code from [Code.LiftEdges]. Neither length
// has to be a whole number of blocks.
//
// It needs a simplex code or a lift of one that is neither punctured nor
// shortened, and has the message first.
func (e *Encoder) Extend(codeword []byte, have int) error {
	want := len(codeword)
	if err := e.checkExtension(have, want); err != nil {
		return err
	}
	for have < want {
		start, known, end := e.nextWindow(have, want)
		history := codeword[start:known]
		if !gf2.Pack(e.window[origin/64:], history) {
			return nonBitError("codeword", codeword, start+gf2.IndexNonBit(history))
		}
		e.fill(e.k, end-start, start/e.z)
		gf2.Unpack(codeword[have:end], e.window, origin+have-start)
		have = end
	}
	return nil
}

// ExtendPacked is like [Encoder.Extend] with eight bits a byte, most
// significant bit first. It writes the bits from have up to want, pads the
// last of those bytes with zeros, and leaves any further bytes alone.
func (e *Encoder) ExtendPacked(codeword []byte, have, want int) error {
	if err := e.checkExtension(have, want); err != nil {
		return err
	}
	if len(codeword) < packedLen(want) {
		return fmt.Errorf("packed codeword has %d bytes, want at least %d for %d bits", len(codeword), packedLen(want), want)
	}
	for have < want {
		start, known, end := e.nextWindow(have, want)
		base := start &^ 7
		gf2.Load(e.window[origin/64:], codeword[base/8:packedLen(known)])
		e.fill(known-base, end-base, start/e.z)

		dst := codeword[have/8 : packedLen(end)]
		old, fresh := dst[0], byte(0xff)>>(have%8)
		gf2.Store(dst, e.window, origin+have&^7-base)
		dst[0] = old&^fresh | dst[0]&fresh
		have = end
	}
	clearPadding(codeword, want)
	return nil
}

func (e *Encoder) whyUnusable() error {
	if e == nil || e.unusable == nil {
		return errNoCode
	}
	return e.unusable
}

func (e *Encoder) checkExtension(have, want int) error {
	switch {
	case e == nil || e.k == 0:
		return e.whyUnusable()
	case e.window == nil:
		return errors.New("cannot extend this code, want a simplex code or a lift of one, " +
			"without punctured or shortened columns or message positions of its own")
	case have < e.k:
		return fmt.Errorf("cannot extend %d bits, want at least the %d of the message", have, e.k)
	case want < have:
		return fmt.Errorf("cannot extend %d bits to %d, want a length of at least %d", have, want, have)
	case want > e.longest:
		return fmt.Errorf("cannot extend to %d bits, want at most %d, the longest codeword of this polynomial and lift", want, e.longest)
	}
	return nil
}

// nextWindow plans one step of an extension, in bits of the codeword: the K
// bits from start to known determine those from known to end.
func (e *Encoder) nextWindow(have, want int) (start, known, end int) {
	known = have - have%e.z
	return known - e.k, known, known + min(e.step, want-known)
}

// fill computes the window's bits from have to want, counted from origin. The
// first of them is decided by the given block row of H.
func (e *Encoder) fill(have, want, row int) {
	switch {
	case e.lifted != nil:
		e.lifted.Extend(e.window, origin+have, origin+want, row)
	case e.clmul:
		extendCLMUL(e.plain, e.window, origin+have, origin+want)
	default:
		e.plain.Extend(e.window, origin+have, origin+want)
	}
}

func packedLen(bits int) int { return int((uint(bits) + 7) / 8) }

func clearPadding(packed []byte, bits int) {
	if used := uint(bits) % 8; used != 0 {
		packed[bits/8] &^= 0xff >> used
	}
}
