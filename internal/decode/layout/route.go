package layout

import (
	"encoding/binary"
	"slices"
)

// unused marks a lane whose value does not matter.
const unused = -1

// route adds the records that fill the vector at dst from the given elements:
// a copy if they are in order, permutations of windows if a few windows hold
// them all, and single moves otherwise.
func (b *builder) route(p Pass, from, dst int, sources []int) {
	if src, ok := contiguous(sources); ok && len(sources) > 1 {
		b.copy(p, from, src, dst)
		return
	}
	windows := cover(sources, b.s.Window)
	if b.s.Window == 1 || 2*len(windows) > len(sources) {
		for lane := 0; lane < len(sources); lane++ {
			if n := progression(sources[lane:]); n >= minStride && (p == Scatter || p == Gather) {
				b.add(groupKey{pass: p, op: Stride}, from, sources[lane], sources[lane+1]-sources[lane], dst+lane, n)
				lane += n - 1
			} else if sources[lane] != unused {
				b.add(groupKey{pass: p, op: Move}, from, sources[lane], dst+lane)
			}
		}
		return
	}
	var record []int
	for _, start := range windows {
		record = append(record, start, b.pattern(sources, start))
	}
	b.add(groupKey{pass: p, op: Route, degree: len(windows)}, from, append(record, dst)...)
}

// minStride is the least number of evenly spaced elements that share a record.
const minStride = 8

// progression returns how many of the first sources rise evenly.
func progression(sources []int) (n int) {
	for n < len(sources) && sources[n] != unused && (n == 0 || sources[n] > sources[n-1] && sources[n]-sources[n-1] == sources[1]-sources[0]) {
		n++
	}
	return n
}

func contiguous(sources []int) (start int, ok bool) {
	for lane, src := range sources {
		if src != unused && src != sources[0]+lane {
			return 0, false
		}
	}
	return sources[0], sources[0] != unused
}

// cover returns the starts of the fewest windows that hold all sources.
func cover(sources []int, window int) []int {
	sorted := slices.Clone(sources)
	slices.Sort(sorted)
	starts := sorted[:0]
	for _, src := range sorted {
		if src != unused && (len(starts) == 0 || src >= starts[len(starts)-1]+window) {
			starts = append(starts, src)
		}
	}
	return starts
}

// pattern returns the first word of the vector that indexes the sources in the
// window at start.
func (b *builder) pattern(sources []int, start int) int {
	var data []byte
	for _, src := range sources {
		index := src - start
		if index < 0 || index >= b.s.Window {
			index = unused
		}
		data = binary.LittleEndian.AppendUint32(data, uint32(index))
		data = data[:len(data)-4+b.s.ElemBytes]
	}
	word, ok := b.patterns[string(data)]
	if !ok {
		word = uint32(len(b.Patterns))
		b.patterns[string(data)] = word
		for chunk := range slices.Chunk(data, 8) {
			b.Patterns = append(b.Patterns, binary.LittleEndian.Uint64(chunk))
		}
	}
	return int(word)
}
