package portable

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// writer translates one block, a few statements for each instruction. They call
// nothing that could fail to be inlined in a large function.
type writer struct {
	*vec.Block
	// asBits marks the floats that are held as a uint32.
	asBits map[vec.Value]bool
	out    strings.Builder
}

func blockSource(b *vec.Block) string {
	w := writer{Block: b, asBits: map[vec.Value]bool{}}
	slots := 0
	order := b.InOrder()
	asFloat := map[vec.Value]bool{}
	for _, v := range order {
		in := b.Instrs[v]
		if in.Op == vec.Load || in.Op == vec.Store {
			slots = max(slots, in.Addr.Slot+1)
		}
		for i, a := range in.Args {
			asFloat[a] = asFloat[a] || strings.Contains(floatOps[in.Op].text, "$"+"xyz"[min(i, 2):][:1])
		}
	}
	if slots > 0 {
		w.line(fmt.Sprintf("offset := (*[%d]uint32)(table[entry:])", slots))
	}
	note := ""
	for _, v := range order {
		in := b.Instrs[v]
		if in.Note != note && in.Op != vec.Store {
			note = in.Note
			w.line("// " + note)
		}
		w.asBits[v] = floatOps[in.Op].bits || in.Op == vec.Load && !asFloat[v] && b.Stored(in.Addr) == vec.Float ||
			in.Op == vec.Get && in.Kind == vec.Sign
		w.instruction(v, in)
	}
	return w.out.String()
}

func (w *writer) line(text string) { w.out.WriteString(text + "\n") }

func (w *writer) packed() bool { return w.Target.Elem == vec.Byte && w.Target.Lanes > 1 }

func varName(v vec.Var) string { return "carried" + strconv.Itoa(v.ID) }

func (w *writer) varType(k vec.Kind) string {
	switch {
	case k == vec.Float:
		return "float32"
	case w.Target.Elem == vec.Float:
		return "uint32"
	case w.packed():
		return "uint64"
	}
	return "int32"
}

// halves returns the one or two variables that hold a value with a name.
func (w *writer) halves(name string, k vec.Kind) string {
	if k == vec.Wide && w.packed() {
		return name + "even, " + name + "odd"
	}
	return name
}

// pointer returns an unsafe.Pointer. As in assembly, the decoder answers for it.
func (w *writer) pointer(a vec.Addr) string {
	var terms []string
	if a.Cursor {
		terms = append(terms, cursorOf(a.Array))
	}
	if a.Slot != vec.NoSlot {
		terms = append(terms, fmt.Sprintf("int(offset[%d])", a.Slot))
	}
	index, size := strings.Join(terms, "+"), w.Stored(a).Bytes()
	if index == "" {
		index = "0"
	} else if size > 1 {
		index = fmt.Sprintf("%d*(%s)", size, index)
	}
	if a.Disp != 0 {
		index += fmt.Sprintf("%+d", a.Disp*size)
	}
	return fmt.Sprintf("unsafe.Add(%s, %s)", strings.ToLower(a.Array.String()), index)
}

// element returns the variable of a Go type that lies at an address.
func (w *writer) element(typ string, a vec.Addr) string {
	return fmt.Sprintf("*(*%s)(%s)", typ, w.pointer(a))
}

func (w *writer) floatType(v vec.Value) string {
	if w.asBits[v] {
		return "uint32"
	}
	return "float32"
}

func name(v vec.Value) string { return "v" + strconv.Itoa(int(v)) }

// operand returns a value in the Go type of its kind.
func (w *writer) operand(v vec.Value) string {
	in := w.Instrs[v]
	switch {
	case w.LaneKind(v) != vec.Float && in.Op != vec.Const:
		return name(v)
	case w.LaneKind(v) != vec.Float && w.packed():
		return fmt.Sprintf("(%d * ones)", in.Bits)
	case w.LaneKind(v) != vec.Float:
		return fmt.Sprintf("(%d)", int8(in.Bits))
	case in.Op == vec.Const:
		return "(" + strconv.FormatFloat(float64(math.Float32frombits(in.Bits)), 'g', -1, 32) + ")"
	case w.asBits[v]:
		return "math.Float32frombits(" + name(v) + ")"
	}
	return name(v)
}

// bits returns the bit pattern of a float.
func (w *writer) bits(v vec.Value) string {
	switch in := w.Instrs[v]; {
	case in.Op == vec.Const:
		return fmt.Sprintf("uint32(%#x)", in.Bits)
	case w.asBits[v]:
		return name(v)
	}
	return "math.Float32bits(" + name(v) + ")"
}

