package engine

// queue is the frames that are left of one worker's share of a job: a list, or
// else a run that it renews from the job.
type queue struct {
	job        *Job
	list       []int
	frame, end int
}

func listed(job *Job, frames []int) queue {
	return queue{job: job, list: frames, frame: job.Frames, end: job.Frames}
}

// expected returns about how many frames a new queue has.
func (q *queue) expected() int {
	if q.list != nil {
		return len(q.list)
	}
	return q.job.Frames
}

// claim makes sure that the run has a frame, and reports whether it could.
func (q *queue) claim() bool {
	if q.frame == q.end && q.end < q.job.Frames {
		end := q.job.Frames // a job for one worker needs no atomic operation
		if q.job.Claim < end {
			end = int(q.job.next.Add(int64(q.job.Claim)))
			q.frame = min(end-q.job.Claim, q.job.Frames)
		}
		q.end = min(end, q.job.Frames)
	}
	return q.frame < q.end
}

// pop returns the next frame, if there is one.
func (q *queue) pop() (frame int, ok bool) {
	if len(q.list) > 0 {
		frame, q.list = q.list[0], q.list[1:]
		return frame, true
	}
	if !q.claim() {
		return 0, false
	}
	q.frame++
	return q.frame - 1, true
}

// popRun returns up to most frames that follow each other.
func (q *queue) popRun(most int) (first, n int) {
	first, ok := q.pop()
	if !ok {
		return 0, 0
	}
	n = min(most-1, q.end-q.frame)
	q.frame += n
	return first, 1 + n
}
