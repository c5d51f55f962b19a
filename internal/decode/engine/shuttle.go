package engine

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// shuttle moves frames into and out of lanes by whole vectors. It converts a group of
// frames at a time, and transposes it. Two such groups wait, and one sweep over the
// columns hands any of their frames to any lanes. Hard decisions leave the same way.
type shuttle[T kernels.Value] struct {
	shuttleRoom
	w      *workspace[T]
	beyond *backlog[T]
	groups [2]group
	// older is the group whose frames go first.
	older int
	// inlet converts into the workspace, which the workspace's own port does not.
	inlet                   port[T]
	transposeIn, refillCall kernels.Call[T]
	// The next three are for the way out.
	tiesCall, signsCall, transposeOut kernels.Call[T]
	// sources has the index of each column among a frame's LLRs, or -1.
	sources []int32
	// channels is set while the lanes' channel values are kept up.
	channels bool
	// memory is the workspace as bytes.
	memory []byte
}

// group is frames that have been transposed. Those from next on still wait.
type group struct {
	frames      [layout.PartBytes]int
	next, count int
	// pinned is set if one of them needs pinning, which does the others no harm.
	pinned bool
}

// shuttleRoom locates the shuttle's part of a workspace.
type shuttleRoom struct {
	layout.Shape
	// width is the number of frames in a group, and block the elements of one vector of each.
	width, block int
	// rows holds a group before it is transposed into blocks. constants is a block of
	// erasures and one of certain zeros, for each group.
	rows, blocks, constants, patterns int
	// signs holds hard decisions before they are transposed into decisions.
	signs, decisions int
	size             int
}

// outColumns is how many columns of one lane leave in a part.
const outColumns = 8 * layout.PartBytes

func newShuttleRoom(first, columns int, s layout.Shape) shuttleRoom {
	r := shuttleRoom{Shape: s, width: layout.PartBytes / s.ElemBytes}
	r.block = r.width * s.Lanes
	reserve := func(blocks int) int {
		r.size += blocks * r.block
		return first + r.size - blocks*r.block
	}
	in, out := (columns+s.Lanes-1)/s.Lanes, (columns+outColumns-1)/outColumns
	r.rows, r.blocks, r.constants, r.patterns = reserve(in+1), reserve(2*in), reserve(2), reserve(1)
	r.signs, r.decisions = reserve(out), reserve(2*out)
	return r
}

func newShuttle[T kernels.Value](w *workspace[T], room shuttleRoom, beyond *backlog[T]) *shuttle[T] {
	c, l := w.Config, w.layout
	s := &shuttle[T]{shuttleRoom: room, w: w, beyond: beyond, inlet: newPort(c, w.ops, w.work)}
	s.memory = unsafe.Slice((*byte)(unsafe.Pointer(&w.work[0])), len(w.work)*s.ElemBytes)
	for g := range s.groups {
		fill(w.work[s.constants+g*s.block:][:s.width], w.ops.Erased)
		fill(w.work[s.constants+g*s.block+s.width:][:s.width], w.ops.Known)
	}
	sweep := func(other int) kernels.Call[T] {
		call := w.newCall(c, layout.SweepParams)
		call.Params[layout.SweepFrom], call.Params[layout.SweepOther] = uint32(l.Posterior), uint32(other)
		return call
	}
	s.refillCall, s.tiesCall, s.signsCall = sweep(s.patterns), sweep(0), sweep(s.signs)
	s.refillCall.Table, s.sources = alloc[uint32](c, c.H.Cols()+layout.SweepColumns), make([]int32, c.H.Cols())
	s.tiesCall.Words = alloc[uint64](c, c.H.Cols()/layout.SweepColumns+1)

	s.transposeIn, s.transposeOut = w.newCall(c, layout.TransposeParams), w.newCall(c, layout.TransposeParams)
	s.transposeIn.Table, s.transposeIn.Params[layout.TransposeStride] = alloc[uint32](c, s.width), uint32(s.Lanes)
	out := &s.transposeOut
	out.Table, out.Params[layout.TransposeStride], out.Params[layout.TransposeTo] = alloc[uint32](c, s.width), uint32(s.block), uint32(s.decisions)
	for i := range out.Table {
		out.Table[i] = uint32(s.signs + i*s.Lanes)
	}
	return s
}

// transposed returns where part i of a row of some blocks lies, from the first block on.
func (s *shuttle[T]) transposed(i int) int {
	return i/s.Lanes*2*s.block + i%s.width*s.Lanes + i%s.Lanes/s.width*s.width
}

