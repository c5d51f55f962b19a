package bench

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"
)

const defaultPeerTimeout = time.Minute

// peerFrames divides the numbers of every request to a peer.
const peerFrames = 64

// Peer is an external decoder that speaks the protocol of docs/bench.md.
type Peer struct {
	Name    string   // letters, digits and ._+-
	Command []string // the program and its first arguments
	// Timeout limits the wait for each answer; 0 means a minute.
	Timeout time.Duration
}

// PeerResult is the speed and the error rate of a peer on one workload. Times
// are those that the peer reported, and are medians of the repeats.
type PeerResult struct {
	CodeInfo
	Peer     string   `json:"peer"`
	Workload Workload `json:"workload"`

	InfoMbps   float64   `json:"info_mbps"`
	NSPerFrame float64   `json:"ns_per_frame"`
	RepeatNS   []float64 `json:"repeat_ns_per_frame"`
	Spread     float64   `json:"spread"`
	Repeats    int       `json:"repeats"`
	// These two are 0 under early stop if the peer does not report iterations.
	NSPerEdgeIteration float64 `json:"ns_per_edge_iteration,omitempty"`
	MeanIterations     float64 `json:"mean_iterations,omitempty"`

	Errors
}

var (
	peerName = regexp.MustCompile(`^[\pL\pN._+-]+$`)
	doneLine = regexp.MustCompile(`^done\s+(\d{1,18})(?:\s+(\d{1,18}))?$`)
)

func checkPeers(peers []Peer) error {
	for i, p := range peers {
		switch {
		case !peerName.MatchString(p.Name):
			return invalidf("a peer is named %q, want letters, digits and ._+-", p.Name)
		case slices.ContainsFunc(peers[:i], func(q Peer) bool { return q.Name == p.Name }):
			return invalidf("two peers are named %q; give each its own name", p.Name)
		case len(p.Command) == 0:
			return invalidf("peer %s has no command; name a program", p.Name)
		case p.Timeout < 0:
			return invalidf("the timeout of peer %s is %v, want more than 0", p.Name, p.Timeout)
		}
	}
	return nil
}

// peerTimer times one peer on one code and stopping rule. Each request covers
// all the frames, so every repeat is the same work.
type peerTimer struct {
	ctx      context.Context
	name     string
	files    *peerFiles
	output   string
	workload Workload
	process  *peerProcess

	errors     Errors
	iterations int64 // over all the frames; 0 if unknown
	frameNS    samples
}

func newPeerTimer(ctx context.Context, peer Peer, files *peerFiles, w Workload) (*peerTimer, error) {
	w.Batch = w.Frames
	output, err := files.newOutput()
	if err != nil {
		return nil, err
	}
	p := &peerTimer{ctx: ctx, name: peer.Name, files: files, output: output, workload: w}
	earlyStop := "0"
	if w.EarlyStop {
		earlyStop = "1"
	}
	words := slices.Concat(peer.Command, []string{files.matrix, files.llr, output, strconv.Itoa(w.MaxIterations), earlyStop})
	if p.process, err = startPeer(words, cmp.Or(peer.Timeout, defaultPeerTimeout)); err != nil {
		return nil, invalidf("peer %s cannot start: %w", peer.Name, err)
	}
	line, err := p.process.receive(ctx, "ready")
	if err == nil && line != "ready" {
		err = fmt.Errorf("it printed %.80q, want \"ready\"; send other text to standard error", line)
	}
	if err != nil {
		return nil, p.blame(err)
	}
	return p, nil
}

func (p *peerTimer) blame(err error) error {
	return fmt.Errorf("peer %s on %s: %w", p.name, p.files.frames.code.Name(), p.process.explain(err))
}

func (p *peerTimer) take(t turn) error {
	var total time.Duration
	frames := 0
	for deadline := now() + t.duration; frames == 0 || now() < deadline; frames += p.workload.Frames {
		spent, err := p.pass()
		if err != nil {
			return p.blame(err)
		}
		total += spent
	}
	p.frameNS = append(p.frameNS, float64(total)/float64(frames))
	return nil
}

// pass has every frame decoded once, and returns the time that the peer claims.
func (p *peerTimer) pass() (time.Duration, error) {
	const want = "done NANOSECONDS [TOTAL_ITERATIONS]"
	start := now()
	// If the peer has gone, receive says how it ended.
	_, _ = fmt.Fprintf(p.process.input, "decode 0 %d\n", p.workload.Frames)
	line, err := p.process.receive(p.ctx, want)
	if err != nil {
		return 0, err
	}
	waited := now() - start
	fields := doneLine.FindStringSubmatch(line)
	if fields == nil {
		return 0, fmt.Errorf("it printed %.80q, want %q in whole numbers", line, want)
	}
	ns, _ := strconv.ParseInt(fields[1], 10, 64) // 18 digits fit
	// The slack allows for a coarse clock.
	if ns == 0 || time.Duration(ns) > 2*waited+20*time.Millisecond {
		return 0, fmt.Errorf("it claims %d ns for an answer that took %d ns; want the elapsed time of its decoding", ns, waited)
	}
	most := int64(p.workload.Frames) * int64(p.workload.MaxIterations)
	if fields[2] != "" {
		p.iterations, _ = strconv.ParseInt(fields[2], 10, 64)
	} else if !p.workload.EarlyStop {
		p.iterations = most
	}
	if p.iterations > most || !p.workload.EarlyStop && p.iterations != most {
		return 0, fmt.Errorf("it claims %d iterations, but the limit makes %d in all; fewer are allowed only under early stop", p.iterations, most)
	}
	counted, err := p.files.errors(p.output)
	if err != nil {
		return 0, err
	}
	if p.errors.Frames != 0 && counted != p.errors {
		return 0, fmt.Errorf("the same frames gave the errors %+v, after %+v; make it keep no state between frames", counted, p.errors)
	}
	p.errors = counted
	return time.Duration(ns), nil
}

func (p *peerTimer) result() PeerResult {
	code, ns := p.files.frames.code, p.frameNS.median()
	mean := float64(p.iterations) / float64(p.workload.Frames)
	return PeerResult{
		CodeInfo: describeCode(code), Peer: p.name, Workload: p.workload,
		InfoMbps: ratio(1e3*float64(code.K()), ns), NSPerFrame: ns,
		RepeatNS: p.frameNS, Spread: p.frameNS.spread(), Repeats: len(p.frameNS),
		NSPerEdgeIteration: ratio(ns, mean*float64(code.Edges())), MeanIterations: mean,
		Errors: p.errors,
	}
}
