package main

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
	"github.com/simplex-ldpc/ldpc/modem"
)

// channelFlags choose the channel of bench ber, and the points on it.
type channelFlags struct {
	kind, modulation, demapper string
	ebn0, probability          []string
}

func (f *channelFlags) register(set *pflag.FlagSet) {
	set.StringVar(&f.kind, "channel", string(ber.AWGN), "`kind` of channel: awgn, rayleigh, bsc or bec")
	set.StringVar(&f.modulation, "modulation", "bpsk", "a `file` of points, or one of "+strings.Join(modem.Names(), ", "))
	set.StringVar(&f.demapper, "demapper", "exact", "`rule` that turns samples into LLRs: exact or max-log")
	set.StringArrayVar(&f.ebn0, "ebn0", nil, "Eb/N0 in dB, as `FROM:TO:STEP` or one value; may be repeated")
	set.StringArrayVar(&f.probability, "probability", nil, "chance of a flip on bsc or an erasure on bec, as `FROM:TO:STEP` or one value; may be repeated")
}

func (f *channelFlags) configure(cmd *cobra.Command, c *ber.Config) (err error) {
	switch c.Channel = ber.ChannelKind(strings.ToLower(f.kind)); {
	case c.Channel.Binary():
		if name := firstChanged(cmd.Flags(), "ebn0", "modulation", "demapper"); name != "" {
			return cli.Usagef("--channel %s carries bits, and takes only --probability: leave out --%s", c.Channel, name)
		}
		c.Probability, err = probabilityFlag.parseAll(f.probability)
		return err
	case c.Channel != ber.AWGN && c.Channel != ber.Rayleigh:
		return cli.Usagef("--channel is %q, want awgn, rayleigh, bsc or bec", f.kind)
	case len(f.probability) > 0:
		return cli.Usagef("--channel %s takes --ebn0: for --probability, give --channel bsc or --channel bec", c.Channel)
	case f.demapper != "exact" && f.demapper != "max-log":
		return cli.Usagef("--demapper is %q, want exact or max-log", f.demapper)
	}
	if c.EbN0, err = ebn0Flag.parseAll(f.ebn0); err != nil {
		return err
	}
	c.MaxLog = f.demapper == "max-log"
	c.Constellation, err = f.constellation(cmd)
	return err
}

// file returns the path that --modulation reads, or "" for a built-in name.
func (f *channelFlags) file() string {
	if _, err := modem.Named(f.modulation); err == nil {
		return ""
	}
	return f.modulation
}

// constellation prefers a name to a file, so that it means the same in every folder.
func (f *channelFlags) constellation(cmd *cobra.Command) (*modem.Constellation, error) {
	if c, err := modem.Named(f.modulation); err == nil {
		if info, err := os.Stat(f.modulation); err == nil && info.Mode().IsRegular() && cmd.Flags().Changed("modulation") {
			warn(cmd, "--modulation "+f.modulation+" is built in; for the file of that name, give --modulation ./"+f.modulation)
		}
		return c, nil
	}
	c, err := modem.ReadFile(f.modulation)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, cli.Usagef("--modulation is %q, want one of %s, or a file that exists", f.modulation, strings.Join(modem.Names(), ", "))
	case err != nil:
		return nil, cli.Usagef("--modulation: %s", display.Text(err.Error()))
	}
	return c, nil
}

// firstChanged returns the first of the flags that was given, or "".
func firstChanged(set *pflag.FlagSet, names ...string) string {
	if i := slices.IndexFunc(names, set.Changed); i >= 0 {
		return names[i]
	}
	return ""
}
