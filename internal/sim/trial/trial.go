// Package trial sends random frames over the channel, decodes them and counts
// the errors. A frame depends only on the seed, the Eb/N0 and its own index.
package trial

import (
	"math"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/code/crc"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
)

// Saved counts stand for frames that follow from these, so they never change.
const (
	// BlockFrames is the unit of work.
	BlockFrames = 256
	// UncodedBits is the length of a frame of plain BPSK.
	UncodedBits = 1024
	// EbN0Grid is the steps in a dB to which Eb/N0 is rounded, so that 0.1+0.2
	// and 0.3 are one point.
	EbN0Grid = 1e9
)

// Setup says what is sent and how it is decoded.
type Setup struct {
	Code    *ldpc.Code // nil for uncoded BPSK
	Decoder decoder.Options
	CRC     int // bits of each message that check the rest, or 0
	Seed    uint64
}

// Counts are sums over frames, with the meanings that ber.Point documents.
type Counts struct {
	Frames, Iterations                 int64
	FrameErrors, BitErrors             int64
	CodewordErrors, CodeBitErrors      int64
	Undetected, Likelier, FalseAccepts int64
}

// Source gives each Eb/N0 its own stream. With one stream for all, the points of
// a curve would share their luck.
func (c Setup) Source(ebn0 float64) (*channel.Source, error) {
	seed := mix(mix(c.Seed) + uint64(int64(math.Round(ebn0*EbN0Grid))))
	if c.Code == nil {
		return channel.NewUncodedSource(UncodedBits, ebn0, seed)
	}
	source, err := channel.NewSource(c.Code, ebn0, seed)
	if err == nil && c.CRC != 0 {
		source.CRC, err = crc.New(c.CRC, c.Code.K())
	}
	return source, err
}

// mix is a step of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
