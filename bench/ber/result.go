// Package ber measures error rates by Monte Carlo simulation of random messages,
// sent as BPSK, QAM or any constellation over Gaussian noise or Rayleigh fading, or
// as bits over the binary symmetric or erasure channel.
//
// [Run] simulates a curve, or one shard of it, and [Merge] joins shards. The
// counts for a seed depend neither on the number of threads nor on
// interruptions. A [Result] is written as JSON, CSV, a table or an AFF3CT trace,
// and [Read] reads JSON and traces.
package ber

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// The name and version of the JSON form of a Result. New keys may appear within
// a version. It changes when a key goes or changes its meaning, and when a seed
// gives other frames.
const (
	Format        = "ldpc-ber"
	FormatVersion = 1
	// ChannelFormatVersion is the version of a Result that a reader of FormatVersion
	// would take for something else: one with a Channel, a Block, or a CRC that
	// counts as overhead.
	ChannelFormatVersion = 2
)

// TraceFormat is the Format of a Result that was read from an AFF3CT trace. It
// has a name, sizes, and frame and bit errors, but no other counts, and of
// the settings at most the channel, the CRC, and the schedule, where even
// flooding is named.
const TraceFormat = "aff3ct-trace"

// Result is an error-rate curve with what is needed to repeat and extend it.
type Result struct {
	Format  string        `json:"format"`
	Version int           `json:"version"`
	Command []string      `json:"command"`
	Seed    uint64        `json:"seed"`
	Machine bench.Machine `json:"machine"` // where it began
	// OtherMachines resumed the run or ran other shards.
	OtherMachines []bench.Machine `json:"other_machines,omitempty"`
	// Backends lists every back end that decoded frames.
	Backends []kernels.Backend `json:"backends,omitempty"`

	Code    Code    `json:"code"`
	Decoder Decoder `json:"decoder,omitzero"`
	Channel Channel `json:"channel,omitzero"`
	Stop    Stop    `json:"stop"`

	// ShardCount is the number of shards into which the frames were split, 1 for
	// a whole run, and Shards are those that are counted here, ascending.
	ShardCount int     `json:"shard_count"`
	Shards     []Shard `json:"shards"`

	Points []Point `json:"points"` // by ascending [Point.Level]
}

// Code holds everything about a code that changes the counts.
type Code struct {
	Name        string `json:"name"`
	Fingerprint string `json:"fingerprint"` // of H
	N           int    `json:"n"`
	K           int    `json:"k"`
	Transmitted int    `json:"transmitted"`
	// Uncoded marks frames of N bits with no H and no decoder.
	Uncoded bool `json:"uncoded,omitempty"`
	// Block is set for a rate-matched 5G block. Its K' is K and its E is
	// Transmitted, and N and Fingerprint are those of the mother code.
	Block Block `json:"block,omitzero"`

	// These list columns as ranges, such as "0-63,70". MessagePositions is empty
	// when the message is the first K columns.
	Punctured        string `json:"punctured,omitempty"`
	Shortened        string `json:"shortened,omitempty"`
	MessagePositions string `json:"message_positions,omitempty"`

	// These describe a punctured simplex code and its lift.
	Taps   []int `json:"taps,omitempty"`
	Z      int   `json:"z,omitempty"`
	Shifts []int `json:"shifts,omitempty"`
}

// Block holds the settings of an [nr.Block] other than its sizes, with the defaults
// filled in.
type Block struct {
	BaseGraph int `json:"bg"`
	Z         int `json:"z"`
	RV        int `json:"rv"`
	Qm        int `json:"qm"`
	Ncb       int `json:"ncb"`
}

// Decoder holds the decoder's settings that change the counts. Results can be
// joined only if theirs are equal.
type Decoder struct {
	Algorithm     decoder.Algorithm `json:"algorithm"`
	Precision     decoder.Precision `json:"precision"`
	MaxIterations int               `json:"max_iterations"`
	NoEarlyStop   bool              `json:"no_early_stop,omitempty"`
	// Schedule is empty for flooding. So a build that has no schedules still reads
	// such a file, and refuses any other for its unknown setting.
	Schedule decoder.Schedule `json:"schedule,omitempty"`
	bench.Strength
	// LLRScale and LLRClip are as in decoder.Options.
	LLRScale float32 `json:"llr_scale,omitempty"`
	LLRClip  float32 `json:"llr_clip,omitempty"`
	// CRC is the size of the check in each message, and CRCOverhead its
	// convention, as in Config.
	CRC         int  `json:"crc_bits,omitempty"`
	CRCOverhead bool `json:"crc_overhead,omitempty"`
}

