package standard_test

import (
	"bytes"
	"cmp"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/standard"
)

var arithmetics = []decoder.Options{
	{}, {Precision: decoder.Int8}, {Algorithm: decoder.MinSum},
	{Schedule: decoder.Layered}, {Schedule: decoder.Layered, Precision: decoder.Int8}, {Schedule: decoder.Layered, Algorithm: decoder.MinSum},
}

// checkDecoding wants every message back from one batch, in which noise has flipped bits.
func checkDecoding(t *testing.T, name string, ebn0 float64, frames int, options []decoder.Options) {
	t.Helper()
	c := must(standard.Code(name))
	source := must(channel.NewSource(c, ebn0, 1))
	var messages, sent []byte
	var llr []float32
	for i := range frames {
		f := must(source.Frame(uint64(i)))
		messages, sent, llr = append(messages, f.Message...), source.AppendSent(sent, f.Codeword), append(llr, f.LLR...)
	}
	flipped := 0
	for i, x := range llr {
		if (x < 0) != (sent[i] == 1) {
			flipped++
		}
	}
	if flipped < frames {
		t.Fatalf("%s: the noise flips only %d bits", name, flipped)
	}
	for _, o := range options {
		out := decoder.Output{Message: make([]byte, len(messages))}
		if err := must(decoder.New(c, o)).DecodeBatch(llr, out, make([]decoder.Result, frames)); err != nil || !bytes.Equal(out.Message, messages) {
			t.Errorf("%s, %+v: a message is wrong at %g dB, with error %v", name, o, ebn0, err)
		}
	}
}

func TestEachFamilyDecodes(t *testing.T) {
	for name, ebn0 := range map[string]float64{
		"nr-bg1-z52": 2, "nr-bg2-z15": 3.5, "wifi-n648-r3_4": 4.2, "wimax-n576-r3_4B": 4.5, "wimax-n2304-r5_6": 4.2,
		"dvb-s2-short-r1_2": 2, "dvb-s2x-short-r32_45": 3.2, "ccsds-ar4ja-k1024-r1_2": 2.5, "ccsds-tc-n256": 4.5,
		"ccsds-c2-n8176": 4.3, "ccsds-c2-n8160": 4.3,
	} {
		checkDecoding(t, name, ebn0, 3, arithmetics)
	}
}

func TestEveryCodeDecodes(t *testing.T) {
	slow.Test(t, "builds two decoders for each code")
	for _, info := range standard.List() {
		checkDecoding(t, info.Name, 5.5, 2+2000/info.N, []decoder.Options{arithmetics[0], arithmetics[4]})
	}
}

// BenchmarkReady times each code from its name to a decoder, and reports the worst of
// their medians. One operation builds all of them.
func BenchmarkReady(b *testing.B) {
	for name, o := range map[string]decoder.Options{"default": arithmetics[0], "layered-int8": arithmetics[4]} {
		b.Run(name, func(b *testing.B) {
			list, times := standard.List(), map[string][]time.Duration{}
			for b.Loop() {
				for _, info := range list {
					runtime.GC()
					start := time.Now()
					must(decoder.New(must(standard.Code(info.Name)), o))
					times[info.Name] = append(times[info.Name], time.Since(start))
				}
			}
			median := func(i standard.Info) time.Duration { return slices.Sorted(slices.Values(times[i.Name]))[b.N/2] }
			slices.SortFunc(list, func(x, y standard.Info) int { return cmp.Compare(median(y), median(x)) })
			for _, info := range list[:5] {
				b.Log(info.Name, median(info))
			}
			b.ReportMetric(median(list[0]).Seconds()*1e3, "worst-ms")
		})
	}
}
