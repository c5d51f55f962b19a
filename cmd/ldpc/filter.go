package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/frameio"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// formats are those in which one kind of value can be written.
type formats struct {
	of       string
	list     []frameio.Format
	readOnly []frameio.Format
}

var (
	bitFormats = formats{"bits", []frameio.Format{frameio.Text, frameio.Bytes, frameio.Packed}, []frameio.Format{frameio.NPY}}
	llrFormats = formats{"LLRs", []frameio.Format{frameio.Text, frameio.Float32, frameio.Int8}, []frameio.Format{frameio.Float64, frameio.Int16, frameio.NPY}}
)

// read returns the formats of input.
func (f formats) read() formats { return formats{of: f.of, list: slices.Concat(f.list, f.readOnly)} }

func (f formats) String() string {
	text, last := string(f.list[0]), len(f.list)-1
	for _, format := range f.list[1:last] {
		text += ", " + string(format)
	}
	return text + " or " + string(f.list[last])
}

func (f formats) check(flag string, format frameio.Format) error {
	if !slices.Contains(f.list, format) {
		return cli.Usagef("%s is %q, want %v for %s", flag, format, f, f.of)
	}
	return nil
}

// streamFlags say how a filter's frames are written.
type streamFlags struct {
	input, output frameio.Format
	ignoreLines   bool
	// clipped is set under --llr-clip.
	clipped bool
}

func (f *streamFlags) register(cmd *cobra.Command, inputHelp, outputHelp string) {
	set := cmd.Flags()
	set.StringVar((*string)(&f.input), "input-format", string(frameio.Text), inputHelp)
	set.StringVar((*string)(&f.output), "output-format", string(frameio.Text), outputHelp)
	set.BoolVar(&f.ignoreLines, "ignore-lines", false, "let frames of text begin and end anywhere in a line")
}

func (f *streamFlags) check(code *ldpc.Code, input, output formats) error {
	if code.K() == 0 && !code.DecodeOnly() {
		return cli.Usagef("the code has no message bits (k = 0); check H and --shorten with ldpc info")
	}
	return f.checkFormats(input, output)
}

func (f *streamFlags) checkFormats(input, output formats) error {
	if f.ignoreLines && f.input != frameio.Text {
		return cli.Usagef("--ignore-lines is for text, but --input-format is %q", f.input)
	}
	return cmp.Or(input.read().check("--input-format", f.input), output.check("--output-format", f.output))
}

// filter calls frame until it returns an error, of which io.EOF is the normal
// end. It calls drain, which writes any frames that were held back, before each
// wait for input and at the end, so frames before a bad one reach the output.
func (f *streamFlags) filter(cmd *cobra.Command, args []string,
	frame func(*frameio.Reader, *frameio.Writer) error, drain func(*frameio.Writer) error,
) error {
	input := cmd.InOrStdin()
	if len(args) > 0 && args[0] != "-" {
		file, err := openInput(args[0])
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // nothing is lost when reading
		input = file
	}

	out := frameio.NewWriter(cmd.OutOrStdout(), f.output)
	flush := func() error { return cmp.Or(drain(out), out.Flush()) }
	if mayPause(input) {
		ahead := frameio.NewReadAhead(input, flush)
		defer ahead.Stop()
		input = ahead
	}
	in := frameio.NewReader(input, f.input)
	in.Warn = func(message string) { warnf(cmd, "%s", message) }
	in.Clipped = f.clipped
	if f.ignoreLines {
		in.IgnoreLines()
	}
	err := frame(in, out)
	for err == nil && f.input != frameio.Text && len(in.Head()) < frameio.HeadBytes {
		err = frame(in, out)
	}
	warnOfType(cmd, in, f.input)
	for err == nil {
		err = frame(in, out)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	} else if errors.As(err, new(*frameio.FormatError)) {
		err = cli.Usage(err)
	}
	return cmp.Or(flush(), err)
}

func openInput(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, cli.Usagef("%s is a directory, want a file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, cli.Usage(err)
	}
	return file, nil
}

// mayPause is false for a regular file, all of which has arrived.
func mayPause(r io.Reader) bool {
	file, ok := r.(*os.File)
	if !ok {
		return true
	}
	info, err := file.Stat()
	return err != nil || !info.Mode().IsRegular()
}

// notef writes a line to standard error.
func notef(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrf("%s: %s\n", cmd.Root().Name(), display.Text(fmt.Sprintf(format, args...)))
}

func warnf(cmd *cobra.Command, format string, args ...any) { notef(cmd, "warning: "+format, args...) }
