package vec

import "slices"

// Routine is a function of a kernels.Call.
type Routine struct {
	Name string
	Doc  []string
	Elem Kind
	Body []Stmt
	// Hot lists the scalars that gain most from a register.
	Hot []Expr
	// MinDegree and MaxDegree bound the degrees that it handles.
	MinDegree, MaxDegree int
	// Work lists the blocks that make up the cost of a vector of nodes.
	Work []Share
}

// Share says how often a block runs: PerNode times for each vector of nodes,
// and PerEdge times more for each of its edges.
type Share struct {
	Block            *Block
	PerNode, PerEdge float64
}

// Cost adds up the routine's operations for a vector of nodes and for each of
// its edges, given a back end's count for each block.
func (r *Routine) Cost(ops func(*Block) int) (perNode, perEdge float64) {
	for _, s := range r.Work {
		perNode += s.PerNode * float64(ops(s.Block))
		perEdge += s.PerEdge * float64(ops(s.Block))
	}
	return perNode, perEdge
}

// Stmt is a *Block, or one of the types below.
type Stmt interface{ stmt() }

// Repeat runs its body Count times, which may be none. Repeats nest two deep,
// and nothing leaves one early.
type Repeat struct {
	Count Expr
	Body  []Stmt
	Note  string
}

// Loop runs its body until that reaches a Break.
type Loop struct {
	Body []Stmt
	Note string
}

// Break leaves the innermost Loop.
type Break struct{}

// If runs Then or Else.
type If struct {
	X, Y       Expr
	Relation   Relation
	Then, Else []Stmt
}

// Otherwise returns the statement with an Else.
func (s If) Otherwise(body ...Stmt) If {
	s.Else = body
	return s
}

// Assign gives a value to a variable, or to an entry of Words or Output.
type Assign struct {
	To, From Expr
	// Bytes is how many entries of Output are written, from the word's lowest byte
	// up: 1, 2, 4 or 8.
	Bytes int
}

// Advance moves the table forward by Table entries and the workspace's cursor
// by Cursor elements. With Times set, the table moves that many times as far.
type Advance struct {
	Table, Cursor int
	Times         *Expr
}

// Seek sets the cursor of Work, Floats or Bytes. The last two share theirs.
type Seek struct {
	Array Array
	At    Expr
}

// Prefetch is a hint that some Floats will soon be read: Count of them, from
// Ahead beyond their cursor on. A back end may ignore it.
type Prefetch struct {
	Ahead Expr
	Count int
}

func (Prefetch) stmt() {}
func (*Block) stmt()   {}
func (Repeat) stmt()   {}
func (Loop) stmt()     {}
func (Break) stmt()    {}
func (If) stmt()       {}
func (Assign) stmt()   {}
func (Advance) stmt()  {}
func (Seek) stmt()     {}

// Flatten returns every statement, each before those that it contains.
func Flatten(body []Stmt) []Stmt {
	var all []Stmt
	for _, s := range body {
		all = append(all, s)
		switch s := s.(type) {
		case Repeat:
			all = append(all, Flatten(s.Body)...)
		case Loop:
			all = append(all, Flatten(s.Body)...)
		case If:
			all = append(all, Flatten(slices.Concat(s.Then, s.Else))...)
		}
	}
	return all
}

// RepeatDepth returns how deeply the Repeats of some statements nest.
func RepeatDepth(body []Stmt) int {
	depth := 0
	for _, s := range Flatten(body) {
		if r, ok := s.(Repeat); ok {
			depth = max(depth, 1+RepeatDepth(r.Body))
		}
	}
	return depth
}

// Blocks returns every block of the statements, in order.
func Blocks(body []Stmt) []*Block {
	var all []*Block
	for _, s := range Flatten(body) {
		if b, ok := s.(*Block); ok {
			all = append(all, b)
		}
	}
	return all
}

func appendNew[T comparable](list []T, x T) []T {
	if slices.Contains(list, x) {
		return list
	}
	return append(list, x)
}

// Vars returns the vector variables that the routine sets, in order of appearance.
func (r *Routine) Vars() []Var {
	var vars []Var
	for _, b := range Blocks(r.Body) {
		for _, in := range b.Instrs {
			if in.Op == Set {
				vars = appendNew(vars, in.Var)
			}
		}
	}
	return vars
}

// Scalars returns the scalar variables that the routine sets, in order of
// appearance.
func (r *Routine) Scalars() []string {
	var names []string
	for _, s := range Flatten(r.Body) {
		if a, ok := s.(Assign); ok && a.To.Op == Named {
			names = appendNew(names, a.To.Name)
		}
	}
	return names
}

// Outside returns the array beyond Words that the routine reaches, if any, and
// whether it writes to it. Only whole-frame routines reach more than one.
func (r *Routine) Outside() (a Array, writes, ok bool) {
	for _, s := range Flatten(r.Body) {
		switch s := s.(type) {
		case Assign:
			if s.Bytes > 0 {
				return Output, true, true
			}
		case *Block:
			if i := slices.IndexFunc(s.Instrs, func(in Instr) bool { return in.Addr.Array != Work }); i >= 0 {
				return s.Instrs[i].Addr.Array, s.Instrs[i].Op == Store, true
			}
		}
	}
	return Work, false, false
}
