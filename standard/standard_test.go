package standard_test

import (
	"fmt"
	"log"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/design"
	"github.com/simplex-ldpc/ldpc/standard"
)

func ExampleCode() {
	code, err := standard.Code("nr-bg2-z52")
	if err != nil {
		log.Fatal(err)
	}
	// The first 104 columns are punctured, as in the standard.
	message, sent := make([]byte, code.K()), make([]byte, code.Transmitted())
	if err := ldpc.NewEncoder(code).Encode(sent, message); err != nil {
		log.Fatal(err)
	}
	fmt.Println(code.N(), len(message), len(sent))
	// Output: 2704 520 2600
}

func ExampleList() {
	for _, info := range standard.List() {
		if strings.HasPrefix(info.Name, "ccsds-c2") {
			fmt.Println(info.Name, info.K, info.Transmitted)
		}
	}
	// Output:
	// ccsds-c2-n8160 7136 8160
	// ccsds-c2-n8176 7154 8176
}

func TestEveryFamilyIsWhole(t *testing.T) {
	counts := map[string]int{}
	for _, info := range standard.List() {
		family, _, _ := strings.Cut(info.Standard, " (")
		counts[family]++
	}
	if want := (map[string]int{
		"5G NR": 2 * 51, "Wi-Fi": 12, "WiMAX": 7 * 19, "DVB-S2": 21, "DVB-S2X": 34, "CCSDS AR4JA": 9, "CCSDS C2": 2, "CCSDS telecommand": 3,
	}); !maps.Equal(counts, want) {
		t.Errorf("the families are %v, want %v", counts, want)
	}
}

func TestAnyLetterCase(t *testing.T) {
	if got := must(standard.Code("WiMAX-N576-r2_3a")).Name(); got != "wimax-n576-r2_3A" {
		t.Errorf("the name is %s", got)
	}
}

func TestUnknownNameSuggestsTheNearest(t *testing.T) {
	for name, want := range map[string]string{
		"ccsds-c2":                     "ccsds-c2-n8160 or ccsds-c2-n8176?",
		"wifi-1944-1/2":                "wifi-n1944-r1_2?",
		"802.11n 648 5/6":              "wifi-n648-r5_6?",
		"wfii-n648-r1_2":               "wifi-n648-r1_2?",
		"5g-bg1-z384":                  "nr-bg1-z384?",
		"nr_bg2_52":                    "nr-bg2-z52?",
		"nr-bg1-z100":                  "nr-bg1-z104 or nr-bg1-z96?",
		"nr-bg1-z385":                  "nr-bg1-z384?",
		"dvbs2-64800-9/10":             "dvb-s2-normal-r9_10?",
		"dvb-s2-normal-r13_45":         "dvb-s2x-normal-r13_45?",
		"dvb-s2-shrot-r8_9":            "dvb-s2-short-r8_9?",
		"wimax-n576-r2_3":              "wimax-n576-r2_3A or wimax-n576-r2_3B?",
		"ar4ja-1024-1/2":               "ccsds-ar4ja-k1024-r1_2?",
		"ccsds-tc-n128 ":               "ccsds-tc-n128?",
		"":                             "",
		"matrix.alist":                 "",
		"1944":                         "",
		"\xff\x00":                     "",
		strings.Repeat("nr-bg1", 1000): "",
	} {
		c, err := standard.Code(name)
		if c != nil || err == nil {
			t.Fatalf("%q is a code", name)
		}
		if _, got, _ := strings.Cut(err.Error(), "did you mean "); got != want {
			t.Errorf("%.30q suggests %q, want %q", name, got, want)
		}
	}
}

// No outside fingerprint covers the reading with 68, so it is tied to the one with 50.
func TestWiMAXReadingsDifferInOneCirculant(t *testing.T) {
	for z := 24; z <= 96; z += 4 {
		name := fmt.Sprintf("wimax-n%d-r5_6", 24*z)
		with68, with50 := must(standard.Code(name)), must(standard.Code(name+"-variant50"))
		got, _ := with68.Circulants(z)
		want, _ := with50.Circulants(z)
		want[slices.Index(want, ldpc.Circulant{Row: 3, Shift: 50 * z / 96})].Shift = 68 * z / 96
		if !slices.Equal(got, want) {
			t.Errorf("%s has the circulants %v, want %v", name, got, want)
		}
		if a, b := design.Girth(with68), design.Girth(with50); a == 4 || (b == 4) != (z <= 60) {
			t.Errorf("%s has the girth %d, and its variant %d", name, a, b)
		}
	}
}

// The first encoders of a code do its elimination, and shortening parity does another.
func TestFreshCodesEncode(t *testing.T) {
	c := must(standard.Code("nr-bg2-z7"))
	var group sync.WaitGroup
	for _, c := range []*ldpc.Code{c, c, must(c.Shorten([]int{20})), must(c.Shorten([]int{c.K()}))} {
		group.Go(func() {
			if failed := must(c.Unsatisfied(codeword(c, slices.Repeat([]byte{1}, c.K())))); failed != 0 {
				t.Errorf("%d checks fail", failed)
			}
		})
	}
	group.Wait()
}
