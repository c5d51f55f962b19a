package ber

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/textio"
)

const (
	maxFileBytes = 1 << 28
	maxShards    = 1 << 20
	maxFrames    = 1 << 53 // whole numbers beyond it do not survive JSON tools
)

// Read reads a Result as JSON or an AFF3CT trace, which it tells apart by their
// content. The text may be UTF-8 or UTF-16.
func Read(r io.Reader) (*Result, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	text, err := textio.ReadAll(r, maxFileBytes)
	if err != nil {
		return nil, err
	}
	switch trimmed := bytes.TrimSpace(text); {
	case len(trimmed) == 0:
		return nil, errors.New("the file is empty, want the JSON of bench ber or an AFF3CT trace")
	case trimmed[0] == '{':
		return readJSON(trimmed)
	}
	return readTrace(string(text))
}

// ReadFile is [Read] of a file, whose name is put in any error.
func ReadFile(path string) (*Result, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // only read
	r, err := Read(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

func readJSON(text []byte) (*Result, error) {
	// The header comes first, as another version may give a key another type.
	var header struct {
		Format  string
		Version int
		Decoder json.RawMessage
		Channel json.RawMessage
	}
	if err := json.Unmarshal(text, &header); err != nil {
		return nil, fmt.Errorf("damaged JSON: %w", err)
	}
	switch {
	case header.Format != Format:
		return nil, fmt.Errorf("the format is %q, want %q, which bench ber writes", header.Format, Format)
	case header.Version > ChannelFormatVersion:
		return nil, fmt.Errorf("the format version is %d, and this build reads up to %d: use a newer bench", header.Version, ChannelFormatVersion)
	case header.Version < 1:
		return nil, fmt.Errorf("the format version is %d, want %d or %d", header.Version, FormatVersion, ChannelFormatVersion)
	}
	r := new(Result)
	if err := json.Unmarshal(text, r); err != nil {
		return nil, fmt.Errorf("damaged JSON: %w", err)
	}
	var nested struct {
		Code struct{ Block json.RawMessage }
	}
	_ = json.Unmarshal(text, &nested) // it has just been read with narrower types
	if err := cmp.Or(knownSettings[Decoder]("decoder", header.Decoder), knownSettings[Channel]("channel", header.Channel),
		knownSettings[Block]("block", nested.Code.Block)); err != nil {
		return nil, err
	}
	if r.Decoder.Schedule = recorded(r.Decoder.Schedule); r.Decoder.Schedule != "" && r.Decoder.Schedule != decoder.Layered {
		return nil, fmt.Errorf("the schedule is %.40q, which this build lacks: use a newer bench", r.Decoder.Schedule)
	}
	r.Channel = r.Channel.canonical()
	switch least := r.leastVersion(); {
	case r.Version > least:
		return nil, fmt.Errorf("the format version is %d, for a reason that this build does not know: use a newer bench", r.Version)
	case r.Version < least:
		return nil, fmt.Errorf("the format version is %d, and its channel, block or CRC convention needs %d: the file is damaged", r.Version, least)
	}
	if err := r.check(); err != nil {
		return nil, err
	}
	for _, points := range append([]Shard{{Points: r.Points}}, r.Shards...) {
		for i := range points.Points {
			points.Points[i].derive(r)
		}
	}
	return r, nil
}

// knownSettings refuses an object with a key that T lacks. To ignore a setting would
// be to mix the counts of two simulations.
func knownSettings[T Decoder | Channel | Block](name string, object json.RawMessage) error {
	if object == nil {
		return nil
	}
	strict := json.NewDecoder(bytes.NewReader(object))
	strict.DisallowUnknownFields()
	if err := strict.Decode(new(T)); err != nil {
		return fmt.Errorf("the %s has a setting that this build lacks (%w): use a newer bench", name, err)
	}
	return nil
}

// check reports counts that contradict each other.
func (r *Result) check() error {
	if c := r.Code; c.K < 1 || c.N < c.K {
		return fmt.Errorf("the code has n = %d and k = %d, want 1 <= k <= n", c.N, c.K)
	}
	if d := r.Decoder; d.CRC < 0 || d.CRC >= r.Code.K {
		return fmt.Errorf("crc_bits is %d, want fewer than k = %d", d.CRC, r.Code.K)
	}
	if err := cmp.Or(r.Channel.check(), r.checkPoints(r.Points)); err != nil {
		return err
	}
	if r.ShardCount < 0 || r.ShardCount > maxShards {
		return fmt.Errorf("shard_count is %d, want 1 to %d", r.ShardCount, maxShards)
	}
	for i, s := range r.Shards {
		if s.Index < 0 || s.Index >= r.ShardCount || i > 0 && s.Index <= r.Shards[i-1].Index {
			return fmt.Errorf("shard %d is repeated, out of order or outside 0 to %d", s.Index, r.ShardCount-1)
		}
		if err := r.checkPoints(s.Points); err != nil {
			return fmt.Errorf("shard %d: %w", s.Index, err)
		}
	}
	same := func(a, b Point) bool { return a.Level() == b.Level() && a.counts() == b.counts() }
	if len(r.Shards) > 1 && !slices.EqualFunc(r.Points, r.sumShards(), same) {
		return errors.New("the points are not the sums of the shards' points: merge the shards again")
	}
	return nil
}

func (r *Result) checkPoints(points []Point) error {
	binary := r.Channel.Kind.Binary()
	for i, p := range points {
		p.binary = binary
		switch {
		case binary && (p.EbN0 != 0 || p.Probability < 0 || p.Probability > 1):
			return fmt.Errorf("point %d of a %s has ebn0_db %g and probability %g, want only a probability from 0 to 1", i, r.Channel, p.EbN0, p.Probability)
		case !binary && p.Probability != 0:
			return fmt.Errorf("point %d has a probability, and the channel is %s: want only ebn0_db", i, r.Channel)
		case i > 0 && p.Level() <= points[i-1].Level():
			return fmt.Errorf("the point at %s follows that at %s, want them ascending", p.LevelText(), points[i-1].LevelText())
		}
		if err := p.check(r.Code.N, r.countedBits()); err != nil {
			return fmt.Errorf("the point at %s contradicts itself: %w", p.LevelText(), err)
		}
	}
	return nil
}

// check takes the bits of a codeword, and those of a message whose errors count.
func (p *Point) check(n, k int) error {
	counts := p.counts()
	if slices.Min(counts[:]) < 0 || p.Seconds < 0 {
		return errors.New("a count is negative")
	}
	for _, rule := range []struct {
		name      string
		value     int64
		low, high float64
	}{
		{"frames", p.Frames, 0, maxFrames},
		{"frame_errors", p.FrameErrors, 0, float64(p.Frames)},
		{"bit_errors", p.BitErrors, float64(p.FrameErrors), float64(p.FrameErrors) * float64(k)},
		{"codeword_errors", p.CodewordErrors, float64(p.FrameErrors), float64(p.Frames)},
		{"code_bit_errors", p.CodeBitErrors, float64(max(p.BitErrors, p.CodewordErrors)), float64(p.CodewordErrors) * float64(n)},
		{"undetected", p.Undetected, 0, float64(p.CodewordErrors)},
		{"likelier", p.Likelier, 0, float64(p.CodewordErrors)},
		{"false_accepts", p.FalseAccepts, 0, float64(p.FrameErrors)},
	} {
		if v := float64(rule.value); v < rule.low || v > rule.high {
			return fmt.Errorf("%s is %d, and the other counts allow %.0f to %.0f", rule.name, rule.value, rule.low, rule.high)
		}
	}
	return errors.Join(
		checkRate("fer", p.FER, p.FrameErrors, float64(p.Frames)),
		checkRate("cer", p.CER, p.CodewordErrors, float64(p.Frames)),
		checkRate("ber", p.BER, p.BitErrors, float64(p.Frames)*float64(k)))
}

// checkRate allows for a rate and counts that were each printed to three digits.
func checkRate(name string, stated float64, count int64, trials float64) error {
	if want := float64(count) / max(trials, 1); math.Abs(stated-want) > 0.02*want {
		return fmt.Errorf("%s is %g, and the counts give %.3g", name, stated, want)
	}
	return nil
}
