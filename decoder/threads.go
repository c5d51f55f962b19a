package decoder

import "github.com/simplex-ldpc/ldpc/internal/decode/engine"

// thread is the state of one goroutine of a batch.
type thread struct {
	// worker is nil until the thread has memory, and again after a panic.
	worker engine.Worker
	writer writer
	// run is the goroutine's function, made once so that starting it is free.
	run func()
}

func (d *Decoder) addThread() *thread {
	t := &thread{}
	work := func() { t.worker.Decode(&d.job, &t.writer) }
	done := func(returned bool) {
		if !returned {
			d.abandon(t)
		}
		d.running.Done()
	}
	t.run = func() { d.relay.Run(work, done) }
	d.threads = append(d.threads, t)
	return t
}

// equip gives a thread its memory.
func (d *Decoder) equip(t *thread) {
	t.worker, t.writer = d.plan.NewWorker(), newWriter(d.shape, d.options.Accept)
	if d.options.OSD {
		t.writer.rescuer = newRescuer(d, &t.writer, d.plan.NewWorker())
	}
}

// abandon ends the job, and drops a workspace that was left in the middle of a frame.
func (d *Decoder) abandon(t *thread) {
	d.job.Abandon()
	t.worker, t.writer = nil, writer{}
}

// alone moves one of the threads into a decoder of its own.
func (d *Decoder) alone(i int) *Decoder {
	single := &Decoder{shape: d.shape, options: d.options, kernel: d.kernel, plan: d.plan, threads: d.threads[i : i+1]}
	single.job.Iterations = d.options.MaxIterations
	if r := d.threads[i].writer.rescuer; r != nil {
		r.batch = &single.job
	}
	return single
}

// threadsFor returns those that a call has work for.
func (d *Decoder) threadsFor(frames int) []*thread {
	if k := &d.kernel; d.budget.lazy && k.BatchLayout == "lanes" && frames >= k.BatchFrames {
		frames = (frames + k.Lanes - 1) / k.Lanes
	}
	return d.threads[:min(len(d.threads), frames)]
}

// claimsPerThread balances the threads' loads against their contention.
const claimsPerThread = 64

// share runs the job on the threads, of which the first is the caller's goroutine and has
// begun. It returns the first frame with a NaN. However it ends, no thread is still at work,
// or holds the caller's buffers.
func (d *Decoder) share(size *size, out *Output, results []Result) (firstRejected int) {
	job, threads, returned := &d.job, d.threadsFor(len(results)), false
	if len(threads) > 1 {
		job.Claim = max(job.Frames/(claimsPerThread*len(threads)), 1)
		job.Rewind()
	}
	for _, t := range threads[1:] {
		if t.worker == nil {
			d.equip(t)
		}
		t.writer.begin(size, job.Float, out, results)
	}
	defer func() {
		if !returned {
			d.abandon(threads[0])
			d.running.Wait()
			d.relay.Drop()
		}
		job.Release()
		for _, t := range threads {
			t.writer.end()
		}
	}()
	for _, t := range threads[1:] {
		d.running.Add(1)
		go t.run()
	}
	threads[0].worker.Decode(job, &threads[0].writer)
	if returned = true; len(threads) > 1 {
		d.running.Wait()
		d.relay.Raise()
	}
	firstRejected = job.Frames
	for _, t := range threads {
		firstRejected = min(firstRejected, t.writer.firstRejected)
	}
	return firstRejected
}
