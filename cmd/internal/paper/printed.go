package paper

// This file holds the paper's values as it prints them, misprints included.

// printedPolynomials is Table I, from degree firstDegree.
var printedPolynomials = [][]string{
	{"1101"},
	{"11001"},
	{"101001", "110111", "101111"},
	{"1100001", "1010111", "1110011", "1101101"},
	{"11000001", "10010001", "11110001", "10111001", "11100101", "11010101", "10110101", "11111101", "11110111"},
	{"100011101", "100101011", "101100011", "101101001", "101100011", "111110101", "111001111"},
}

const firstDegree = 3

// printedTable is Table II or III.
type printedTable struct {
	name, polynomial string
	rows             []printedRow
}

// printedRow keeps decimals as text, which tells how they were rounded.
type printedRow struct {
	n, distance        int
	gain, columnWeight string
	counts             []int64 // A(w) from w = distance
}

var (
	tableII = printedTable{"Table II", "10010001", []printedRow{
		{14, 3, "1.8", "1.5", []int64{7, 7, 7, 21}},
		{21, 5, "2.2", "2", []int64{1, 11, 3, 4}},
		{28, 9, "3.5", "2.25", []int64{7, 7, 6, 7}},
	}}
	tableIII = printedTable{"Table III", "10001000000001011", []printedRow{
		{32, 5, "4", "2.5", []int64{2, 22, 67}},
		{48, 10, "5.2", "3.33", []int64{4, 12, 3}},
		{64, 16, "6", "3.75", []int64{3, 11, 17}},
	}}
)

// printedLemma is Lemma 2: how many columns have each weight at rate 1/2.
func printedLemma(taps []int) map[int]int {
	w, columns := len(taps), map[int]int{}
	for i := 0; i <= (w-3)/2; i++ {
		j := w - 2 - i
		count := taps[i+1] - taps[i] + taps[j+1] - taps[j]
		columns[i+1] += count
		columns[w-j-1] += count
	}
	return columns
}
