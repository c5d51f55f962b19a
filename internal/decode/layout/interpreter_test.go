package layout

import (
	"fmt"
	"slices"
)

// junk stands where a routine may leave anything.
const junk = 12345

// interpreter follows a layout's steps by the contract in package kernels, one
// lane at a time. It panics at an access outside the workspace.
type interpreter struct {
	*Layout
	Shape
	h        Matrix
	work     []int
	syndrome []uint64
	// checks is the size of the frame, and word the next of the syndrome.
	checks, word int
}

func newInterpreter(l *Layout, h Matrix, s Shape) *interpreter {
	m := &interpreter{Layout: l, Shape: s, h: h, work: make([]int, l.Size), syndrome: make([]uint64, len(l.Words))}
	copy(m.vector(l.Spare), m.junk())
	return m
}

func (m *interpreter) vector(at int) []int { return m.work[at : at+m.Lanes] }
func (m *interpreter) junk() []int         { return slices.Repeat([]int{junk}, m.Lanes) }

func (m *interpreter) store(at int, x ...int) {
	if at+len(x) > m.Spare && at < m.Spare+m.Lanes {
		panic("a pass writes to the spare vector")
	}
	copy(m.work[at:at+len(x)], x)
}

func (m *interpreter) run(passes ...Pass) {
	for _, p := range passes {
		for _, s := range m.Steps[p] {
			params, bound := make([]uint32, s.Params), slices.Clone(s.Table)
			if s.Bind(params, bound, m.checks); !s.Private && !slices.Equal(bound, s.Table) {
				panic("a step writes to a table that workspaces share")
			}
			m.word = s.Word
			m.step(s, integers(params), integers(bound))
		}
	}
}

func integers(words []uint32) []int {
	x := make([]int, len(words))
	for i, w := range words {
		x[i] = int(w)
	}
	return x
}

func (m *interpreter) step(s Step, params, table []int) {
	d := s.Degree
	records := func(size int, do func(record []int)) {
		for i := range params[TableRecords] {
			do(table[i*size : (i+1)*size])
		}
	}
	switch s.Op {
	case Check:
		m.store(params[TableScratch], slices.Repeat(m.junk(), ScratchPerEdge*params[TableDegree])...)
		records(2*d, m.check)
	case Syndrome:
		records(2*d, m.test)
	case Variable:
		records(2+d, m.variable)
	case Route:
		records(2*d+1, m.route)
	case Move:
		records(2, func(r []int) { m.store(r[1], m.work[r[0]]) })
	case Stride:
		records(4, func(r []int) {
			for i := range r[3] {
				m.store(r[2]+i, m.work[r[0]+i*r[1]])
			}
		})
	case Layer:
		m.store(params[TableScratch], slices.Repeat(m.junk(), ScratchPerEdge*params[TableDegree])...)
		m.layers(params, table)
	case Merge:
		records(4, m.merge)
	case Temper:
		for i := range params[TableRecords] {
			m.store(table[0]+i, m.work[table[0]+i]*temper%prime)
		}
	case BandCheck:
		m.bandChecks(params, table, m.check)
	case BandSyndrome:
		m.bandChecks(params, table, m.test)
	case BandVariable:
		m.bandColumns(params, table)
	default:
		panic(fmt.Sprint("unknown routine ", s.Op))
	}
}

func (m *interpreter) check(pairs []int) {
	inputs, messages := make([]int, len(pairs)/2), make([][]int, m.Lanes)
	for lane := range messages {
		for j := range inputs {
			inputs[j] = m.work[pairs[2*j]+lane] - m.work[pairs[2*j+1]+lane]
		}
		messages[lane] = toyCheck(inputs)
	}
	for lane := range messages {
		for j, x := range messages[lane] {
			m.store(pairs[2*j+1]+lane, x)
		}
	}
}

func (m *interpreter) layers(params, table []int) {
	size, messages := 2*params[TableDegree], params[LayerMessages]
	for range params[LayerCount] {
		for range params[TableRecords] {
			m.layer(table[:size], messages, params[LayerKeep])
			table, messages = table[size:], messages+size/2*m.Lanes
		}
		for range params[LayerCopies] {
			m.store(table[1], m.vector(table[0])...)
			table = table[2:]
		}
	}
}

func (m *interpreter) layer(pairs []int, messages, keep int) {
	d := len(pairs) / 2
	posteriors := make([][]int, m.Lanes)
	for lane := range posteriors {
		inputs := make([]int, d)
		for j := range inputs {
			inputs[j] = toyAdd(m.work[pairs[2*j]+lane], -(m.work[messages+j*m.Lanes+lane] & m.work[keep+lane]))
		}
		for j, x := range toyCheck(inputs) {
			x = x * m.work[keep+m.Lanes+lane] % prime
			m.store(messages+j*m.Lanes+lane, x)
			inputs[j] = toyAdd(inputs[j], x)
		}
		posteriors[lane] = inputs
	}
	// A routine may store one edge before it has loaded the next.
	for j := range d {
		for i := range d {
			if distance := pairs[2*j+1] - pairs[2*i]; i != j && max(distance, -distance) < m.Lanes {
				panic("an edge writes where another of its record reads")
			}
		}
		for lane := range posteriors {
			m.store(pairs[2*j+1]+lane, posteriors[lane][j])
		}
	}
}

