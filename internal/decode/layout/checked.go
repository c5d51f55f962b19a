package layout

// MarkChecked sets the bits, 64 columns a word, of the columns that are in one of
// the first checks rows, and clears the others. Only a band may have fewer checks
// than rows, in whole blocks, and then the work does not grow with the edges.
func (h Matrix) MarkChecked(words []uint64, checks int) {
	clear(words)
	if h.Band != nil {
		for _, tap := range h.Band.Taps {
			Mark(words, tap*h.Z, tap*h.Z+checks)
		}
		return
	}
	for row := range checks {
		for _, c := range h.Row(row) {
			words[c/64] |= 1 << (c % 64)
		}
	}
}

// Mark sets the bits of the columns from first up to end.
func Mark(words []uint64, first, end int) {
	for i := first / 64; 64*i < end; i++ {
		words[i] |= (1<<(end-64*i) - 1) &^ (1<<max(first-64*i, 0) - 1)
	}
}
