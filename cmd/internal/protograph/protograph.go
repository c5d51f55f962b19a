// Package protograph reads the table of edge counts that describes a protograph.
package protograph

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// Read returns at least one row. Text of nothing but numbers and
// separators is the table itself, and any other names a file.
func Read(text string) ([][]int, error) {
	if strings.Trim(text, "0123456789-,;[] \t\r\n") != "" {
		data, err := os.ReadFile(text)
		if err != nil {
			return nil, fmt.Errorf("%w; want a file, or a table such as '1 2 1; 2 1 1'", err)
		}
		text = strings.TrimPrefix(string(data), "\ufeff")
	}
	var counts [][]int
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		for row := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ';' || r == ']' }) {
			var entries []int
			for field := range strings.FieldsFuncSeq(row, func(r rune) bool { return strings.ContainsRune(",[ \t\r\n", r) }) {
				count, err := strconv.Atoi(field)
				if err != nil {
					return nil, fmt.Errorf("row %d has %.20q, want a count of edges", len(counts), field)
				}
				entries = append(entries, count)
			}
			if entries != nil {
				counts = append(counts, entries)
			}
		}
	}
	if counts == nil {
		return nil, errors.New("the table is empty, want edge counts such as '1 2 1; 2 1 1'")
	}
	return counts, nil
}
