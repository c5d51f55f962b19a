package cpkg

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// maxDenseBits bounds the dense part of an encoder to 8 MiB. The longest AR4JA code needs 6.
const maxDenseBits = 1 << 26

// encoderTables returns the arrays of the C encoder. Each parity bit is the sum
// of the other bits of a check, except for the few that no order of the checks
// reaches. Those are dense sums of message bits, learnt from the Go encoder.
func encoderTables(code *ldpc.Code, h, columns *tanner.Graph) (string, error) {
	sums, gap := substitution(h, columns, slices.Concat(code.MessagePositions(), code.Shortened()))
	if int64(len(gap))*int64(code.K()) > maxDenseBits {
		return "", fmt.Errorf("the encoder in C needs a dense matrix of %d by %d bits, more than the limit of %d; generate Go instead", len(gap), code.K(), maxDenseBits)
	}
	stride := 1 + (code.K()+31)/32
	dense := make([]uint32, len(gap)*stride)
	for g, c := range gap {
		dense[g*stride] = uint32(c)
	}
	encoder, message, codeword := ldpc.NewEncoder(code), make([]byte, code.K()), make([]byte, code.N())
	for i := 0; i < len(message) && len(gap) > 0; i++ {
		message[i] = 1
		if err := encoder.Codeword(codeword, message); err != nil {
			return "", err
		}
		message[i] = 0
		for g, c := range gap {
			dense[g*stride+1+i/32] |= uint32(codeword[c]) << (i % 32)
		}
	}
	return fmt.Sprintf("enum { dense_length = %d, dense_stride = %d, sums_length = %d };\n", len(dense), stride, len(sums)) +
		"/* Records of a column and a mask of the message bits that it is the sum of. */\n" + array("dense", dense) +
		"/* Records of a column, a count, and the columns that it is the sum of. */\n" + array("sums", sums), nil
}

// substitution solves checks that have one unknown column, for as long as there
// are any. Then it puts a column of the check with the fewest into the gap.
func substitution(h, columns *tanner.Graph, given []int) (sums, gap []int32) {
	known, unknowns := make([]bool, h.Cols()), make([]int, h.Rows())
	// waiting[u] lists the rows that have, or once had, u unknown columns.
	waiting := make([][]int32, h.Cols()+1)
	for row := range unknowns {
		u := len(h.Row(row))
		unknowns[row], waiting[u] = u, append(waiting[u], int32(row))
	}
	learn := func(c int) {
		known[c] = true
		for _, row := range columns.Row(c) {
			unknowns[row]--
			waiting[unknowns[row]] = append(waiting[unknowns[row]], row)
		}
	}
	for _, c := range given {
		learn(c)
	}
	for u := 1; u < len(waiting); {
		if len(waiting[u]) == 0 {
			u++
			continue
		}
		row := int(waiting[u][0])
		if waiting[u] = waiting[u][1:]; unknowns[row] != u {
			continue
		}
		check := h.Row(row)
		j := slices.IndexFunc(check, func(c int32) bool { return !known[c] })
		if u == 1 {
			sums = append(append(append(sums, check[j], int32(len(check)-1)), check[:j]...), check[j+1:]...)
		} else {
			gap = append(gap, check[j])
		}
		learn(int(check[j]))
		u = 1
	}
	return sums, gap
}
