package decoder

import (
	"math"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// int8Model follows docs/arithmetic.md step by step, and shares no code with
// the generator. It returns the posteriors, in nats, after some iterations.
func int8Model(code *ldpc.Code, o Options, llr []float32, iterations int) []float32 {
	s := must(newShape(code))
	channel := make([]int, s.n)
	for _, c := range s.known {
		channel[c] = 127
	}
	for _, run := range s.transmitted {
		for i := range run.Len {
			channel[run.Start+i] = int(max(min(math.RoundToEven(2*float64(llr[i])), 127), -127))
		}
		llr = llr[run.Len:]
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
				messages[i][j] = modelMessage(o.Algorithm, v, j)
				sum[c] += messages[i][j]
			}
		}
		for c := range posterior {
			posterior[c] = max(min(sum[c], 127), -128)
			if abs(channel[c]) == 127 {
				posterior[c] = channel[c]
			}
		}
	}
	nats := make([]float32, s.n)
	for c, p := range posterior {
		nats[c] = float32(p) / 2
	}
	return nats
}

func abs(x int) int { return max(x, -x) }

func modelMessage(algorithm Algorithm, v []int, j int) int {
	f := func(x int) int { return []int{1, 1, 1, 0}[min(x, 3)] }
	const none = -1
	combine := func(a, b int) int {
		switch {
		case a == none || b == none:
			return max(a, b)
		case algorithm == MinSum:
			return min(a, b)
		}
		return max(min(a, b)-f(abs(a-b)), 0)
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
	if algorithm == MinSum || magnitude > 5 {
		magnitude = max(magnitude-1, 0)
	}
	return sign * magnitude
}
