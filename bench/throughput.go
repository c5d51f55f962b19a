package bench

import (
	"cmp"
	"context"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// ThroughputConfig says what MeasureThroughput measures: every decoder on every
// code.
type ThroughputConfig struct {
	Codes []*ldpc.Code
	// Decoders holds the settings of each row. The encoder is set beside the
	// first.
	Decoders []decoder.Options
	// Reference adds the textbook decoder, once for each stopping rule and
	// schedule among Decoders. It makes one pass over the frames, whatever the Duration.
	Reference bool
	// Peers adds external decoders, once for each stopping rule. With
	// any, Frames is rounded up to a multiple of 64.
	Peers []Peer

	EbN0   float64 // in dB
	Seed   uint64
	Frames int // distinct frames of each code; 0 means about 2^19/n, and at least Batch
	// Batch is the frames in a timed call, up to all of them. Zero means 64, or all
	// with several threads or for a layered decoder with a frame in each lane.
	Batch int

	Timing
}

// framesOf returns the number of distinct frames of a code.
func (c *ThroughputConfig) framesOf(code *ldpc.Code) int {
	frames := cmp.Or(c.Frames, max(defaultFrames(code), c.Batch))
	if len(c.Peers) > 0 && frames > 0 && frames <= maxLLRs {
		return roundUp(frames, peerFrames)
	}
	return frames
}

// Throughput is the outcome of MeasureThroughput, in the order of its codes and
// then of its decoders.
type Throughput struct {
	Results    []Result        `json:"results,omitempty"`
	References []Result        `json:"references,omitempty"`
	Peers      []PeerResult    `json:"peers,omitempty"`
	Encoders   []EncoderResult `json:"encoders,omitempty"`
}

// Result is the speed and the error rate of one decoder on one workload. Times
// run from float32 LLRs to packed message bits, and are medians of the repeats.
// With several threads they are wall time over the frames of all the threads.
type Result struct {
	CodeInfo
	Arithmetic
	Kernel   Kernel   `json:"kernel"`
	Workload Workload `json:"workload"`

	InfoMbps           float64 `json:"info_mbps"` // millions of message bits a second
	NSPerFrame         float64 `json:"ns_per_frame"`
	NSPerEdgeIteration float64 `json:"ns_per_edge_iteration"`
	Spread             float64 `json:"spread"` // interquartile range of the repeats over their median
	Repeats            int     `json:"repeats"`
	Speedup            float64 `json:"speedup,omitempty"` // over one thread of the textbook decoder
	MeanIterations     float64 `json:"mean_iterations"`

	// RepeatNS is the time for a frame in each repeat, in the order taken.
	RepeatNS []float64 `json:"repeat_ns_per_frame"`
	// TableDriven is set if the options ruled out generated kernels.
	TableDriven bool `json:"table_driven,omitempty"`

	// IssueOpsPerNS is the vector instructions that one core can start in a
	// nanosecond, and LimitShare the fraction of that which the kernel's
	// arithmetic reaches on each thread. Portable Go has neither.
	IssueOpsPerNS float64 `json:"issue_ops_per_ns,omitempty"`
	LimitShare    float64 `json:"limit_share,omitempty"`
	// RelativeCost is NSPerEdgeIteration over that of the same decoder on the
	// first of several codes.
	RelativeCost float64 `json:"relative_cost,omitempty"`
	// These are speeds over that of another row of the run, and 0 if it has none.
	OverTable     float64     `json:"over_table,omitempty"`
	OverOneThread float64     `json:"over_one_thread,omitempty"`
	OverPeers     []PeerRatio `json:"over_peers,omitempty"`

	// Latency is that of one Decode call, on one thread.
	LatencyMedianNS float64 `json:"latency_median_ns"`
	LatencyP99NS    float64 `json:"latency_p99_ns"`

	Errors
}

// PeerRatio is a peer's time for a frame over that of a row.
type PeerRatio struct {
	Peer    string  `json:"peer"`
	Speedup float64 `json:"speedup"`
}

// MeasureThroughput times decoders and the encoder on noisy random codewords.
// Everything in the results but the times is fixed by the configuration.
//
// Bad settings give a [*ConfigError]. Any other error means that a timed call
// gave a different answer from the call whose errors were counted, or failed.
func MeasureThroughput(c ThroughputConfig) (Throughput, error) {
	return MeasureThroughputContext(context.Background(), c)
}

// MeasureThroughputContext is [MeasureThroughput] that gives up when ctx ends.
// It stops its peers and removes their files before it returns.
func MeasureThroughputContext(ctx context.Context, c ThroughputConfig) (Throughput, error) {
	if ctx == nil {
		return Throughput{}, invalidf("the context is nil; give context.Background() if there is none")
	}
	timing, err := c.resolve()
	if err != nil {
		return Throughput{}, err
	}
	if err := checkSubjects(c.Codes, c.Decoders); err != nil {
		return Throughput{}, err
	}

	if err := checkPeers(c.Peers); err != nil {
		return Throughput{}, err
	}
	if c.Batch < 0 {
		return Throughput{}, invalidf("the batch has %d frames, want 1 or more", c.Batch)
	}

	run := throughputRun{rows: map[*kernelTimer]yardsticks{}}
	defer run.close()
	if err := run.addCodes(ctx, c); err != nil {
		return Throughput{}, err
	}
	if err := inTurns(ctx, timing, run.timers); err != nil {
		return Throughput{}, err
	}
	return run.results(), nil
}
