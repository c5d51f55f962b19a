// Package trial sends random frames over the channel, decodes them and counts
// the errors. A frame depends only on the seed, the noise level and its own index.
package trial

import (
	"cmp"
	"math"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
	"github.com/simplex-ldpc/ldpc/nr"
)

// Saved counts stand for frames that follow from these, so they never change.
const (
	// BlockFrames is the unit of work.
	BlockFrames = 256
	// UncodedBits is the default length of an uncoded frame.
	UncodedBits = 1024
	// EbN0Grid is the steps in a dB to which Eb/N0 is rounded, so that 0.1+0.2
	// and 0.3 are one point.
	EbN0Grid = 1e9
)

// Setup says what is sent and how it is decoded. The fields that [channel.Config]
// has too mean the same, but with neither a Code nor a Block, frames are uncoded.
type Setup struct {
	Code        *ldpc.Code
	Block       *nr.Block
	UncodedBits int
	Decoder     decoder.Options
	CRC         int
	CRCOverhead bool // also leaves the CRC out of the frame and bit errors
	Link        channel.Link
	Seed        uint64
}

// Counts are sums over frames, with the meanings that ber.Point documents.
type Counts struct {
	Frames, Iterations                 int64
	FrameErrors, BitErrors             int64
	CodewordErrors, CodeBitErrors      int64
	Undetected, Likelier, FalseAccepts int64
}

// Source gives each noise level its own stream. With one stream for all, the points
// of a curve would share their luck.
func (c Setup) Source(level float64) (*channel.Source, error) {
	key := math.Float64bits(level)
	if !c.Link.Kind.Binary() {
		key = uint64(int64(math.Round(level * EbN0Grid)))
	}
	var block *channel.Block
	if b := c.Block; b != nil {
		if err := b.Validate(); err != nil {
			return nil, err
		}
		t := nr.NewTransmitter()
		block = &channel.Block{K: b.KPrime, N: b.E, Encode: func(sent, message []byte) error { return t.EncodeBlockPacked(sent, message, *b) }}
	}
	return channel.New(channel.Config{
		Code: c.Code, Block: block, UncodedBits: cmp.Or(c.UncodedBits, UncodedBits),
		CRC: c.CRC, CRCOverhead: c.CRCOverhead, Link: c.Link, Level: level, Seed: mix(mix(c.Seed) + key),
	})
}

// mix is a step of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
