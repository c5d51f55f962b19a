package nr

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/code/crc"
)

type vector map[string]string

func (v vector) int(column string) int { return must(strconv.Atoi(v[column])) }

func (v vector) message(n int) []byte {
	bits := make([]byte, n)
	for i := range bits {
		bits[i] = sha256.Sum256(fmt.Appendf(nil, "%s:%d", v["name"], i))[0] & 1
	}
	return bits
}

func text(bits []byte) string {
	return string(bytes.Map(func(r rune) rune { return '0' + r }, bits))
}

func (v vector) checkOutput(t *testing.T, sent, packed []byte) {
	t.Helper()
	if got := fmt.Sprintf("%x", sha256.Sum256([]byte(text(sent)+"\n"))); got != v["sha256"] {
		t.Errorf("%s starts %s, want %s, and has another hash", v["name"], text(sent[:32]), v["first32"])
	}
	if !bytes.Equal(packed, pack(sent)) {
		t.Errorf("%s differs when packed", v["name"])
	}
}

func vectors(t *testing.T, file string, count int) (all []vector) {
	lines := strings.Split(strings.TrimSpace(string(must(os.ReadFile("testdata/"+file)))), "\n")
	columns := strings.Fields(lines[0])[1:]
	for _, line := range lines[1:] {
		v := vector{}
		for i, field := range strings.Fields(line) {
			v[columns[i]] = field
		}
		all = append(all, v)
	}
	if len(all) != count {
		t.Fatalf("%s has %d vectors, want %d", file, len(all), count)
	}
	return all
}

func TestCRCVectors(t *testing.T) {
	for _, v := range vectors(t, "nr-crc.txt", 9) {
		g := map[string]*crc.Generator{"16": crc.NR16(), "24A": crc.NR24A(), "24B": crc.NR24B()}[v["crc"]]
		want := v.message(v.int("k"))
		got := pack(append(want, make([]byte, g.Bits())...))
		for _, digit := range []byte(v["parity"]) {
			want = append(want, digit-'0')
		}
		if g.Put(got, len(want)); !bytes.Equal(got, pack(want)) {
			t.Errorf("%s ends in %x, want %s", v["name"], got[len(got)-3:], v["parity"])
		}
	}
}

// shared keeps its encoders from test to test.
var shared = NewTransmitter()

func TestRateMatchingVectors(t *testing.T) {
	for _, v := range vectors(t, "nr-ratematch.txt", 140) {
		b := Block{BaseGraph: v.int("bg"), Z: v.int("z"), KPrime: v.int("kprime"), E: v.int("e"), RV: v.int("rv"), Qm: v.int("qm"), Ncb: v.int("ncb")}
		message, sent, packed := v.message(b.KPrime), make([]byte, b.E), make([]byte, bytesFor(b.E))
		check(t, shared.EncodeBlock(sent, message, b))
		check(t, shared.EncodeBlockPacked(packed, pack(message), b))
		v.checkOutput(t, sent, packed)
	}
}

func TestTransportVectors(t *testing.T) {
	for _, v := range vectors(t, "nr-transport.txt", 19) {
		tb := Transport{A: v.int("a"), Rate: float64(v.int("rate1024")), G: v.int("g"), RV: v.int("rv"), Qm: v.int("qm"), Layers: v.int("layers"), TBSLBRM: v.int("tbs_lbrm")}
		blocks, s := must(tb.Blocks()), must(tb.segment())
		first := blocks[0]
		for column, got := range map[string]int{
			"bg": first.BaseGraph, "crc": s.outer.Bits(), "c": len(blocks), "z": first.Z, "fillers": s.k() - first.KPrime,
			"nref": first.Ncb, "e_first": first.E, "e_last": blocks[len(blocks)-1].E,
		} {
			if got != v.int(column) {
				t.Errorf("%s has %s = %d, want %s", v["name"], column, got, v[column])
			}
		}
		message, sent, packed := v.message(tb.A), make([]byte, tb.G), make([]byte, bytesFor(tb.G))
		check(t, shared.Encode(sent, message, tb))
		check(t, shared.EncodePacked(packed, pack(message), tb))
		v.checkOutput(t, sent, packed)
	}
}
