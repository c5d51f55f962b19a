package vec

// Kind is the type of each lane of a vector.
type Kind uint8

// The kinds of lanes.
const (
	Float Kind = iota // float32
	Byte              // int8, or a magnitude from 0 to 128
	Wide              // int16
	Sign              // only the sign bit has a meaning
)

// Bytes returns the size of a Float or a Byte.
func (k Kind) Bytes() int {
	if k == Float {
		return 4
	}
	return 1
}

// Op is an operation on whole vectors. Most work lane by lane.
type Op uint8

// The operations. Their arguments are called x, y and z.
const (
	Const Op = iota // Instr.Bits in every lane
	Lanes           // all ones in the lanes that Instr.Lanes marks, and zeros elsewhere
	Load            // the vector at Instr.Addr; as a Float, bytes become their numbers
	Store           // writes x at Instr.Addr
	Get             // the variable Instr.Var as it was when the block began
	Set             // gives the variable Instr.Var the value x when the block ends

	// The sign bits of x leave for a word, with the first lane in the lowest bit.

	StoreSigns // appends them to the call's words
	Collect    // ORs those of Instr.Lanes into Instr.Scalar, moved up by Instr.Offset
	Tally      // adds the number that are set, of those of Instr.Lanes, to Instr.Scalar

	// On Float and Byte.

	Add       // x + y; bytes wrap round
	Sub       // x - y; of bytes, magnitudes with x >= y, or the index of a LookupWide
	Xor       // of the bit patterns of x, y and, if present, z: the product of their signs
	And       // of the bit patterns
	Or        // of the bit patterns
	Equal     // all ones where x and y have the same bits, and zeros elsewhere
	IsZero    // negative where all the bits of x are clear
	Select    // y where x is all ones, and z where it is zeros
	Min       // the smaller magnitude
	Max       // the larger magnitude; of floats, one may be negative
	Magnitude // min(|x|, y)
	WithSign  // the magnitude x, negated where y is negative
	Window    // the lanes of x from Instr.Offset on, and then the first of y

	// These need Target.Shuffles. A part is layout.PartBytes of a vector.

	Zip     // in each part, half Instr.Offset of its lanes, from x and y in turn
	Pick    // the bytes that y indexes in the first part of the Load x, or 0 where y is negative
	Least   // the smaller bit pattern, without a sign
	ShiftIn // the bits of each lane of x moved down by one, and the sign bit of y on top

	// These need it too, and are on Float alone.

	Vector    // the constant whose bytes are Instr.Table
	Broadcast // in every lane, the bit pattern of the entry of Params or Table at Instr.Addr
	Shift     // the bit pattern moved up by Instr.Offset, or down if that is negative
	Product   // in each part, the 64-bit products of half Instr.Offset of the lanes of x with y, a Const
	Root      // the square root

	// On Float.

	Mul         // x * y
	MulAdd      // x * y + z, fused or not
	MulAddTiny  // MulAdd where x * y alone may underflow, which some CPUs are slow at
	Div         // x / y
	Reciprocal  // 1 / x, to Target.ReciprocalBits
	Fraction    // x - floor(x), for 0 <= x < 2^31
	FromBits    // the float whose bit pattern is the integer x
	Bits        // the bit pattern of x, as a number with a sign
	AddBits     // the sum of the bit patterns, which wraps round
	Significand // x > 0 with an exponent of zero
	Raise       // max(x, y) of magnitudes, but 0 where x is 0
	Greater     // the greater number, whatever the signs; neither may be a NaN
	Clamp       // x, which is not a NaN, limited to y..z, where y < 0 < z
	Shuffle     // in each part, the two lanes of x and then the two of y that Instr.Table indexes
	Parts       // the parts that Instr.Table indexes among those of x and then y; needs two or more
	Round       // the Byte nearest to each lane of all the arguments in turn, ties to even, saturated
	RoundLoose  // Round, but a quiet NaN or a number from 2^31 up may give either limit; needs Target.Whole

	// On Byte and Wide.

	Diff       // x - y, which wraps round
	Abs        // |x|, where |-128| is 127 or 128
	AddSat     // x + y, saturated to -128..127
	SubSat     // x - y for |y| < 64; where that overflows, any number of its sign beyond 63
	Spill      // (x + y) - AddSat(x, y): what saturation cut off; needs Target.Saturates
	Reduce     // max(x - y, 0), of magnitudes
	Symmetric  // x, with -128 raised to -127
	Lookup     // Instr.Table[min(x, 15)], which must never rise, and must end in 0
	LookupWide // Instr.Table[x mod 128]; needs Target.WideLookup
	SignAt64   // 64 where x is negative, and 0 elsewhere; needs Target.WideLookup
	Widen      // x + y, as Wide
	Narrow     // x, saturated to -128..127
)

// HasResult reports whether other instructions can use the operation's value.
func (op Op) HasResult() bool {
	return op != Store && op != Set && op != StoreSigns && op != Collect && op != Tally
}

// Target is what the writers of a routine know of a back end, for one kind of
// workspace. Its zero fields ask the least of the back end.
type Target struct {
	// Elem is the kind of the workspace's elements.
	Elem Kind
	// Lanes is the number of those in a vector, and FloatLanes that of floats.
	Lanes, FloatLanes int
	// Interleave is how many independent vectors of checks one block should
	// hold to hide the latency of their arithmetic: a power of two.
	Interleave int
	// ReciprocalBits is the precision of Reciprocal, or 0 if there is none. From 14
	// bits on, the reciprocal of 1 must be exact.
	ReciprocalBits int
	// Saturates is set if AddSat is about as cheap as Add.
	Saturates bool
	// Whole is set if the back end has what only whole-frame routines need: Lanes,
	// Window, RoundLoose, Tally, a Collect of part of a vector, and Ones.
	Whole bool
	// Prefetches is set if it does not ignore a Prefetch.
	Prefetches bool
	// Shuffles is set if it has Zip, Pick, Least and ShiftIn, which move frames into and out
	// of lanes.
	Shuffles bool
	// WideLookup is set if it has LookupWide and SignAt64.
	WideLookup bool
}

// Block returns an empty block.
func (t Target) Block() *Block { return &Block{Target: t} }