func (m *interpreter) merge(record []int) {
	x := slices.Clone(m.vector(record[1]))
	for lane := range x {
		x[lane] = toyAdd(x[lane], m.work[record[2]+lane]-m.work[record[3]+lane])
	}
	m.store(record[0], x...)
}

func (m *interpreter) test(pairs []int) {
	m.syndrome[m.word] = 0
	for pair := range slices.Chunk(pairs, 2) {
		for lane, x := range m.vector(pair[0]) {
			m.syndrome[m.word] ^= toyDecision(x) << lane
		}
	}
	m.word++
}

func (m *interpreter) variable(record []int) {
	sum := slices.Clone(m.vector(record[0]))
	for _, at := range record[2:] {
		for lane, x := range m.vector(at) {
			sum[lane] = (sum[lane] + x) % prime
		}
	}
	m.store(record[1], sum...)
}

func (m *interpreter) route(record []int) {
	x, last := m.junk(), len(record)-1
	for way := range slices.Chunk(record[:last], 2) {
		window := m.work[way[0] : way[0]+m.Window]
		for lane := range x {
			at := lane * m.ElemBytes
			if index := int8(m.Patterns[way[1]+at/8] >> (at % 8 * 8)); index >= 0 {
				x[lane] = window[index]
			}
		}
	}
	m.store(record[last], x...)
}

// bandRow returns the offset of a position in a row of a plane.
func (m *interpreter) bandRow(params, table []int, plane, row, position int) int {
	return table[plane*BandRows(len(m.h.Band.Taps))+row] + params[BandStart] + position*BandSpacing(m.h.Z, m.Lanes)
}

func (m *interpreter) bandChecks(params, table []int, do func(pairs []int)) {
	for v := range params[BandVectors] {
		for z := range m.h.Z {
			var pairs []int
			for j, tap := range m.h.Band.Taps {
				pairs = append(pairs, m.bandRow(params, table, z+m.h.Band.Shifts[j], BandPosterior, v*m.Lanes+tap), m.bandRow(params, table, z, BandMessages+j, v*m.Lanes))
			}
			do(pairs)
		}
	}
}

func (m *interpreter) bandColumns(params, table []int) {
	taps, at := m.h.Band.Taps, 0
	for phase := range BandPhases(len(taps)) {
		first, last := BandPhaseTaps(len(taps), phase)
		if last+1 < len(taps) && taps[last]/m.Lanes == taps[last+1]/m.Lanes {
			continue // a routine may omit this loop
		}
		for range params[BandVectors+phase] {
			for z := range m.h.Z {
				record := []int{m.bandRow(params, table, z, BandChannel, at), m.bandRow(params, table, z, BandPosterior, at)}
				for j := first; j <= last; j++ {
					record = append(record, m.bandRow(params, table, z+m.h.Z-m.h.Band.Shifts[j], BandMessages+j, at-taps[j]))
				}
				m.variable(record)
			}
			at += m.Lanes
		}
	}
}

// decode starts on the frame at Input, as the engine does, and iterates.
func (m *interpreter) decode(checks, iterations int) {
	m.checks = checks
	clear(m.work[m.Messages:m.MessagesEnd])
	m.run(Scatter, Pad)
	copy(m.work[m.Posterior:m.Posterior+m.Span], m.work[m.Channel:])
	m.run(Flooding.Start...)
	for range iterations {
		m.run(Flooding.Iteration...)
	}
	m.run(Syndromes, Gather)
}

// decodeLayers is decode for the layered schedule, with a factor for every message.
func (m *interpreter) decodeLayers(checks, factor, iterations int) {
	m.checks = checks
	for i := m.Messages; i < m.MessagesEnd; i++ {
		m.work[i] = junk
	}
	for _, at := range m.Certain {
		m.work[at] = certain
	}
	clear(m.vector(m.Keep))
	m.store(m.Keep+m.Lanes, slices.Repeat([]int{factor}, m.Lanes)...)
	m.run(Scatter, Pad)
	copy(m.work[m.Posterior:m.Posterior+m.Span], m.work[m.Channel:])
	m.run(Layered.Start...)
	for range iterations {
		m.run(Layered.Iteration...)
		m.store(m.Keep, slices.Repeat([]int{-1}, m.Lanes)...)
	}
	m.run(Syndromes, Gather)
}
