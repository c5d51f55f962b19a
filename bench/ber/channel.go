package ber

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
	"github.com/simplex-ldpc/ldpc/modem"
)

// ChannelKind is what a channel does to the signal.
type ChannelKind string

// The kinds of channel.
const (
	AWGN ChannelKind = "awgn" // additive white Gaussian noise
	// Rayleigh multiplies each symbol by an independent complex Gaussian gain of mean
	// power 1, which the receiver knows, and then adds the noise of AWGN.
	Rayleigh ChannelKind = "rayleigh"
	BSC      ChannelKind = "bsc" // the binary symmetric channel, which flips bits
	BEC      ChannelKind = "bec" // the binary erasure channel
)

var channelKinds = map[ChannelKind]channel.Kind{AWGN: channel.AWGN, Rayleigh: channel.Rayleigh, BSC: channel.BSC, BEC: channel.BEC}

// Binary reports whether the channel carries bits, and so has a probability in
// place of an Eb/N0, and no modulation.
func (k ChannelKind) Binary() bool { return k == BSC || k == BEC }

// Channel holds everything between the encoder and the decoder that changes the
// counts. BPSK over AWGN is the zero value, and in any other Kind is set. A trace may
// name kinds and modulations that [Run] lacks.
type Channel struct {
	Kind ChannelKind `json:"kind"`
	// Modulation is one of [modem.Names], or with Points the name of their file. It
	// and BitsPerSymbol are unset on a binary channel.
	Modulation    string `json:"modulation,omitempty"`
	BitsPerSymbol int    `json:"bits_per_symbol,omitempty"`
	// Points are the real and imaginary parts of a constellation that is not built
	// in, in the order of their labels.
	Points [][2]float32 `json:"points,omitempty"`
	MaxLog bool         `json:"max_log,omitempty"`
}

const bpsk, qpsk = "bpsk", "qpsk"

// describeChannel gives equal simulations one description: a table of a built-in
// constellation's points gets its name, and max-log is dropped where it is exact.
func describeChannel(kind ChannelKind, c *modem.Constellation, maxLog bool) Channel {
	d := Channel{Kind: cmp.Or(kind, AWGN)}
	if kind.Binary() {
		return d
	}
	d.Modulation, d.BitsPerSymbol = bpsk, 1
	if c != nil {
		d.Modulation, d.BitsPerSymbol = builtInName(c), c.BitsPerSymbol()
	}
	d.MaxLog = maxLog && d.BitsPerSymbol > 1 && d.Modulation != qpsk
	if d.Modulation == "" {
		d.Modulation = c.Name()
		for _, p := range c.Points() {
			d.Points = append(d.Points, [2]float32{real(p) + 0, imag(p) + 0}) // not -0
		}
	}
	return d.canonical()
}

func (c Channel) canonical() Channel {
	if c.Kind == AWGN && c.is(bpsk) {
		return Channel{}
	}
	return c
}

func builtInName(c *modem.Constellation) string {
	for _, name := range modem.Names() {
		if named, err := modem.Named(name); err == nil && slices.Equal(named.Points(), c.Points()) {
			return name
		}
	}
	return ""
}

// spelledOut fills in what the zero value stands for.
func (c Channel) spelledOut() Channel {
	if c.Kind == "" {
		return Channel{Kind: AWGN, Modulation: bpsk, BitsPerSymbol: 1}
	}
	return c
}

// is reports whether the modulation is the built-in one of that name.
func (c Channel) is(name string) bool { return c.Points == nil && c.spelledOut().Modulation == name }

// BinaryAWGN reports whether each bit sees what it would as BPSK over AWGN, which
// holds for QPSK too. The bounds of package design are for that channel.
func (c Channel) BinaryAWGN() bool { return c.spelledOut().Kind == AWGN && (c.is(bpsk) || c.is(qpsk)) }

// String describes the channel, as in "16-QAM (max-log) over Rayleigh fading".
func (c Channel) String() string {
	c = c.spelledOut()
	if c.Modulation == "" {
		return c.kindName()
	}
	name := c.modulationName()
	if c.MaxLog {
		name += " (max-log)"
	}
	return name + " over " + c.kindName()
}

func (c Channel) kindName() string {
	if c.Kind == Rayleigh {
		return "Rayleigh fading"
	}
	return strings.ToUpper(string(c.Kind))
}

func (c Channel) modulationName() string {
	if c.Points != nil {
		return c.Modulation
	}
	if name := strings.TrimLeft(c.Modulation, "0123456789"); name != c.Modulation {
		return strings.TrimSuffix(c.Modulation, name) + "-" + strings.ToUpper(name)
	}
	return strings.ToUpper(c.Modulation)
}

// labels names, for a legend, what differs from exact demapping of BPSK over AWGN.
func (c Channel) labels() (parts []string) {
	if c.Modulation != "" && !c.is(bpsk) {
		parts = append(parts, c.modulationName())
	}
	if c.MaxLog {
		parts = append(parts, "max-log")
	}
	if c.spelledOut().Kind != AWGN {
		parts = append(parts, c.kindName())
	}
	return parts
}

// constellation tells modulations apart by their points, whatever their files are called.
func (c Channel) constellation() string {
	if c.Points == nil {
		return c.spelledOut().Modulation
	}
	return fmt.Sprintf("a table of %d points (hash %.6x)", len(c.Points), sha256.Sum256(fmt.Append(nil, c.Points)))
}

// demapper is empty on a binary channel.
func (c Channel) demapper() string {
	switch {
	case c.Kind.Binary():
		return ""
	case c.MaxLog:
		return "max-log"
	}
	return "exact"
}

// check reports a description that [Run] could not have made.
func (c Channel) check() error {
	c = c.spelledOut()
	if _, ok := channelKinds[c.Kind]; !ok {
		return fmt.Errorf("the channel is %.40q, which this build lacks: use a newer bench", c.Kind)
	}
	points := len(c.Points)
	switch {
	case c.Kind.Binary() && (c.Modulation != "" || c.BitsPerSymbol != 0 || c.Points != nil || c.MaxLog):
		return fmt.Errorf("the channel %s has a modulation, want none", c.Kind)
	case c.Kind.Binary():
		return nil
	case c.Points == nil:
		named, err := modem.Named(c.Modulation)
		if err != nil || named.Name() != c.Modulation {
			return fmt.Errorf("the modulation is %.40q, which this build lacks: use a newer bench", c.Modulation)
		}
		points = 1 << named.BitsPerSymbol()
	}
	if c.BitsPerSymbol < 1 || math.Ldexp(1, c.BitsPerSymbol) != float64(points) {
		return fmt.Errorf("bits_per_symbol is %d, which contradicts the constellation's %d points", c.BitsPerSymbol, points)
	}
	return nil
}
