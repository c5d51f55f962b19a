package engine

import "github.com/simplex-ldpc/ldpc/internal/decode/layout"

// Memory is what a plan needs, in bytes.
type Memory struct {
	// Shared is an estimate for the layouts, with what it takes to build them.
	Shared int64
	// Worker is for each worker.
	Worker int64
}

// admit asks the caller's leave before anything of that size is allocated.
func (p *plan[T]) admit(m Memory) error {
	if p.memory = m; p.Admit == nil {
		return nil
	}
	return p.Admit(m)
}

// leastMemory is known before any layout: a worker has at least a message for each edge.
func (p *plan[T]) leastMemory() Memory {
	s := p.first.ops.Shape
	m := Memory{p.Schedule.BuildBytes(p.H, s, p.Redundant), p.H.AllEdges(p.Redundant) * int64(s.ElemBytes)}
	if p.Schedule.OnlyLanes(p.H, p.Redundant) {
		m.Worker *= int64(s.Lanes)
	}
	return m
}

// workerBytes is what NewWorker allocates, apart from a little that no size depends on.
func (p *plan[T]) workerBytes() int64 {
	const fixed = 32 << 10
	s, columns := p.first.ops.Shape, int64(p.columns)
	elements, bytes := int64(0), int64(fixed)
	if p.single != nil {
		elements, bytes = int64(p.single.Size), bytes+columns+privateBytes(p.single)
	}
	if p.batch != nil {
		elements += int64(p.batch.Size+newShuttleRoom(0, p.columns, s).size) + int64(2*s.Lanes+1)*columns
		bytes += 10*columns + privateBytes(p.batch)
	}
	if bytes += elements * int64(s.ElemBytes); p.fallback != nil {
		bytes *= 2
	}
	return bytes
}

// privateBytes counts the calls, the tables and the syndrome that each workspace has of its own.
func privateBytes(l *layout.Layout) int64 {
	const perCall = 768
	bytes := 16 * int64(len(l.Words))
	for _, steps := range l.Steps {
		for _, s := range steps {
			if bytes += perCall; s.Private {
				bytes += 4 * int64(len(s.Table))
			}
		}
	}
	return bytes
}
