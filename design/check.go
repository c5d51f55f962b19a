package design

import (
	"context"
	"errors"
	"fmt"

	"github.com/simplex-ldpc/ldpc"
)

var errNoContext = errors.New("the context is nil; give context.Background() if there is none")

// checkSubject refuses what no analysis of codewords can start from.
func checkSubject(ctx context.Context, code *ldpc.Code) error {
	switch {
	case ctx == nil:
		return errNoContext
	case code == nil || code.N() == 0:
		return errors.New("there is no code: it is nil or the zero value")
	case code.DecodeOnly():
		return fmt.Errorf("%w, and this needs its rank and its encoder; load it in full", ldpc.ErrDecodeOnly)
	}
	return nil
}
