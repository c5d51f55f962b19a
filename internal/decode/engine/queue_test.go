package engine

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQueuesHandOutEachFrameOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for frames := 2; frames < 40; frames++ {
		for claim := 1; claim <= frames+1; claim++ {
			job, workers := &Job{Frames: frames, Claim: claim}, 1
			if claim < frames {
				workers += rng.IntN(4)
			}
			for range 2 {
				job.Rewind()
				queues, seen := slices.Repeat([]queue{{job: job}}, workers), make([]int, frames)
				for len(queues) > 0 {
					i := rng.IntN(len(queues))
					if frame, ok := queues[i].pop(); ok {
						seen[frame]++
					} else if rng.IntN(2) == 0 { // an empty queue may be asked again
						queues = slices.Delete(queues, i, i+1)
					}
				}
				if slices.Min(seen) != 1 || slices.Max(seen) != 1 {
					t.Fatalf("%d workers that claim %d: the frames came %v times", workers, claim, seen)
				}
			}
		}
	}
}

func TestAListedQueueClaimsNothing(t *testing.T) {
	job, want := &Job{Frames: 10, Claim: 2}, []int{7, 0, 3}
	q := listed(job, want)
	if q.expected() != len(want) {
		t.Errorf("it expects %d frames", q.expected())
	}
	var got []int
	for frame, ok := q.pop(); ok; frame, ok = q.pop() {
		got = append(got, frame)
	}
	if !slices.Equal(got, want) || job.next.Load() != 0 {
		t.Errorf("got %v, and %d frames are claimed", got, job.next.Load())
	}
}
