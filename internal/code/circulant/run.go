package circulant

import (
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
)

// Run computes the sums in turn. What follows the Z bits of a slot means nothing.
func (p *Program) Run(slots *gf2.Blocks) {
	if p.z <= 64 {
		p.runNarrow(slots.Words)
	} else {
		p.runWide(slots.Words)
	}
}

func (p *Program) runNarrow(words []uint64) {
	terms, padding := p.terms, -p.z&63
	for _, s := range p.steps {
		var stayed, wrapped uint64
		for _, t := range terms[:s.terms] {
			hi, lo := bits.Mul64(words[t.at], t.factor)
			stayed, wrapped = stayed^lo, wrapped^hi
		}
		words[s.dst], terms = stayed^wrapped<<padding, terms[s.terms:]
	}
}

func (p *Program) runWide(words []uint64) {
	terms, repeats, size := p.terms, p.repeats, gf2.Words(p.z)
	for _, s := range p.steps {
		for _, at := range repeats[:s.repeats] {
			repeat(words[at:], p.z)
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

// add shifts a word, and adds its two parts to the sums that they fall in.
func add(before, at, word, factor uint64) (_, _ uint64) {
	hi, lo := bits.Mul64(word, factor)
	return before ^ hi, at ^ lo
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