// native returns an operand in the form that varType gives a kind.
func (w *writer) native(v vec.Value, k vec.Kind) string {
	if k == vec.Sign && w.LaneKind(v) == vec.Float {
		return w.bits(v)
	}
	return w.halves(w.operand(v), k)
}

// signs returns the sign bits of a value, as a uint64.
func (w *writer) signs(v vec.Value) string {
	switch {
	case w.LaneKind(v) == vec.Float:
		return "uint64(" + w.bits(v) + " >> 31)"
	case w.packed():
		return "((" + w.operand(v) + " & high >> 7) * gatherBits >> 56)"
	}
	return "uint64(uint32(" + w.operand(v) + ") >> 31)"
}

func (w *writer) instruction(v vec.Value, in vec.Instr) {
	switch in.Op {
	case vec.Load:
		w.line(name(v) + " := " + w.load(v, in))
	case vec.Store:
		w.store(in.Addr, in.Args[0])
	case vec.Get:
		w.line(w.halves(name(v), in.Kind) + " := " + w.halves(varName(in.Var), in.Kind))
	case vec.Set:
		w.line(w.halves(varName(in.Var), in.Var.Kind) + " = " + w.native(in.Args[0], in.Var.Kind))
	case vec.StoreSigns:
		w.line("words[word] = " + w.signs(in.Args[0]) + "\nword++")
	case vec.Collect: // this back end's are of whole vectors
		w.line(fmt.Sprintf("%s |= %s << %d", in.Scalar, w.signs(in.Args[0]), in.Offset))
	case vec.Xor:
		var signs []string
		for _, a := range in.Args {
			signs = append(signs, w.native(a, vec.Sign))
		}
		w.line(name(v) + " := " + strings.Join(signs, " ^ "))
	case vec.Round:
		var bytes []string
		for i, a := range in.Args {
			bytes = append(bytes, strings.ReplaceAll(nearestByte, "#x", w.bits(a))+" << "+strconv.Itoa(8*i))
		}
		w.line(name(v) + " := " + strings.Join(bytes, " |\n"))
	default:
		w.expand(v, in)
	}
}

func (w *writer) load(v vec.Value, in vec.Instr) string {
	switch {
	case w.Stored(in.Addr) == vec.Float:
		return w.element(w.floatType(v), in.Addr)
	case in.Kind == vec.Float:
		return "float32(" + w.element("int8", in.Addr) + ")"
	case w.packed():
		return "binary.LittleEndian.Uint64((*[8]byte)(" + w.pointer(in.Addr) + ")[:])"
	}
	return "int32(" + w.element("int8", in.Addr) + ")"
}

func (w *writer) store(a vec.Addr, x vec.Value) {
	switch {
	case w.asBits[x] && w.Stored(a) == vec.Float:
		w.line(w.element("uint32", a) + " = " + name(x))
	case w.Stored(a) == vec.Float:
		w.line(w.element("float32", a) + " = " + w.operand(x))
	case w.packed():
		w.line("binary.LittleEndian.PutUint64((*[8]byte)(" + w.pointer(a) + ")[:], " + w.operand(x) + ")")
	default:
		w.line(w.element("int8", a) + " = int8(" + w.operand(x) + ")")
	}
}

var placeholder = regexp.MustCompile(`[$#][a-z]`)

// expand writes an operation from its template. That has statements, and then an
// expression. In it $x, $y and $z are the operands, #x, #y and #z the bits of
// floats, and other letters temporary variables.
func (w *writer) expand(v vec.Value, in vec.Instr) {
	var template string
	switch {
	case w.LaneKind(v) == vec.Float:
		template = floatOps[in.Op].text
	case w.packed():
		template = wordTemplate(w.Block, in)
	default:
		template = byteTemplate(in)
	}
	lines := strings.Split(placeholder.ReplaceAllStringFunc(template, func(p string) string {
		switch i := int(p[1]) - 'x'; {
		case i < 0:
			return name(v) + p[1:]
		case p[0] == '#':
			return w.bits(in.Args[i])
		default:
			return w.operand(in.Args[i])
		}
	}), "; ")
	lines[len(lines)-1] = w.halves(name(v), in.Kind) + " := " + lines[len(lines)-1]
	w.line(strings.Join(lines, "\n"))
}
