package matrixfile

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// checkRead wants an error with a line of the text, or a code that every format
// gives back.
func checkRead(t *testing.T, text string, z int) {
	// A few bytes can rightly describe millions of columns, which is slow.
	if p, err := scan(strings.NewReader(text), Options{}); err == nil && slices.ContainsFunc(p.at(0), func(v int32) bool { return v > 300 && v <= 1<<22 }) {
		t.Skip("the matrix may be large")
	}
	c, err := Read(strings.NewReader(text), Options{Z: z})
	if err != nil {
		if e, ok := errors.AsType[*ParseError](err); !ok || e.Line < 0 || e.Line > len(text)+1 {
			t.Fatalf("the error %v has no line of the text", err)
		}
		return
	}
	if c.N()+c.Checks() < 500 {
		for _, f := range formats {
			roundTrip(t, c, f)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, d := range dialects {
		f.Add(lines(d.text), uint8(d.z))
	}
	for _, d := range faults {
		f.Add(lines(d.text), uint8(d.z))
	}
	f.Fuzz(func(t *testing.T, text string, z uint8) { checkRead(t, text, int(z)) })
}

// FuzzNumbers spends no time on spelling: each byte is a small number or the
// end of a line.
func FuzzNumbers(f *testing.F) {
	const endOfLine = 15
	for _, text := range []string{whole, whole + "2|4 1", twoBlocks + "1 0 1", "5 3|2 3|" + byColumn, "3 5 7|" + mtxOnes} {
		var data []byte
		for _, word := range strings.Fields(strings.ReplaceAll(text, "|", " 14 ")) {
			v, _ := strconv.Atoi(word)
			data = append(data, byte(v+1))
		}
		f.Add(data, uint8(0))
		f.Add(data, uint8(1))
	}
	banners := []string{"", mtx + "coordinate pattern general\n", mtx + "coordinate real symmetric\n", mtx + "array real symmetric\n", columnsFirst + "\n"}
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		text := []byte(banners[int(choice)%len(banners)])
		for _, b := range data {
			if b%16 == endOfLine {
				text = append(text, '\n')
			} else {
				text = append(strconv.AppendInt(text, int64(b%16)-1, 10), ' ')
			}
		}
		checkRead(t, string(text), int(choice)/64)
	})
}
