package decoder

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// This file follows the layered part of docs/arithmetic.md step by step, and shares no
// code with the generator or the layouts.

// lacking stands for the column of the edge that a matrix in DVB-S2's order lacks.
const lacking = -1

// modelLayers returns the columns of each check of each layer.
func modelLayers(code *ldpc.Code, redundant bool) (layers [][][]int) {
	h := must(newShape(code)).h
	z, original := h.Z, func(c int) int { return c }
	bands := [][][]int{nil}
	for i := range code.Checks() {
		bands[0] = append(bands[0], code.AppendRow(nil, i))
	}
	hidden, isHidden := h.Hidden()
	if isHidden = isHidden && z == 1 && h.Band == nil; isHidden {
		k, q, rows := hidden.K, hidden.Q, bands[0]
		z, original = hidden.Z, func(c int) int { return min(c, k) + max(c-k, 0)/hidden.Z + max(c-k, 0)%hidden.Z*q }
		rows[0], bands[0] = append(rows[0], code.N()-1), make([][]int, len(rows))
		for i := range q {
			for _, c := range rows[i] {
				bands[0][i*z] = append(bands[0][i*z], min(c, k)+max(c-k, 0)%q*z+max(c-k, 0)/q)
			}
			slices.Sort(bands[0][i*z])
		}
	}
	for rest := h.RedundantRows(); redundant && len(rest) > 0; {
		var rows [][]int
		for _, row := range rest[:code.N()-(code.K()<<len(bands))] {
			rows = append(rows, nil)
			for _, c := range row {
				rows[len(rows)-1] = append(rows[len(rows)-1], int(c))
			}
		}
		bands, rest = append(bands, rows), rest[len(rows):]
	}

	stride := 1
	for h.Band != nil && z == 1 && slices.ContainsFunc(h.Band.Taps, func(tap int) bool {
		return slices.ContainsFunc(h.Band.Taps, func(other int) bool { return slices.Contains([]int{stride, 2 * stride, 3 * stride}, other-tap) })
	}) {
		stride++
	}
	for _, rows := range bands {
		var order []int
		for i := range len(rows) / z {
			order = append(order, i)
		}
		slices.SortStableFunc(order, func(x, y int) int {
			if z == 1 && h.Band == nil {
				return cmp.Compare(len(rows[x]), len(rows[y]))
			}
			return cmp.Compare(x%stride, y%stride)
		})
		for _, i := range order {
			layer := make([][]int, z)
			for t := range layer {
				for _, c := range rows[i*z] {
					layer[t] = append(layer[t], original(tanner.Rotate(c, t, z)))
				}
			}
			layers = append(layers, layer)
		}
	}
	if isHidden {
		layers[0][0][len(layers[0][0])-1] = lacking
	}
	return layers
}

func saturate(x int) int { return max(min(x, 127), -128) }

// layeredModel returns the int8 posteriors, in nats, after some iterations.
func layeredModel(code *ldpc.Code, o Options, llr []float32, iterations int) []float32 {
	channel := modelChannel(code, llr, func(x float64) float64 {
		if math.Abs(x) > 63.25 {
			return math.Copysign(127, x)
		}
		return max(min(math.RoundToEven(4*x), 43), -43)
	})
	layers, posterior := modelLayers(code, o.RedundantChecks), slices.Clone(channel)
	added := map[[3]int]int{}
	for range iterations {
		for i, layer := range layers {
			results := make([][]int, len(layer))
			for t, check := range layer {
				v := make([]int, len(check))
				for j, c := range check {
					if v[j] = 127; c != lacking {
						v[j] = saturate(posterior[c] - added[[3]int{i, t, j}])
					}
				}
				for j := range v {
					results[t] = append(results[t], saturate(v[j]+layeredRule(o.Algorithm, len(v)).message(v, j)))
					added[[3]int{i, t, j}] = results[t][j] - v[j]
				}
			}
			next := map[int]int{}
			for j := range layer[0] {
				for t, check := range layer {
					if sum, met := next[check[j]]; met {
						results[t][j] = saturate(sum + results[t][j] - posterior[check[j]])
					}
					next[check[j]] = results[t][j]
				}
			}
			delete(next, lacking)
			for c, p := range next {
				posterior[c] = p
			}
		}
		for c, x := range channel {
			if abs(x) == 127 {
				posterior[c] = x
			}
		}
	}
	return modelNats(posterior, 4)
}

func layeredRule(a Algorithm, degree int) modelRule {
	if a == MinSum && degree > 6 {
		return modelRule{most: 44, f: []int{0}, exact: 0, offset: 2}
	}
	return modelRule{most: 44, f: []int{3, 2, 2, 1, 1, 1, 1, 1, 0}, exact: 7, offset: 1}
}
