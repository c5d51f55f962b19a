// Package codename finds what a user meant by a name that no code has.
package codename

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Hint returns a question that offers the names nearest to the given one, or "" if
// none is near.
func Hint(name string, names []string) string {
	near := nearest(name, names)
	switch last := len(near) - 1; last {
	case -1:
		return ""
	case 0:
		return "did you mean " + near[0] + "?"
	default:
		return "did you mean " + strings.Join(near[:last], ", ") + " or " + near[last] + "?"
	}
}

// Costs of turning what was typed into a name, a token at a time.
const (
	dropped     = 1.0
	lackedWord  = 0.05 // people leave out the n of n1944
	lackedValue = 0.2
	misspelt    = 0.4
	// Another number costs from otherValue up to twice that, by its ratio.
	otherValue = 0.3
)

const (
	mostNames = 3
	// tie is wide enough to offer the sizes on both sides of one that is missing.
	tie = 0.01
	// longest, in bytes, bounds the work. Every name is far shorter.
	longest = 100
)

func nearest(name string, names []string) []string {
	if len(name) > longest {
		return nil
	}
	typed, costs := tokens(name), map[string]float64{}
	var near []string
	for _, n := range names {
		// Numbers alone make no likeness, and most of what was typed must be used.
		candidate := tokens(n)
		sharesWord := slices.ContainsFunc(typed, func(a string) bool {
			return !isNumber(a) && slices.ContainsFunc(candidate, func(b string) bool {
				return (len(a) > 1 || len(candidate) <= 2) && replacement(a, b) < dropped
			})
		})
		if cost := distance(typed, candidate); sharesWord && cost < 0.9+0.25*float64(len(typed)) {
			near, costs[n] = append(near, n), cost
		}
	}
	slices.SortStableFunc(near, func(a, b string) int { return int(math.Round(1e6 * (costs[a] - costs[b]))) })
	for i, n := range near {
		if i == mostNames || costs[n] > costs[near[0]]+tie {
			return near[:i]
		}
	}
	return near
}

// tokens splits a name into words and numbers, in the spelling of our own names.
func tokens(name string) []string {
	name = strings.ToLower(name)
	for _, s := range [...][2]string{
		{"5g-nr", "nr"}, {"5gnr", "nr"}, {"5g", "nr"}, {"wi-fi", "wifi"}, {"wlan", "wifi"}, {"ieee", ""},
		{"802.11n", "wifi"}, {"802.11", "wifi"}, {"802.16e", "wimax"}, {"802.16", "wimax"},
		{"dvbs", "dvb-s"}, {"nrbg", "nr-bg"}, {"telecommand", "tc"}, {"64800", "normal"}, {"32400", "medium"}, {"16200", "short"},
	} {
		name = strings.ReplaceAll(name, s[0], s[1])
	}
	var all []string
	for _, field := range strings.FieldsFunc(name, func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') }) {
		start := 0
		for i := 1; i <= len(field); i++ {
			if i == len(field) || isNumber(field[i:]) != isNumber(field[start:]) {
				all, start = append(all, field[start:i]), i
			}
		}
	}
	return all
}

func isNumber(token string) bool { return token[0] <= '9' }

// distance is the least cost of edits that turn typed into name.
func distance(typed, name []string) float64 {
	row := make([]float64, len(typed)+1)
	for i := range row {
		row[i] = dropped * float64(i)
	}
	for _, b := range name {
		lacked := lackedWord
		if isNumber(b) {
			lacked = lackedValue
		}
		diagonal := row[0]
		row[0] += lacked
		for i, a := range typed {
			diagonal, row[i+1] = row[i+1], min(diagonal+replacement(a, b), row[i]+dropped, row[i+1]+lacked)
		}
	}
	return row[len(typed)]
}

func replacement(a, b string) float64 {
	switch {
	case a == b:
		return 0
	case isNumber(a) && isNumber(b):
		x, _ := strconv.ParseFloat(a, 64)
		y, _ := strconv.ParseFloat(b, 64)
		return otherValue * (2 - min(x, y)/max(x, y, 1))
	case !isNumber(a) && !isNumber(b) && oneSlip(a, b):
		return misspelt
	}
	return math.Inf(1)
}

// oneSlip reports whether words of three letters or more differ by one letter, or by
// the order of two.
func oneSlip(a, b string) bool {
	if max(len(a), len(b)) < 3 {
		return false
	}
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return max(len(a), len(b)) == 1 || len(a) == 2 && b == string([]byte{a[1], a[0]})
}
