package gopkg

import (
	"fmt"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/frame"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/target/portable"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// router is a back end that can permute lanes.
type router interface {
	AddRoute(name string, elem vec.Kind) (window int)
}

// registerFrameOps adds the routines that move frames in and out, for every
// arithmetic. It returns the declarations that register them with package frameops,
// whose names they give a prefix.
func (t *target) registerFrameOps(prefix string) string {
	var out strings.Builder
	if t.name == "Go" { // they use no vectors, so every back end shares them
		pack, _ := t.add(frame.Pack())
		unpack, _ := t.add(frame.Unpack())
		fmt.Fprintf(&out, "pack, unpack = %s, %s\n", pack, unpack)
	}
	routes := map[vec.Kind]string{}
	for _, elem := range []vec.Kind{vec.Float, vec.Byte} {
		for _, v := range t.variants(elem) {
			if r, ok := v.backend.(router); ok {
				name := "route" + map[vec.Kind]string{vec.Float: "F32", vec.Byte: "I8"}[elem] + v.name
				routes[elem] += fmt.Sprintf("{Run: %s, Window: %d, VBMI: %t},\n", name, r.AddRoute(name, elem), v == t.vbmi)
			}
		}
	}
	for _, a := range arith.All() {
		f := a.Format
		shape, elem := t.Target(f.Elem()), portable.ElemType(f.Elem())
		fmt.Fprintf(&out, "%sRegister(%[1]sRoutines[%s]{\nBackend: kernels.%s, Arithmetic: kernels.%s, Lanes: %d,\n", prefix, elem, t.name, a.Constant, shape.Lanes)
		field := func(field string, r *vec.Routine) {
			name, _ := t.add(r)
			fmt.Fprintf(&out, "%s: %s,\n", field, name)
		}
		field("LoadFloats", frame.Load(f, shape, vec.Floats))
		field("LoadBytes", frame.Load(f, shape, vec.Bytes))
		field("Nats", frame.Nats(f, shape))
		if a.Fallback { // one arithmetic in floats holds them for all
			field("ConditionFloats", frame.Condition(shape, vec.Floats))
			field("ConditionBytes", frame.Condition(shape, vec.Bytes))
		}
		if pinned, ok := f.(arith.Pinned); ok {
			field("Pin", frame.Pin(pinned, shape))
		}
		if running, ok := f.(arith.Running); ok {
			field("Merge", pass.Merge(running, shape))
			f = running.Plain()
		}
		field("Judge", frame.Judge(f, shape))
		if a.Logarithm != nil && shape.Lanes > 1 {
			field("Logarithms", frame.Logarithms(a, shape))
		}
		if !arith.ErasedIsZero(f) {
			field("Erase", frame.Erase(f, shape))
		}
		if a.Tempered {
			field("Temper", frame.Temper(shape))
		}
		if shape.Lanes > 1 {
			field("EraseLanes", frame.Restart(f, shape, true))
		}
		if shape.Shuffles {
			field("Transpose", frame.Transpose(shape))
			field("Refill", frame.Refill(shape))
			field("Signs", frame.Signs(f, shape, false))
			field("PackedSigns", frame.Signs(f, shape, true))
			field("Ties", frame.Ties(f, shape))
		} else if shape.Lanes > 1 {
			field("CopyLanes", frame.Restart(f, shape, false))
		}
		if routes[f.Elem()] != "" {
			fmt.Fprintf(&out, "Routes: []%sRoute[%s]{\n%s},\n", prefix, elem, routes[f.Elem()])
		}
		out.WriteString("})\n")
	}
	return onImport(out.String())
}
