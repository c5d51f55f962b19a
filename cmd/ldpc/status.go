package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/textio/outfile"
)

const statusHelp = "write a line of JSON to `file` for each frame: frame (from 1), converged, iterations, unsatisfied"

// statusFile is the file of --status. Its methods do nothing on nil.
type statusFile struct {
	file   *outfile.File
	lines  *bufio.Writer
	frames int
}

// createStatus returns nil without the flag. matrix is the path of the code's file, if any.
func createStatus(cmd *cobra.Command, args []string, path, matrix string) (*statusFile, error) {
	switch {
	case !cmd.Flags().Changed("status"):
		return nil, nil
	case path == "" || path == "-":
		return nil, cli.Usagef("--status is %q, want a file; the frames go to standard output", path)
	case isStandardOutput(path):
		return nil, cli.Usagef("--status is %q, where standard output goes too; choose another file", path)
	}
	input := "-"
	if len(args) > 0 {
		input = args[0]
	}
	if err := outfile.Spare("--status", path, input, matrix); err != nil {
		return nil, cli.Usage(err)
	}
	file, err := outfile.Create(path)
	if err != nil {
		return nil, fmt.Errorf("--status: %w", err)
	}
	return &statusFile{file: file, lines: bufio.NewWriter(file)}, nil
}

// isStandardOutput reports whether replacing a file would lose the decoded frames.
func isStandardOutput(path string) bool {
	file, fileErr := os.Stat(path)
	out, outErr := os.Stdout.Stat()
	return fileErr == nil && outErr == nil && os.SameFile(file, out) && !outfile.IsStream(path)
}

// add writes the line of the next frame. Any error waits for flush.
func (s *statusFile) add(r *decoder.Result) {
	if s == nil {
		return
	}
	var more string
	if r.Err != nil {
		more = `,"nan":true`
	} else if r.Stage == decoder.OrderedStatistics {
		more = `,"osd":true`
	}
	s.frames++
	_, _ = fmt.Fprintf(s.lines, `{"frame":%d,"converged":%t,"iterations":%d,"unsatisfied":%d%s}`+"\n", s.frames, r.Converged, r.Iterations, r.Unsatisfied, more)
}

func (s *statusFile) flush() error {
	if s == nil {
		return nil
	}
	return s.lines.Flush()
}

// close keeps the lines of the frames that were written before the run ended with err. If
// it failed before the first, an older file stays.
func (s *statusFile) close(err error) error {
	if s == nil {
		return err
	}
	if err != nil && s.frames == 0 {
		s.file.Discard()
		return err
	}
	return cmp.Or(s.flush(), s.file.Commit(), err)
}
