// Package columns reads and writes lists of columns as ranges, such as 0-511,2048.
package columns

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// rangeDash takes in spaces, and the dash that a word processor puts.
var rangeDash = regexp.MustCompile(`\s*[-\x{2013}]\s*`)

// Parse reads columns from 0 and inclusive ranges, such as 0-511,2048,
// of a code with n columns. It returns each once, in ascending order.
func Parse(list string, n int) ([]int, error) {
	columns, err := ParseInOrder(list, n)
	slices.Sort(columns)
	return columns, err
}

// ParseInOrder is Parse, but keeps the order of the list.
func ParseInOrder(list string, n int) ([]int, error) {
	var columns []int
	listed := make([]bool, n)
	for item := range strings.SplitSeq(rangeDash.ReplaceAllString(strings.Trim(list, "[](){} "), "-"), ",") {
		fields := strings.FieldsFunc(item, unicode.IsSpace)
		if len(fields) == 0 {
			return nil, fmt.Errorf("%.40q lacks a column, want a list such as 0-511,2048", list)
		}
		for _, field := range fields {
			first, last, err := parseRange(field, n)
			if err != nil {
				return nil, err
			}
			for column := first; column <= last; column++ {
				if listed[column] {
					return nil, fmt.Errorf("column %d is listed twice, want it once; a range includes both ends", column)
				}
				listed[column], columns = true, append(columns, column)
			}
		}
	}
	return columns, nil
}

func parseRange(field string, n int) (first, last int, err error) {
	from, to, isRange := strings.Cut(field, "-")
	if !isRange {
		to = from
	}
	var ends [2]int
	for i, digits := range []string{from, to} {
		if digits == "" || strings.Trim(digits, "0123456789") != "" {
			return 0, 0, fmt.Errorf("%.40q is not a column or a range, want a list such as 0-511,2048", field)
		}
		if ends[i], err = strconv.Atoi(digits); err != nil || ends[i] >= n {
			return 0, 0, fmt.Errorf("column %.40s is out of range, want 0 to %d", digits, n-1)
		}
	}
	if ends[0] > ends[1] {
		return 0, 0, fmt.Errorf("the range %s runs backwards, want %s-%s", field, to, from)
	}
	return ends[0], ends[1], nil
}

// Format writes 0 1 2 7 as "0-2,7".
func Format(list []int) string {
	var runs []string
	for i := 0; i < len(list); i++ {
		first := list[i]
		for i+1 < len(list) && list[i+1] == list[i]+1 {
			i++
		}
		run := strconv.Itoa(first)
		if list[i] != first {
			run += "-" + strconv.Itoa(list[i])
		}
		runs = append(runs, run)
	}
	return strings.Join(runs, ",")
}
