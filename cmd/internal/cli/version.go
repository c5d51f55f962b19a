package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/internal/sim/machine"
)

// addVersion makes --version print the build that result files record.
func addVersion(root *cobra.Command) {
	m := machine.Describe()
	root.Version = fmt.Sprintf("%s %s %s/%s", cmp.Or(m.Build, "(devel)"), m.Go, m.OS, m.Arch)
	// Cobra's own flag would take -v, which reads as --verbose.
	root.Flags().Bool("version", false, "print the version and exit")
}
