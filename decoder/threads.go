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

// share runs the job on the threads, of which the first is the caller's goroutine. However
// it ends, none of them is still at work.
func (d *Decoder) share(threads []*thread) {
	job, returned := &d.job, false
	if len(threads) > 1 {
		job.Claim = max(job.Frames/(claimsPerThread*len(threads)), 1)
		job.Rewind()
		d.running.Add(len(threads) - 1)
		for _, t := range threads[1:] {
			go t.run()
		}
	}
	defer func() {
		if returned {
			return
		}
		d.abandon(threads[0])
		d.running.Wait()
		d.relay.Drop()
		d.release(threads)
	}()
	threads[0].worker.Decode(job, &threads[0].writer)
	returned = true
	if len(threads) > 1 {
		d.running.Wait()
		d.release(threads)
		d.relay.Raise()
	}
}

// release drops every pointer to the caller's buffers.
func (d *Decoder) release(threads []*thread) {
	d.job.Release()
	for _, t := range threads {
		t.writer.end()
	}
}
