package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/catalog"
	"github.com/simplex-ldpc/ldpc/internal/textio/columns"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
	"github.com/simplex-ldpc/ldpc/matrixfile"
)

// CodeFlags are the flags that choose a code. Call Register before the other
// methods.
type CodeFlags struct {
	set                      *pflag.FlagSet
	name, taps, poly, shifts string
	positions                string
	isFile                   bool
	readAs, variable         string
	puncture, shorten        string
	n, lift, z               int
	isStandard, decodeOnly   bool
}

// Register adds --code, --taps, --poly, --n, --lift, --shifts, --z, --puncture,
// --shorten and --message-positions to set.
func (f *CodeFlags) Register(set *pflag.FlagSet) {
	f.set = set
	set.StringVar(&f.name, "code", "", "a matrix `file`, a standard code from ldpc codes, such as nr-bg1-z384, or a preset: "+strings.Join(ldpc.PresetNames(), ", "))
	set.StringVar(&f.taps, "taps", "", "`exponents` of a simplex code's polynomial, such as 0,4,13,15,16")
	set.StringVar(&f.poly, "poly", "", "the same as binary `digits`, h0 leftmost, such as 10001000000001011")
	set.IntVar(&f.n, "n", 0, "`length` of a simplex code before any lift (default twice the degree)")
	set.IntVar(&f.lift, "lift", 0, "expand each one of H into a circulant of side `Z`; needs --shifts")
	set.StringVar(&f.shifts, "shifts", "", "`list` of the lift's shifts, one a tap, such as 6,3,4,6,2,2,0")
	set.IntVar(&f.z, "z", 0, "circulant `size` of a file that is a bare base matrix")
	set.StringVar(&f.readAs, "read-as", "", "`kind` of a file of indices: rows (each row's columns, from 1), rows0 (from 0) or dvb (an address table; needs --n)")
	set.StringVar(&f.variable, "variable", "", "`name` of the matrix in a .mat or .npz file (default the only one, or H)")
	set.StringVar(&f.puncture, "puncture", "", "`columns` that are not sent, from 0, such as 0-511,2048-2559")
	set.StringVar(&f.shorten, "shorten", "", "`columns` that are known to be 0 and not sent, listed as for --puncture")
	set.StringVar(&f.positions, positionsFlag, "", "`columns` that hold the message: first, last, or a list in the order of its bits (default as ldpc info shows)")
}

// RegisterDecodeOnly adds --decode-only, for a command that can do without an encoder.
func (f *CodeFlags) RegisterDecodeOnly() {
	f.set.BoolVar(&f.decodeOnly, "decode-only", false, "load a long matrix file quickly, without its rank, its encoder and its default message positions")
}

// Given reports whether any of the flags was used.
func (f *CodeFlags) Given() bool {
	return slices.ContainsFunc([]string{"code", "taps", "poly", "n", "lift", "shifts", "z", "read-as", "variable", "puncture", "shorten", positionsFlag}, f.set.Changed)
}

// Code returns the code that the flags describe. Its errors are marked by
// [Usage], and one is to have chosen no code.
func (f *CodeFlags) Code() (*ldpc.Code, error) {
	if f.set.Changed("z") && f.z < 1 {
		return nil, Usagef("--z is %d, want at least 1", f.z)
	}
	return f.code(f.z)
}

// IsStandard reports whether the code that was returned has the H of a standard, by name.
func (f *CodeFlags) IsStandard() bool { return f.isStandard }

// File returns the path of the matrix file that --code names, or "" for a preset.
// A standard code's name may come back too, since a file of that name would win.
func (f *CodeFlags) File() string {
	if catalog.IsPreset(f.name) {
		return ""
	}
	return f.name
}

// Z returns the value of --z, which is 0 by default.
func (f *CodeFlags) Z() int { return f.z }

// CodeIgnoringZ is [CodeFlags.Code] for a command that gives --z a meaning of
// its own.
func (f *CodeFlags) CodeIgnoringZ() (*ldpc.Code, error) { return f.code(0) }

func (f *CodeFlags) code(z int) (*ldpc.Code, error) {
	c, err := f.base(z)
	if err == nil && !f.isFile && f.readAs+f.variable != "" {
		err = errors.New("--read-as and --variable describe a matrix file, and this code is built in")
	}
	if err == nil {
		c, err = f.lifted(c)
	}
	if err == nil {
		c, err = f.withColumns(c, "shorten", f.shorten, (*ldpc.Code).Shorten)
	}
	if err == nil {
		c, err = f.withPositions(c)
	}
	if err == nil {
		c, err = f.withColumns(c, "puncture", f.puncture, (*ldpc.Code).Puncture)
	}
	return c, Usage(err)
}

func (f *CodeFlags) base(z int) (*ldpc.Code, error) {
	var sources []string
	for _, name := range []string{"code", "taps", "poly"} {
		if f.set.Changed(name) {
			sources = append(sources, "--"+name)
		}
	}
	switch {
	case len(sources) == 0:
		return nil, errors.New("no code is chosen; give --code, --taps or --poly, such as --code C1")
	case len(sources) > 1:
		return nil, fmt.Errorf("%s each choose a code; give only one", strings.Join(sources, " and "))
	case f.set.Changed("code") && MeansStandard("code", f.name):
		return f.standard(z)
	// A preset's name means the same in every folder. A file of that name is ./C1.
	case f.set.Changed("code") && !catalog.IsPreset(f.name):
		return f.file(z)
	case z != 0:
		return nil, errors.New("--z is the circulant size of a bare base matrix in a file; to lift this code, give --lift and --shifts")
	case f.set.Changed("code"):
		return f.preset()
	}
	h, err := f.polynomial()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", sources[0], err)
	}
	n, origin := f.n, "--n"
	if !f.set.Changed("n") {
		n, origin = 2*h.Degree(), "default --n"
	}
	c, err := ldpc.NewSimplex(h, n)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", origin, err)
	}
	return c, nil
}