// resize sets the shuttle up for frames of a job's length.
func (s *shuttle[T]) resize(job *Job) {
	h := s.w.H
	s.inlet.prefetch = s.w.prefetch
	columns := job.Checks + h.Cols() - h.Rows()
	sweeps := (columns + layout.SweepColumns - 1) / layout.SweepColumns
	table := s.refillCall.Table[:sweeps*layout.SweepColumns]
	erased, known := uint32(s.constants), uint32(s.constants+s.width)
	fill(table[:columns], erased)
	fill(table[columns:], known) // no check has these, and they are no erasures
	i := 0
	fill(s.sources, -1)
	for _, r := range s.w.Sent {
		for c := r.Start; c < r.Start+r.Len && i < job.Sent; c, i = c+1, i+1 {
			table[c], s.sources[c] = uint32(s.blocks+s.transposed(i)), int32(i)
		}
	}
	for _, c := range s.w.Known {
		table[c] = known
	}
	s.refillCall.Params[layout.SweepCount], s.tiesCall.Params[layout.SweepCount] = uint32(sweeps), uint32(sweeps)
	s.transposeIn.Params[layout.TransposeBlocks] = uint32((job.Sent + s.Lanes - 1) / s.Lanes)
	for i := range s.transposeIn.Table {
		s.transposeIn.Table[i] = uint32(s.rows + i*job.Sent)
	}
}

// stage fills an empty group, if there are frames left.
func (s *shuttle[T]) stage(which int, q *queue, sink Sink) {
	g, job := &s.groups[which], q.job
	for g.next, g.count, g.pinned = 0, 0, false; g.count < s.width; {
		first, n := q.popRun(s.width - g.count)
		if n == 0 {
			break
		}
		take := func(first, n int) layout.Status {
			status := s.inlet.convertRun(s.rows+g.count*job.Sent, job, first, n)
			if status&layout.Declined != 0 {
				return status
			}
			for g.pinned = g.pinned || s.inlet.needsPin(status); n > 0; n, first, g.count = n-1, first+1, g.count+1 {
				g.frames[g.count] = first
			}
			return 0
		}
		// A faint frame is found out only by a call of its own.
		if n > 1 && s.w.ops.Arithmetic != kernels.Float32Ratio && take(first, n) == 0 {
			continue
		}
		for frame := first; frame < first+n; frame++ {
			if status := take(frame, 1); status != 0 {
				s.beyond.decline(status, job, frame, sink)
			}
		}
	}
	if g.count > 0 {
		s.transposeIn.Params[layout.TransposeTo] = uint32(s.blocks + which*s.block)
		s.w.ops.Transpose(&s.transposeIn)
	}
}

// refill starts new frames in some idle lanes. It returns those that got one, and
// the lanes that need pinning, given those that did.
func (s *shuttle[T]) refill(idle, pinned uint64, frames []int, q *queue, sink Sink) (filled, nowPinned uint64) {
	size := s.Lanes * s.ElemBytes
	patterns := s.memory[s.patterns*s.ElemBytes:][:3*size]
	for before := ^filled; idle != 0 && filled != before; {
		before = filled
		copy(patterns, allOnes[:])
		for turn := 0; turn < len(s.groups) && idle != 0; turn++ {
			g := &s.groups[s.older]
			if g.next == g.count {
				s.stage(s.older, q, sink)
			}
			left := g.deal(idle, frames, patterns[s.older*size:][:size], patterns[2*size:], s.ElemBytes)
			if idle, filled = left, filled|idle&^left; g.pinned {
				pinned |= filled
			}
			if g.next == g.count {
				s.older ^= 1
			}
		}
		if filled != before {
			s.sweepIn(pinned != 0)
		}
	}
	return filled, pinned
}

var allOnes = func() (x [3 * widest]byte) {
	for i := range x {
		x[i] = 0xff
	}
	return x
}()

// deal gives frames to idle lanes, in the patterns of a refill. It returns the lanes
// that are still idle.
func (g *group) deal(idle uint64, frames []int, indexes, stay []byte, elemBytes int) uint64 {
	i := g.next
	for ; i < g.count && idle != 0; i, idle = i+1, idle&(idle-1) {
		lane := bits.TrailingZeros64(idle)
		if frames[lane] = g.frames[i%layout.PartBytes]; elemBytes == 1 {
			indexes[lane], stay[lane] = byte(i), 0
		} else {
			binary.LittleEndian.PutUint32(indexes[4*lane:], 0x03020100+0x04040404*uint32(i))
			binary.LittleEndian.PutUint32(stay[4*lane:], 0)
		}
	}
	g.next = i
	return idle
}

