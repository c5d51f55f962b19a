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

// The parameters of the routine that judges a frame. Its table holds the offsets
// of the posteriors and of the channel values, both in H's order.
const (
	// JudgeWords is the number of words, of 64 columns each, in a row.
	JudgeWords = iota
	// JudgeStride is the distance from one row to the next.
	JudgeStride
	// JudgeUnsatisfied is 0 if the frame satisfies every check.
	JudgeUnsatisfied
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