// leastVersion returns the oldest format that holds r.
func (r *Result) leastVersion() int {
	if r.Channel.Kind != "" || r.Code.Block != (Block{}) || r.Decoder.CRCOverhead {
		return ChannelFormatVersion
	}
	return FormatVersion
}

// Payload returns the bits of a message that are not its CRC. It is 0 for a trace
// that does not give its sizes.
func (r *Result) Payload() int { return max(r.Code.K-r.Decoder.CRC, 0) }

// countedBits returns the bits of a message that Eb and the BER refer to.
func (r *Result) countedBits() int {
	if r.Decoder.CRCOverhead {
		return r.Payload()
	}
	return r.Code.K
}

// CRCShift returns the dB to add to each Eb/N0 of r to count its CRC as overhead, as
// a comparison with another code must. It is 0 if r does so already, or has no CRC
// or no Eb/N0.
func (r *Result) CRCShift() float64 {
	if r.Channel.Kind.Binary() || r.Payload() == 0 {
		return 0
	}
	return 10 * math.Log10(float64(r.countedBits())/float64(r.Payload()))
}

// recorded returns a schedule as Decoder holds it.
func recorded(s decoder.Schedule) decoder.Schedule {
	if s == decoder.Flooding {
		return ""
	}
	return s
}

// schedule is empty where there is no decoder, and for a trace that names none.
func (r *Result) schedule() decoder.Schedule {
	if r.Format == TraceFormat || r.Code.Uncoded {
		return r.Decoder.Schedule
	}
	return cmp.Or(r.Decoder.Schedule, decoder.Flooding)
}

// Stop ends a point at the first limit that it reaches. Zero is no limit.
type Stop struct {
	// FrameErrors and MaxFrames are for all the shards together.
	FrameErrors int64 `json:"frame_errors"`
	MaxFrames   int64 `json:"max_frames"`
	// Seconds limits each point of each shard, over all its resumptions.
	Seconds float64 `json:"time_limit_seconds"`
}

// Shard is one share of the frames.
type Shard struct {
	Index int `json:"index"` // from 0
	// Stop and Points are the shard's own. They are left out of a Result with a
	// single shard, where they would repeat the Result's.
	Stop   Stop    `json:"stop,omitzero"`
	Points []Point `json:"points,omitempty"`
}

// Label returns a short text for a legend: the name of the code, and those of
// the decoder's and the channel's settings that are not the default.
func (r *Result) Label() string {
	var parts []string
	d := r.Decoder
	if d.Algorithm != "" && d.Algorithm != decoder.SumProduct {
		parts = append(parts, string(d.Algorithm))
	}
	if d.Precision != "" && d.Precision != decoder.Float32 {
		parts = append(parts, string(d.Precision))
	}
	if s := string(recorded(d.Schedule)); s != "" {
		parts = append(parts, s)
	}
	if d.MaxIterations != 0 && d.MaxIterations != defaultIterations {
		parts = append(parts, fmt.Sprintf("%d iterations", d.MaxIterations))
	}
	if d.NoEarlyStop {
		parts = append(parts, "no early stop")
	}
	if d.LLRScale != 0 {
		parts = append(parts, fmt.Sprintf("LLRs times %g", d.LLRScale))
	}
	if d.LLRClip != 0 {
		parts = append(parts, fmt.Sprintf("clip %g", d.LLRClip))
	}
	if d.CRCOverhead && r.Format != TraceFormat {
		parts = append(parts, fmt.Sprintf("CRC-%d as overhead", d.CRC))
	} else if d.CRC != 0 {
		parts = append(parts, fmt.Sprintf("CRC-%d", d.CRC))
	}
	if s := d.Suffix(); s != "" {
		parts = append(parts, strings.TrimPrefix(s, ", "))
	}
	parts = append(parts, r.Channel.labels()...)
	// The title of a trace may say so already.
	parts = slices.DeleteFunc(parts, func(s string) bool {
		return r.Format == TraceFormat && strings.Contains(strings.ToLower(r.Code.Name), strings.ToLower(s))
	})
	return strings.Join(slices.Insert(parts, 0, r.Code.Name), ", ")
}

const defaultIterations = 100

// parts returns the shards, each with its own stop rule and points.
func (r *Result) parts() []Shard {
	if len(r.Shards) == 1 {
		return []Shard{{Index: r.Shards[0].Index, Stop: r.Stop, Points: r.Points}}
	}
	return r.Shards
}
