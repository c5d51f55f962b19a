package layout

// The contract of the routines that move frames in and out of a workspace, and
// judge them. They are not part of any user's package, so it may change.

// The parameters of a routine that converts a run of values.
const (
	// ConvertCount is at least one vector.
	ConvertCount = iota
	// ConvertAt is where the run lies in the workspace.
	ConvertAt
	// ConvertAhead is how far on the floats lie that the next call will convert.
	ConvertAhead
	ConvertParams
)

// ConditionLanes is the most floats that a vector has.
const ConditionLanes = 16

// The workspace of the routines that scale and clip a run: a vector of each value of a
// scale.Conditioning, and then the results.
const (
	ConditionScale = iota * ConditionLanes
	ConditionClip
	ConditionRail
	ConditionResults
)

// PartBytes is the size of the parts of a vector, within which most shuffles stay.
// Frames enter and leave lanes in groups of as many as a part has elements.
const PartBytes = 16

// The parameters of the routine that transposes a group. Its table has the offset of
// each row. A block is one vector of every row, and becomes as many vectors, in which
// part p of vector i holds element i of part p of every row.
const (
	TransposeBlocks = iota
	// TransposeStride is the distance between blocks in the rows.
	TransposeStride
	// TransposeTo is where the results go. Each block is followed by room for that of
	// another group.
	TransposeTo
	TransposeParams
)

// The parameters of the routines that sweep the columns of all lanes.
const (
	// SweepCount is a number of SweepColumns, or for signs of the bits of an element.
	SweepCount = iota
	SweepFrom
	// SweepOther locates the output of signs, or three vectors for refilling. The first
	// two have the indexes of bytes in the parts of two groups, and are negative in the
	// other lanes. The third is all ones in the lanes that stay. The table then has each
	// column's part in the first group.
	SweepOther
	SweepParams
)

// SweepColumns is how many columns such a routine takes at a time.
const SweepColumns = 16

// The parameters of the routine that judges a frame. Its table holds the offsets
// of the posteriors and of the channel values, both in H's order.
const (
	// JudgeWords is the number of words, of 64 columns each, in a row.
	JudgeWords = iota
	// JudgeStride is the distance from one row to the next.
	JudgeStride
	// JudgeUnsatisfied is 0 if the frame satisfies every check.
	JudgeUnsatisfied
	// JudgeTrapped asks for TooStrong if a posterior has overflowed a narrow format.
	JudgeTrapped
	JudgeParams
)

// The rows of its words, which follow a first word that takes the Status. It
// fills in the first two.
const (
	// JudgeBits holds the hard decisions.
	JudgeBits = iota
	// JudgeErased marks the columns of which nothing is known yet.
	JudgeErased
	// JudgeColumns marks those that the frame has, and JudgeChecked those of them
	// that are in one of its checks.
	JudgeColumns
	JudgeChecked
	JudgeRows
)
