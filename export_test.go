package ldpc

// For the tests that import package standard, which cannot be in this package.
var CompareEncoders = compareEncoders

func NewEncoderWithoutBlocks(c *Code) *Encoder { return newEncoder(c, nil) }
