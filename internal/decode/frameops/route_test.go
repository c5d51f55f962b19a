package frameops

import (
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func TestRoutes(t *testing.T) { forEach(t, subject[float32].testRoutes, subject[int8].testRoutes) }

func (s subject[T]) testRoutes(t *testing.T) {
	const records, sources = 3, 200
	size := s.Shape.ElemBytes
	for _, r := range s.Routes {
		for degree := 1; degree <= 4 && Runs(r.VBMI); degree++ {
			c := kernels.Call[T]{Work: s.values(sources + (records+1)*s.Lanes), Params: []uint32{layout.TableRecords: records, layout.TableDegree: uint32(degree)}}
			want := slices.Clone(c.Work)
			for record := range records {
				to, ways := sources+record*s.Lanes, s.rng.Perm(s.Lanes)
				for way := range degree {
					window, pattern := s.rng.IntN(sources-r.Window), make([]uint64, s.Lanes*size/8)
					for lane := range s.Lanes {
						index := -1
						if ways[lane]%degree == way {
							index = s.rng.IntN(r.Window)
							want[to+lane] = want[window+index]
						}
						pattern[lane*size/8] |= uint64(index) & (1<<(8*size) - 1) << (lane * size % 8 * 8)
					}
					c.Table, c.Words = append(c.Table, uint32(window), uint32(len(c.Words))), append(c.Words, pattern...)
				}
				c.Table = append(c.Table, uint32(to))
			}
			if r.Run(&c); !slices.Equal(c.Work, want) {
				t.Errorf("%d windows of %d: got %v, want %v", degree, r.Window, c.Work[sources:], want[sources:])
			}
		}
	}
}

func TestMove(t *testing.T) {
	for records := range uint32(10) {
		c := kernels.Call[int8]{Work: make([]int8, 20), Params: []uint32{layout.TableRecords: records}}
		want := make([]int8, 20)
		for i := range uint32(10) {
			c.Work[i], want[i], c.Table = int8(i+1), int8(i+1), append(c.Table, i, 19-i)
			if i < records {
				want[19-i] = want[i]
			}
		}
		if Move(&c); !slices.Equal(c.Work, want) {
			t.Errorf("%d records: got %v, want %v", records, c.Work, want)
		}
	}
}
