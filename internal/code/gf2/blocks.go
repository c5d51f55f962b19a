package gf2

// Copy sets the n bits of dst from position to on to those of src from
// position from on, and leaves the others alone. N is at least 1.
func Copy(dst []uint64, to int, src []uint64, from, n int) {
	i := to >> 6
	if used := to & 63; used != 0 {
		head := min(n, 64-used)
		dst[i] ^= (dst[i] ^ read(src, from)>>used) & (top(head) >> used)
		i, from, n = i+1, from+head, n-head
	}
	if n >= 64 {
		align(dst[i:][:n>>6], src, from)
	}
	if rest := n & 63; rest != 0 {
		i += n >> 6
		dst[i] ^= (dst[i] ^ read(src, from+n-rest)) & top(rest)
	}
}

// align fills dst with the bits from position pos on.
func align(dst, src []uint64, pos int) {
	src = src[pos>>6:]
	if pos&63 == 0 {
		copy(dst, src)
		return
	}
	w := src[0]
	for i, next := range src[1:][:len(dst)] {
		dst[i], w = w<<(pos&63)|next>>(-pos&63), next
	}
}

// Blocks is an array of sequences of Z bits. Each starts at a word, Stride
// words after the one before.
type Blocks struct {
	Words     []uint64
	Z, Stride int
}

// At returns the words of block i.
func (b *Blocks) At(i int) []uint64 { return b.Words[i*b.Stride:][:b.Stride] }

// Split fills count blocks, from block first on, with the bits from position
// pos on. It pads the last word of each with zeros.
func (b *Blocks) Split(first, count int, src []uint64, pos int) {
	z, stride, dst := b.Z, b.Stride, b.Words[first*b.Stride:]
	size := Words(z)
	mask := top(z - 64*(size-1))
	if stride == 1 {
		for i := range dst[:count] {
			dst[i] = read(src, pos) & mask
			pos += z
		}
		return
	}
	for i := range count {
		block := dst[i*stride:][:size]
		align(block, src, pos+i*z)
		block[size-1] &= mask
	}
}

// Join is the reverse of [Blocks.Split]. It ignores the padding, and leaves the
// other bits of dst alone.
func (b *Blocks) Join(first, count int, dst []uint64, pos int) {
	full, rest, stride := b.Z>>6, b.Z&63, b.Stride
	src, mask := b.Words[first*stride:], top(rest)
	i, used := pos>>6, pos&63
	held := dst[i] & top(used)
	for at := 0; at < count*stride; at += stride {
		switch {
		case full == 0:
		case used == 0:
			i += copy(dst[i:], src[at:at+full])
		default:
			for _, w := range src[at : at+full] {
				dst[i], held = held|w>>(used&63), w<<(-used&63)
				i++
			}
		}
		if rest == 0 {
			continue
		}
		w := src[at+full] & mask
		held |= w >> (used & 63)
		if used+rest >= 64 {
			dst[i], held = held, w<<(-used&63)
			i++
		}
		used = (used + rest) & 63
	}
	dst[i] = held | dst[i]&^top(used)
}

// Transpose sets bit i of block j to bit j of block i of src. B has src.Z
// blocks, and src has b.Z.
func (b *Blocks) Transpose(src *Blocks) {
	var tile [64]uint64
	for i := 0; i < b.Z; i += 64 {
		for j := 0; j < src.Z; j += 64 {
			from, to := src.Words[i*src.Stride+j>>6:], b.Words[j*b.Stride+i>>6:]
			for t := range min(64, b.Z-i) {
				tile[t] = from[t*src.Stride]
			}
			transpose(&tile)
			for t, w := range tile[:min(64, src.Z-j)] {
				to[t*b.Stride] = w
			}
		}
	}
}

// transpose swaps the corners of squares of each size, three sizes a pass.
func transpose(m *[64]uint64) {
	const m32, m16, m8 = 0x00000000ffffffff, 0x0000ffff0000ffff, 0x00ff00ff00ff00ff
	const m4, m2, m1 = 0x0f0f0f0f0f0f0f0f, 0x3333333333333333, 0x5555555555555555
	for i := range 8 {
		a, b, c, d := swap4(m[i], m[i+8], m[i+32], m[i+40], 32, m32)
		e, f, g, h := swap4(m[i+16], m[i+24], m[i+48], m[i+56], 32, m32)
		a, b, e, f = swap4(a, b, e, f, 16, m16)
		m[i], m[i+16], m[i+8], m[i+24] = swap4(a, e, b, f, 8, m8)
		c, d, g, h = swap4(c, d, g, h, 16, m16)
		m[i+32], m[i+48], m[i+40], m[i+56] = swap4(c, g, d, h, 8, m8)
	}
	for i := range 8 {
		r := (*[8]uint64)(m[8*i:])
		a, b, c, d := swap4(r[0], r[1], r[4], r[5], 4, m4)
		e, f, g, h := swap4(r[2], r[3], r[6], r[7], 4, m4)
		a, b, e, f = swap4(a, b, e, f, 2, m2)
		r[0], r[2], r[1], r[3] = swap4(a, e, b, f, 1, m1)
		c, d, g, h = swap4(c, d, g, h, 2, m2)
		r[4], r[6], r[5], r[7] = swap4(c, g, d, h, 1, m1)
	}
}

// swap4 exchanges the masked bits of a and b with those n places up in c and d.
func swap4(a, b, c, d uint64, n uint, mask uint64) (_, _, _, _ uint64) {
	s, t := (a^c>>n)&mask, (b^d>>n)&mask
	return a ^ s, b ^ t, c ^ s<<n, d ^ t<<n
}

// Accumulate replaces each bit by its sum with all before it.
func Accumulate(words []uint64) {
	var carry uint64
	for i, w := range words {
		w ^= w >> 1
		w ^= w >> 2
		w ^= w >> 4
		w ^= w >> 8
		w ^= w >> 16
		w ^= w >> 32
		words[i] = w ^ carry
		carry ^= -(w & 1)
	}
}
