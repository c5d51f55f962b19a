package decoder

import (
	"math"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// int8Model follows docs/arithmetic.md step by step, and shares no code with
// the generator. It returns the posteriors, in nats, after some iterations.
func int8Model(code *ldpc.Code, o Options, llr []float32, iterations int) []float32 {
	if o.Schedule == Layered {
		return layeredModel(code, o, llr, iterations)
	}
	s := must(newShape(code))
	channel := modelChannel(code, llr, func(x float64) float64 { return max(min(math.RoundToEven(2*x), 127), -127) })
	rule := modelRule{f: []int{1, 1, 1, 0}, exact: 5, offset: 1, most: 63}
	if o.Algorithm == MinSum {
		rule.f, rule.exact = []int{0}, 0
	}
	var rows, messages [][]int
	for i := range s.checks {
		row := code.AppendRow(nil, i-i%s.h.Z)
		for j, c := range row {
			row[j] = tanner.Rotate(c, i%s.h.Z, s.h.Z)
		}
		rows, messages = append(rows, row), append(messages, make([]int, len(row)))
	}
	if o.RedundantChecks {
		for _, columns := range s.h.RedundantRows() {
			var row []int
			for _, c := range columns {
				row = append(row, int(c))
			}
			rows, messages = append(rows, row), append(messages, make([]int, len(row)))
		}
	}

	posterior := append([]int(nil), channel...)
	for range iterations {
		sum := append([]int(nil), channel...)
		for i, row := range rows {
			v := make([]int, len(row))
			for j, c := range row {
				v[j] = posterior[c] - messages[i][j]
			}
			for j, c := range row {
				messages[i][j] = rule.message(v, j)
				sum[c] += messages[i][j]
			}
		}
		for c := range posterior {
			posterior[c] = saturate(sum[c])
			if abs(channel[c]) == 127 {
				posterior[c] = channel[c]
			}
		}
	}
	return modelNats(posterior, 2)
}

func modelChannel(code *ldpc.Code, llr []float32, quantise func(nats float64) float64) []int {
	s, channel := must(newShape(code)), make([]int, code.N())
	for _, c := range s.known {
		channel[c] = 127
	}
	for _, run := range s.transmitted {
		for i := range run.Len {
			channel[run.Start+i] = int(quantise(float64(llr[i])))
		}
		llr = llr[run.Len:]
	}
	return channel
}

func modelNats(posterior []int, perNat float32) (nats []float32) {
	for _, p := range posterior {
		nats = append(nats, float32(p)/perNat)
	}
	return nats
}

func abs(x int) int { return max(x, -x) }

// modelRule takes offset off the magnitudes above exact. In min-sum f is zero.
type modelRule struct {
	f                   []int
	most, exact, offset int
}

func (r modelRule) message(v []int, j int) int {
	const none = -1
	combine := func(a, b int) int {
		if a == none || b == none {
			return max(a, b)
		}
		return max(min(a, b)-r.f[min(abs(a-b), len(r.f)-1)], 0)
	}
	before, after, sign := none, none, 1
	for i := range j {
		before = combine(before, min(abs(v[i]), 63))
	}
	for i := len(v) - 1; i > j; i-- {
		after = combine(after, min(abs(v[i]), 63))
	}
	for i, x := range v {
		if i != j && x < 0 {
			sign = -sign
		}
	}
	magnitude := combine(before, after)
	if magnitude == none {
		magnitude = 63
	}
	if magnitude > r.exact {
		magnitude = max(magnitude-r.offset, 0)
	}
	return sign * min(magnitude, r.most)
}
