package main

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/frameio"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// The codewords of 101 and 011 under 1101, as int8 LLRs in which positive means 1.
var flippedFrames = map[string]string{"101\n": "\x7f\x80\x7f\x7f\x7f\x80", "011\n": "\x80\x7f\x7f\x7f\x80\x80"}

func runFlipped(t *testing.T, in io.Reader, out io.Writer) {
	cmd := decodeCommand()
	cmd.SetArgs(strings.Fields("--poly 1101 --input-format i8 --flip-sign"))
	cmd.SetIn(in)
	cmd.SetOut(out)
	if err := cmd.Execute(); err != nil {
		t.Error(err)
	}
}

func TestPausesInsideFramesHoldNothingBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var llr, want string
	for range 4 * framesPerThread {
		message := []string{"101\n", "011\n"}[rng.IntN(2)]
		llr, want = llr+flippedFrames[message], want+message
	}
	synctest.Test(t, func(t *testing.T) {
		var got bytes.Buffer
		source, peer := io.Pipe()
		defer peer.CloseWithError(nil)
		go runFlipped(t, source, &got)
		for sent, size := 0, 1; sent < len(llr); size *= 2 {
			n, err := io.WriteString(peer, llr[sent:min(sent+size, len(llr))])
			sent += n
			if synctest.Wait(); err != nil || got.String() != want[:sent/6*4] {
				t.Fatalf("after %d bytes the output is wrong, with %d frames (error %v)", sent, got.Len()/4, err)
			}
		}
	})
}

// The frames fill more than one batch, and come from a file and from a stream.
func TestOutputEqualsTheDecoders(t *testing.T) {
	const frames = lanesFramesPerThread + 70
	path, llr := noisyFile(t, frames)
	code := must(ldpc.Preset("C1"))
	for _, schedule := range []decoder.Schedule{decoder.Flooding, decoder.Layered} {
		d := must(decoder.New(code, decoder.Options{Algorithm: decoder.MinSum, Schedule: schedule, MaxIterations: 3}))
		messages := make([]byte, frames*code.K())
		must(0, d.DecodeBatch(llr, decoder.Output{Message: messages}, make([]decoder.Result, frames)))
		for format, input := range map[frameio.Format]string{frameio.Packed: path, frameio.Bytes: "-", frameio.Text: path} {
			var got, want bytes.Buffer
			w := frameio.NewWriter(&want, format)
			for message := range slices.Chunk(messages, code.K()) {
				must(0, w.WriteBits(message))
			}
			cmd := decodeCommand()
			cmd.SetArgs([]string{"--code=C1", "--algo=min-sum", "--iters=3", "--schedule", string(schedule), "--input-format=f32", "--output-format", string(format), input})
			cmd.SetIn(bytes.NewReader(must(os.ReadFile(path))))
			cmd.SetOut(&got)
			cmd.SetErr(io.Discard)
			if err := errors.Join(w.Flush(), cmd.Execute()); err != nil || !bytes.Equal(got.Bytes(), want.Bytes()) {
				t.Errorf("%s, %s: the output differs from the decoder's (error %v)", schedule, format, err)
			}
		}
	}
}

func TestOrdinaryInputDrawsNoWarning(t *testing.T) {
	path, _ := noisyFile(t, 300)
	var stderr bytes.Buffer
	cmd := decodeCommand()
	cmd.SetArgs([]string{"--code=C1", "--input-format=f32", path})
	cmd.SetOut(io.Discard)
	cmd.SetErr(&stderr)
	if err := cmd.Execute(); err != nil || strings.Contains(stderr.String(), "warning") || strings.Contains(stderr.String(), "hint") {
		t.Errorf("got the error %v, and %q", err, &stderr)
	}
}