// sweepIn runs a refill. The layered schedule needs channel values only for pinning.
func (s *shuttle[T]) sweepIn(pinning bool) {
	l, needed := s.w.layout, pinning || !s.w.layered()
	if needed && !s.channels && s.w.layered() {
		s.w.erase(l.Channel, l.Channel+l.Span) // those of earlier frames may be certain
	}
	if s.channels = needed; needed {
		s.refillCall.Params[layout.SweepFrom] = uint32(l.Channel)
		s.w.ops.Refill(&s.refillCall)
	}
	s.refillCall.Params[layout.SweepFrom] = uint32(l.Posterior)
	s.w.ops.Refill(&s.refillCall)
}

// withErasures returns those of some lanes in which a column is still erased.
func (s *shuttle[T]) withErasures(set uint64, frames []int, job *Job) (found uint64) {
	s.w.ops.Ties(&s.tiesCall)
	posteriors, erased, lanes := s.w.work[s.w.layout.Posterior:], s.w.ops.Erased, s.Lanes
	for i, ties := range s.tiesCall.Words[:s.tiesCall.Params[layout.SweepCount]] {
		for rest := ties & set; rest != 0; rest &= rest - 1 {
			lane, first := bits.TrailingZeros64(rest), i*layout.SweepColumns
			var columns uint64
			for c := range layout.SweepColumns {
				columns |= bit(posteriors[(first+c)*lanes+lane] == erased) << c
			}
			for c := range each(columns) {
				found |= bit(first+c < job.Columns && s.unheard(first+c, frames[lane], job)) << lane
			}
		}
	}
	return found
}

// bit compiles to no branch.
func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// unheard reports whether a column's channel value is an erasure.
func (s *shuttle[T]) unheard(column, frame int, job *Job) bool {
	switch at := frame*job.Sent + int(s.sources[column]); {
	case s.sources[column] < 0: // a known bit is never a tie
		return true
	case s.inlet.conditioner != nil:
		x := job.Nats(at, s.w.Conditioning)
		return max(x, -x) <= s.w.ops.Faint
	case job.Int8 != nil:
		return job.Int8[at] == 0
	default:
		return max(job.Float[at], -job.Float[at]) <= s.w.ops.Faint
	}
}

// collect transposes the hard decisions of all lanes: those of the message, packed, or
// else those of every column.
func (s *shuttle[T]) collect(packed bool, job *Job) {
	signs, columns, perElement := s.w.ops.Signs, job.Columns, 8*s.ElemBytes
	if packed {
		signs, columns = s.w.ops.PackedSigns, job.PackedBits
	}
	s.signsCall.Params[layout.SweepCount] = uint32((columns + perElement - 1) / perElement)
	s.transposeOut.Params[layout.TransposeBlocks] = uint32((columns + outColumns - 1) / outColumns)
	signs(&s.signsCall)
	s.w.ops.Transpose(&s.transposeOut)
}

// partsOf returns the memory from a lane's first part of decisions on, and the
// distance to the next.
func (s *shuttle[T]) partsOf(lane int) (parts []byte, stride int) {
	// width is a power of two.
	at := s.decisions + lane&(s.width-1)*s.Lanes + lane&^(s.width-1)
	return s.memory[at*s.ElemBytes:], 2 * s.block * s.ElemBytes
}

func (s *shuttle[T]) bitsOf(lane int, words []uint64) {
	parts, stride := s.partsOf(lane)
	for i := range words {
		words[i] = binary.LittleEndian.Uint64(parts[i/2*stride+i%2*8:])
	}
}

// putMessages writes those of some lanes, once collect has packed them.
func (s *shuttle[T]) putMessages(set uint64, frames []int, job *Job) {
	size := (job.PackedBits + 7) / 8
	whole, last := (size-1)/layout.PartBytes, byte(0xff)<<(-uint(job.PackedBits)%8)
	decisions, stride := s.partsOf(0)
	all, low, vector, elem := job.Packed, s.width-1, s.Lanes*s.ElemBytes, s.ElemBytes
	for ; set != 0; set &= set - 1 {
		lane := bits.TrailingZeros64(set)
		message, parts := all[frames[lane]*size:][:size], decisions[lane&low*vector+lane&^low*elem:]
		for range whole {
			*(*[layout.PartBytes]byte)(message) = [layout.PartBytes]byte(parts)
			message, parts = message[layout.PartBytes:], parts[stride:]
		}
		if n := len(message); n >= 8 { // two words that may overlap
			*(*[8]byte)(message), *(*[8]byte)(message[n-8:]) = [8]byte(parts), [8]byte(parts[n-8:])
		} else {
			copy(message, parts)
		}
		message[len(message)-1] = parts[len(message)-1] & last
	}
}
