package tanner

// HasCirculantSize reports whether z, which may be any number, is one of
// CirculantSizes.
func (g *Graph) HasCirculantSize(z int) bool {
	return z >= 1 && g.Rows()%z == 0 && g.cols%z == 0 && g.isCirculant(z)
}
