// Package cli holds what the ldpc and bench commands share: the flags that
// choose a code and a decoder, and the rules for the exit status.
package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// Exit statuses.
const (
	statusDone   = 0
	statusFailed = 1
	statusUsage  = 2
)

// usageError is the fault of the command line or of the input.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// runError came from a command's own code, not from cobra's parsing.
type runError struct{ error }

func (e runError) Unwrap() error { return e.error }

// Usage marks err as bad usage or bad input, which exits with status 2. The
// mark survives wrapping. Usage(nil) is nil.
func Usage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

// Usagef is [Usage] of a formatted error.
func Usagef(format string, args ...any) error { return Usage(fmt.Errorf(format, args...)) }

// Main gives root a --version flag, runs it, prints any error to standard error,
// and returns the exit status: 0 when done, 2 for a bad flag or argument or an
// error marked by [Usage], and 1 for any other failure.
func Main(root *cobra.Command) int {
	root.SilenceErrors, root.SilenceUsage = true, true
	addVersion(root)
	markRunErrors(root)
	cmd, err := root.ExecuteC()
	if err == nil {
		return statusDone
	}
	root.PrintErrf("%s: %s\n", root.Name(), errorText(err))
	switch {
	case !errors.As(err, new(runError)):
		root.PrintErrf("Run '%s --help' for usage.\n", cmd.CommandPath())
		return statusUsage
	case errors.As(err, new(usageError)):
		return statusUsage
	}
	return statusFailed
}

// errorText escapes the names in an error, but not the lines of cobra's suggestions.
func errorText(err error) string {
	const suggestion = "\n\nDid you mean this?\n"
	// Cobra quotes the unknown command, so no line end before these is the user's.
	if text := err.Error(); strings.HasPrefix(text, "unknown command ") {
		if before, commands, found := strings.Cut(text, suggestion); found {
			return display.Text(before) + suggestion + commands
		}
	}
	return display.Error(err)
}

// markRunErrors tags what the commands return, because cobra's own errors have
// no type by which to tell them.
func markRunErrors(cmd *cobra.Command) {
	for _, hook := range []*func(*cobra.Command, []string) error{
		&cmd.PersistentPreRunE, &cmd.PreRunE, &cmd.RunE, &cmd.PostRunE, &cmd.PersistentPostRunE,
	} {
		if run := *hook; run != nil {
			*hook = func(cmd *cobra.Command, args []string) error {
				if err := run(cmd, args); err != nil {
					return runError{err}
				}
				return nil
			}
		}
	}
	for _, sub := range cmd.Commands() {
		markRunErrors(sub)
	}
}
