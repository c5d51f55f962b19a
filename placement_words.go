package ldpc

import (
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
)

// wordPlacement serves the block solver, and keeps the bits packed throughout.
type wordPlacement struct {
	message, sent []run
	n             int // transmitted bits
	solver        *systematic.BlockWorkspace
	// Nothing writes the shortened columns of codeword.
	codeword []uint64
	// The message passes through words, and so does an output of several runs.
	words []uint64
}

func newWordPlacement(c *Code, blocks *systematic.BlockSolver) *wordPlacement {
	return &wordPlacement{
		message: messageRuns(c), sent: sentRuns(c), n: c.Transmitted(), solver: blocks.NewWorkspace(),
		codeword: make([]uint64, gf2.Words(c.N())+1),
		words:    make([]uint64, gf2.Words(c.Transmitted())+1),
	}
}

// solve computes the codeword of the message in words.
func (p *wordPlacement) solve() {
	pos := 0
	for _, r := range p.message {
		gf2.Copy(p.codeword, int(r.column), p.words, pos, int(r.length))
		pos += int(r.length)
	}
	p.solver.Solve(p.codeword)
}

// solveBytes computes the codeword of K bytes.
func (p *wordPlacement) solveBytes(message []byte) error {
	if !gf2.Pack(p.words, message) {
		return nonBitError("message", message, gf2.IndexNonBit(message))
	}
	p.solve()
	return nil
}

// transmitted returns a sequence, and the position in it of the bits to send.
func (p *wordPlacement) transmitted() (words []uint64, pos int) {
	if len(p.sent) == 1 {
		return p.codeword, int(p.sent[0].column)
	}
	for _, r := range p.sent {
		gf2.Copy(p.words, pos, p.codeword, int(r.column), int(r.length))
		pos += int(r.length)
	}
	return p.words, 0
}

func (p *wordPlacement) encode(dst, message []byte) error {
	if err := p.solveBytes(message); err != nil {
		return err
	}
	words, pos := p.transmitted()
	gf2.Unpack(dst, words, pos)
	return nil
}

func (p *wordPlacement) encodeAll(dst, message []byte) error {
	if err := p.solveBytes(message); err != nil {
		return err
	}
	gf2.Unpack(dst, p.codeword, 0)
	return nil
}

func (p *wordPlacement) encodePacked(dst, message []byte) error {
	gf2.LoadLong(p.words, message)
	p.solve()
	words, pos := p.transmitted()
	gf2.StoreLong(dst, words, pos)
	clearPadding(dst, p.n)
	return nil
}
