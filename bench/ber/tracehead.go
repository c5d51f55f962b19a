package ber

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// traceHead collects the settings above the table of a trace.
type traceHead struct {
	section string
	// values has each setting by its key, and also by "section.key", since every
	// section has a Type.
	values map[string]string
}

func (h *traceHead) read(line string) {
	if name, ok := strings.CutPrefix(line, "# * "); ok {
		h.section = strings.Trim(name, "- ")
	}
	if key, value, ok := strings.Cut(strings.TrimLeft(line, "#* \t"), "="); ok {
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		// Parts of a module follow it without a heading, and have a Type of their own.
		h.values[key], h.values[h.section+"."+key] = value, cmp.Or(h.values[h.section+"."+key], value)
	}
}

// size is 0 if the trace does not give it.
func (h *traceHead) size(key string) int {
	n, err := strconv.Atoi(h.values[key])
	if err != nil {
		return 0
	}
	return max(n, 0)
}

// describe sets all of r but its points, which are over probabilities or over Eb/N0.
func (h *traceHead) describe(r *Result, probabilities bool) error {
	c := Code{Name: h.values["title"], K: h.size("Info. bits (K)"), Transmitted: h.size("Frame size (N)")}
	c.N = cmp.Or(h.size("Codeword size (N_cw)"), c.Transmitted)
	if c.Name == "" {
		c.Name = "AFF3CT"
		if c.K > 0 && c.Transmitted > 0 {
			c.Name = fmt.Sprintf("AFF3CT (%d,%d)", c.Transmitted, c.K)
		}
	}
	r.Code, r.Channel = c, h.channel()
	if command, ok := h.values["command"]; ok {
		r.Command = strings.Fields(command)
	}
	if seed, err := strconv.ParseUint(h.values["Seed"], 10, 64); err == nil {
		r.Seed = seed
	}
	for schedule, name := range traceDecoders {
		if h.values["Type (D)"] == name {
			r.Decoder.Schedule = schedule
		}
	}
	r.Decoder.CRC, r.Decoder.CRCOverhead = h.crc()
	switch binary := r.Channel.Kind.Binary(); {
	case c.K > 0 && r.Decoder.CRC >= c.K:
		return fmt.Errorf("the CRC has %d bits, want fewer than the %d of Info. bits (K)", r.Decoder.CRC, c.K)
	case probabilities && !binary:
		return errors.New(`the trace is over EP, and does not say of which channel: add the lines "# * Channel" and "# ** Type = BSC", or BEC, above the table`)
	case !probabilities && binary:
		return fmt.Errorf("the channel is %s, and the trace has no EP column for its probability", r.Channel)
	}
	return nil
}

var titleCRC = regexp.MustCompile(`, CRC-(8|16|24|32)(, |$)`)

func (h *traceHead) crc() (bits int, overhead bool) {
	if bits := h.size("CRC.Size (in bit)"); bits > 0 {
		return bits, true
	}
	// The first release wrote a fingerprint and no Source, named the CRC only in the
	// title, and counted it as message bits.
	if m := titleCRC.FindStringSubmatch(h.values["title"]); m != nil && h.values["Fingerprint of H"] != "" && h.size("Info. bits (K_info)") == 0 {
		bits, _ = strconv.Atoi(m[1]) // the pattern has only digits
	}
	return bits, false
}

func (h *traceHead) channel() Channel {
	c := Channel{Kind: cmp.Or(ChannelKind(strings.ToLower(h.values["Channel.Type"])), AWGN)}
	if c.Kind.Binary() {
		return c
	}
	const mostBits = 30
	c.BitsPerSymbol = min(max(h.size("Modem.Bits per symbol"), 1), mostBits)
	switch c.Modulation = cmp.Or(strings.ToLower(h.values["Modem.Type"]), bpsk); c.Modulation {
	case "psk", "qam", "pam":
		switch {
		case c.BitsPerSymbol == 1:
			c.Modulation = bpsk
		case c.BitsPerSymbol == 2 && c.Modulation != "pam":
			c.Modulation = qpsk
		default:
			c.Modulation = fmt.Sprint(1<<c.BitsPerSymbol, c.Modulation)
		}
	}
	c.MaxLog = h.values["Modem.Max type"] == "MAX" && c.BitsPerSymbol > 1 && c.Modulation != qpsk
	return c.canonical()
}
