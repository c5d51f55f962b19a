package arm64

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
)

// encoding is an instruction of ARMv8.0, with zeros in the fields of its operands. Go's
// assembler lacks many of them, so all are written as words.
type encoding struct {
	// text is in the syntax of binutils, with D, N and M for the registers in the fields of
	// those names, and I for an immediate that lies from bit 11 on.
	text string
	bits uint32
}

// word returns the line of assembly for some operands.
func (e encoding) word(d, n, m, immediate int) string {
	text := strings.NewReplacer("D", strconv.Itoa(d), "N", strconv.Itoa(n), "M", strconv.Itoa(m), "I", strconv.Itoa(immediate)).Replace(e.text)
	return fmt.Sprintf("WORD $0x%08x /* %s */", e.bits|uint32(d|n<<5|m<<16|immediate<<11), text)
}

// The scheduler's model has the two vector ports of Cortex-A72 and Neoverse N1; later cores
// have four. Its latencies, its window and the interleaving are those that command estimate
// rates best.
const (
	first  machine.Ports = 0b001 // multiplies integers, converts and divides
	second machine.Ports = 0b010 // shifts
	either machine.Ports = 0b011
	storer machine.Ports = 0b100

	integer, float, fused = 2, 3, 4 // cycles
	// forOperands is how many registers the scheduler leaves for constants and loads.
	forOperands = 6
)

var core = machine.Core{Sinks: storer, Live: vectorRegisters - forOperands, Window: 48}

func op(ports machine.Ports, latency int, forms ...form) *opcode {
	return &opcode{Ports: ports, Latency: latency, Forms: forms}
}

// three is an instruction on three vectors with the same arrangement of lanes.
func three(mnemonic, lanes string, bits uint32) encoding {
	return encoding{fmt.Sprintf("%s vD.%s, vN.%[2]s, vM.%[2]s", mnemonic, lanes), bits}
}

func two(mnemonic, lanes string, bits uint32) encoding {
	return encoding{fmt.Sprintf("%s vD.%s, vN.%[2]s", mnemonic, lanes), bits}
}

func (e encoding) and(operand string) encoding { return encoding{e.text + ", " + operand, e.bits} }

func (e encoding) unary() form  { return form{Order: []int{0}, Emit: e} }
func (e encoding) binary() form { return form{Order: []int{0, 1}, Emit: e} }

// tied is a form whose result overwrites the first source of its order.
func (e encoding) tied(order ...int) form { return form{Order: order, Tied: true, Emit: e} }

func simple(mnemonic, lanes string, bits uint32) *opcode {
	return op(either, integer, three(mnemonic, lanes, bits).binary())
}

func floating(mnemonic string, bits uint32) *opcode {
	return op(either, float, three(mnemonic, "4s", bits).binary())
}

// converting instructions take their port for two cycles.
func converting(mnemonic string, bits uint32) *opcode {
	return &opcode{Ports: first, Latency: float + 1, Pause: 1, Forms: []form{two(mnemonic, "4s", bits).unary()}}
}

// withZero compares each lane with zero.
func withZero(mnemonic, lanes string, bits uint32) *opcode {
	return op(either, integer, two(mnemonic, lanes, bits).and("#0").unary())
}

// shift moves lanes of 32 bits up, or down by a negative number.
func shift(up int) *opcode {
	if up < 0 {
		return op(second, integer, two("ushr", "4s", 0x6f000400|uint32(64+up)<<16).and(fmt.Sprint("#", -up)).unary())
	}
	return op(second, integer, two("shl", "4s", 0x4f005400|uint32(32+up)<<16).and(fmt.Sprint("#", up)).unary())
}

// narrowing returns the instructions that saturate lanes into the first half of a vector,
// and into the second.
func narrowing(half, whole, from string, bits uint32) [2]*opcode {
	return [2]*opcode{
		op(second, float, encoding{"sqxtn vD." + half + ", vN." + from, bits}.unary()),
		op(second, float, encoding{"sqxtn2 vD." + whole + ", vN." + from, bits | 1<<30}.tied(0, 1)),
	}
}

