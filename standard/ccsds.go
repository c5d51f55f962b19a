package standard

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc"
)

// sumMatrix lists the shifts of the circulants in each block, row by row.
type sumMatrix struct {
	z      int
	blocks [][][]uint16
}

func (m sumMatrix) code() (*ldpc.Code, error) {
	var circulants []ldpc.Circulant
	for i, row := range m.blocks {
		for j, shifts := range row {
			for _, shift := range shifts {
				circulants = append(circulants, ldpc.Circulant{Row: i, Column: j, Shift: int(shift)})
			}
		}
	}
	return ldpc.NewQuasiCyclic(len(m.blocks), len(m.blocks[0]), m.z, circulants)
}

func telecommandCodes() []entry {
	var all []entry
	for _, m := range telecommand {
		n := m.z * len(m.blocks[0])
		all = append(all, entry{Info{fmt.Sprintf("ccsds-tc-n%d", n), "CCSDS telecommand (231.0-B)", n, n / 2, n}, m.code})
	}
	return all
}
