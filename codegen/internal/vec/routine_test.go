package vec_test

import (
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

func TestRoutineSeesIntoEveryBranch(t *testing.T) {
	x, y, u, v := vec.Scalar("x"), vec.Scalar("y"), vec.Var{ID: 0}, vec.Var{ID: 1}
	then, otherwise := floats.Block(), floats.Block()
	then.Set(v, then.Float(0))
	otherwise.Set(u, otherwise.Load(vec.Work.Ahead(0)))
	otherwise.Set(v, otherwise.Float(1))
	r := vec.Routine{Body: []vec.Stmt{vec.Loop{Body: []vec.Stmt{
		x.IfSet(then, y.Gets(x)).Otherwise(vec.Repeat{Count: y, Body: []vec.Stmt{otherwise, x.Gets(y), y.Gets(x)}}),
		vec.Words.At(x).Gets(y),
	}}}}
	if got := r.Vars(); !slices.Equal(got, []vec.Var{v, u}) {
		t.Errorf("the variables are %v", got)
	}
	if got := r.Scalars(); !slices.Equal(got, []string{"y", "x"}) {
		t.Errorf("the scalars are %v", got)
	}
	if a, _, ok := r.Outside(); ok {
		t.Errorf("it reaches %v", a)
	}
	otherwise.Store(vec.Floats.Ahead(0), otherwise.Float(1))
	if a, writes, ok := r.Outside(); a != vec.Floats || !writes || !ok {
		t.Errorf("with a store to Floats, Outside gives %v, %t, %t", a, writes, ok)
	}
}
