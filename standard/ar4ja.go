package standard

import (
	"fmt"
	"math/bits"

	"github.com/simplex-ldpc/ldpc"
)

// permutation is an M-by-M matrix of four circulants. That of quarter j of the rows lies
// in quarter (theta+j) mod 4 of the columns, and has the shift phi[j][log2(M/128)].
type permutation struct {
	theta int
	phi   [4][7]uint16
}

// ar4jaBlocks is H at rate 4/5, column by column, as in CCSDS 131.0-B-5, clause 7.4. A block
// is a sum of the permutations with these numbers, where 0 is the identity. Lower rates
// take the last columns. The very last is not sent.
var ar4jaBlocks = [...][3][]int{
	{{}, {21, 22, 23}, {0}},
	{{}, {0}, {24, 25, 26}},
	{{}, {15, 16, 17}, {0}},
	{{}, {0}, {18, 19, 20}},
	{{}, {9, 10, 11}, {0}},
	{{}, {0}, {12, 13, 14}},
	{{}, {0}, {0}},
	{{}, {0}, {5, 6}},
	{{0}, {}, {}},
	{{}, {0}, {7, 8}},
	{{0, 1}, {2, 3, 4}, {0}},
}

func ar4jaCodes() []entry {
	var all []entry
	for _, k := range []int{1024, 4096, 16384} {
		for _, r := range []int{1, 2, 4} { // the rate is r/(r+1)
			m := k / (2 * r)
			all = append(all, entry{
				Info{fmt.Sprintf("ccsds-ar4ja-k%d-r%d_%d", k, r, r+1), "CCSDS AR4JA (131.0-B)", k + 3*m, k, k + 2*m},
				func() (*ldpc.Code, error) { return ar4jaCode(k/m+3, m) },
			})
		}
	}
	return all
}

// ar4jaCode builds 3 rows and the given number of columns of m-by-m blocks.
func ar4jaCode(columns, m int) (*ldpc.Code, error) {
	size := bits.TrailingZeros(uint(m / 128))
	var circulants []ldpc.Circulant
	for column, blocks := range ar4jaBlocks[len(ar4jaBlocks)-columns:] {
		for row, sum := range blocks {
			for _, number := range sum {
				var p permutation
				if number > 0 {
					p = ar4jaPermutations[number-1]
				}
				for j, phi := range p.phi {
					circulants = append(circulants, ldpc.Circulant{Row: 4*row + j, Column: 4*column + (p.theta+j)%4, Shift: int(phi[size])})
				}
			}
		}
	}
	c := fullRank(expand(4*3, 4*columns, m/4, circulants))
	return c.Puncture(span(c.N()-m, m))
}
