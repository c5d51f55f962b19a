package circulant

import "math/bits"

// maxWindow keeps the table of a product in the first-level cache.
const maxWindow = 7

// AppendProduct appends the sums that set the slots dst to m times the slots
// src. They use slots from free on, and it returns the first that they leave.
//
// It slides a window over the coefficients. A table has the products of a
// source with the short polynomials, so that one term does for a whole window.
func (m Matrix) AppendProduct(sums []Sum, dst, src []int, free int) (_ []Sum, end int) {
	z, end := len(m.Rows[0]), free
	for j, source := range src {
		weight := 0
		for _, row := range m.Rows {
			weight += row.weight(j)
		}
		width, _ := window(weight)
		table, next := [1 << maxWindow]int{1: source + 1}, free // slots, counted from 1
		var product func(pattern uint) int
		product = func(pattern uint) int {
			if table[pattern] == 0 {
				high := bits.Len(pattern) - 1
				terms := []Term{{product(pattern &^ (1 << high)), 0}, {source, z - high}}
				sums = append(sums, Sum{next, terms})
				next++
				table[pattern] = next
			}
			return table[pattern] - 1
		}
		for i, row := range m.Rows {
			var terms []Term
			if j > 0 {
				terms = append(terms, Term{dst[i], 0})
			}
			for power := 0; power < z; power++ {
				if row[power]>>j&1 == 0 {
					continue
				}
				var pattern uint
				for t, w := range row[power:min(power+width, z)] {
					pattern |= uint(w>>j&1) << t
				}
				terms = append(terms, Term{product(pattern), (z - power) % z})
				power += width - 1
			}
			sums = append(sums, Sum{dst[i], terms})
		}
		end = max(end, next)
	}
	return sums, end
}

// ProductCost estimates [Program.Cost] for the product with a dense matrix.
func ProductCost(z, rows, cols int) int64 {
	_, terms := window(rows * z / 2)
	return int64(cols) * int64(terms) * TermCost(z)
}

// window returns the best width for dense polynomials with so many ones in all,
// and the number of terms that take as long as their product.
func window(weight int) (width, terms int) {
	const entry = 6 // terms that take as long as an entry of the table
	width, terms = 1, weight
	for w := 2; w <= maxWindow; w++ {
		if t := entry*(1<<(w-1)-1) + 2*weight/(w+1); t < terms {
			width, terms = w, t
		}
	}
	return width, terms
}
