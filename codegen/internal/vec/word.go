package vec

// Array is a field of a kernels.Call, in the order of the fields.
type Array uint8

// The arrays. Work, Floats and Bytes hold vectors, and the others words.
const (
	Work Array = iota
	Table
	Params
	Words
	Floats
	Bytes
	Output
)

var arrayNames = [...]string{"Work", "Table", "Params", "Words", "Floats", "Bytes", "Output"}

// String returns the name of the field.
func (a Array) String() string { return arrayNames[a] }

// Elem returns the kind of an array of vectors, given that of the workspace.
func (a Array) Elem(work Kind) Kind {
	switch a {
	case Floats:
		return Float
	case Bytes:
		return Byte
	}
	return work
}

// WordOp is an operation on unsigned 64-bit words, which wrap round.
type WordOp uint8

// The operations on words.
const (
	Number  WordOp = iota // Expr.N
	Named                 // the scalar variable Expr.Name, which starts out as 0
	Element               // entry x of Expr.Array
	Plus
	Minus
	Times
	BitAnd
	BitOr
	BitXor
	Left  // x shifted by the Number y
	Right // likewise
	Ones  // the number of bits set in x; needs Target.Whole
)

// Expr is a word.
type Expr struct {
	Op    WordOp
	N     uint64
	Name  string
	Array Array
	Args  []Expr
}

// N returns a constant.
func N[T int | uint64](n T) Expr { return Expr{N: uint64(n)} }

// Scalar returns a variable. Its name must suit both Go and C.
func Scalar(name string) Expr { return Expr{Op: Named, Name: name} }

// At returns an entry of Table, Params, Words or Output.
func (a Array) At(index Expr) Expr { return Expr{Op: Element, Array: a, Args: []Expr{index}} }

// Param returns one of the call's parameters.
func Param(i int) Expr { return Params.At(N(i)) }

func (x Expr) binary(op WordOp, y Expr) Expr {
	if y.Op == Number && y.N == 0 && op != Times && op != BitAnd {
		return x
	}
	if y.Op == Number && y.N == 1<<64-1 && op == BitAnd {
		return x
	}
	return Expr{Op: op, Args: []Expr{x, y}}
}

// Plus returns x + y.
func (x Expr) Plus(y Expr) Expr { return x.binary(Plus, y) }

// Minus returns x - y.
func (x Expr) Minus(y Expr) Expr { return x.binary(Minus, y) }

// Times returns x * y.
func (x Expr) Times(y Expr) Expr { return x.binary(Times, y) }

// And returns x & y.
func (x Expr) And(y Expr) Expr { return x.binary(BitAnd, y) }

// Or returns x | y.
func (x Expr) Or(y Expr) Expr { return x.binary(BitOr, y) }

// Xor returns x ^ y.
func (x Expr) Xor(y Expr) Expr { return x.binary(BitXor, y) }

// Left returns x << n.
func (x Expr) Left(n int) Expr { return x.binary(Left, N(n)) }

// Right returns x >> n.
func (x Expr) Right(n int) Expr { return x.binary(Right, N(n)) }

// Ones returns the number of bits that are set in x.
func (x Expr) Ones() Expr { return Expr{Op: Ones, Args: []Expr{x}} }

// Gets returns the statement that assigns to a variable or an entry.
func (x Expr) Gets(y Expr) Assign { return Assign{To: x, From: y} }

// Relation is a comparison of unsigned words, spelt as in Go and C.
type Relation string

// The relations.
const (
	Same    Relation = "=="
	Differs Relation = "!="
	Below   Relation = "<"
	AtLeast Relation = ">="
)

// Then returns the statement that runs body if x stands in a relation to y.
func (x Expr) Then(r Relation, y Expr, body ...Stmt) If {
	return If{X: x, Relation: r, Y: y, Then: body}
}

// IfZero returns the statement that runs body if x is 0.
func (x Expr) IfZero(body ...Stmt) If { return x.Then(Same, N(0), body...) }

// IfSet returns the statement that runs body unless x is 0.
func (x Expr) IfSet(body ...Stmt) If { return x.Then(Differs, N(0), body...) }
