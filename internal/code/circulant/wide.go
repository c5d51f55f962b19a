package circulant

import "github.com/simplex-ldpc/ldpc/internal/code/gf2"

// wide is a program for blocks of several words.
type wide struct {
	steps []step
	terms []term
	// A block is followed by a copy of itself before it is rotated, so that no
	// read wraps. These are the first words of such blocks.
	repeats []uint32
}

// step makes its share of the repeats, and then adds its share of the terms.
type step struct{ dst, repeats, terms uint32 }

// term starts in word at, and is shifted by a factor.
type term struct {
	factor uint64
	at     uint32
}

func compileWide(z, slots int, sums []Sum) wide {
	terms := 0
	for _, sum := range sums {
		terms += len(sum.Terms)
	}
	p := wide{steps: make([]step, len(sums)), terms: make([]term, 0, terms)}
	repeated := make([]bool, slots)
	for i, sum := range sums {
		s := step{dst: uint32(sum.Slot * stride(z)), terms: uint32(len(sum.Terms))}
		for _, t := range sum.Terms {
			start := uint32(t.Slot * stride(z))
			if t.Shift != 0 && !repeated[t.Slot] {
				repeated[t.Slot], p.repeats = true, append(p.repeats, start)
				s.repeats++
			}
			p.terms = append(p.terms, term{1 << (t.Shift % 64), start + uint32(t.Shift/64)})
		}
		p.steps[i], repeated[sum.Slot] = s, false
	}
	return p
}

func (p *wide) run(words []uint64, z int) {
	terms, repeats, size := p.terms, p.repeats, gf2.Words(z)
	for _, s := range p.steps {
		for _, at := range repeats[:s.repeats] {
			repeat(words[at:], z)
		}
		mine := terms[:s.terms]
		terms, repeats = terms[s.terms:], repeats[s.repeats:]
		for i := 0; i < size; {
			switch src, dst := words[i:], words[int(s.dst)+i:]; size - i {
			case 1, 2:
				sum2((*[2]uint64)(dst), src, mine)
				i += 2
			case 3, 4, 7, 8:
				sum4((*[4]uint64)(dst), src, mine)
				i += 4
			default:
				sum6((*[6]uint64)(dst), src, mine)
				i += 6
			}
		}
	}
}

// repeat copies the first z bits to the next z, and spoils up to a word more.
func repeat(words []uint64, z int) {
	full, rest := z>>6, z&63
	if rest == 0 {
		copy(words[full:], words[:full])
		return
	}
	last := words[full] &^ (^uint64(0) >> rest)
	held, dst := last, words[full:][:full+2]
	for i, w := range words[:full] {
		dst[i], held = held|w>>rest, w<<(-rest&63)
	}
	dst[full], dst[full+1] = held|last>>rest, last<<(-rest&63)
}

// sum2, sum4 and sum6 keep that many words of a sum in registers.
func sum2(dst *[2]uint64, words []uint64, terms []term) {
	var a, b uint64
	for _, t := range terms {
		w := (*[3]uint64)(words[t.at : int(t.at)+3])
		a ^= w[0] * t.factor
		a, b = add(a, b, w[1], t.factor)
		b, _ = add(b, 0, w[2], t.factor)
	}
	dst[0], dst[1] = a, b
}

func sum4(dst *[4]uint64, words []uint64, terms []term) {
	var a, b, c, d uint64
	for _, t := range terms {
		w := (*[5]uint64)(words[t.at : int(t.at)+5])
		a ^= w[0] * t.factor
		a, b = add(a, b, w[1], t.factor)
		b, c = add(b, c, w[2], t.factor)
		c, d = add(c, d, w[3], t.factor)
		d, _ = add(d, 0, w[4], t.factor)
	}
	dst[0], dst[1], dst[2], dst[3] = a, b, c, d
}

func sum6(dst *[6]uint64, words []uint64, terms []term) {
	var a, b, c, d, e, f uint64
	for _, t := range terms {
		w := (*[7]uint64)(words[t.at : int(t.at)+7])
		a ^= w[0] * t.factor
		a, b = add(a, b, w[1], t.factor)
		b, c = add(b, c, w[2], t.factor)
		c, d = add(c, d, w[3], t.factor)
		d, e = add(d, e, w[4], t.factor)
		e, f = add(e, f, w[5], t.factor)
		f, _ = add(f, 0, w[6], t.factor)
	}
	dst[0], dst[1], dst[2], dst[3], dst[4], dst[5] = a, b, c, d, e, f
}
