// Package display makes names from other people's files fit to show, and
// formats numbers for tables.
package display

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Text spells out, as Go escapes, the characters that would steer a terminal,
// reorder the text around them or be illegal in XML, and bytes that are not UTF-8.
func Text(s string) string {
	return Escape(s, func(r rune) bool {
		joiner := r == '\u200c' || r == '\u200d' // part of ordinary Persian and Indic spelling
		return !unicode.IsGraphic(r) && !joiner
	})
}

// Error is [Text] of an error's message. The only line ends that stay are those
// which [errors.Join] put between errors.
func Error(err error) string {
	text := err.Error()
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var raw, shown []string
		for _, part := range joined.Unwrap() {
			raw, shown = append(raw, part.Error()), append(shown, Error(part))
		}
		if strings.Join(raw, "\n") == text {
			return strings.Join(shown, "\n")
		}
	}
	if inner := errors.Unwrap(err); inner != nil {
		if before, after, found := strings.Cut(text, inner.Error()); found {
			return Text(before) + Error(inner) + Text(after)
		}
	}
	return Text(text)
}

// Escape replaces the characters that unfit picks with Go escapes.
func Escape(s string, unfit func(rune) bool) string {
	var out strings.Builder
	for i, r := range s {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(s[i:], string(utf8.RuneError)):
			fmt.Fprintf(&out, `\x%02x`, s[i])
		case unfit(r):
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Clip cuts the middle out of s until it fits, because names tend to differ at
// their ends. It keeps no more than 400 characters.
func Clip(s string, fits func(string) bool) string {
	const most = 400
	runes := []rune(s)
	if len(runes) <= most && fits(s) {
		return s
	}
	for keep := min(len(runes)-1, most); keep > 0; keep-- {
		if cut := string(runes[:(keep+1)/2]) + "…" + string(runes[len(runes)-keep/2:]); fits(cut) {
			return cut
		}
	}
	return "…"
}

// ClipWidth is [Clip] to so many columns of a terminal.
func ClipWidth(s string, columns int) string {
	return Clip(s, func(s string) bool { return uniseg.StringWidth(s) <= columns })
}

// Distinct fills in blank names and numbers repeated ones.
func Distinct(names []string) []string {
	out := make([]string, len(names))
	taken := map[string]bool{}
	for i, name := range names {
		if strings.TrimSpace(name) == "" {
			name = "(unnamed)"
		}
		out[i] = name
		for n := 2; taken[out[i]]; n++ {
			out[i] = name + " #" + strconv.Itoa(n)
		}
		taken[out[i]] = true
	}
	return out
}

// Number shows at least three significant digits, with an exponent only at
// extremes.
func Number(x float64) string {
	if size := math.Abs(x); size >= 1e-4 && size < 1e12 {
		return strconv.FormatFloat(x, 'f', max(2-int(math.Floor(math.Log10(size))), 0), 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// Percent shows a share of 1 as a percentage.
func Percent(share float64) string { return strconv.FormatFloat(100*share, 'f', 1, 64) + "%" }

// Count shows a number with its noun, such as "2 threads".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
