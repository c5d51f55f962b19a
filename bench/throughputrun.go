package bench

import (
	"context"
	"os"
	"reflect"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/issuerate"
)

// throughputRun holds the timers of MeasureThroughput, in the order of their
// turns, and what each row is compared with.
type throughputRun struct {
	timers []timer
	rows   map[*kernelTimer]yardsticks
	dirs   []string // temporary
}

// yardsticks are what a row's ratios are taken against. Any may be missing.
type yardsticks struct {
	reference *referenceTimer
	peers     []*peerTimer
	limit     *issueTimer
	firstCode *kernelTimer
	siblings  []*kernelTimer // the rows of the same code
}

// close stops the peers and removes their files.
func (r *throughputRun) close() {
	for _, t := range r.timers {
		if p, ok := t.(*peerTimer); ok {
			p.process.stop()
		}
	}
	for _, dir := range r.dirs {
		_ = os.RemoveAll(dir)
	}
}

func (r *throughputRun) addCodes(ctx context.Context, c ThroughputConfig) error {
	var first []*kernelTimer
	for _, code := range c.Codes {
		rows, err := r.add(ctx, code, c)
		if err != nil {
			return err
		}
		if first == nil {
			first = rows
		}
		for i, k := range rows {
			if y := r.rows[k]; len(c.Codes) > 1 {
				y.firstCode = first[i]
				r.rows[k] = y
			}
		}
	}
	return nil
}

// add returns a row for each decoder.
func (r *throughputRun) add(ctx context.Context, code *ldpc.Code, c ThroughputConfig) ([]*kernelTimer, error) {
	// Drawing the frames takes long, and much memory, where a decoder is refused for its size.
	if _, err := newDecoder(code, c.Decoders[0]); err != nil {
		return nil, err
	}
	frames, err := newFrameSet(code, c.framesOf(code), c.EbN0, c.Seed)
	if err != nil {
		return nil, err
	}
	files, err := r.peerFiles(frames, c.Peers)
	if err != nil {
		return nil, err
	}
	var rows []*kernelTimer
	known := rivals{map[referenceJob]*referenceTimer{}, map[Workload][]*peerTimer{}}
	limits := map[Arithmetic]*issueTimer{}
	for _, o := range c.Decoders {
		k, err := newKernelTimer(frames, o, c.Batch)
		if err != nil {
			return nil, err
		}
		r.timers, rows = append(r.timers, k), append(rows, k)

		y, err := r.addRivals(ctx, known, k, files, c)
		if err != nil {
			return nil, err
		}
		y.limit = r.limit(limits, k.arithmetic)
		r.rows[k] = y
	}
	for _, k := range rows {
		y := r.rows[k]
		y.siblings = rows
		r.rows[k] = y
	}
	encoder, err := newEncodeTimer(frames, c.Decoders[0])
	if err != nil {
		return nil, err
	}
	r.timers = append(r.timers, encoder)
	return rows, nil
}

func (r *throughputRun) peerFiles(frames *frameSet, peers []Peer) (*peerFiles, error) {
	if len(peers) == 0 {
		return nil, nil
	}
	dir, err := os.MkdirTemp("", "ldpc-peer-")
	if err != nil {
		return nil, err
	}
	r.dirs = append(r.dirs, dir)
	return writePeerFiles(dir, frames)
}

// rivals holds the textbook decoders and the peers of one code. A peer has a
// schedule of its own, so it serves the rows of any.
type rivals struct {
	references map[referenceJob]*referenceTimer
	peers      map[Workload][]*peerTimer
}

type referenceJob struct {
	rule     Workload
	schedule decoder.Schedule
}

// addRivals returns the textbook decoder and the peers of a row, and adds those
// that are not yet known.
func (r *throughputRun) addRivals(ctx context.Context, known rivals, k *kernelTimer, files *peerFiles, c ThroughputConfig) (y yardsticks, err error) {
	rule := k.workload
	rule.Batch, rule.Threads = 1, 1
	job := referenceJob{rule, k.arithmetic.Schedule}
	if c.Reference && known.references[job] == nil {
		if known.references[job], err = newReferenceTimer(k.frames, job); err != nil {
			return y, err
		}
		r.timers = append(r.timers, known.references[job])
	}
	for _, peer := range c.Peers[len(known.peers[rule]):] {
		p, err := newPeerTimer(ctx, peer, files, rule)
		if err != nil {
			return y, err
		}
		r.timers, known.peers[rule] = append(r.timers, p), append(known.peers[rule], p)
	}
	return yardsticks{reference: known.references[job], peers: known.peers[rule]}, nil
}

// limit returns the probe for a back end and precision, or nil if there is none.
func (r *throughputRun) limit(known map[Arithmetic]*issueTimer, a Arithmetic) *issueTimer {
	a.Algorithm, a.Schedule = "", ""
	if probe, ok := issuerate.For(a.Backend, a.Precision == decoder.Int8); ok && known[a] == nil {
		known[a] = &issueTimer{probe: probe}
		r.timers = append(r.timers, known[a])
	}
	return known[a]
}

func (r *throughputRun) results() Throughput {
	var out Throughput
	for _, t := range r.timers {
		switch t := t.(type) {
		case *kernelTimer:
			out.Results = append(out.Results, r.rows[t].compare(t))
		case *referenceTimer:
			out.References = append(out.References, t.result())
		case *peerTimer:
			out.Peers = append(out.Peers, t.result())
		case *encodeTimer:
			out.Encoders = append(out.Encoders, t.result())
		}
	}
	return out
}

// compare returns the result of k with its ratios.
func (y yardsticks) compare(k *kernelTimer) Result {
	r, o := k.result(), k.decoder.Options()
	r.TableDriven = o.TableDriven
	if y.reference != nil {
		r.Speedup = ratio(y.reference.result().NSPerFrame, r.NSPerFrame)
	}
	for _, p := range y.peers {
		r.OverPeers = append(r.OverPeers, PeerRatio{p.name, ratio(p.frameNS.median(), r.NSPerFrame)})
	}
	if y.limit != nil {
		r.IssueOpsPerNS = y.limit.rate.median()
		r.LimitShare = ratio(r.Kernel.OpsPerEdge, r.NSPerEdgeIteration*r.IssueOpsPerNS*float64(r.Workload.Threads))
	}
	if y.firstCode != nil {
		r.RelativeCost = ratio(r.NSPerEdgeIteration, y.firstCode.result().NSPerEdgeIteration)
	}
	over := func(other decoder.Options) float64 {
		for _, sibling := range y.siblings {
			if reflect.DeepEqual(sibling.decoder.Options(), other) && !reflect.DeepEqual(other, o) {
				return ratio(sibling.result().NSPerFrame, r.NSPerFrame)
			}
		}
		return 0
	}
	table, single := o, o
	table.TableDriven, single.Threads = true, 1
	r.OverTable, r.OverOneThread = over(table), over(single)
	return r
}
