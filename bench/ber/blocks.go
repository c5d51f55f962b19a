package ber

import "github.com/simplex-ldpc/ldpc/internal/sim/trial"

// blockFrames is the unit of work, of sharding and of stopping. It is part of
// the file format: saved counts stand for frames that follow from it.
const blockFrames = trial.BlockFrames

// share is one shard's part of a point. Shard i of n takes the blocks i, i+n,
// i+2n and so on. A position counts the shard's own frames, so the number of
// frames done is all that it takes to resume.
type share struct {
	index, count int64
	frames       int64   // the limit, maxFrames if there is none
	errors       int64   // 0 if there is no limit
	seconds      float64 // likewise
}

func newShare(stop Stop, index, count int) share {
	i, n := int64(index), int64(count)
	s := share{index: i, count: n, errors: (stop.FrameErrors + n - 1) / n, seconds: stop.Seconds}
	total := stop.MaxFrames
	if total == 0 {
		total = maxFrames
	}
	round := n * blockFrames
	s.frames = total/round*blockFrames + min(max(total%round-i*blockFrames, 0), blockFrames)
	return s
}

// frameAt returns the index in the whole run of the frame at a position.
func (s share) frameAt(position int64) uint64 {
	return uint64((position/blockFrames*s.count+s.index)*blockFrames + position%blockFrames)
}

// blockEnd returns the position at which the block of a position ends.
func (s share) blockEnd(position int64) int64 {
	return min((position/blockFrames+1)*blockFrames, s.frames)
}

// done tests the error limit only between whole blocks. A run that a frame limit
// cut within a block then goes on, once that is raised, as if it never had been.
func (s share) done(p *Point) bool {
	return p.Frames >= s.frames ||
		s.errors > 0 && p.FrameErrors >= s.errors && p.Frames%blockFrames == 0 ||
		s.seconds > 0 && p.Seconds >= s.seconds && p.Frames > 0
}

func (s share) fraction(p *Point) float64 {
	f := 0.0
	if s.frames < maxFrames/s.count-blockFrames {
		f = float64(p.Frames) / float64(max(s.frames, 1))
	}
	if s.errors > 0 {
		f = max(f, float64(p.FrameErrors)/float64(s.errors))
	}
	if s.seconds > 0 {
		f = max(f, p.Seconds/s.seconds)
	}
	return min(f, 1)
}
