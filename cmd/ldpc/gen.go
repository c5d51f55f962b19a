package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/codegen"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/textio/outfile"
)

func genCommand() *cobra.Command {
	var (
		codeFlags                cli.CodeFlags
		out, pkg, lang, schedule string
	)
	cmd := &cobra.Command{
		Use:     "gen --out DIR",
		Short:   "Write a package of kernels specialised to a code",
		Long:    "Gen writes a Go package of decoder kernels for one code, with a test. Importing the package registers them.\nWith --lang c it writes NAME.c and NAME.h, an encoder and decoders that need nothing else.",
		Example: "  ldpc gen --taps 0,4,13,15,16 --out mycode\n  ldpc gen --code C1 --lang c --out src --package c1",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if out == "" {
				return cli.Usagef("gen needs --out, the directory to write to")
			}
			language := codegen.Language(lang)
			if language != codegen.Go && language != codegen.C {
				return cli.Usagef("--lang is %q, want go or c", lang)
			}
			order := decoder.Schedule(schedule)
			if order != decoder.Flooding && order != decoder.Layered {
				return cli.Usagef("--schedule is %q, want flooding or layered", schedule)
			}
			code, err := codeFlags.Code()
			if err != nil {
				return err
			}
			dir, err := filepath.Abs(out)
			if err != nil {
				return err
			}
			files, err := codegen.Generate(code, codegen.Options{Package: cmp.Or(pkg, filepath.Base(dir)), Language: language, Schedule: order})
			if errors.Is(err, codegen.ErrPackageName) {
				return cli.Usagef("%w, given with --package", err)
			}
			if err != nil {
				return err
			}
			return writeGenerated(out, files, codeFlags.File())
		},
	}
	codeFlags.Register(cmd.Flags())
	cmd.Flags().StringVar(&out, "out", "", "`directory` to write to; it is created if need be")
	cmd.Flags().StringVar(&pkg, "package", "", "`name` of the package, or prefix of the C names (default the directory's name)")
	cmd.Flags().StringVar(&lang, "lang", "go", "`language` to write: go or c")
	cmd.Flags().StringVar(&schedule, "schedule", string(decoder.Flooding), "`order` of the checks in C: flooding or layered; a Go package serves both")
	return cmd
}

// writeGenerated writes all of the files, or none if one would replace a file
// that the generator did not write.
func writeGenerated(dir string, files []codegen.File, input string) error {
	for _, f := range files {
		path := filepath.Join(dir, f.Name)
		if err := outfile.Spare("--out", path, input); err != nil {
			return cli.Usage(err)
		}
		if outfile.IsStream(path) {
			continue
		}
		old, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return err
		}
		if header, _, _ := bytes.Cut(f.Data, []byte("\n")); len(old) > 0 && !bytes.HasPrefix(old, header) {
			return cli.Usagef("%s was not written by ldpc gen; move it, or choose another --out", path)
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	// A full disk must not leave files of two codes, so none is replaced until all are written.
	var written []*outfile.File
	for _, f := range files {
		w, err := outfile.Create(filepath.Join(dir, f.Name))
		if err == nil {
			defer w.Discard()
			_, err = w.Write(f.Data)
		}
		if err != nil {
			return fmt.Errorf("writing the package: %w", err)
		}
		written = append(written, w)
	}
	for _, w := range written {
		if err := w.Commit(); err != nil {
			return fmt.Errorf("writing the package: %w", err)
		}
	}
	return nil
}
