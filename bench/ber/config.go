package ber

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
	"github.com/simplex-ldpc/ldpc/modem"
	"github.com/simplex-ldpc/ldpc/nr"
)

const maxThreads = 4096

// Config says what [Run] simulates.
type Config struct {
	// Exactly one of Code, Block and Uncoded is set.
	Code *ldpc.Code
	// Block is a rate-matched code block of 5G NR, sent once. A Qm of 0 stands for the
	// constellation's bits per symbol, or for 1 if 5G has no such order.
	Block *nr.Block
	// Uncoded sends messages as they are, in frames of UncodedBits, which 0 makes 1024.
	Uncoded     bool
	UncodedBits int

	// Decoder's Threads is ignored: each of the Threads below has its own decoder.
	// Its Backend is the demapper's too. Its MaxMemory is for all threads together, with
	// their frames, and defaults to 2 GiB or to 256 MiB for each core in use, if that is more.
	Decoder decoder.Options
	// CRC, if 8, 16, 24 or 32, makes that many of each message's bits a check that
	// the decoder uses. They count as message bits, also for Eb/N0, unless
	// CRCOverhead is set. Then, as in AFF3CT, Eb is the energy for each of the other
	// bits, and only those count for frame and bit errors.
	CRC         int
	CRCOverhead bool

	Channel ChannelKind // empty means AWGN
	// Constellation takes the transmitted bits in their order, and nil means BPSK.
	// Random bits fill the last symbol; they cost no energy, and are not decoded.
	Constellation *modem.Constellation
	MaxLog        bool // demaps as [modem.Options] says

	// The points, which are simulated in ascending order: on BSC and BEC the
	// Probability of a flip or an erasure, and otherwise the EbN0 in dB.
	EbN0, Probability []float64

	Seed uint64
	Stop Stop // at least one limit

	Threads int // 0 means all cores
	// Shard counts from 0 to ShardCount-1. A ShardCount of 0 means 1.
	Shard, ShardCount int

	// File, if set, is where the result is saved as it grows, and resumed from. A
	// device or a FIFO gets the result once, at the end.
	File    string
	Command []string // recorded in the result
	// Progress, if set, is called on the goroutine of Run: a few times a second,
	// and once when each point is finished or interrupted.
	Progress func(Progress)
	// Warn, if set, is told on the same goroutine of trouble that does not end the run: a
	// failed save, a wait for a lock, or a time limit in which no frame was decoded.
	Warn func(message string)
}

func (c *Config) warnf(format string, args ...any) {
	if c.Warn != nil {
		c.Warn(fmt.Sprintf(format, args...))
	}
}

// Progress is the state of the point that is being simulated.
type Progress struct {
	Result *Result // valid during the call, and not to be changed
	Point  Point
	// Last marks the last call for this point.
	Last bool
	// Fraction estimates how much of the point is done, from 0 to 1. It is 0
	// while there is nothing to judge by.
	Fraction float64
}

// refuse marks an error as the fault of the settings or of the files given.
func refuse(format string, args ...any) error {
	return &bench.ConfigError{Err: fmt.Errorf(format, args...)}
}

// normalized checks c, and returns it with the defaults filled in.
func (c Config) normalized() (Config, error) {
	if c.ShardCount == 0 {
		c.ShardCount = 1
	}
	if err := cmp.Or(c.checkCoding(), c.checkChannel()); err != nil {
		return c, err
	}
	switch s := c.Stop; {
	case c.Threads < 0 || c.Threads > maxThreads:
		return c, fmt.Errorf("the number of threads is %d, want 1 to %d, or 0 for all cores", c.Threads, maxThreads)
	case c.ShardCount < 1 || c.ShardCount > maxShards:
		return c, fmt.Errorf("the number of shards is %d, want 1 to %d", c.ShardCount, maxShards)
	case c.Shard < 0 || c.Shard >= c.ShardCount:
		return c, fmt.Errorf("there is no shard %d/%d: shards count from 0 to %d, like Slurm array indices", c.Shard, c.ShardCount, c.ShardCount-1)
	case s.FrameErrors < 0 || s.MaxFrames < 0 || max(s.FrameErrors, s.MaxFrames) > maxFrames || !(s.Seconds >= 0) || math.IsInf(s.Seconds, 0):
		return c, fmt.Errorf("the limits are %d frame errors, %d frames and %g seconds, want each from 0 (none) to 2^53", s.FrameErrors, s.MaxFrames, s.Seconds)
	case s == Stop{}:
		return c, errors.New("nothing would end a point: set a limit on the frame errors, the frames or the time")
	case s.MaxFrames == 0 && s.Seconds == 0 && slices.Contains(c.Probability, 0):
		return c, errors.New("at a probability of 0 no error may ever end the point: leave it out, or set a limit on the frames or the time")
	}
	if c.Block != nil {
		c.Block = new(*c.Block)
		if m := c.channel().BitsPerSymbol; c.Block.Qm == 0 && slices.Contains([]int{2, 4, 6, 8}, m) {
			c.Block.Qm = m
		}
		c.Block.Qm = cmp.Or(c.Block.Qm, 1)
	}
	for _, x := range c.levels() {
		if _, err := c.setup().Source(x); err != nil {
			return c, err
		}
	}
	c.EbN0, c.Probability = distinct(c.EbN0, onGrid), distinct(c.Probability, toTwelveDigits)
	err := c.resolveDecoder()
	return c, err
}

