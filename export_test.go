package ldpc

// For the tests that read files, which cannot be in this package.
var (
	CompareEncoders = compareEncoders
	StaircaseCode   = staircaseCode
)

func NewEncoderWithoutBlocks(c *Code) *Encoder { return newEncoder(c, nil) }
