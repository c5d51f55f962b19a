package osd

import (
	"math"
	"math/bits"
)

// search is the state of the walk through the candidates.
type search struct {
	guess, scratch []uint64
	// width is the number of words in a vector over the eliminated rows.
	width int
	// effects[i] marks the parity bits that flipping free column i flips.
	effects []uint64
	// wrong[depth] marks the parity bits that differ from the guess after that
	// many flips, and flipped lists those.
	wrong   [MaxOrder + 1][]uint64
	flipped [MaxOrder]int32
	// byteCosts[i][b] is the cost of the parity bits b in byte i of such a vector.
	byteCosts [][256]float32

	accept     func([]uint64) bool
	candidates int
	// closest is the best candidate. winner is the best that was accepted, which
	// without an accept function is the same.
	closest, winner candidate
}

type candidate struct {
	cost     float32
	codeword []uint64
}

func newSearch(n int) search {
	words := (n + 63) / 64
	vector := func() []uint64 { return make([]uint64, words) }
	s := search{
		guess: vector(), scratch: vector(), effects: make([]uint64, n*words), byteCosts: make([][256]float32, 8*words),
		closest: candidate{codeword: vector()}, winner: candidate{codeword: vector()},
	}
	for i := range s.wrong {
		s.wrong[i] = vector()
	}
	return s
}

// prepare fills in the tables for an eliminated H and a guess.
func (d *Decoder) prepare(channel []float32, accept func([]uint64) bool) {
	d.width, d.accept, d.candidates = (len(d.parity)+63)/64, accept, 0
	d.closest.cost, d.winner.cost = float32(math.Inf(1)), float32(math.Inf(1))
	clear(d.wrong[0])
	clear(d.effects[:len(d.free)*d.width])
	for r, c := range d.parity {
		row, sum := d.rows[r*d.words:][:d.words], 0
		for i, x := range row {
			sum += bits.OnesCount64(x & d.guess[i])
		}
		d.wrong[0][r/64] |= uint64(sum&1) << (r % 64)
		for i, f := range d.free {
			d.effects[i*d.width+r/64] |= row[uint32(f.column)/64] >> (f.column & 63) & 1 << (r % 64)
		}
		costs, half := &d.byteCosts[r/8], 1<<(r%8)
		for b := range half {
			costs[half+b] = costs[b] + max(channel[c], -channel[c])
		}
	}
}

// explore tries every way to flip left more of the free columns from first on.
// cost covers the information bits. Parity can only add to it, and the columns
// are sorted by cost, so a branch ends once its cheapest flips cannot win.
func (d *Decoder) explore(left, depth, first int, cost float32) {
	if left == 0 {
		d.measure(depth, cost)
		return
	}
	for i := first; i+left <= len(d.free) && d.candidates < d.limit; i++ {
		least := cost
		for _, f := range d.free[i : i+left] {
			least += f.cost
		}
		if least >= d.winner.cost {
			return
		}
		for j, effect := range d.effects[i*d.width:][:d.width] {
			d.wrong[depth+1][j] = d.wrong[depth][j] ^ effect
		}
		d.flipped[depth] = d.free[i].column
		d.explore(left-1, depth+1, i+1, cost+d.free[i].cost)
	}
}

func (d *Decoder) measure(depth int, cost float32) {
	d.candidates++
	wrong := d.wrong[depth][:d.width]
	for i, word := range wrong {
		t := d.byteCosts[8*i:][:8]
		cost += t[0][byte(word)] + t[1][byte(word>>8)] + (t[2][byte(word>>16)] + t[3][byte(word>>24)]) +
			(t[4][byte(word>>32)] + t[5][byte(word>>40)] + (t[6][byte(word>>48)] + t[7][byte(word>>56)]))
		if cost >= d.winner.cost {
			return
		}
	}
	codeword := d.scratch
	copy(codeword, d.guess)
	for _, c := range d.flipped[:depth] {
		codeword[c/64] ^= 1 << (c % 64)
	}
	for i, word := range wrong {
		for ; word != 0; word &= word - 1 {
			c := d.parity[64*i+bits.TrailingZeros64(word)]
			codeword[c/64] ^= 1 << (c % 64)
		}
	}
	d.closest.improve(cost, codeword)
	if d.accept == nil || d.accept(codeword) {
		d.winner.improve(cost, codeword)
	}
}

func (c *candidate) improve(cost float32, codeword []uint64) {
	if cost < c.cost {
		c.cost = cost
		copy(c.codeword, codeword)
	}
}

func (d *Decoder) outcome() Outcome {
	if math.IsInf(float64(d.winner.cost), 1) {
		return Outcome{Codeword: d.closest.codeword, Candidates: d.candidates}
	}
	return Outcome{Codeword: d.winner.codeword, Accepted: d.accept != nil, Candidates: d.candidates}
}
