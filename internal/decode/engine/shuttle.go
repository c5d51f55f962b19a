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
	erasuresCall, signsCall, transposeOut kernels.Call[T]
	// memory is the workspace as bytes.
	memory []byte
}

// group is frames that wait in transposed form. Sets of them are bit masks.
type group struct {
	frames          [layout.PartBytes]int
	waiting, pinned uint32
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
		call.Params[layout.SweepPosterior], call.Params[layout.SweepOther] = uint32(l.Posterior), uint32(other)
		return call
	}
	s.refillCall, s.erasuresCall, s.signsCall = sweep(l.Channel), sweep(l.Channel), sweep(s.signs)
	s.refillCall.Table, s.refillCall.Params[layout.SweepPatterns] = alloc[uint32](c, c.H.Cols()+layout.SweepColumns), uint32(s.patterns)
	s.erasuresCall.Words = alloc[uint64](c, 1)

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
	columns := job.Checks + h.Cols() - h.Rows()
	sweeps := (columns + layout.SweepColumns - 1) / layout.SweepColumns
	table := s.refillCall.Table[:sweeps*layout.SweepColumns]
	erased, known := uint32(s.constants), uint32(s.constants+s.width)
	fill(table[:columns], erased)
	fill(table[columns:], known) // no check has these, and they are no erasures
	i := 0
	for _, r := range s.w.Sent {
		for c := r.Start; c < r.Start+r.Len && i < job.Sent; c, i = c+1, i+1 {
			table[c] = uint32(s.blocks + s.transposed(i))
		}
	}
	for _, c := range s.w.Known {
		table[c] = known
	}
	s.refillCall.Params[layout.SweepCount], s.erasuresCall.Params[layout.SweepCount] = uint32(sweeps), uint32(sweeps)
	s.transposeIn.Params[layout.TransposeBlocks] = uint32((job.Sent + s.Lanes - 1) / s.Lanes)
	for i := range s.transposeIn.Table {
		s.transposeIn.Table[i] = uint32(s.rows + i*job.Sent)
	}
}

// stage fills an empty group, if there are frames left.
func (s *shuttle[T]) stage(which int, q *queue, sink Sink) {
	g, job := &s.groups[which], q.job
	g.pinned = 0
	for taken := 0; taken < s.width; {
		first, n := q.popRun(s.width - taken)
		if n == 0 {
			break
		}
		take := func(first, n int) layout.Status {
			status := s.inlet.convertRun(s.rows+taken*job.Sent, job, first, n)
			if status&layout.Declined != 0 {
				return status
			}
			set := uint32(1<<n-1) << taken
			if g.waiting |= set; s.inlet.needsPin(status) {
				g.pinned |= set
			}
			for ; n > 0; n, first, taken = n-1, first+1, taken+1 {
				g.frames[taken] = first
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
	if g.waiting != 0 {
		s.transposeIn.Params[layout.TransposeTo] = uint32(s.blocks + which*s.block)
		s.w.ops.Transpose(&s.transposeIn)
	}
}

// refill starts new frames in some idle lanes. It returns those that got one, and
// those of them that need pinning.
func (s *shuttle[T]) refill(idle uint64, state []progress, q *queue, sink Sink) (filled, pinned uint64) {
	size := s.Lanes * s.ElemBytes
	patterns := s.memory[s.patterns*s.ElemBytes:][:3*size]
	for before := ^filled; idle != 0 && filled != before; {
		before = filled
		for i := 0; i < len(patterns); i += 8 {
			binary.LittleEndian.PutUint64(patterns[i:], 1<<64-1)
		}
		for turn := 0; turn < len(s.groups) && idle != 0; turn++ {
			g, indexes, stay := &s.groups[s.older], patterns[s.older*size:], patterns[2*size:]
			if g.waiting == 0 {
				s.stage(s.older, q, sink)
			}
			for ; g.waiting != 0 && idle != 0; g.waiting, idle = g.waiting&(g.waiting-1), idle&(idle-1) {
				i, lane := bits.TrailingZeros32(g.waiting), bits.TrailingZeros64(idle)
				state[lane].frame, filled, pinned = g.frames[i%layout.PartBytes], filled|idle&-idle, pinned|uint64(g.pinned>>i&1)<<lane
				if s.ElemBytes == 1 {
					indexes[lane], stay[lane] = byte(i), 0
				} else {
					binary.LittleEndian.PutUint32(indexes[4*lane:], 0x03020100+0x04040404*uint32(i))
					binary.LittleEndian.PutUint32(stay[4*lane:], 0)
				}
			}
			if g.waiting == 0 {
				s.older ^= 1
			}
		}
		if filled != before {
			s.w.ops.Refill(&s.refillCall)
		}
	}
	return filled, pinned
}

// erasures returns the lanes in which a column may still be erased.
func (s *shuttle[T]) erasures() uint64 {
	s.w.ops.Erasures(&s.erasuresCall)
	return s.erasuresCall.Words[0]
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

func (s *shuttle[T]) messageOf(lane, frame int, job *Job) {
	parts, stride := s.partsOf(lane)
	k := uint(job.PackedBits)
	message := job.Packed[uint(frame)*((k+7)/8):][:(k+7)/8]
	rest, at := message, 0
	for ; len(rest) >= layout.PartBytes; rest, at = rest[layout.PartBytes:], at+stride {
		*(*[layout.PartBytes]byte)(rest) = [layout.PartBytes]byte(parts[at:])
	}
	if len(rest) > 0 {
		copy(rest, parts[at:])
	}
	message[len(message)-1] &= 0xff << (-k % 8)
}
