package main

import (
	"io"
	"time"

	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// commonFlags are those of every speed measurement.
type commonFlags struct {
	set     *pflag.FlagSet
	code    cli.CodeFlags
	decoder cli.DecoderFlags
	timing  bench.Timing
	seed    uint64
	json    bool
	format  string
	// writeText, if set, takes the place of the report's own tables.
	writeText func(*bench.Report, io.Writer) error
}

func (f *commonFlags) register(set *pflag.FlagSet, duration time.Duration) {
	f.set = set
	f.code.Register(set)
	f.decoder.Register(set)
	backend := set.Lookup("backend")
	backend.Usage, backend.DefValue = backend.Usage+" (default each in turn)", ""
	set.DurationVar(&f.timing.Duration, "time", duration, "measuring time, shared among all the rows")
	set.IntVar(&f.timing.Repeats, "repeats", bench.DefaultRepeats, "times that each row is measured")
	set.Uint64Var(&f.seed, "seed", 1, "seed of the messages and the noise")
	set.BoolVar(&f.json, "json", false, "print one JSON object in place of the tables")
	set.StringVar(&f.format, "format", "text", "`form` of the report: text, json, or go for benchstat")
}

// writer returns the method that prints a report in the chosen form.
func (f *commonFlags) writer() (func(*bench.Report, io.Writer) error, error) {
	switch {
	case f.json && f.set.Changed("format") && f.format != "json":
		return nil, cli.Usagef("--json and --format %s disagree; give only one", f.format)
	case f.json || f.format == "json":
		return (*bench.Report).WriteJSON, nil
	case f.format == "go":
		return (*bench.Report).WriteGo, nil
	case f.format == "text" && f.writeText != nil:
		return f.writeText, nil
	case f.format == "text":
		return (*bench.Report).WriteText, nil
	}
	return nil, cli.Usagef("--format is %q, want text, json or go", f.format)
}

// decoders returns the settings for the back end that was named, or else for
// every one.
func (f *commonFlags) decoders() ([]decoder.Options, error) {
	o, err := f.decoder.Options()
	if err != nil {
		return nil, err
	}
	if f.set.Changed("backend") {
		return []decoder.Options{o}, nil
	}
	return bench.OnEveryBackend(o), nil
}
