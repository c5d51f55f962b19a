package main

import (
	"slices"

	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// codeList remembers every value given to the shared --code flag.
type codeList struct {
	pflag.Value
	names []string
}

func (l *codeList) wrap(flag *pflag.Flag) {
	l.Value, flag.Value = flag.Value, l
	flag.Usage += "; repeat it for several"
}

// Set implements pflag.Value.
func (l *codeList) Set(name string) error {
	l.names = append(l.names, name)
	return l.Value.Set(name)
}

func (f *throughputFlags) codes() ([]*ldpc.Code, error) {
	if !f.code.Given() {
		return bench.PaperCodes()
	}
	if len(f.codeNames.names) == 0 {
		code, err := f.code.Code()
		return []*ldpc.Code{code}, err
	}
	var codes []*ldpc.Code
	for _, name := range f.codeNames.names {
		if err := f.codeNames.Value.Set(name); err != nil {
			return nil, err
		}
		code, err := f.code.Code()
		if err != nil {
			return nil, err
		}
		// Rows are told apart by name, and two files may hold codes of one name.
		taken := func(c *ldpc.Code) bool { return c.Name() == code.Name() }
		if slices.ContainsFunc(codes, taken) {
			code = code.WithName(name)
		}
		if slices.ContainsFunc(codes, taken) {
			return nil, cli.Usagef("--code has %s twice; give each code once", name)
		}
		codes = append(codes, code)
	}
	return codes, nil
}

// arithmetics returns o in each arithmetic that the flags leave open.
func (f *throughputFlags) arithmetics(o decoder.Options) []decoder.Options {
	algorithms, precisions := []decoder.Algorithm{o.Algorithm}, []decoder.Precision{o.Precision}
	if !f.set.Changed("algo") {
		algorithms = []decoder.Algorithm{decoder.SumProduct, decoder.MinSum}
	}
	if !f.set.Changed("precision") {
		precisions = []decoder.Precision{decoder.Float32, decoder.Int8}
	}
	var all []decoder.Options
	for _, o.Algorithm = range algorithms {
		for _, o.Precision = range precisions {
			if o.Validate() == nil {
				all = append(all, o)
			}
		}
	}
	return all
}

// rows returns the settings of each row of one code and stopping rule. Without
// everyArithmetic, only the first back end has more than one arithmetic.
func (f *throughputFlags) rows() ([]decoder.Options, error) {
	backends, err := f.decoders()
	if err != nil {
		return nil, err
	}
	var rows []decoder.Options
	for i, backend := range backends {
		arithmetics := f.arithmetics(backend)
		if i > 0 && !f.everyArithmetic {
			arithmetics = arithmetics[:1]
		}
		for _, o := range arithmetics {
			for _, o.Threads = range f.threads {
				rows = append(rows, o)
				if f.tableDriven {
					table := o
					table.TableDriven = true
					rows = append(rows, table)
				}
			}
		}
	}
	return rows, nil
}

// firstArithmeticFirst moves the rows of other arithmetics to the end. Scripts
// that read the default report rely on the places of the rest.
func firstArithmeticFirst(rows []bench.Result) []bench.Result {
	var first, others []bench.Result
	for _, r := range rows {
		if r.Algorithm == rows[0].Algorithm && r.Precision == rows[0].Precision {
			first = append(first, r)
		} else {
			others = append(others, r)
		}
	}
	return append(first, others...)
}
