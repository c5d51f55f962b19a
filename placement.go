package ldpc

import (
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
)

// run is a stretch of consecutive columns.
type run struct{ column, length int32 }

func runsOf(columns []int32) []run {
	var runs []run
	for i, col := range columns {
		if i == 0 || col != columns[i-1]+1 {
			runs = append(runs, run{column: col})
		}
		runs[len(runs)-1].length++
	}
	return runs
}

// placement encodes every code but a plain simplex one: it puts the message
// in its columns, has the parity filled in, and picks out the bits to send.
type placement struct {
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

func newPlacement(c *Code) *placement {
	p := &placement{
		message: runsOf(c.messageColumns()),
		sent:    runsOf(systematic.Without(firstColumns(c.N()), union(c.punctured, c.shortened))),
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
func (p *placement) solve(message []byte) error {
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

func (p *placement) encode(dst, message []byte) error {
	if err := p.solve(message); err != nil {
		return err
	}
	for _, r := range p.sent {
		dst = dst[copy(dst, p.codeword[r.column:][:r.length]):]
	}
	return nil
}

func (p *placement) encodePacked(dst, message []byte, k int) error {
	gf2.Load(p.words, message)
	gf2.Unpack(p.bits[:k], p.words, 0)
	if err := p.encode(p.bits, p.bits[:k]); err != nil {
		return err
	}
	gf2.Pack(p.words, p.bits)
	gf2.Store(dst, p.words, 0)
	return nil
}
