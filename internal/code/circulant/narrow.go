package circulant

// narrow is a program for blocks of one word. With one size for all steps, it
// has no inner loop.
type narrow []triple

// triple adds three terms to the running sum, and stores that.
type triple struct {
	factor [3]uint64 // zero for an absent term
	src    [3]uint32
	dst    uint32
	keep   uint64 // zero starts a new sum
}

func compileNarrow(sums []Sum) narrow {
	var p narrow
	for _, sum := range sums {
		terms := sum.Terms
		for keep := uint64(0); keep == 0 || len(terms) > 0; keep = ^uint64(0) {
			s, count := triple{dst: uint32(sum.Slot), keep: keep}, min(len(terms), 3)
			for i, t := range terms[:count] {
				s.factor[i], s.src[i] = 1<<t.Shift, uint32(t.Slot)
			}
			p, terms = append(p, s), terms[count:]
		}
	}
	return p
}

func (p narrow) run(words []uint64, z int) {
	var sum uint64
	padding := uint(-z) & 63
	for i := range p {
		s := &p[i]
		wrapped, stayed := add(0, 0, words[s.src[0]], s.factor[0])
		wrapped, stayed = add(wrapped, stayed, words[s.src[1]], s.factor[1])
		wrapped, stayed = add(wrapped, stayed, words[s.src[2]], s.factor[2])
		sum = sum&s.keep ^ stayed ^ wrapped<<padding
		words[s.dst] = sum
	}
}
