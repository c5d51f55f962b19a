package design

import (
	"maps"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

const (
	weightMargin = 4
	maxOrbits    = 1 << 20
)

// wordSet collects distinct light codewords from many threads. It keeps a hash
// for each orbit under the circulant shift. A collision can only lower a count.
type wordSet struct {
	// cost is 1 for a transmitted column and 0 for any other.
	cost []byte
	// z is the order of the shift that maps the code to itself.
	z         int
	maxWeight int
	capacity  int
	// limit is the greatest weight still wanted. It never rises.
	limit atomic.Int64

	mu sync.Mutex
	// orbits maps a weight and a hash to the size of the orbit.
	orbits   map[int]map[uint64]int32
	size     int
	least    int
	lightest []int
	// leastHash breaks ties, whatever the order of arrival.
	leastHash uint64
}

func newWordSet(code *ldpc.Code, maxWeight int) *wordSet {
	s := &wordSet{
		cost: make([]byte, code.N()), z: code.CirculantSize(), maxWeight: maxWeight,
		capacity: maxOrbits, orbits: map[int]map[uint64]int32{}, least: math.MaxInt,
	}
	s.limit.Store(int64(code.N()))
	punctured, shortened := code.Punctured(), code.Shortened()
	for _, column := range tanner.ColumnsOutside(code.N(), punctured, shortened) {
		s.cost[column] = 1
	}
	if !wholeBlocks(punctured, s.z) || !wholeBlocks(shortened, s.z) {
		s.z = 1
	}
	return s
}

// wholeBlocks reports whether ascending columns fill every block they touch.
func wholeBlocks(columns []int, z int) bool {
	for block := range slices.Chunk(columns, z) {
		if len(block) < z || block[0]/z != block[z-1]/z {
			return false
		}
	}
	return true
}

// scramble is the output function of SplitMix64.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (s *wordSet) shifted(column, shift int) int {
	if column%s.z < shift {
		return column - shift + s.z
	}
	return column - shift
}

// canonical tries the shifts that put a one at the start of the first block in
// use. It returns the least hash, its shift, and the size of the orbit.
func (s *wordSet) canonical(support []int) (hash uint64, shift, size int) {
	first, ties := slices.Min(support)/s.z*s.z, 0
	for _, anchor := range support {
		if anchor >= first+s.z {
			continue
		}
		var h uint64
		for _, column := range support {
			h += scramble(uint64(s.shifted(column, anchor-first)))
		}
		if ties == 0 || h < hash {
			hash, shift, ties = h, anchor-first, 1
		} else if h == hash {
			ties++
		}
	}
	return hash, shift, s.z / ties
}

// add takes the columns of the ones of a non-zero codeword, in any order.
func (s *wordSet) add(support []int) {
	weight := 0
	for _, column := range support {
		weight += int(s.cost[column])
	}
	hash, shift, size := s.canonical(support)

	s.mu.Lock()
	defer s.mu.Unlock()
	if weight < s.least || weight == s.least && hash < s.leastHash {
		s.least, s.leastHash, s.lightest = weight, hash, s.lightest[:0]
		for _, column := range support {
			s.lightest = append(s.lightest, s.shifted(column, shift))
		}
		if s.maxWeight > 0 {
			s.lower(max(weight, s.maxWeight))
		} else {
			s.lower(weight + weightMargin)
		}
	}
	if int64(weight) > s.limit.Load() || s.orbits[weight][hash] != 0 {
		return
	}
	if s.orbits[weight] == nil {
		s.orbits[weight] = map[uint64]int32{}
	}
	s.orbits[weight][hash] = int32(size)
	if s.size++; s.size <= s.capacity {
		return
	}
	if heaviest := slices.Max(slices.Collect(maps.Keys(s.orbits))); heaviest > s.least {
		s.lower(heaviest - 1)
	} else {
		delete(s.orbits[weight], hash)
		s.size--
	}
}

// lower forgets the weights above limit.
func (s *wordSet) lower(limit int) {
	s.limit.Store(min(s.limit.Load(), int64(limit)))
	for weight, orbits := range s.orbits {
		if weight > limit {
			s.size -= len(orbits)
			delete(s.orbits, weight)
		}
	}
}

func (s *wordSet) spectrum() Spectrum {
	result := Spectrum{Counts: map[int]int64{}, Lightest: make([]byte, len(s.cost)), Ambiguous: s.least == 0}
	for weight, orbits := range s.orbits {
		for _, size := range orbits {
			result.Counts[weight] += int64(size)
		}
	}
	delete(result.Counts, 0)
	for _, column := range s.lightest {
		result.Lightest[column] = 1
	}
	return result
}
