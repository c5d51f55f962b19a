package systematic

import (
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// New chooses parity columns among the candidates, which ascend: each that is
// not a sum of later candidates. Their number is the rank of the candidates,
// and the solver is of use only if that is the rank of H. The error is for a
// matrix that would take too much memory or time.
func New(h *tanner.Graph, candidates []int32) (*Solver, error) {
	columns := h.Transpose()
	// The last columns, as many as there are rows, are the answer or close to it.
	cut := max(len(candidates)-h.Rows(), 0)
	guess := candidates[cut:]
	var parity []int32
	f, err := factor(h, columns, guess)
	if err == nil {
		parity, err = f.correct(guess, candidates[:cut])
	}
	if err != nil {
		var ok bool
		if parity, ok = bandParity(h, candidates); !ok {
			return nil, err
		}
	}
	if f == nil || !slices.Equal(parity, guess) {
		if f, err = factor(h, columns, parity); err != nil {
			return nil, err
		}
	}
	return f.solver(parity), nil
}

// correct turns the guess, which f factors, into the parity columns.
func (f *factors) correct(guess, earlier []int32) ([]int32, error) {
	dropped, err := f.dependent(guess)
	if err != nil {
		return nil, err
	}
	earlier = slices.Clone(earlier)
	slices.Reverse(earlier)
	parity, err := f.completion(earlier)
	if err != nil {
		return nil, err
	}
	slices.Reverse(parity)
	return append(parity, Without(guess, dropped)...), nil
}

// Without returns a new slice of the columns that are not in drop, which ascends.
func Without(columns, drop []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(columns), func(col int32) bool {
		_, found := slices.BinarySearch(drop, col)
		return found
	})
}

// bandParity finds the parity columns by plain elimination from the right,
// holding only the span of each row. It serves coupled and block-diagonal
// matrices, whose spans stay short and whose last columns are a bad guess. It
// reports false if that takes too much memory or time.
func bandParity(h *tanner.Graph, candidates []int32) ([]int32, bool) {
	allowed := make([]bool, h.Cols())
	for _, col := range candidates {
		allowed[col] = true
	}
	var spans int64
	for i := range h.Rows() {
		if row := h.Row(i); len(row) > 0 {
			spans += int64(row[len(row)-1] - row[0])
		}
	}
	if spans > maxBits {
		return nil, false
	}
	var parity []int32
	leader := make([][]uint64, h.Cols()) // by last column; ends with that word
	sum := make([]uint64, gf2.Words(h.Cols()))
	var held, work int64
	for i := range h.Rows() {
		low, high := len(sum), -1
		for _, col := range h.Row(i) {
			if allowed[col] {
				gf2.Flip(sum, int(col))
				low, high = min(low, int(col>>6)), int(col>>6)
			}
		}
		for high >= low {
			if sum[high] == 0 {
				high--
				work++
				continue
			}
			col := 64*high + 63 - bits.TrailingZeros64(sum[high])
			if leader[col] == nil {
				leader[col], parity = slices.Clone(sum[low:high+1]), append(parity, int32(col))
				clear(sum[low : high+1])
				held += 64 * int64(high+1-low)
				break
			}
			from := high + 1 - len(leader[col])
			gf2.Add(sum[from:], leader[col])
			low = min(low, from)
			work += int64(len(leader[col])) + 8
		}
		if held > maxBits || work > maxWork {
			return nil, false
		}
	}
	slices.Sort(parity)
	return parity, true
}
