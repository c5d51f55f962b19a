package layout

import "slices"

// The tests' arithmetic is that of a prime field, in which any wrong operand shows.
// As in a real one, 0 is an erasure, and erases the messages of the other edges.
const (
	prime  = 32749
	temper = 5
	// certain is a 0 that no message changes, and that changes no message.
	certain = prime + 1
)

func toyAdd(posterior, message int) int {
	if posterior == certain {
		return certain
	}
	return (posterior + message%prime + prime) % prime
}

// toyCheck weights each message by its edge's number, so their order counts too.
func toyCheck(inputs []int) []int {
	messages := make([]int, len(inputs))
	for j := range messages {
		messages[j] = j + 1
		for i, v := range inputs {
			if i != j {
				messages[j] = messages[j] * (v + prime) % prime
			}
		}
	}
	return messages
}

func toyDecision(posterior int) uint64 { return uint64(posterior & 1) }

// rowsOf returns the columns of the first checks rows, by block column and shift.
func rowsOf(h Matrix, checks int) [][]int32 {
	rows := make([][]int32, checks)
	for i := range rows {
		z, back := int32(h.Z), int32(h.Z-i%h.Z)
		inFirstRow := func(c int32) int { return int(c - c%z + (c+back)%z) }
		rows[i] = slices.SortedFunc(slices.Values(h.Row(i)), func(x, y int32) int { return inFirstRow(x) - inFirstRow(y) })
	}
	return rows
}

// flood returns the posteriors after some iterations, with every message
// multiplied by a factor.
func flood(rows [][]int32, channel []int, factor, iterations int) []int {
	posterior, messages := channel, make([][]int, len(rows))
	for range iterations {
		next := slices.Clone(channel)
		for i, row := range rows {
			inputs := make([]int, len(row))
			for j, c := range row {
				if inputs[j] = posterior[c]; messages[i] != nil {
					inputs[j] -= factor * messages[i][j] % prime
				}
			}
			messages[i] = toyCheck(inputs)
			for j, c := range row {
				next[c] = (next[c] + factor*messages[i][j]) % prime
			}
		}
		posterior = next
	}
	return posterior
}

// layered is flood for layers. It leaves out the checks that reach beyond the frame.
func layered(layers [][][]int32, channel []int, factor, iterations int) []int {
	posterior, messages := slices.Clone(channel), map[[2]int][]int{}
	for range iterations {
		for i, layer := range layers {
			changes := map[int32]int{}
			for t, row := range layer {
				if int(slices.Max(row)) >= len(channel) {
					continue
				}
				old, inputs := make([]int, len(row)), make([]int, len(row))
				copy(old, messages[[2]int{i, t}])
				for j, c := range row {
					inputs[j] = toyAdd(posterior[c], -factor*old[j])
				}
				fresh := toyCheck(inputs)
				for j, c := range row {
					changes[c] += factor * (fresh[j] - old[j])
				}
				messages[[2]int{i, t}] = fresh
			}
			for c, change := range changes {
				posterior[c] = toyAdd(posterior[c], change)
			}
		}
	}
	return posterior
}

func parity(row []int32, posterior []int) (p uint64) {
	for _, c := range row {
		p ^= toyDecision(posterior[c])
	}
	return p
}