var (
	// A move has its source in both fields.
	move = encoding{"mov vD.16b, vN.16b", 0x4ea01c00}
	// These add two general registers for their address.
	loadIndexed  = encoding{"ldr qD, [xN, xM]", 0x3ce06800}
	storeIndexed = encoding{"str qD, [xN, xM]", 0x3ca06800}

	opAnd = simple("and", "16b", 0x4e201c00)
	opOr  = simple("orr", "16b", 0x4ea01c00)
	opXor = simple("eor", "16b", 0x6e201c00)
	// opSelect has the sources of vec.Select, and can overwrite any of them.
	opSelect = op(either, integer,
		three("bsl", "16b", 0x6e601c00).tied(0, 1, 2), three("bit", "16b", 0x6ea01c00).tied(2, 1, 0), three("bif", "16b", 0x6ee01c00).tied(1, 2, 0))

	opAddB      = simple("add", "16b", 0x4e208400)
	opAddH      = simple("add", "8h", 0x4e608400)
	opAddS      = simple("add", "4s", 0x4ea08400)
	opSubB      = simple("sub", "16b", 0x6e208400)
	opAddSat    = simple("sqadd", "16b", 0x4e200c00)
	opSubSat    = simple("sqsub", "16b", 0x4e202c00)
	opReduce    = simple("uqsub", "16b", 0x6e202c00)
	opDistance  = simple("uabd", "16b", 0x6e207400)
	opMinB      = simple("umin", "16b", 0x6e206c00)
	opMaxB      = simple("umax", "16b", 0x6e206400)
	opSignedMax = simple("smax", "16b", 0x4e206400)
	opMinS      = simple("smin", "4s", 0x4ea06c00)
	opMaxS      = simple("smax", "4s", 0x4ea06400)
	opLeastS    = simple("umin", "4s", 0x6ea06c00)
	opEqualB    = simple("cmeq", "16b", 0x6e208c00)
	opAbove     = simple("cmhi", "16b", 0x6e203400)
	opEqualS    = simple("cmeq", "4s", 0x6ea08c00)
	opTestS     = simple("cmtst", "4s", 0x4ea08c00)
	opAddPairs  = simple("addp", "16b", 0x4e20bc00)
	opAbs       = op(either, integer, two("abs", "16b", 0x4e20b800).unary())
	opZeroB     = withZero("cmeq", "16b", 0x4e209800)
	opZeroS     = withZero("cmeq", "4s", 0x4ea09800)
	opNegativeB = withZero("cmlt", "16b", 0x4e20a800)
	opNegativeS = withZero("cmlt", "4s", 0x4ea0a800)
	opSumB      = op(second, 2*integer, encoding{"addv bD, vN.16b", 0x4e31b800}.unary())
	opSumS      = op(second, integer, encoding{"addv sD, vN.4s", 0x4eb1b800}.unary())
	opShiftInB  = op(second, integer, two("sri", "16b", 0x6f0f4400).and("#1").tied(1, 0))
	opShiftInS  = op(second, integer, two("sri", "4s", 0x6f3f4400).and("#1").tied(1, 0))
	opMulAddS   = op(first, float, three("mla", "4s", 0x4ea09400).tied(2, 0, 1))

	opWiden = [2]*opcode{
		op(either, integer, encoding{"saddl vD.8h, vN.8b, vM.8b", 0x0e200000}.binary()),
		op(either, integer, encoding{"saddl2 vD.8h, vN.16b, vM.16b", 0x4e200000}.binary()),
	}
	opProduct = [2]*opcode{
		op(first, float, encoding{"umull vD.2d, vN.2s, vM.2s", 0x2ea0c000}.binary()),
		op(first, float, encoding{"umull2 vD.2d, vN.4s, vM.4s", 0x6ea0c000}.binary()),
	}
	opNarrowH = narrowing("8b", "16b", "8h", 0x0e214800)
	opNarrowS = narrowing("4h", "8h", "4s", 0x0e614800)
	// opExtendB reads a quarter of a vector. Its source is used once, and so it always comes
	// straight from memory.
	opExtendB = op(second, 2*integer, form{Order: []int{0}, Memory: true, Emit: encoding{"sxtl vD.8h, vN.8b", 0x0f08a400}})
	// opBroadcast likewise reads one lane.
	opBroadcast = op(either, 2*integer, form{Order: []int{0}, Memory: true, Emit: encoding{"dup vD.4s, vN.s[0]", 0x4e040400}})
	opExtendH   = op(second, integer, encoding{"sxtl vD.4s, vN.4h", 0x0f10a400}.unary())

	// opLookup gives 0 for an index beyond its table, and opLookupInto leaves that lane alone.
	opLookup     = op(either, integer, encoding{"tbl vD.16b, {vN.16b}, vM.16b", 0x4e000000}.binary())
	opLookupInto = op(either, float, encoding{"tbx vD.16b, {vN.16b}, vM.16b", 0x4e001000}.tied(0, 1, 2))
	opExtract    = op(either, integer, three("ext", "16b", 0x6e000000).and("#I").binary())
	opZipB       = [2]*opcode{simple("zip1", "16b", 0x4e003800), simple("zip2", "16b", 0x4e007800)}
	opZipS       = [2]*opcode{simple("zip1", "4s", 0x4e803800), simple("zip2", "4s", 0x4e807800)}
	opZipD       = [2]*opcode{simple("zip1", "2d", 0x4ec03800), simple("zip2", "2d", 0x4ec07800)}
	opUnzipS     = [2]*opcode{simple("uzp1", "4s", 0x4e801800), simple("uzp2", "4s", 0x4e805800)}

	opAdd       = floating("fadd", 0x4e20d400)
	opSub       = floating("fsub", 0x4ea0d400)
	opMul       = floating("fmul", 0x6e20dc00)
	opGreater   = floating("fmax", 0x4e20f400)
	opMinNumber = floating("fminnm", 0x4ea0c400)
	opMulAdd    = op(either, fused, three("fmla", "4s", 0x4e20cc00).tied(2, 0, 1))
	opMulSub    = op(either, fused, three("fmls", "4s", 0x4ea0cc00).tied(2, 0, 1))
	opDiv       = &opcode{Ports: first, Latency: 14, Pause: 8, Forms: []form{three("fdiv", "4s", 0x6e20fc00).binary()}}
	opRoot      = &opcode{Ports: first, Latency: 14, Pause: 8, Forms: []form{two("fsqrt", "4s", 0x6ea1f800).unary()}}
	opEstimate  = converting("frecpe", 0x4ea1d800)
	opFloor     = converting("frintm", 0x4e219800)
	opNearest   = converting("fcvtns", 0x4e21a800)
	opTruncate  = converting("fcvtzs", 0x4ea1b800)
	opToFloat   = converting("scvtf", 0x4e21d800)
)
