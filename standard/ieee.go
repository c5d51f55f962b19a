package standard

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc"
)

const baseColumns = 24

// baseMatrix has a shift for each block, at the size z, or -1 for a block of zeros.
type baseMatrix struct {
	rate   string
	z      int
	shifts [][baseColumns]int8
}

func wifiCodes() []entry {
	var all []entry
	for _, b := range wifi {
		all = append(all, b.entry("wifi", "Wi-Fi (IEEE 802.11n)", b.z))
	}
	return all
}

func wimaxCodes() []entry {
	var all []entry
	for _, b := range wimax {
		for z := 24; z <= b.z; z += 4 {
			all = append(all, b.entry("wimax", "WiMAX (IEEE 802.16e)", z))
		}
	}
	return all
}

func (b baseMatrix) entry(family, standard string, z int) entry {
	n := baseColumns * z
	return entry{
		Info{fmt.Sprintf("%s-n%d-%s", family, n, b.rate), standard, n, n - len(b.shifts)*z, n},
		func() (*ldpc.Code, error) { return b.code(z) },
	}
}

func (b baseMatrix) code(z int) (*ldpc.Code, error) {
	var circulants []ldpc.Circulant
	for i, row := range b.shifts {
		for j, shift := range row {
			if shift >= 0 {
				circulants = append(circulants, ldpc.Circulant{Row: i, Column: j, Shift: b.scale(int(shift), z)})
			}
		}
	}
	return ldpc.NewQuasiCyclic(len(b.shifts), baseColumns, z, circulants)
}

// scale is WiMAX's rule for a size below that of the table.
func (b baseMatrix) scale(shift, z int) int {
	if b.rate == "r2_3A" {
		return shift % z
	}
	return shift * z / b.z
}
