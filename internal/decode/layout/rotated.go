package layout

// minRotated is the least circulant size at which a frame of its own is worth it.
const minRotated = 4

// rotatedLayout lays out one frame of a quasi-cyclic matrix for the layered
// schedule. A layer reads each of its block columns at a rotation, and writes it to
// another buffer in the order of its own checks. So only loads are unaligned, and a
// block column stays in the rotation of its last use. A buffer that is read across
// its end has a copy of its first vector there.
//
// A shorter frame of a lift runs every layer. Its missing columns are erased, so
// the checks that it lacks send nothing to the others.
type rotatedLayout struct {
	*layerSteps
	layering
	stride  int
	columns []blockColumn
	// temporary holds the posteriors of each edge of a sum of circulants.
	temporary []int
}

type blockColumn struct {
	// shifts has the rotation that each of its uses leaves. Between iterations it lies
	// in the buffer home, in the last of them.
	shifts []int
	home   int
	spare  []int
	// summed marks the uses that are sums of circulants.
	summed []bool
	// at and rotation say where it is after the uses so far.
	at, rotation, used int
	// open is set if it has the edge that H lacks. Then it is shifted and not rotated,
	// and a certain 0 lies before it.
	open bool
}

func (c *blockColumn) last() int {
	if len(c.shifts) == 0 {
		return 0
	}
	return c.shifts[len(c.shifts)-1]
}

// turnsFrom counts the uses, from one on, that find it in another rotation.
func (c *blockColumn) turnsFrom(use int) (turns int) {
	for i := use; i < len(c.shifts); i++ {
		if c.shifts[i] != c.shifts[(i+len(c.shifts)-1)%len(c.shifts)] {
			turns++
		}
	}
	return turns
}

func rotated(h Matrix, l layering, s Shape) (*Layout, error) {
	h.Band = nil
	r := rotatedLayout{layerSteps: newLayerSteps(newBuilder("circulant", h, s)), layering: l, stride: roundUp(l.z, s.Lanes) + s.Lanes}
	if err := r.placeColumns(); err != nil {
		return nil, err
	}
	wraps := make([]bool, len(r.columns))
	for _, y := range l.layers {
		for t := 0; t < l.z; t += s.Lanes {
			var offsets []int
			for _, c := range y.columns {
				column := &r.columns[int(c)/l.z]
				wraps[int(c)/l.z] = wraps[int(c)/l.z] || int(c)%l.z != column.last()
				offsets = append(offsets, r.read(column, int(c)%l.z, t), 0)
			}
			r.check(Word{int32(y.from + t), 1, int32(min(s.Lanes, l.z-t))}, offsets)
		}
	}
	for i, c := range r.columns {
		if wraps[i] {
			r.copy(Spread, 0, c.home, c.home+l.z)
		}
	}
	for _, y := range l.layers {
		r.update(y, wraps)
	}
	return r.finish()
}

func (r *rotatedLayout) placeColumns() error {
	z, lanes := r.z, r.s.Lanes
	r.columns = make([]blockColumn, r.h.Cols()/z)
	for _, y := range r.layers {
		for _, sum := range r.sums(y) {
			c := &r.columns[int(y.columns[sum[0]])/z]
			c.shifts, c.summed = append(c.shifts, int(y.columns[sum[0]])%z), append(c.summed, sum[1]-sum[0] > 1)
		}
	}
	r.columns[len(r.columns)-1].open = r.hidden != nil
	homes := make([]int, len(r.columns))
	for i, c := range r.columns {
		if homes[i] = i * r.stride; c.open {
			homes[i] += lanes
		}
	}
	columns, layers := r.columns, r.layering
	err := r.builder.columns(homes[len(homes)-1]+r.stride, func(c int) int {
		c = layers.regrouped(c)
		return homes[c/z] + (c%z+z-columns[c/z].last())%z
	})
	for i := range r.columns {
		c := &r.columns[i]
		c.home = r.Posterior + homes[i]
		if c.at, c.rotation = c.home, c.last(); c.open {
			r.Certain = []int{r.Channel + homes[i] - 1}
		}
	}
	return err
}

// read returns the offset of what a circulant joins to the checks from t on.
func (r *rotatedLayout) read(c *blockColumn, shift, t int) int {
	turn := (shift + r.z - c.rotation) % r.z
	switch {
	case !c.open:
		return c.at + (t+turn)%r.z
	case turn > 0 && c.at == c.home:
		return c.at + t - 1
	}
	return c.at + t + turn
}

// destination returns the buffer that a column's next use writes to. The last that
// turns it takes it home, and none may write where it reads.
func (r *rotatedLayout) destination(c *blockColumn) int {
	left := c.turnsFrom(c.used + 1)
	switch {
	case c.shifts[c.used] == c.rotation:
		return c.at
	case left%2 == 0 && c.at != c.home:
		return c.home
	}
	for len(c.spare) < 2-left%2 {
		c.spare = append(c.spare, r.reserve(1, r.stride))
	}
	return c.spare[1-left%2]
}

// update adds a layer. wraps marks the columns whose home is read across its end.
func (r *rotatedLayout) update(y layer, wraps []bool) {
	z, lanes := r.z, r.s.Lanes
	to := make([]int, len(y.columns))
	var copies []int
	var merges []func()
	var after []blockColumn
	for _, sum := range r.sums(y) {
		block := int(y.columns[sum[0]]) / z
		c := &r.columns[block]
		dst := r.destination(c)
		next := *c
		next.at, next.rotation, next.used = dst, c.shifts[c.used], c.used+1
		after = append(after, next)

		var margin []int
		if last := next.used == len(c.shifts); last && wraps[block] || !last && (c.shifts[next.used] != next.rotation || c.summed[next.used]) {
			if margin = []int{dst, dst + z}; c.open && !last {
				margin[0] = c.home + z - 1
			}
		}
		if sum[1]-sum[0] == 1 {
			to[sum[0]], copies = dst, append(copies, margin...)
			continue
		}
		for j := sum[0]; j < sum[1]; j++ {
			for len(r.temporary) <= j {
				r.temporary = append(r.temporary, r.reserve(1, r.stride))
			}
			if to[j] = r.temporary[j]; j > sum[0] {
				copies = append(copies, to[j], to[j]+z)
			}
		}
		merges = append(merges, func() { r.mergeSum(c, y.columns[sum[0]:sum[1]], to[sum[0]:sum[1]], dst, margin) })
	}
	var records []int
	for t := 0; t < z; t += lanes {
		for j, c := range y.columns {
			records = append(records, r.read(&r.columns[int(c)/z], int(c)%z, t), to[j]+t)
		}
	}
	r.layer(len(to), 0, records, copies)
	for _, merge := range merges {
		merge()
	}
	for i, sum := range r.sums(y) {
		r.columns[int(y.columns[sum[0]])/z] = after[i]
	}
}

// mergeSum adds what each further circulant of a sum has changed to the posteriors
// of the first, and leaves the result at dst.
func (r *rotatedLayout) mergeSum(c *blockColumn, circulants []int32, buffers []int, dst int, margin []int) {
	first := int(circulants[0]) % r.z
	for j := 1; j < len(circulants); j++ {
		to := buffers[0]
		if j == len(circulants)-1 {
			to = dst
		}
		for t := 0; t < r.z; t += r.s.Lanes {
			r.merge(to+t, buffers[0]+t, buffers[j]+(t+first+r.z-int(circulants[j])%r.z)%r.z, r.read(c, first, t))
		}
	}
	if margin != nil {
		r.copyVector(margin[0], margin[1])
	}
}
