package design

import (
	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// maxCycleWork bounds the paths that one count follows to some seconds.
const maxCycleWork = 1 << 30

// FourCycles counts the cycles of length 4 in the Tanner graph. It returns
// false, without counting, if that would take over 2^30 steps, as for a large
// dense matrix.
func FourCycles(c *ldpc.Code) (int64, bool) {
	w := newWalk(c)
	if w.work(func(int32) int { return 1 }) > maxCycleWork {
		return 0, false
	}
	var sum int64
	for root := 0; root < w.rows.Rows(); root += w.z {
		w.overlaps(root)
		sum += w.shared.drainPairs()
	}
	return sum * int64(w.z) / 2, true // each cycle has two checks
}

// SixCycles is like [FourCycles] for cycles of length 6.
//
// Such a cycle is two paths of three edges from a check to the opposite column.
// So it counts the pairs of those paths, less the pairs that share their first
// column or their middle check.
func SixCycles(c *ldpc.Code) (int64, bool) {
	w := newWalk(c)
	if w.work(func(check int32) int { return len(w.rows.Row(int(check))) }) > maxCycleWork {
		return 0, false
	}
	paths, viaColumn := newTally(c.N()), newTally(c.N())
	inRoot := make([]int32, c.N())
	var sum int64
	for root := 0; root < w.rows.Rows(); root += w.z {
		w.overlaps(root)
		for _, col := range w.rows.Row(root) {
			inRoot[col] = 1
		}
		for _, check := range w.shared.touched {
			for _, end := range w.rows.Row(int(check)) {
				// A path does not end in the column by which it left.
				n := w.shared.count[check] - inRoot[end]
				paths.add(end, n)
				sum -= pairs(n)
			}
		}
		sum += paths.drainPairs()
		w.shared.drainPairs()
		for _, first := range w.rows.Row(root) {
			for _, check := range w.cols.Row(int(first)) {
				if int(check) == root {
					continue
				}
				for _, end := range w.rows.Row(int(check)) {
					if end != first {
						viaColumn.add(end, 1)
					}
				}
			}
			sum -= viaColumn.drainPairs()
			inRoot[first] = 0
		}
	}
	return sum * int64(w.z) / 3, true // each cycle has three checks
}

// walk follows paths from the first check of each block row. The others of the
// block lie on as many cycles, by the symmetry of circulants.
type walk struct {
	rows, cols *tanner.Graph
	z          int
	shared     tally // by check: the columns that it has in common with the root
}

func newWalk(c *ldpc.Code) *walk {
	rows := graphOf(c)
	return &walk{rows: rows, cols: rows.Transpose(), z: max(c.CirculantSize(), 1), shared: newTally(rows.Rows())}
}

// work sums the cost of the last check over all paths of two edges from a root.
func (w *walk) work(cost func(check int32) int) float64 {
	var total float64
	for col := range w.cols.Rows() {
		onward := 0
		for _, check := range w.cols.Row(col) {
			onward += cost(check)
		}
		total += float64(len(w.cols.Row(col))) * float64(onward)
	}
	return total / float64(w.z)
}

func (w *walk) overlaps(root int) {
	for _, col := range w.rows.Row(root) {
		for _, check := range w.cols.Row(int(col)) {
			if int(check) != root {
				w.shared.add(check, 1)
			}
		}
	}
}

// tally is an array of counts that is cleared in the time that it took to fill.
type tally struct{ count, touched []int32 }

func newTally(size int) tally { return tally{count: make([]int32, size)} }

func (t *tally) add(i, n int32) {
	if t.count[i] == 0 && n > 0 {
		t.touched = append(t.touched, i)
	}
	t.count[i] += n
}

// drainPairs returns the sum of each count choose 2, and clears the counts.
func (t *tally) drainPairs() int64 {
	var sum int64
	for _, i := range t.touched {
		sum += pairs(t.count[i])
		t.count[i] = 0
	}
	t.touched = t.touched[:0]
	return sum
}

func pairs(n int32) int64 { return int64(n) * int64(n-1) / 2 }
