package decoder

import (
	"errors"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/testing/regular"
)

func TestDecodeOnly(t *testing.T) {
	full, bare := must(ldpc.New(regular.Rows(120))), must(ldpc.NewDecodeOnly(regular.Rows(120)))
	named := must(bare.WithMessagePositions(full.MessagePositions()))
	b := transmit(full, 2, 1, 40)
	for _, o := range []Options{{}, {Precision: Int8}, {Schedule: Layered, Threads: 2}} {
		want, got := decodeBatch(full, o, b.llr), buffers(full, b.frames)
		if !decodeBatch(named, o, b.llr).equal(want) {
			t.Errorf("%s: the code with given positions decodes differently", label(o))
		}
		d := must(New(bare, o))
		if err := d.DecodeBatch(b.llr, got.Output, got.results); !errors.Is(err, ldpc.ErrDecodeOnly) {
			t.Errorf("asking for the message gives %v", err)
		}
		got.Message, want.Message = nil, nil
		if err := d.DecodeBatch(b.llr, got.Output, got.results); err != nil || !got.equal(want) {
			t.Errorf("%s: the code decodes differently (error %v)", label(o), err)
		}
	}

	_, osdErr := New(named, Options{OSD: true})
	_, acceptErr := New(bare, Options{Accept: func([]byte) bool { return true }})
	_, streamErr := NewStream(t.Context(), bare, StreamOptions{})
	for i, err := range []error{osdErr, acceptErr, streamErr} {
		if !errors.Is(err, ldpc.ErrDecodeOnly) {
			t.Errorf("refusal %d is %v", i, err)
		}
	}
	s := must(NewStream(t.Context(), bare, StreamOptions{Codeword: true}))
	defer s.Close()
	if err := s.Send(noiseless(b.codeword[:full.N()], 4)); err != nil {
		t.Fatal(err)
	}
	if f := must(s.Receive()); f.Message != nil || !slices.Equal(f.Codeword, b.codeword[:full.N()]) {
		t.Errorf("the stream gives %+v", f)
	}
}
