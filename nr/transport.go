package nr

import (
	"cmp"
	"fmt"

	"github.com/simplex-ldpc/ldpc/internal/code/basegraph"
	"github.com/simplex-ldpc/ldpc/internal/code/crc"
)

// maxTransportBits limits A. It is more than twice the largest of TS 38.214.
const maxTransportBits = 1 << 22

// Transport describes one transmission of a transport block.
type Transport struct {
	// A counts the message bits, without any CRC.
	A int
	// Rate is the target code rate in 1024ths, such as 682.5. It chooses the base graph, so
	// a retransmission gives that of the first transmission.
	Rate float64
	// G counts the bits that are sent.
	G int
	// RV and Qm are as in Block.
	RV, Qm int
	// Layers is the number of MIMO layers, from 1 to 4. Zero means 1.
	Layers int
	// TBSLBRM is the size that limits the circular buffers. Zero means no limit.
	TBSLBRM int
}

// Validate reports what is impossible in the transport block.
func (t Transport) Validate() error {
	_, err := t.segment()
	return err
}

// Blocks returns the code blocks, in the order in which they are sent.
func (t Transport) Blocks() ([]Block, error) {
	s, err := t.segment()
	if err != nil {
		return nil, err
	}
	blocks := make([]Block, s.count)
	for r := range blocks {
		blocks[r] = s.first
		_, blocks[r].E = s.sent(r)
	}
	return blocks, nil
}

// segments is a transport block that has been checked, or a code block on its own.
type segments struct {
	first Block
	// geometry is that of the first block. From the block longer on, E is greater by step.
	geometry
	count, longer, step int
	// a counts the message's bits, and each those that a block carries of it and its CRC.
	a, each int
	// outer covers the message, and inner each block. With one block they are the same.
	// A code block on its own has neither.
	outer, inner *crc.Generator
}

// sent returns where the bits of a block start, and how many there are.
func (s *segments) sent(r int) (first, e int) {
	if r < s.longer {
		return r * s.e, s.e
	}
	return r*s.e + (r-s.longer)*s.step, s.e + s.step
}

// total returns the number of bits that are sent.
func (s *segments) total() int { return s.count*s.e + (s.count-s.longer)*s.step }

func (b Block) segment() (segments, error) {
	g, err := b.geometry()
	return segments{first: b, geometry: g, count: 1, longer: 1, a: b.KPrime, each: b.KPrime}, err
}

func (t Transport) check() error {
	qm, layers := cmp.Or(t.Qm, 1), cmp.Or(t.Layers, 1)
	switch err := checkVersionAndOrder(t.RV, qm); {
	case t.A < 1 || t.A > maxTransportBits:
		return fmt.Errorf("the transport block has A = %d bits, want 1 to %d", t.A, maxTransportBits)
	case !(t.Rate >= 1 && t.Rate < 1024):
		return fmt.Errorf("the target rate is %g, and the tables of TS 38.214 clause 5.1.3.1 count in 1024ths; want at least 1 and less than 1024, such as 512 for 1/2", t.Rate)
	case err != nil:
		return err
	case layers < 1 || layers > 4:
		return fmt.Errorf("there are %d layers, and TS 38.211 clause 7.3.1.3 gives a transport block 1 to 4", layers)
	case t.G < 1 || t.G > maxBits:
		return fmt.Errorf("the number of sent bits G is %d, want 1 to %d", t.G, maxBits)
	case t.G%(layers*qm) != 0:
		return fmt.Errorf("the number of sent bits G is %d, and TS 38.212 clause 5.4.2.1 needs a multiple of the layers times Qm, which is %d", t.G, layers*qm)
	case t.TBSLBRM < 0 || t.TBSLBRM > maxBits:
		return fmt.Errorf("TBS_LBRM is %d, want 1 to %d, or 0 for no limit", t.TBSLBRM, maxBits)
	}
	return nil
}

// baseGraph follows clauses 6.2.2 and 7.2.2, and also returns the largest code block.
func (t Transport) baseGraph() (number, largest int) {
	if r := t.Rate / 1024; t.A <= 292 || t.A <= 3824 && r <= 0.67 || r <= 0.25 {
		return 2, 3840
	}
	return 1, 8448
}

// usedColumns returns Kb of clause 5.2.2, for a transport block of b bits with its CRC.
func usedColumns(baseGraph, b int) int {
	switch {
	case baseGraph == 1:
		return 22
	case b > 640:
		return 10
	case b > 560:
		return 9
	case b > 192:
		return 8
	}
	return 6
}

func (t Transport) segment() (segments, error) {
	if err := t.check(); err != nil {
		return segments{}, err
	}
	s := segments{count: 1, a: t.A, outer: crc.NR16(), step: cmp.Or(t.Layers, 1) * cmp.Or(t.Qm, 1)}
	if t.A > 3824 {
		s.outer = crc.NR24A()
	}
	number, largest := t.baseGraph()
	b, added := t.A+s.outer.Bits(), 0
	if s.inner = s.outer; b > largest {
		s.inner = crc.NR24B()
		added = s.inner.Bits()
		s.count = ceilDiv(b, largest-added)
	}
	symbols, limit := t.G/s.step, 3*t.TBSLBRM/(2*s.count)
	switch {
	case b%s.count != 0:
		return segments{}, fmt.Errorf("the transport block has A = %d bits, and TS 38.212 clause 5.2.2 needs A + 24 to be a multiple of its %d code blocks, as every size of TS 38.214 is", t.A, s.count)
	case symbols < s.count:
		return segments{}, fmt.Errorf("the number of sent bits G is %d, and TS 38.212 clause 5.4.2.1 needs at least %d to give each of %d code blocks a symbol on each layer", t.G, s.count*s.step, s.count)
	case t.TBSLBRM > 0 && limit == 0:
		return segments{}, fmt.Errorf("TBS_LBRM is %d, which by TS 38.212 clause 5.4.2.1 leaves %d code blocks no circular buffer", t.TBSLBRM, s.count)
	}
	s.each, s.longer = b/s.count, s.count-symbols%s.count
	z := basegraph.SizeAtLeast(ceilDiv(s.each+added, usedColumns(number, b)))
	s.first = Block{BaseGraph: number, Z: z, KPrime: s.each + added, E: symbols / s.count * s.step, RV: t.RV, Qm: t.Qm}
	if graph, err := basegraph.Get(number, z); err == nil {
		s.first.Ncb = min(limit, (graph.Columns-basegraph.Unsent)*z)
	}
	var err error
	s.geometry, err = s.first.geometry()
	return s, err
}

func ceilDiv(n, d int) int { return (n + d - 1) / d }