func (c *Config) checkCoding() error {
	switch {
	case c.Code != nil && c.Block != nil || c.Uncoded == (c.Code != nil || c.Block != nil):
		return errors.New("want one of a code, a 5G block and uncoded frames")
	case c.Decoder.Accept != nil:
		return errors.New("the decoder has an Accept function, which knows nothing of these messages: set CRC instead")
	case c.Uncoded && c.CRC != 0:
		return errors.New("uncoded frames have no decoder to use a CRC")
	case !c.Uncoded && c.UncodedBits != 0:
		return fmt.Errorf("UncodedBits is %d, and the frames have a code: leave it 0", c.UncodedBits)
	case c.CRCOverhead && c.CRC == 0:
		return errors.New("there is no CRC to count as overhead: give its size")
	}
	return nil
}

func (c *Config) checkChannel() error {
	kind := cmp.Or(c.Channel, AWGN)
	switch _, known := channelKinds[kind]; {
	case !known:
		return fmt.Errorf("the channel is %q, want %s, %s, %s or %s", kind, AWGN, Rayleigh, BSC, BEC)
	case kind.Binary() && (c.Constellation != nil || c.MaxLog):
		return fmt.Errorf("the channel %s carries bits: leave out the constellation and the demapper", kind)
	case kind.Binary() && (len(c.EbN0) > 0 || len(c.Probability) == 0):
		return fmt.Errorf("the channel %s has no Eb/N0: give at least one probability in its place", kind)
	case !kind.Binary() && len(c.Probability) > 0:
		return fmt.Errorf("the channel %s has no probability: give Eb/N0, or choose %s or %s", kind, BSC, BEC)
	case len(c.levels()) == 0:
		return errors.New("no Eb/N0 to simulate: give at least one")
	case c.Constellation != nil && c.Constellation.BitsPerSymbol() == 0:
		return errors.New("the constellation has no points: get one from package modem")
	}
	return nil
}

// resolveDecoder fills in the decoder's defaults, and reports what it refuses.
func (c *Config) resolveDecoder() (err error) {
	c.Decoder.Threads = 1
	if c.Uncoded {
		c.Decoder.Backend, err = c.Decoder.Backend.Resolve()
		return cmp.Or(err, c.checkMemory(nil))
	}
	if c.Block != nil {
		return cmp.Or(c.resolveReceiver(), c.checkMemory(nil))
	}
	d, err := decoder.New(c.Code, c.Decoder)
	if err != nil {
		return err
	}
	c.Decoder = d.Options()
	return c.checkMemory(d)
}

func (c *Config) resolveReceiver() (err error) {
	if c.Decoder, err = c.Decoder.Resolve(); err != nil || !c.Decoder.OSD {
		return err
	}
	// A receiver leaves out ordered statistics where a block is too large, and the
	// result would claim them. A message that is never accepted shows which it does.
	probe, err := nr.NewReceiver(decoder.Options{OSD: true, MaxIterations: 1, Accept: func([]byte) bool { return false }})
	if err != nil {
		return err
	}
	r, err := probe.DecodeBlock(slices.Repeat([]float32{1}, c.Block.E), *c.Block, nil, nr.Output{})
	if err == nil && r.Stage != decoder.OrderedStatistics {
		err = fmt.Errorf("the block of %d bits at Z = %d reaches too many columns for ordered-statistics decoding, which takes up to 1024: leave that out", c.Block.E, c.Block.Z)
	}
	return err
}

// distinct returns the rounded values, ascending and each once.
func distinct(values []float64, round func(float64) float64) []float64 {
	values = slices.Clone(values)
	for i, x := range values {
		values[i] = round(x) + 0 // not -0
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func onGrid(ebn0 float64) float64 { return math.Round(ebn0*trial.EbN0Grid)/trial.EbN0Grid + 0 }

// toTwelveDigits makes 0.1+0.2 and 0.3 one probability.
func toTwelveDigits(p float64) float64 {
	p, _ = strconv.ParseFloat(strconv.FormatFloat(p, 'g', 12, 64), 64) // it reads what it writes
	return p
}

// levels returns the points' Eb/N0 or probabilities.
func (c *Config) levels() []float64 {
	if c.Channel.Binary() {
		return c.Probability
	}
	return c.EbN0
}

func (c *Config) channel() Channel { return describeChannel(c.Channel, c.Constellation, c.MaxLog) }

func (c *Config) setup() trial.Setup {
	d := c.channel()
	link := channel.Link{Kind: channelKinds[d.Kind], Demapper: modem.Options{Backend: c.Decoder.Backend, MaxLog: d.MaxLog}}
	if d.Points != nil {
		link.Constellation = c.Constellation
	} else if d.Modulation != "" {
		// A table of the same points might be demapped with other roundings.
		link.Constellation, _ = modem.Named(d.Modulation) // the name is one of modem's
	}
	return trial.Setup{
		Code: c.Code, Block: c.Block, UncodedBits: c.UncodedBits, Decoder: c.Decoder,
		CRC: c.CRC, CRCOverhead: c.CRCOverhead, Link: link, Seed: c.Seed,
	}
}
