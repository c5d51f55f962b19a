package ldpc_test

import (
	"errors"
	"fmt"
	"log"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

func ExampleNewDecodeOnly() {
	code, err := ldpc.NewDecodeOnly(7, [][]int{{0, 1, 3, 4}, {0, 2, 3, 5}, {1, 2, 3, 6}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(code.Name(), code.K())
	fmt.Println(ldpc.NewEncoder(code).Encode(nil, nil))
	// Output:
	// ldpc(7,?) 0
	// the code was loaded for decoding only, so it has no encoder; load it in full
}

func TestChangesOfADecodeOnlyCode(t *testing.T) {
	ok := func(c *ldpc.Code, err error) *ldpc.Code {
		t.Helper()
		if err != nil || !c.DecodeOnly() {
			t.Fatalf("got error %v, want a code for decoding only", err)
		}
		return c
	}
	bare := ok(ldpc.NewDecodeOnly(7, [][]int{{0, 1, 3, 4}, {0, 2, 3, 5}, {1, 2, 3, 6}}))
	if c := ok(ok(ok(bare.Shorten([]int{0})).Puncture([]int{6})).LiftEdges(3, []int{0, 1, 2, 0, 1, 2, 0, 0, 1, 1, 2, 2})); c.Transmitted() != 15 || c.K() != 0 || c.Rank() != 0 {
		t.Errorf("the lift sends %d bits, with K = %d and rank %d", c.Transmitted(), c.K(), c.Rank())
	}
	named := ok(bare.WithMessagePositions([]int{3, 2, 1, 0}))
	if c := ok(named.Shorten([]int{2})); c.K() != 3 || !slices.Equal(c.MessagePositions(), []int{3, 1, 0}) {
		t.Errorf("the message is in %v", c.MessagePositions())
	}
	if _, err := bare.WithMessagePositions([]int{0, 1, 2}); !errors.Is(err, ldpc.ErrDecodeOnly) {
		t.Errorf("too few positions give %v", err)
	}
	refused := func(_ *ldpc.Code, err error) {
		t.Helper()
		if err == nil {
			t.Error("got no error")
		}
	}
	refused(bare.Puncture([]int{0, 1, 2, 3}))
	refused(bare.Shorten([]int{0, 1, 2, 3, 4, 5, 6}))
	refused(named.Shorten([]int{6}))
	refused(named.Shorten([]int{0, 1, 2, 3}))
	refused(ldpc.NewDecodeOnly(3, [][]int{{0, 3}}))

	if c, err := ldpc.NewDecodeOnly(5, [][]int{{0, 1, 3}, {1, 2, 4}}); err != nil || c.DecodeOnly() || c.K() != 3 {
		t.Errorf("a simplex code lacks something (error %v)", err)
	}
}
