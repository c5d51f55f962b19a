package pass

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

func slot(i int) vec.Addr { return vec.Addr{Slot: i} }

// tableEdges returns the d edges of the record that starts at entry first.
func tableEdges(first, d int) []edge {
	edges := make([]edge, d)
	for j := range edges {
		edges[j] = edge{fmt.Sprintf("edge %d", j), slot(first + 2*j), slot(first + 2*j + 1)}
	}
	return edges
}

func slots(first, n int) []vec.Addr {
	addrs := make([]vec.Addr, n)
	for i := range addrs {
		addrs[i] = slot(first + i)
	}
	return addrs
}

func records(body ...vec.Stmt) []vec.Stmt {
	return []vec.Stmt{vec.Repeat{Count: vec.Param(layout.TableRecords), Body: body, Note: "one record"}}
}

// tableCheck returns the check pass over records of degree d.
func tableCheck(a arith.Arithmetic, t vec.Target, d int) *vec.Routine {
	r := &vec.Routine{
		Name: fmt.Sprintf("check%d%s", d, a.Name), Elem: a.Format.Elem(), MinDegree: d, MaxDegree: d,
		Doc: append([]string{fmt.Sprintf("updates checks of degree %d.", d)}, a.Doc...),
	}
	checkLoop(r, t, d, layout.TableRecords, func(vectors int) ([]vec.Stmt, *vec.Block) {
		b := t.Block()
		for i := range vectors {
			checkNode(b, a, tableEdges(2*d*i, d))
		}
		return []vec.Stmt{b, vec.Advance{Table: 2 * d * vectors}}, b
	})
	return r
}

// tableVariable returns the variable pass over records of degree d.
func tableVariable(f arith.Format, t vec.Target, d int) *vec.Routine {
	b := t.Block()
	variableNode(b, f, slot(0), slot(1), slots(2, d))
	return &vec.Routine{
		Name: fmt.Sprintf("variable%d%s", d, f.Name()), Elem: f.Elem(), MinDegree: d, MaxDegree: d,
		Doc:  []string{fmt.Sprintf("sums the messages of columns of weight %d.", d)},
		Body: records(b, vec.Advance{Table: 2 + d}),
		Work: []vec.Share{{Block: b, PerNode: 1}},
	}
}

// tableSyndrome returns the syndrome pass over records of degree d.
func tableSyndrome(f arith.Format, t vec.Target, d int) *vec.Routine {
	b := t.Block()
	syndromeNode(b, f, tableEdges(0, d))
	return &vec.Routine{
		Name: fmt.Sprintf("syndrome%d%s", d, f.Name()), Elem: f.Elem(), MinDegree: d, MaxDegree: d,
		Doc:  []string{fmt.Sprintf("tests checks of degree %d.", d)},
		Body: records(b, vec.Advance{Table: 2 * d}),
		Work: []vec.Share{{Block: b, PerNode: 1}},
	}
}
