package tanner

import "slices"

// Band describes a punctured simplex code, lifted or not: block row i has one
// circulant in each block column i+Taps[j].
type Band struct {
	Taps []int
	// Z is the side of the circulants, 1 when the code is not lifted.
	Z int
	// Shifts has one shift a tap. It is nil when they vary from row to row.
	Shifts []int
}

// Band recognises a band, with the smallest Z that makes it one.
func (g *Graph) Band() (Band, bool) {
	for _, z := range g.CirculantSizes() {
		if b, ok := g.BandOf(z); ok {
			return b, true
		}
	}
	return Band{}, false
}

// BandOf recognises a band of circulants of side z, which must be one of
// CirculantSizes.
func (g *Graph) BandOf(z int) (Band, bool) {
	if g.Rows() == 0 || len(g.Row(0)) < 2 {
		return Band{}, false
	}
	b := Band{Z: z}
	for j, c := range g.Row(0) {
		if j > 0 && int(c)/z == b.Taps[j-1] {
			return Band{}, false
		}
		b.Taps = append(b.Taps, int(c)/z)
		b.Shifts = append(b.Shifts, int(c)%z)
	}
	if b.Taps[0] != 0 || b.Taps[len(b.Taps)-1]*z != g.cols-g.Rows() {
		return Band{}, false
	}
	for i := range g.Rows() / z {
		row := g.Row(i * z)
		if len(row) != len(b.Taps) {
			return Band{}, false
		}
		for j, c := range row {
			if int(c)/z != i+b.Taps[j] {
				return Band{}, false
			}
			if b.Shifts != nil && int(c)%z != b.Shifts[j] {
				b.Shifts = nil
			}
		}
	}
	return b, true
}

// CirculantSizes returns, in ascending order, every z for which the matrix is
// an array of z-by-z circulants or sums of circulants. The first is always 1.
func (g *Graph) CirculantSizes() []int {
	sizes := []int{1}
	for z := 2; z <= min(g.Rows(), g.cols); z++ {
		if g.Rows()%z == 0 && g.cols%z == 0 && g.isCirculant(z) {
			sizes = append(sizes, z)
		}
	}
	return sizes
}

// isCirculant reports whether each row of a block row is the one above it,
// rotated by one place within every block.
func (g *Graph) isCirculant(z int) bool {
	for i := range g.Rows() {
		if i%z != 0 && !isRotation(g.Row(i), g.Row(i-1), z) {
			return false
		}
	}
	return true
}

func isRotation(row, above []int32, z int) bool {
	if len(row) != len(above) {
		return false
	}
	for j, c := range above {
		if c++; c%int32(z) == 0 {
			c -= int32(z)
		}
		if c == row[j] { // as it is unless a sum of circulants wraps
			continue
		}
		if _, ok := slices.BinarySearch(row, c); !ok {
			return false
		}
	}
	return true
}

// Rotate moves index i forward by the given places within its block of z.
func Rotate(i, places, z int) int { return i - i%z + (i%z+places)%z }
