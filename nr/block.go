package nr

import (
	"cmp"
	"fmt"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/basegraph"
)

// maxBits limits E and G. It is 36 times the largest slot.
const maxBits = 1 << 26

// Block describes one transmission of a code block. The names are those of TS 38.212.
type Block struct {
	// BaseGraph is 1 or 2, and Z one of the 51 lifting sizes.
	BaseGraph, Z int
	// KPrime counts the message bits, with any CRC. Filler bits make up the rest of 22 Z
	// in base graph 1, or of 10 Z in base graph 2.
	KPrime int
	// E counts the bits that are sent.
	E int
	// RV is the redundancy version, from 0 to 3.
	RV int
	// Qm is the number of bits in a symbol: 1, 2, 4, 6, 8 or 10. Zero means 1.
	Qm int
	// Ncb is the length of the circular buffer, fillers included. Zero means all of it,
	// which is 66 Z or 50 Z.
	Ncb int
}

// Validate reports what is impossible in the block.
func (b Block) Validate() error {
	_, err := b.geometry()
	return err
}

// Code returns the code before rate matching. It has K = KPrime, the fillers are
// shortened, and the first 2 Z columns are punctured.
func (b Block) Code() (*ldpc.Code, error) {
	g, err := b.geometry()
	if err != nil {
		return nil, err
	}
	c, err := g.code(g.graph.Rows)
	return c.WithName(fmt.Sprintf("nr-bg%d-z%d", b.BaseGraph, b.Z)), err
}

// mother is a lifted base graph with its fillers.
//
// A position counts the bits that can be sent: the columns from 2 Z on, less the fillers.
// Rate matching skips those, so in positions it is a plain walk round a ring.
type mother struct {
	graph     *basegraph.Graph
	z, kPrime int
}

// k returns the number of message bits and fillers.
func (m mother) k() int { return m.graph.MessageColumns() * m.z }

func (m mother) unsent() int { return basegraph.Unsent * m.z }

// position returns that of a column, or of the next one if it is a filler.
func (m mother) position(column int) int {
	return max(min(column, m.kPrime)-m.unsent(), 0) + max(column-m.k(), 0)
}

// positions returns how many of them some block rows cover.
func (m mother) positions(rows int) int { return m.position(m.k() + rows*m.z) }

// rowOf returns the block row that adds a position's column, or the last row of the core.
func (m mother) rowOf(position int) int {
	return max((position-m.positions(0))/m.z, basegraph.CoreRows-1)
}

// code returns the code of the first block rows.
func (m mother) code(rows int) (*ldpc.Code, error) {
	var circulants []ldpc.Circulant
	for _, e := range m.graph.Entries {
		if int(e.Row) < rows {
			circulants = append(circulants, ldpc.Circulant{Row: int(e.Row), Column: int(e.Column), Shift: e.Shift(m.z)})
		}
	}
	c, err := ldpc.NewQuasiCyclic(rows, m.graph.MessageColumns()+rows, m.z, circulants)
	if err == nil {
		c, err = c.Shorten(span(m.kPrime, m.k()))
	}
	if err != nil {
		return nil, err
	}
	return c.Puncture(span(0, min(m.unsent(), m.kPrime)))
}

func span(first, end int) []int {
	all := make([]int, end-first)
	for i := range all {
		all[i] = first + i
	}
	return all
}

// geometry is a block that has been checked.
type geometry struct {
	mother
	// ring is the number of positions in the circular buffer, and start the first to be sent.
	ring, start int
	e, qm       int
}

// starts has the numerators of Table 5.4.2.1-2, for each base graph and redundancy version.
var starts = [2][4]int{{0, 17, 33, 56}, {0, 13, 25, 43}}

func (b Block) geometry() (geometry, error) {
	graph, err := basegraph.Get(b.BaseGraph, b.Z)
	if err != nil {
		return geometry{}, err
	}
	g := geometry{mother: mother{graph, b.Z, b.KPrime}, e: b.E, qm: cmp.Or(b.Qm, 1)}
	n := (graph.Columns - basegraph.Unsent) * b.Z
	ncb := cmp.Or(b.Ncb, n)
	switch err = checkVersionAndOrder(b.RV, g.qm); {
	case b.KPrime < 1 || b.KPrime > g.k():
		err = fmt.Errorf("the block has K' = %d bits, and TS 38.212 clause 5.2.2 allows 1 to %d Z = %d in base graph %d", b.KPrime, graph.MessageColumns(), g.k(), b.BaseGraph)
	case err != nil:
	case b.E < 1 || b.E > maxBits:
		err = fmt.Errorf("the number of sent bits E is %d, want 1 to %d", b.E, maxBits)
	case b.E%g.qm != 0:
		err = fmt.Errorf("the number of sent bits E is %d, and the interleaver of TS 38.212 clause 5.4.2.2 needs a multiple of Qm = %d", b.E, g.qm)
	case ncb < 1 || ncb > n:
		err = fmt.Errorf("the circular buffer has Ncb = %d bits, and TS 38.212 clause 5.4.2.1 allows 1 to N = %d", ncb, n)
	case g.position(g.unsent()+ncb) == 0:
		err = fmt.Errorf("the circular buffer of Ncb = %d bits has nothing but fillers, so TS 38.212 clause 5.4.2.1 finds no bit to send", ncb)
	}
	if err != nil {
		return geometry{}, err
	}
	g.ring = g.position(g.unsent() + ncb)
	g.start = g.position(g.unsent()+starts[b.BaseGraph-1][b.RV]*ncb/n*b.Z) % g.ring
	return g, nil
}

func checkVersionAndOrder(rv, qm int) error {
	switch {
	case rv < 0 || rv > 3:
		return fmt.Errorf("the redundancy version is %d, and TS 38.212 Table 5.4.2.1-2 has 0 to 3", rv)
	case qm != 1 && (qm < 2 || qm > 10 || qm%2 != 0):
		return fmt.Errorf("the modulation order Qm is %d, and TS 38.211 clause 5.1 has 1, 2, 4, 6, 8 and 10 bits in a symbol", qm)
	}
	return nil
}

// rows returns the block rows that a transmission reaches, a bit for each. A row whose
// own parity bits were not sent tells a decoder nothing.
func (g *geometry) rows() uint64 {
	between := func(first, end int) uint64 { return 1<<(g.rowOf(end-1)+1) - 1<<g.rowOf(first) }
	rows, end := uint64(1<<basegraph.CoreRows-1), g.start+g.e
	if end > g.ring {
		rows |= between(0, min(end-g.ring, g.ring))
	}
	return rows | between(g.start, min(end, g.ring))
}
