package standard

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/basegraph"
)

func nrCodes() []entry {
	var all []entry
	for number := 1; number <= 2; number++ {
		for _, z := range basegraph.Sizes() {
			g, _ := basegraph.Get(number, z) // both are valid
			all = append(all, entry{
				Info{fmt.Sprintf("nr-bg%d-z%d", number, z), "5G NR (3GPP TS 38.212)",
					g.Columns * z, g.MessageColumns() * z, (g.Columns - basegraph.Unsent) * z},
				func() (*ldpc.Code, error) { return nrCode(g, z) },
			})
		}
	}
	return all
}

func nrCode(g *basegraph.Graph, z int) (*ldpc.Code, error) {
	circulants := make([]ldpc.Circulant, len(g.Entries))
	for i, e := range g.Entries {
		circulants[i] = ldpc.Circulant{Row: int(e.Row), Column: int(e.Column), Shift: e.Shift(z)}
	}
	return fullRank(expand(g.Rows, g.Columns, z, circulants)).Puncture(span(0, basegraph.Unsent*z))
}
