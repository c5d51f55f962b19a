// Package osd is ordered-statistics decoding on packed words (M. Fossorier and
// S. Lin, 1995):
//
//	sort the columns by reliability
//	eliminate H so that the least reliable independent columns are the parity
//	for each way to flip up to order of the other columns:
//		re-encode, and keep the codeword that is closest to the channel
package osd

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Limits. Elimination takes time in proportion to n^3, and order 3 has k^3/6
// candidates.
const (
	MaxOrder   = 3
	MaxColumns = 1024
	MaxRows    = 2048
)

// Decoder is the workspace for one matrix. It allocates nothing after New.
// Vectors of bits have 64 to a word, from the lowest bit up.
type Decoder struct {
	order, limit int
	words        int
	h, rows      []uint64 // H and its working copy, words to a row

	byReliability []uint64 // a reliability's bits above a column
	parity        []int32  // the column that each eliminated row decides
	free          []flip   // the other columns, the cheapest to flip first
	search
}

// flip is an information column, with what it costs to flip it.
type flip struct {
	column int32
	cost   float32
}

// New returns a decoder that flips up to order columns, and looks at no more than
// limit candidates for a frame.
func New(h *tanner.Graph, order, limit int) *Decoder {
	n, words := h.Cols(), (h.Cols()+63)/64
	d := &Decoder{
		order: order, limit: limit, words: words,
		h: make([]uint64, h.Rows()*words), rows: make([]uint64, h.Rows()*words),
		byReliability: make([]uint64, n), parity: make([]int32, 0, n), free: make([]flip, 0, n),
		search: newSearch(n),
	}
	for i := range h.Rows() {
		for _, c := range h.Row(i) {
			d.h[i*words+int(c)/64] |= 1 << (c % 64)
		}
	}
	return d
}

// Outcome is the result of a search.
type Outcome struct {
	// Codeword is valid until the next search.
	Codeword []uint64
	Accepted bool
	// Candidates is the number of codewords that were not pruned.
	Candidates int
}

// Decode searches the code that the first checks rows and len(channel) columns
// of H define. soft orders the columns and gives the first guess, and channel
// measures the candidates. If accept is set, the best candidate that it agrees
// to wins; if it agrees to none, the best of all.
func (d *Decoder) Decode(checks int, channel, soft []float32, accept func(codeword []uint64) bool) Outcome {
	d.eliminate(checks, soft)

	// The first guess takes information bits from soft, and parity bits from the
	// channel. A candidate's cost is the sum of |channel| where it disagrees.
	clear(d.guess)
	for _, c := range d.parity {
		d.guess[c/64] |= negative(channel[c]) << (c % 64)
	}
	var cost float32
	for i, f := range d.free {
		bit := negative(soft[f.column])
		d.guess[f.column/64] |= bit << (f.column % 64)
		d.free[i].cost = channel[f.column] * float32(1-2*int(bit))
		cost -= min(d.free[i].cost, 0)
	}
	// Certain bits, among them shortened ones, are never flipped.
	d.free = slices.DeleteFunc(d.free, func(f flip) bool { return f.cost >= scale.Float32Certain })
	slices.SortFunc(d.free, func(x, y flip) int { return cmp.Or(cmp.Compare(x.cost, y.cost), int(x.column-y.column)) })

	d.prepare(channel, accept)
	for flips := 0; flips <= d.order; flips++ {
		d.explore(flips, 0, 0, cost)
	}
	return d.outcome()
}

func negative(x float32) uint64 {
	if x < 0 {
		return 1
	}
	return 0
}

// eliminate reduces H, taking pivots from the least reliable column on.
func (d *Decoder) eliminate(checks int, soft []float32) {
	order := d.byReliability[:len(soft)]
	for c, x := range soft {
		order[c] = uint64(math.Float32bits(x)<<1)<<32 | uint64(c)
	}
	slices.Sort(order)

	rows, w := d.rows[:checks*d.words], d.words
	copy(rows, d.h)
	d.parity, d.free = d.parity[:0], d.free[:0]
	for _, key := range order {
		c, top := int32(key), len(d.parity)*w
		word, bit := int(c/64), uint(c%64)
		found := top
		for found < len(rows) && rows[found+word]>>bit&1 == 0 {
			found += w
		}
		if found == len(rows) {
			d.free = append(d.free, flip{column: c})
			continue
		}
		pivot := d.scratch[:w]
		copy(pivot, rows[found:])
		copy(rows[found:found+w], rows[top:])
		for row := rows; len(row) >= len(pivot); row = row[len(pivot):] {
			mask := -(row[word] >> bit & 1)
			for i, x := range pivot {
				row[i] ^= x & mask
			}
		}
		copy(rows[top:], pivot)
		d.parity = append(d.parity, c)
	}
}
