package vectest

import "github.com/simplex-ldpc/ldpc/codegen/internal/vec"

// Targets returns narrow targets that between them have and lack each ability.
func Targets(elem vec.Kind) []vec.Target {
	lanes := 4 * vec.Float.Bytes() / elem.Bytes()
	plain := vec.Target{Elem: elem, Lanes: 1, FloatLanes: 1, Interleave: 1}
	if elem == vec.Byte {
		plain.Lanes = 8
	}
	return []vec.Target{
		plain,
		{Elem: elem, Lanes: lanes, FloatLanes: 4, Interleave: 2, ReciprocalBits: 11, Saturates: true, Whole: true, Shuffles: true},
		{Elem: elem, Lanes: 2 * lanes, FloatLanes: 8, Interleave: 4, ReciprocalBits: 14, Saturates: true, Whole: true, Shuffles: true, WideLookup: true},
	}
}

// Map runs the block that write makes on cases of equal length, one in each lane,
// and returns the results of each.
func Map(t vec.Target, cases [][]float32, write func(b *vec.Block, x []vec.Value) []vec.Value) [][]float32 {
	b := t.Block()
	x := make([]vec.Value, len(cases[0]))
	for j := range x {
		x[j] = b.Load(vec.Work.Ahead(j * t.Lanes))
	}
	y := write(b, x)
	for j, v := range y {
		b.Store(vec.Work.Ahead((len(x)+j)*t.Lanes), v)
	}
	m := newMachine(t, &Call{Work: make([]float32, (len(x)+len(y))*t.Lanes)})
	results := make([][]float32, len(cases))
	for first := 0; first < len(cases); first += t.Lanes {
		for i := range len(x) * t.Lanes {
			m.Work[i] = cases[(first+i%t.Lanes)%len(cases)][i/t.Lanes]
		}
		m.block(b)
		for lane := range min(t.Lanes, len(cases)-first) {
			for j := range y {
				results[first+lane] = append(results[first+lane], m.Work[(len(x)+j)*t.Lanes+lane])
			}
		}
	}
	return results
}
