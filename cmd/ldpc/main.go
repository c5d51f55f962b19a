// Ldpc describes, encodes and decodes LDPC codes.
//
// Usage:
//
//	ldpc info --code C1
//	ldpc encode --code C1 messages.txt
//	ldpc decode --code C1 llrs.txt
//
// Encode and decode are filters, by default on text with one frame a line. The
// exit status is 0 when done, 1 on a failure, and 2 on bad usage or input.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
)

func main() {
	root := &cobra.Command{
		Use:   "ldpc",
		Short: "Describe, encode and decode LDPC codes",
	}
	root.AddCommand(infoCommand(), encodeCommand(), decodeCommand())
	root.AddCommand(codesCommand())
	root.AddCommand(nrCommand())
	root.AddCommand(genCommand())
	root.AddCommand(exportCommand())
	root.AddCommand(weightsCommand())
	root.AddCommand(liftCommand())
	root.AddCommand(searchCommand())
	os.Exit(cli.Main(root))
}
