package gopkg

import (
	"fmt"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/target/portable"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// backend is what the writer of a package needs of an instruction set.
type backend interface {
	Target(elem vec.Kind) vec.Target
	Add(name string, r *vec.Routine) (opsPerNode, opsPerEdge float64)
}

// target is a back end with the routines that it has been given.
type target struct {
	backend
	// name is its identifier in package kernels, and ends its routines' names.
	name string
	// vbmi is the variant of AVX-512 for bytes on the CPUs that have that extension.
	vbmi  *target
	costs map[string]cost
}

const vbmiName = "VBMI"

type cost struct{ perNode, perEdge float64 }

func newTarget(b backend, name string) *target {
	return &target{backend: b, name: name, costs: map[string]cost{}}
}

// add gives the back end a routine, unless it has it: the arithmetics of one
// format share many. It returns the function's name.
func (t *target) add(r *vec.Routine) (string, cost) {
	name := r.Name + t.name
	c, ok := t.costs[name]
	if !ok {
		c.perNode, c.perEdge = t.Add(name, r)
		t.costs[name] = c
	}
	return name, c
}

// variants returns the targets for a kind of workspace, the best first.
func (t *target) variants(elem vec.Kind) []*target {
	if t.vbmi != nil && elem == vec.Byte {
		return []*target{t.vbmi, t}
	}
	return []*target{t}
}

// registerKernels adds the routines of every kernel in every arithmetic. It
// returns the declarations that register them. They are variables, which take far
// less room in a program than statements that build the same values.
func (t *target) registerKernels(all []Kernel) string {
	lists := map[vec.Kind]*strings.Builder{vec.Float: {}, vec.Byte: {}}
	for _, k := range all {
		for _, a := range k.arithmetics {
			shape, suffix := t.Target(a.Format.Elem()), ""
			if a.Fallback {
				shape.Interleave = min(shape.Interleave, 2)
			}
			if k.fastest && (shape.Elem != vec.Byte || !shape.Whole) {
				continue
			}
			if k.singleBytes {
				if t.name != "Go" || shape.Elem != vec.Byte {
					continue
				}
				shape.Lanes, suffix = 1, "Single"
			}
			elem, passes := portable.ElemType(shape.Elem), k.passes(a, shape)
			out := lists[shape.Elem]
			fmt.Fprintf(out, "{\nName: %q, Backend: kernels.%s, Arithmetic: kernels.%s, Lanes: %d,\n%s",
				k.name, t.name, a.Constant, shape.Lanes, k.key)
			list := func(field, kind string, literals []string) {
				if len(literals) > 0 {
					fmt.Fprintf(out, "%s: []kernels.%s[%s]{\n%s},\n", field, kind, elem, strings.Join(literals, ""))
				}
			}
			list("Check", "Routine", append(t.vbmiChecks(k, a), t.routines(passes.Check, suffix)...))
			list("Variable", "Routine", t.routines(passes.Variable, suffix))
			list("Syndrome", "Routine", t.routines(passes.Syndrome, suffix))
			list("Logarithm", "Routine", t.routines(passes.Logarithm, suffix))
			list("Whole", "Whole", t.wholeRoutines(k, a))
			list("Fixed", "Fixed", t.fixedRoutines(k, a))
			out.WriteString("},\n")
		}
	}
	var variables, loops string
	for _, kind := range []vec.Kind{vec.Float, vec.Byte} {
		elem := portable.ElemType(kind)
		variables += fmt.Sprintf("var %s%s = []kernels.Kernel[%[1]s]{\n%[3]s}\n\n", elem, t.name, lists[kind])
		loops += fmt.Sprintf("for _, k := range %s%s {\nkernels.Register(k)\n}\n", elem, t.name)
	}
	return onImport(loops) + variables
}

// vbmiChecks adds the unrolled check routines of a kernel again with VBMI, if its
// rule gains by that. It returns a kernels.Routine for each.
func (t *target) vbmiChecks(k Kernel, a arith.Arithmetic) []string {
	if t.vbmi == nil || !a.Tabular {
		return nil
	}
	checks := k.passes(a, t.vbmi.Target(vec.Byte)).Check
	return t.vbmi.routines(slices.DeleteFunc(checks, func(r *vec.Routine) bool { return r.MinDegree != r.MaxDegree || r.MaxDegree == 1 }), "")
}

// routines adds routines, and returns a kernels.Routine for each.
func (t *target) routines(all []*vec.Routine, suffix string) (literals []string) {
	for _, r := range all {
		r.Name += suffix
		name, c := t.add(r)
		s := "{Run: " + name
		if r.MaxDegree > 0 {
			s += fmt.Sprintf(", MinDegree: %d, MaxDegree: %d", r.MinDegree, r.MaxDegree)
		}
		if c.perNode > 0 {
			s += fmt.Sprintf(", Ops: %g", c.perNode)
		}
		if c.perEdge > 0 {
			s += fmt.Sprintf(", OpsPerEdge: %g", c.perEdge)
		}
		if t.name == vbmiName {
			s += ", VBMI: true"
		}
		literals = append(literals, s+"},\n")
	}
	return literals
}

// wholeRoutines adds a kernel's whole-frame routines, and returns a kernels.Whole
// for each.
func (t *target) wholeRoutines(k Kernel, a arith.Arithmetic) (literals []string) {
	for _, v := range t.variants(a.Format.Elem()) {
		if v.vbmi != nil {
			a.Mild = nil // it doubles a routine's size, and few CPUs run this one
		}
		if shape := v.Target(a.Format.Elem()); k.whole != nil && k.whole.Suits(a, shape) {
			r, size := k.whole.Routine(a, shape, k.ident)
			name, c := v.add(r)
			literals = append(literals, fmt.Sprintf("{Run: %s, Columns: %d, Work: %d, VBMI: %t, Ops: %g},\n", name, k.whole.Columns, size, v == t.vbmi, c.perNode))
		}
	}
	return literals
}

// fixedRoutines adds a kernel's routines with constant addresses, and returns a
// kernels.Fixed for each.
func (t *target) fixedRoutines(k Kernel, a arith.Arithmetic) (literals []string) {
	if k.fixed == nil {
		return nil
	}
	for _, v := range t.variants(a.Format.Elem()) {
		shape := v.Target(a.Format.Elem())
		if l := k.fixed(shape); l != nil {
			name, _ := v.add(pass.Layered.Fixed(a, shape, l))
			literals = append(literals, fmt.Sprintf("{Run: %s, Layout: %#x, VBMI: %t},\n", name, l.Digest(), v == t.vbmi))
		}
	}
	return literals
}
