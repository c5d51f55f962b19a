package ber

import (
	"bytes"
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
	}
	if err := json.Unmarshal(text, &header); err != nil {
		return nil, fmt.Errorf("damaged JSON: %w", err)
	}
	switch {
	case header.Format != Format:
		return nil, fmt.Errorf("the format is %q, want %q, which bench ber writes", header.Format, Format)
	case header.Version > FormatVersion:
		return nil, fmt.Errorf("the format version is %d, and this build reads up to %d: use a newer bench", header.Version, FormatVersion)
	case header.Version < 1:
		return nil, fmt.Errorf("the format version is %d, want %d", header.Version, FormatVersion)
	}
	r := new(Result)
	if err := json.Unmarshal(text, r); err != nil {
		return nil, fmt.Errorf("damaged JSON: %w", err)
	}
	if header.Decoder != nil {
		// To ignore a setting would be to mix the counts of two decoders.
		strict := json.NewDecoder(bytes.NewReader(header.Decoder))
		strict.DisallowUnknownFields()
		if err := strict.Decode(new(Decoder)); err != nil {
			return nil, fmt.Errorf("the decoder has a setting that this build lacks (%w): use a newer bench", err)
		}
	}
	if r.Decoder.Schedule = recorded(r.Decoder.Schedule); r.Decoder.Schedule != "" && r.Decoder.Schedule != decoder.Layered {
		return nil, fmt.Errorf("the schedule is %.40q, which this build lacks: use a newer bench", r.Decoder.Schedule)
	}
	if err := r.check(); err != nil {
		return nil, err
	}
	for _, points := range append([]Shard{{Points: r.Points}}, r.Shards...) {
		for i := range points.Points {
			points.Points[i].derive(r.Code.K)
		}
	}
	return r, nil
}

// check reports counts that contradict each other.
func (r *Result) check() error {
	if c := r.Code; c.K < 1 || c.N < c.K {
		return fmt.Errorf("the code has n = %d and k = %d, want 1 <= k <= n", c.N, c.K)
	}
	if err := checkPoints(r.Points, r.Code); err != nil {
		return err
	}
	if r.ShardCount < 0 || r.ShardCount > maxShards {
		return fmt.Errorf("shard_count is %d, want 1 to %d", r.ShardCount, maxShards)
	}
	for i, s := range r.Shards {
		if s.Index < 0 || s.Index >= r.ShardCount || i > 0 && s.Index <= r.Shards[i-1].Index {
			return fmt.Errorf("shard %d is repeated, out of order or outside 0 to %d", s.Index, r.ShardCount-1)
		}
		if err := checkPoints(s.Points, r.Code); err != nil {
			return fmt.Errorf("shard %d: %w", s.Index, err)
		}
	}
	same := func(a, b Point) bool { return a.EbN0 == b.EbN0 && a.counts() == b.counts() }
	if len(r.Shards) > 1 && !slices.EqualFunc(r.Points, sumShards(r.Shards, r.Code.K), same) {
		return errors.New("the points are not the sums of the shards' points: merge the shards again")
	}
	return nil
}

func checkPoints(points []Point, c Code) error {
	for i, p := range points {
		if i > 0 && p.EbN0 <= points[i-1].EbN0 {
			return fmt.Errorf("the point at %g dB follows that at %g dB, want ascending Eb/N0", p.EbN0, points[i-1].EbN0)
		}
		if err := p.check(c); err != nil {
			return fmt.Errorf("the point at %g dB contradicts itself: %w", p.EbN0, err)
		}
	}
	return nil
}

func (p *Point) check(c Code) error {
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
		{"bit_errors", p.BitErrors, float64(p.FrameErrors), float64(p.FrameErrors) * float64(c.K)},
		{"codeword_errors", p.CodewordErrors, float64(p.FrameErrors), float64(p.Frames)},
		{"code_bit_errors", p.CodeBitErrors, float64(max(p.BitErrors, p.CodewordErrors)), float64(p.CodewordErrors) * float64(c.N)},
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
		checkRate("ber", p.BER, p.BitErrors, float64(p.Frames)*float64(c.K)))
}

// checkRate allows for a rate and counts that were each printed to three digits.
func checkRate(name string, stated float64, count int64, trials float64) error {
	if want := float64(count) / max(trials, 1); math.Abs(stated-want) > 0.02*want {
		return fmt.Errorf("%s is %g, and the counts give %.3g", name, stated, want)
	}
	return nil
}