// MeansStandard reports whether the value of a flag is a standard code, and no file. A file
// of such a name wins, as it did before there were standard codes, and draws a warning.
func MeansStandard(flag, name string) bool {
	if !catalog.IsStandard(name) {
		return false
	}
	// An empty file is what a shell makes of "ldpc export --code NAME > NAME".
	info, err := os.Stat(name)
	if err != nil || info.IsDir() || info.Mode().IsRegular() && info.Size() == 0 {
		return true
	}
	warn(fmt.Sprintf("--%s %s is the file of that name; for the built-in code, rename the file", flag, name))
	return false
}

func (f *CodeFlags) standard(z int) (*ldpc.Code, error) {
	switch {
	case z != 0:
		return nil, fmt.Errorf("--z is the circulant size of a bare base matrix in a file, and %s has its own; ldpc codes lists the other sizes", f.name)
	case f.set.Changed("n"):
		return nil, fmt.Errorf("--n sets the length of a simplex code, and %s is a standard code; use --puncture or --shorten, or another name from ldpc codes", f.name)
	}
	f.isStandard = true
	return catalog.Code(f.name)
}

func warn(message string) { fmt.Fprintln(os.Stderr, "warning:", display.Text(message)) }

func (f *CodeFlags) file(z int) (*ldpc.Code, error) {
	f.isFile = true
	o := matrixfile.Options{Z: z, Warn: warn, DecodeOnly: f.decodeOnly, Lists: matrixfile.Lists(f.readAs), Variable: f.variable}
	if f.readAs != "" {
		o.N = f.n
	}
	c, err := matrixfile.ReadFile(f.name, o)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("--code: unknown code %q, want one of %s, a name from ldpc codes, or a file that exists%s",
			f.name, strings.Join(ldpc.PresetNames(), ", "), catalog.Hint(f.name))
	case errors.Is(err, ldpc.ErrTooDense):
		return nil, fmt.Errorf("--code: %w; ldpc decode, info and export take it with --decode-only", err)
	case err != nil:
		return nil, fmt.Errorf("--code: %w", err)
	case f.set.Changed("n") && f.readAs == "":
		return nil, fmt.Errorf("--n sets the length of a simplex code, and %s is a matrix file; use --puncture or --shorten", f.name)
	case c.DecodeOnly() && c.Checks() >= c.N():
		warn(fmt.Sprintf("%s has %d rows and only %d columns, and --decode-only cannot tell whether that leaves any message; check that the rows are the checks", f.name, c.Checks(), c.N()))
	}
	return c, nil
}

// withColumns applies the list of a flag, if that was given.
func (f *CodeFlags) withColumns(c *ldpc.Code, flag, list string, apply func(*ldpc.Code, []int) (*ldpc.Code, error)) (*ldpc.Code, error) {
	if !f.set.Changed(flag) {
		return c, nil
	}
	listed, err := columns.Parse(list, c.N())
	if err == nil {
		c, err = apply(c, listed)
	}
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	return c, nil
}

func (f *CodeFlags) preset() (*ldpc.Code, error) {
	if info, err := os.Stat(f.name); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		warn(fmt.Sprintf("--code %s is the preset; for the file of that name, give --code ./%[1]s", f.name))
	}
	c, err := ldpc.Preset(f.name)
	if err != nil {
		return nil, fmt.Errorf("--code: %w", err)
	}
	if f.set.Changed("n") {
		if c, err = c.WithLength(f.n); err != nil {
			return nil, fmt.Errorf("--n: %w", err)
		}
	}
	return c, nil
}

func (f *CodeFlags) polynomial() (ldpc.Polynomial, error) {
	if f.set.Changed("poly") {
		return ldpc.ParsePolynomial(f.poly)
	}
	taps, err := parseInts(f.taps)
	if err != nil {
		return ldpc.Polynomial{}, err
	}
	return ldpc.NewPolynomial(taps...)
}

func (f *CodeFlags) lifted(c *ldpc.Code) (*ldpc.Code, error) {
	switch lift, shifts := f.set.Changed("lift"), f.set.Changed("shifts"); {
	case !lift && !shifts:
		return c, nil
	case !shifts:
		return nil, errors.New("--lift needs --shifts, with one shift a tap")
	case !lift:
		return nil, errors.New("--shifts needs --lift, the side of the circulants")
	}
	shifts, err := parseInts(f.shifts)
	if err != nil {
		return nil, fmt.Errorf("--shifts: %w", err)
	}
	if c, err = c.Lift(f.lift, shifts); err != nil {
		return nil, fmt.Errorf("--lift and --shifts: %w", err)
	}
	return c, nil
}

// parseInts reads a list as typed, or as pasted from Python, MATLAB or Go.
func parseInts(list string) ([]int, error) {
	var values []int
	for item := range strings.SplitSeq(strings.Trim(list, "[](){} "), ",") {
		fields := strings.FieldsFunc(item, unicode.IsSpace)
		if len(fields) == 0 {
			return nil, fmt.Errorf("%q lacks a number, want whole numbers separated by commas", list)
		}
		for _, field := range fields {
			v, err := strconv.Atoi(field)
			if errors.Is(err, strconv.ErrRange) {
				return nil, fmt.Errorf("%s is out of range, want 0 to %d", field, ldpc.MaxColumns-1)
			}
			if err != nil {
				return nil, fmt.Errorf("%q is not a whole number, want a list such as 0,4,13", field)
			}
			values = append(values, v)
		}
	}
	return values, nil
}
