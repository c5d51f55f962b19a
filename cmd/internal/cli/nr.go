package cli

import (
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc/nr"
)

// BlockFlags are the flags that describe a code block of 5G NR. Call Register before the
// other methods.
type BlockFlags struct {
	set   *pflag.FlagSet
	block nr.Block
}

// Register adds --bg, --kprime, --e, --rv, --qm and --ncb to set, and --z unless set has it.
func (f *BlockFlags) Register(set *pflag.FlagSet) {
	f.set = set
	set.IntVar(&f.block.BaseGraph, "bg", 0, "base `graph` of a 5G code block, 1 or 2")
	if set.Lookup("z") == nil {
		set.Int("z", 0, "lifting `size` of a 5G code block")
	}
	set.IntVar(&f.block.KPrime, "kprime", 0, "message `bits` of a 5G code block, without the fillers")
	set.IntVar(&f.block.E, "e", 0, "`bits` that are sent for a 5G code block")
	set.IntVar(&f.block.RV, "rv", 0, "redundancy `version`, 0 to 3")
	set.IntVar(&f.block.Qm, "qm", 1, "`bits` in a symbol, for 5G's bit interleaver: 1, 2, 4, 6, 8 or 10")
	set.IntVar(&f.block.Ncb, "ncb", 0, "`length` of a 5G code block's circular buffer (default all of it)")
}

// Given reports whether any of the flags but --z was used.
func (f *BlockFlags) Given() bool {
	return slices.ContainsFunc([]string{"bg", "kprime", "e", "rv", "qm", "ncb"}, f.set.Changed)
}

// Shared returns --rv and --qm, which a transport block has too.
func (f *BlockFlags) Shared() (rv, qm int) { return f.block.RV, f.block.Qm }

// Block returns the block that the flags describe. Its errors are marked by [Usage].
func (f *BlockFlags) Block() (nr.Block, error) {
	if err := Require(f.set, "a 5G code block needs --bg, --z, --kprime and --e", "bg", "z", "kprime", "e"); err != nil {
		return nr.Block{}, err
	}
	if err := NonZero(f.set, "qm", "ncb"); err != nil {
		return nr.Block{}, err
	}
	b := f.block
	b.Z, _ = strconv.Atoi(f.set.Lookup("z").Value.String())
	return b, Usage(b.Validate())
}

// Require names the first of some flags that was not given.
func Require(set *pflag.FlagSet, reason string, names ...string) error {
	for _, name := range names {
		if !set.Changed(name) {
			return Usagef("--%s is missing; %s", name, reason)
		}
	}
	return nil
}

// NonZero refuses a 0 in flags for which the library would read it as the default.
func NonZero(set *pflag.FlagSet, names ...string) error {
	for _, name := range names {
		if set.Changed(name) && set.Lookup(name).Value.String() == "0" {
			return Usagef("--%s is 0, want at least 1", name)
		}
	}
	return nil
}
