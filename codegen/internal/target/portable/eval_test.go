package portable

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strconv"
	"strings"
	"testing"
)

// scope evaluates Go on uint64, which saves compiling the templates.
type scope map[string]uint64

func (s scope) eval(e ast.Expr) uint64 {
	switch e := e.(type) {
	case *ast.Ident:
		if x, ok := s[e.Name]; ok {
			return x
		}
	case *ast.BasicLit:
		if x, err := strconv.ParseUint(e.Value, 0, 64); err == nil {
			return x
		}
	case *ast.ParenExpr:
		return s.eval(e.X)
	case *ast.UnaryExpr:
		if e.Op == token.XOR {
			return ^s.eval(e.X)
		}
	case *ast.BinaryExpr:
		return operators[e.Op](s.eval(e.X), s.eval(e.Y))
	}
	panic("a template has Go that the test cannot evaluate")
}

var operators = map[token.Token]func(x, y uint64) uint64{
	token.ADD:     func(x, y uint64) uint64 { return x + y },
	token.SUB:     func(x, y uint64) uint64 { return x - y },
	token.MUL:     func(x, y uint64) uint64 { return x * y },
	token.AND:     func(x, y uint64) uint64 { return x & y },
	token.OR:      func(x, y uint64) uint64 { return x | y },
	token.XOR:     func(x, y uint64) uint64 { return x ^ y },
	token.AND_NOT: func(x, y uint64) uint64 { return x &^ y },
	token.SHL:     func(x, y uint64) uint64 { return x << y },
	token.SHR:     func(x, y uint64) uint64 { return x >> y },
}

// compile returns a function that runs a template in a scope, which it gives the
// constants. The operands are the variables x, y and z.
func compile(t *testing.T, template string, s scope) func() []uint64 {
	t.Helper()
	last := strings.LastIndex(template, ";") + 1
	body := strings.ReplaceAll(template[:last]+"return "+template[last:], "$", "")
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+wordConstants+"func f() {"+body+"}", 0)
	if err != nil {
		t.Fatal(err)
	}
	end := len(file.Decls) - 1
	for _, d := range file.Decls[:end] {
		for _, spec := range d.(*ast.GenDecl).Specs {
			constant := spec.(*ast.ValueSpec)
			s[constant.Names[0].Name] = s.eval(constant.Values[0])
		}
	}
	return func() (results []uint64) {
		for _, statement := range file.Decls[end].(*ast.FuncDecl).Body.List {
			switch statement := statement.(type) {
			case *ast.AssignStmt:
				for i, name := range statement.Lhs {
					s[name.(*ast.Ident).Name] = s.eval(statement.Rhs[i])
				}
			case *ast.ReturnStmt:
				for _, e := range statement.Results {
					results = append(results, s.eval(e))
				}
			}
		}
		return results
	}
}
