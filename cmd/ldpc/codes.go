package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/catalog"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/internal/textio/table"
)

// listedCode is a row of codes. Scripts depend on its keys.
type listedCode struct {
	Name        string `json:"name"`
	Standard    string `json:"standard,omitempty"`
	N           int    `json:"n"`
	K           int    `json:"k"`
	Transmitted int    `json:"transmitted"`
}

func (c listedCode) heading() string { return cmp.Or(c.Standard, "Presets") }

func codesCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "codes [WORD...]",
		Short: "List the built-in codes",
		Long: `Codes lists the names that --code takes: the presets, and the codes of each standard.
With words, it gives the sizes of the codes that have them all in their name or heading.`,
		Example: "  ldpc codes\n  ldpc codes wifi\n  ldpc codes dvb short --json",
		RunE: func(cmd *cobra.Command, words []string) error {
			codes, err := findCodes(words)
			if err != nil {
				return err
			}
			if asJSON {
				out := json.NewEncoder(cmd.OutOrStdout())
				out.SetIndent("", "  ")
				return out.Encode(map[string][]listedCode{"codes": codes})
			}
			text := underHeadings(codes, sizeTable)
			if len(words) == 0 {
				text = underHeadings(codes, nameGrid) + "\nFor their sizes, add a word of a name or heading: ldpc codes wifi\n"
			}
			_, err = io.WriteString(cmd.OutOrStdout(), text)
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object in place of the list")
	return cmd
}

func findCodes(words []string) ([]listedCode, error) {
	all, err := catalog.List()
	if err != nil {
		return nil, err
	}
	var found []listedCode
	for _, info := range all {
		c := listedCode(info)
		text := strings.ToLower(c.Name + " " + c.heading())
		if !slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(text, strings.ToLower(w)) }) {
			found = append(found, c)
		}
	}
	if typed := strings.Join(words, " "); len(found) == 0 {
		return nil, cli.Usagef("no built-in code matches %q, want words of a name or heading in ldpc codes%s", typed, catalog.Hint(typed))
	}
	return found, nil
}

func underHeadings(codes []listedCode, body func([]listedCode) table.Table) string {
	var sections []string
	for len(codes) > 0 {
		count := slices.IndexFunc(codes, func(c listedCode) bool { return c.Standard != codes[0].Standard })
		if count < 0 {
			count = len(codes)
		}
		section, t := codes[0].heading()+"\n", body(codes[:count])
		for line := range strings.Lines(t.String()) {
			section += "  " + line
		}
		sections, codes = append(sections, section), codes[count:]
	}
	return strings.Join(sections, "\n")
}

func sizeTable(codes []listedCode) table.Table {
	t := table.Table{Left: 1}
	t.Add("name", "n", "k", "transmitted", "rate")
	for _, c := range codes {
		t.Add(c.Name, strconv.Itoa(c.N), strconv.Itoa(c.K), strconv.Itoa(c.Transmitted), fmt.Sprintf("%.3f", float64(c.K)/float64(c.Transmitted)))
	}
	return t
}

func nameGrid(codes []listedCode) table.Table {
	const width = 100 // characters
	var names []string
	longest := 0
	for _, c := range codes {
		names, longest = append(names, c.Name), max(longest, len(c.Name))
	}
	columns := width / (longest + 2)
	return table.Table{Left: columns, Rows: slices.Collect(slices.Chunk(names, columns))}
}
