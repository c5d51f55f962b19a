package gf2

// LiftedRecurrence continues a sequence of blocks of z bits. In block row i,
// the blocks i+p, over all taps p, each rotated by its shift, sum to zero. Bit
// t of a block rotated by s is bit (t+s) mod z of the block. It is immutable.
type LiftedRecurrence struct {
	z int
	// back has, for each tap but the last, how many bits its block lies before
	// the new one.
	back []int
	// shifts has len(back) entries a row, relative to the last tap's shift, so
	// that their sum is the new block as it stands.
	shifts []int32
	// rowStride is len(back), or 0 when one row of shifts serves for all.
	rowStride int
	// stride is how many bits one step computes when z <= 64.
	stride int
	// stays[s] marks the bits of a step that a rotation by s fills without
	// wrapping around. It is nil when z > 64.
	stays []uint64
}

// NewLiftedRecurrence takes two or more taps, ascending from 0, and shifts
// below z: one a tap, or one a tap for each block row in turn.
func NewLiftedRecurrence(taps []int, z int, shifts []int) *LiftedRecurrence {
	last := len(taps) - 1
	r := &LiftedRecurrence{z: z, stride: z, shifts: make([]int32, 0, len(shifts)/len(taps)*last)}
	for _, p := range taps[:last] {
		r.back = append(r.back, (taps[last]-p)*z)
	}
	for row := shifts; len(row) > 0; row = row[len(taps):] {
		for _, s := range row[:last] {
			r.shifts = append(r.shifts, int32((s-row[last]+z)%z))
		}
	}
	if len(shifts) > len(taps) {
		r.rowStride = last
	}
	if z > 64 {
		return r
	}
	if r.rowStride == 0 {
		// Blocks rotate alike, so a word takes as many as do not depend on each other.
		r.stride = min(64/z*z, r.back[last-1])
	}
	r.stays = make([]uint64, z)
	for s := range r.stays {
		for pos := 0; pos < r.stride; pos += z {
			r.stays[s] |= top(z-s) >> pos
		}
	}
	return r
}

// Extend computes the bits from have, where a block starts, up to want, from
// the blocks before them. The first new block is that of the given block row.
// It may overwrite the rest of the last word, and the word after it.
func (r *LiftedRecurrence) Extend(words []uint64, have, want, row int) {
	for next := row * r.rowStride; have < want; have, next = have+r.stride, next+r.rowStride {
		shifts := r.shifts[next:][:len(r.back)]
		if r.stays != nil {
			write(words, have, r.narrow(words, have, shifts))
			continue
		}
		for t := 0; t < r.z && have+t < want; t += 64 {
			write(words, have+t, r.wide(words, have, t, shifts))
		}
	}
}

// narrow returns the blocks of one step, which starts at pos.
func (r *LiftedRecurrence) narrow(words []uint64, pos int, shifts []int32) uint64 {
	var sum uint64
	z, stays := r.z, r.stays
	for j, back := range r.back {
		w, s := read(words, pos-back), int(shifts[j])
		wrapped := w >> ((z - s) & 63)
		sum ^= wrapped ^ (wrapped^w<<(s&63))&stays[s]
	}
	return sum
}

// wide returns 64 bits, from bit t on, of the block that starts at pos. Those
// past the end of the block mean nothing.
func (r *LiftedRecurrence) wide(words []uint64, pos, t int, shifts []int32) uint64 {
	var sum uint64
	for j, back := range r.back {
		from := t + int(shifts[j])
		if from >= r.z {
			from -= r.z
		}
		w := read(words, pos-back+from)
		if left := r.z - from; left < 64 {
			w = w&top(left) | read(words, pos-back)>>(left&63)
		}
		sum ^= w
	}
	return sum
}
