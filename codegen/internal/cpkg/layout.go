package cpkg

import (
	"fmt"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/frame"
	"github.com/simplex-ldpc/ldpc/codegen/internal/gopkg"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/target/c"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// width is the part of the source for one size of vector.
type width struct {
	Bytes   int
	Layouts []elemLayout
}

// elemLayout is the layout for floats or for bytes, as C.
type elemLayout struct {
	*layout.Layout
	// Suffix ends the C names that belong to it, and Elem is its C type.
	Suffix, Elem string
	Lanes        int
	// Source defines the routines and the tables.
	Source   string
	Decoders []decoder
	bytes    int
}

// decoder is the calls of one arithmetic.
type decoder struct {
	// Name and Format end the names of its functions and of its frame routines.
	Name, Format string
	// Known is the channel value of a shortened bit.
	Known string
	// Erase is set if the workspace does not start out as zeros, and Pin if certain
	// bits must be put back after each iteration.
	Erase, Pin                             bool
	Start, Iteration, Syndrome, Logarithms []string
}

// floatInterleave is the number of vectors of checks in a block. More hide the
// latency of the division, until the registers run out.
var floatInterleave = map[int]int{16: 1, 32: 2, 64: 2}

func newWidth(s pass.Schedule, h layout.Matrix, band bool, vectorBytes int) (width, error) {
	w := width{Bytes: vectorBytes}
	for _, elem := range []vec.Kind{vec.Float, vec.Byte} {
		e := emitter{
			schedule: s, h: h, suffix: map[vec.Kind]string{vec.Float: "Float", vec.Byte: "Byte"}[elem],
			backend: c.Backend{VectorBytes: vectorBytes}, added: map[string]bool{}, arrays: map[string]string{},
		}
		if e.target = e.backend.Target(elem); elem == vec.Float {
			e.target.Interleave = floatInterleave[vectorBytes]
		}
		l, err := e.layout(band)
		if err != nil {
			return w, err
		}
		w.Layouts = append(w.Layouts, l)
	}
	return w, nil
}

// emitter writes each routine and table of a layout when a step first needs it.
type emitter struct {
	schedule pass.Schedule
	h        layout.Matrix
	suffix   string
	backend  c.Backend
	target   vec.Target
	added    map[string]bool
	// arrays gives the name of each array by its contents.
	arrays map[string]string
	text   strings.Builder
}

// layout leaves out the passes Scatter, Pad and Gather: the C code erases the
// workspace for each frame, and has a table of places.
func (e *emitter) layout(band bool) (elemLayout, error) {
	build := e.schedule.Single
	if band {
		build = e.schedule.Schedule.Band
	}
	shape := layout.Shape{Lanes: e.target.Lanes, Window: 1, ElemBytes: e.target.Elem.Bytes()}
	p, err := build(e.h, shape)
	if err != nil {
		return elemLayout{}, err
	}
	if p.Name == layout.LanesName { // the frame is lane 0, and comes and goes in H's order
		room := (e.h.Cols() + 63) &^ 63
		p.Input, p.Output, p.Size = p.Size, p.Size+room, p.Size+2*room
	}
	// Behind the workspace lie each word of the syndrome and its mask, the judge's
	// words, and the bits of the codeword.
	words := 2*len(p.Words) + 1 + layout.JudgeRows*((e.h.Cols()+63)/64)
	l := elemLayout{Layout: p, Suffix: e.suffix, Elem: c.ElemType(e.target.Elem), Lanes: shape.Lanes, bytes: p.Size*shape.ElemBytes + 8*words + e.h.Cols()}
	for _, a := range e.schedule.Arithmetics {
		if a.Format.Elem() == e.target.Elem {
			l.Decoders = append(l.Decoders, e.decoder(a, p))
		}
	}
	if e.target.Elem == vec.Byte {
		e.add(frame.Unpack())
	} else {
		e.add(frame.Condition(e.target, vec.Floats))
		e.add(frame.Condition(e.target, vec.Bytes))
	}
	var syndrome []int32
	for _, w := range p.Words {
		syndrome = append(syndrome, w.First, w.Stride, w.Count)
	}
	var places []int
	for c := 0; c < e.h.Cols() && p.Input != p.Channel; c++ {
		places = append(places, p.Place(c))
	}
	l.Source = e.backend.Source() + "\n" + e.text.String() + array("words"+e.suffix, syndrome) + array("places"+e.suffix, places)
	if len(p.Certain) > 0 {
		l.Source += array("certain"+e.suffix, p.Certain)
	}
	return l, nil
}

func (e *emitter) decoder(a arith.Arithmetic, p *layout.Layout) decoder {
	f, t := a.Format, e.target
	d := decoder{Name: a.Name, Format: f.Name(), Known: fmt.Sprint(scale.Int8Certain), Erase: !arith.ErasedIsZero(f)}
	for _, r := range []*vec.Routine{frame.Load(f, t, vec.Floats), frame.Load(f, t, vec.Bytes), frame.Judge(f, t), frame.Nats(f, t)} {
		e.add(r)
	}
	if d.Erase {
		e.add(frame.Erase(f, t))
	}
	if pinned, ok := f.(arith.Pinned); ok {
		d.Pin = true
		e.add(frame.Pin(pinned, t))
	}
	calls := func(logarithm bool, passes ...layout.Pass) (all []string) {
		for _, pass := range passes {
			all = append(all, e.calls(a, p.Steps[pass], logarithm)...)
		}
		return all
	}
	d.Start, d.Iteration, d.Syndrome = calls(false, e.schedule.Start...), calls(false, e.schedule.Iteration...), calls(false, layout.Syndromes)
	switch {
	case a.Logarithm != nil:
		d.Known, d.Logarithms = "__builtin_inff()", append(calls(false, layout.Collect), calls(true, p.ColumnPass())...)
	case t.Elem == vec.Float:
		d.Known = floatLiteral(scale.Float32Certain)
	}
	return d
}

func (e *emitter) add(r *vec.Routine) {
	if !e.added[r.Name] {
		e.added[r.Name] = true
		e.backend.Add(r.Name, r)
	}
}

// calls returns the C statements of some steps.
func (e *emitter) calls(a arith.Arithmetic, steps []layout.Step, logarithm bool) []string {
	var calls []string
	for _, s := range steps {
		table, params := slices.Clone(s.Table), make([]uint32, s.Params)
		s.Bind(params, table, e.h.Rows())
		var bound string
		switch s.Op {
		case layout.Move:
			calls = append(calls, fmt.Sprintf("LDPC_MOVE(work, %s, %d);", e.array(table), params[layout.TableRecords]))
			continue
		case layout.BandCheck, layout.BandSyndrome:
			bound = "band->checks"
		case layout.BandVariable:
			bound = "band->columns"
		}
		if bound == "" {
			bound = e.array(params)
		} else if params[layout.BandStart] != 0 {
			continue // only Go needs short calls, so here the first covers the band
		}
		r := e.routine(a, s, logarithm)
		e.add(r)
		call := fmt.Sprintf("%s(work, %s, %s, words + %d", r.Name, e.array(table), bound, s.Word)
		if _, _, secondCursor := r.Outside(); secondCursor {
			call += ", work"
		}
		calls = append(calls, call+");")
	}
	return calls
}

func (e *emitter) array(values []uint32) string {
	key := fmt.Sprint(values)
	if e.arrays[key] == "" {
		e.arrays[key] = fmt.Sprintf("table%d%s", len(e.arrays), e.suffix)
		e.text.WriteString(array(e.arrays[key], values))
	}
	return e.arrays[key]
}

func (e *emitter) routine(a arith.Arithmetic, s layout.Step, logarithm bool) *vec.Routine {
	var set pass.Set
	switch weight := []int{s.Degree}; {
	case s.Op == layout.Merge:
		return pass.Merge(a.Format.(arith.Running), e.target)
	case s.Op == layout.BandCheck || s.Op == layout.BandVariable || s.Op == layout.BandSyndrome:
		set = e.schedule.Band(a, e.target, *e.h.Band, "")
	case logarithm || s.Degree > gopkg.MaxUnrolled:
		set = e.schedule.Loops(a, e.target)
	case s.Op == layout.Variable && e.schedule.Schedule == layout.Layered: // which only copies
		set = e.schedule.Loops(a, e.target)
	case s.Op == layout.Variable:
		set = e.schedule.Unrolled(a, e.target, nil, weight)
	default:
		set = e.schedule.Unrolled(a, e.target, weight, nil)
	}
	routines := set.Check
	switch {
	case logarithm:
		routines = set.Logarithm
	case s.Op == layout.Variable || s.Op == layout.BandVariable:
		routines = set.Variable
	case s.Op == layout.Syndrome || s.Op == layout.BandSyndrome:
		routines = set.Syndrome
	}
	return routines[slices.IndexFunc(routines, func(r *vec.Routine) bool { return s.Degree <= r.MaxDegree })]
}
