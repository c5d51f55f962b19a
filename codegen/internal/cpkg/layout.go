package cpkg

import (
	"fmt"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/gopkg"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/target/c"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// width is the part of the source for one size of vector.
type width struct {
	Bytes   int
	Layouts []formatLayout
}

// formatLayout is the layout of one number format, as C.
type formatLayout struct {
	*layout.Layout
	// Format ends the C names that belong to it, and Elem is its C type.
	Format, Elem string
	Lanes        int
	// Source defines the routines and the tables.
	Source string
	// Rules holds the calls of each arithmetic's check pass, and the others those
	// of the passes that the arithmetics share.
	Rules                       []rule
	Spread, Variables, Syndrome []string
	bytes                       int
}

type rule struct {
	Constant string
	Calls    []string
}

// constants gives the name in the header of each arithmetic.
var constants = map[string]string{"Float32SumProduct": "F32_SUM_PRODUCT", "Int8SumProduct": "I8_SUM_PRODUCT", "Int8MinSum": "I8_MIN_SUM"}

// floatInterleave is the number of vectors of checks in a block. More hide the
// latency of the division, until the registers run out.
var floatInterleave = map[int]int{16: 1, 32: 2, 64: 2}

func newWidth(h layout.Matrix, band bool, vectorBytes int) (width, error) {
	w := width{Bytes: vectorBytes}
	for _, elem := range []vec.Kind{vec.Float, vec.Byte} {
		e := emitter{h: h, backend: c.Backend{VectorBytes: vectorBytes}, added: map[string]bool{}, arrays: map[string]string{}}
		if e.target = e.backend.Target(elem); elem == vec.Float {
			e.target.Interleave = floatInterleave[vectorBytes]
		}
		l, err := e.layout(band, slices.DeleteFunc(arith.All(), func(a arith.Arithmetic) bool { return a.Format.Elem() != elem }))
		if err != nil {
			return w, err
		}
		w.Layouts = append(w.Layouts, l)
	}
	return w, nil
}

// emitter writes each routine and table of a layout when a step first needs it.
type emitter struct {
	h       layout.Matrix
	backend c.Backend
	target  vec.Target
	added   map[string]bool
	// arrays gives the name of each array by its contents.
	arrays map[string]string
	text   strings.Builder
}

// layout takes the arithmetics of one format. It leaves out the passes Scatter,
// Pad and Gather: the C code zeroes the workspace, and has a table of places.
func (e *emitter) layout(band bool, all []arith.Arithmetic) (formatLayout, error) {
	a, build := all[0], layout.Single
	if band {
		build = layout.Generated
	}
	shape := layout.Shape{Lanes: e.target.Lanes, Window: 1, ElemBytes: e.backend.VectorBytes / e.target.Lanes}
	p, err := build(e.h, shape)
	if err != nil {
		return formatLayout{}, err
	}
	l := formatLayout{
		Layout: p, Format: a.Format.Name(), Elem: c.ElemType(a.Format.Elem()), Lanes: shape.Lanes,
		bytes:  p.Size*shape.ElemBytes + 2*8*len(p.Words), // a word of syndrome, and its mask
		Spread: e.calls(a, p.Steps[layout.Spread]), Syndrome: e.calls(a, p.Steps[layout.Syndromes]),
		Variables: e.calls(a, slices.Concat(p.Steps[layout.Collect], p.Steps[layout.Variables])),
	}
	for _, a := range all {
		l.Rules = append(l.Rules, rule{constants[a.Constant], e.calls(a, p.Steps[layout.Checks])})
	}
	var words []int32
	for _, w := range p.Words {
		words = append(words, w.First, w.Stride, w.Count)
	}
	var places []int
	for c := 0; c < e.h.Cols() && p.Input != p.Channel; c++ {
		places = append(places, p.Place(c))
	}
	l.Source = e.backend.Source() + "\n" + e.text.String() + array("words"+l.Format, words) + array("places"+l.Format, places)
	return l, nil
}

// calls returns the C statements of some steps.
func (e *emitter) calls(a arith.Arithmetic, steps []layout.Step) []string {
	var calls []string
	for _, s := range steps {
		table, params := slices.Clone(s.Table), make([]uint32, s.Params)
		s.Bind(params, table, e.h.Rows())
		var bound string
		switch s.Op {
		case layout.Move:
			calls = append(calls, fmt.Sprintf("LDPC_MOVE(work, %s, %d);", e.array(a, table), params[layout.TableRecords]))
			continue
		case layout.BandCheck, layout.BandSyndrome:
			bound = "band->checks"
		case layout.BandVariable:
			bound = "band->columns"
		}
		if bound == "" {
			bound = e.array(a, params)
		} else if params[layout.BandStart] != 0 {
			continue // only Go needs short calls, so here the first covers the band
		}
		r := e.routine(a, s)
		if !e.added[r.Name] {
			e.added[r.Name] = true
			e.backend.Add(r.Name, r)
		}
		calls = append(calls, fmt.Sprintf("%s(work, %s, %s, words + %d);", r.Name, e.array(a, table), bound, s.Word))
	}
	return calls
}

func (e *emitter) array(a arith.Arithmetic, values []uint32) string {
	key := fmt.Sprint(values)
	if e.arrays[key] == "" {
		e.arrays[key] = fmt.Sprintf("table%d%s", len(e.arrays), a.Format.Name())
		e.text.WriteString(array(e.arrays[key], values))
	}
	return e.arrays[key]
}

func (e *emitter) routine(a arith.Arithmetic, s layout.Step) *vec.Routine {
	unrolled := s.Degree <= gopkg.MaxUnrolled
	band := func() pass.Band { return pass.Band{Band: *e.h.Band, Target: e.target} }
	switch {
	case s.Op == layout.BandCheck:
		return band().Check(a)
	case s.Op == layout.BandVariable:
		return band().Variable(a.Format)
	case s.Op == layout.BandSyndrome:
		return band().Syndrome(a.Format)
	case s.Op == layout.Variable && unrolled:
		return pass.TableVariable(a.Format, s.Degree)
	case s.Op == layout.Variable:
		return pass.LoopVariable(a.Format)
	case s.Op == layout.Syndrome && unrolled:
		return pass.TableSyndrome(a.Format, s.Degree)
	case s.Op == layout.Syndrome:
		return pass.LoopSyndrome(a.Format)
	case unrolled:
		return pass.TableCheck(a, e.target, s.Degree)
	}
	loops := pass.LoopChecks(a, e.target)
	return loops[slices.IndexFunc(loops, func(r *vec.Routine) bool { return s.Degree <= r.MaxDegree })]
}
