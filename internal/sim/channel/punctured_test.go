package channel

import (
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

func TestOnlyTransmittedBitsHaveLLRs(t *testing.T) {
	code, err := ldpc.Preset("C4")
	if err == nil {
		code, err = code.Shorten([]int{0, 1})
	}
	if err == nil {
		code, err = code.Puncture([]int{2, 149})
	}
	if err != nil {
		t.Fatal(err)
	}
	source, err := NewSource(code, 40, 1)
	if err != nil {
		t.Fatal(err)
	}
	f, err := source.Frame(0)
	if err != nil {
		t.Fatal(err)
	}
	sent := source.AppendSent(nil, f.Codeword)
	if len(f.Codeword) != 150 || !slices.Equal(sent, f.Codeword[3:149]) ||
		!slices.EqualFunc(sent, f.LLR, func(bit byte, llr float32) bool { return (bit == 1) == (llr < 0) }) {
		t.Errorf("codeword %v has the LLRs %v", f.Codeword, f.LLR)
	}
	if _, err := NewSource(nil, 3, 1); err == nil {
		t.Error("a nil code is accepted")
	}
}
