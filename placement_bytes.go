package ldpc

import (
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
)

// bytePlacement serves the general solver and the recurrences.
type bytePlacement struct {
	k             int
	message, sent []run
	// codeword has a byte a bit. Nothing writes its shortened columns but zeros.
	codeword []byte

	// One of these is set.
	solver  *systematic.Workspace
	simplex *Encoder

	// A packed message and its output pass through these.
	bits  []byte
	words []uint64
}

func newBytePlacement(c *Code) *bytePlacement {
	p := &bytePlacement{
		k:       c.K(),
		message: messageRuns(c),
		sent:    sentRuns(c),
		bits:    make([]byte, c.Transmitted()),
		words:   make([]uint64, gf2.Words(c.Transmitted())+1),
	}
	if c.solver == nil {
		p.simplex, p.codeword = newSimplexEncoder(c), make([]byte, c.N())
		return p
	}
	p.solver = c.solver.NewWorkspace()
	p.codeword = p.solver.Codeword()
	return p
}

// solve computes the codeword of K bytes.
func (p *bytePlacement) solve(message []byte) error {
	// Packing is the fastest way to check the bytes.
	if !gf2.Pack(p.words, message) {
		return nonBitError("message", message, gf2.IndexNonBit(message))
	}
	for _, r := range p.message {
		message = message[copy(p.codeword[r.column:][:r.length], message):]
	}
	if p.simplex != nil {
		return p.simplex.Encode(p.codeword, p.codeword[:p.simplex.k])
	}
	p.solver.Solve()
	return nil
}

func (p *bytePlacement) encode(dst, message []byte) error {
	if err := p.solve(message); err != nil {
		return err
	}
	for _, r := range p.sent {
		dst = dst[copy(dst, p.codeword[r.column:][:r.length]):]
	}
	return nil
}

func (p *bytePlacement) encodeAll(dst, message []byte) error {
	if err := p.solve(message); err != nil {
		return err
	}
	copy(dst, p.codeword)
	return nil
}

func (p *bytePlacement) encodePacked(dst, message []byte) error {
	gf2.Load(p.words, message)
	gf2.Unpack(p.bits[:p.k], p.words, 0)
	if err := p.encode(p.bits, p.bits[:p.k]); err != nil {
		return err
	}
	gf2.Pack(p.words, p.bits)
	gf2.Store(dst, p.words, 0)
	return nil
}
