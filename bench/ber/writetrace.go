package ber

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// WriteTrace writes the result in the form of AFF3CT's reference curves. There the
// bits of a CRC are overhead, so each Eb/N0 is raised by [Result.CRCShift].
func (r *Result) WriteTrace(w io.Writer) error {
	if err := r.checkWrite(w); err != nil {
		return err
	}
	var b strings.Builder
	fmt.Fprintf(&b, "[metadata]\ncommand=%s\ntitle=%s\n\n[trace]\n# Parameters :\n", display.Text(strings.Join(r.Command, " ")), display.Text(r.Label()))
	r.writeTraceSettings(&b)
	rule, heading, unit := "----------|----------", "    Es/N0 |    Eb/N0", "     (dB) |     (dB)"
	if r.Channel.Kind.Binary() {
		rule, heading, unit = "----------", "       EP", "         "
	}
	rule = "# " + rule + "|----------|----------|----------|----------|----------||----------|----------\n"
	b.WriteString("#\n" + rule +
		"# " + heading + " |      FRA |       BE |       FE |      BER |      FER ||  SIM_THR |    ET/RT\n" +
		"# " + unit + " |          |          |          |          |          ||   (Mb/s) | (hhmmss)\n" + rule)
	bitsPerSymbol := float64(max(r.countedBits(), 1)) / float64(max(r.Code.Transmitted, 1)) * float64(max(r.Channel.BitsPerSymbol, 1))
	shift := math.Round(r.CRCShift()*1e4) / 1e4
	for _, p := range r.Points {
		if r.Channel.Kind.Binary() {
			fmt.Fprintf(&b, "%11s", number(p.Probability))
		} else {
			fmt.Fprintf(&b, "%11.2f | %8s", p.EbN0+10*math.Log10(bitsPerSymbol), decibels(onGrid(p.EbN0+shift)))
		}
		mbps := 0.0
		if p.Seconds > 0 {
			mbps = float64(p.Frames) * float64(r.Payload()) / p.Seconds / 1e6
		}
		s := int64(p.Seconds)
		fmt.Fprintf(&b, " | %8d | %8d | %8d | %8.2e | %8.2e || %8.2f | %02dh%02d'%02d",
			p.Frames, p.BitErrors, p.FrameErrors, p.BER, p.FER, mbps, s/3600, s/60%60, s%60)
		if p.Unfinished {
			b.WriteString(" x")
		}
		b.WriteByte('\n')
	}
	b.WriteString("# End of the simulation.\n")
	_, err := io.WriteString(w, b.String())
	return err
}

func (r *Result) writeTraceSettings(b *strings.Builder) {
	section := func(name string) { fmt.Fprintf(b, "# * %s %s\n", name, strings.Repeat("-", 46-len(name))) }
	set := func(key, value string) { fmt.Fprintf(b, "#    ** %-25s = %s\n", key, display.Text(value)) }
	c, link := r.Code, r.Channel.spelledOut()
	noise := "EBN0"
	if link.Kind.Binary() {
		noise = "EP"
	}
	section("Simulation")
	set("Type", "BFER")
	set("Noise type (E)", noise)
	set("Seed", fmt.Sprint(r.Seed))
	section("Source")
	set("Info. bits (K_info)", fmt.Sprint(r.Payload()))
	if r.Decoder.CRC != 0 {
		section("CRC")
		set("Size (in bit)", fmt.Sprint(r.Decoder.CRC))
		if !r.Decoder.CRCOverhead {
			set("Errors counted in", fmt.Sprintf("all %d bits, with the CRC's", c.K))
		}
		if r.CRCShift() != 0 {
			set("Eb/N0 raised by", fmt.Sprintf("%.4f dB, to count the CRC as overhead", r.CRCShift()))
		}
	}
	section("Codec")
	set("Info. bits (K)", fmt.Sprint(c.K))
	set("Codeword size (N_cw)", fmt.Sprint(c.N))
	set("Frame size (N)", fmt.Sprint(c.Transmitted))
	if c.Fingerprint != "" {
		set("Fingerprint of H", c.Fingerprint)
	}
	if name, ok := traceDecoders[r.schedule()]; ok {
		section("Decoder")
		set("Type (D)", name)
	}
	section("Modem")
	set("Type", link.traceModem())
	set("Bits per symbol", fmt.Sprint(max(link.BitsPerSymbol, 1)))
	if link.MaxLog {
		set("Max type", "MAX")
	}
	section("Channel")
	set("Type", strings.ToUpper(string(link.Kind)))
}

// traceModem returns AFF3CT's name for the family of the modulation.
func (c Channel) traceModem() string {
	switch {
	case c.Kind.Binary():
		return "OOK"
	case c.Points != nil:
		return "USER"
	case c.is(qpsk):
		return "QAM"
	}
	return strings.ToUpper(strings.TrimLeft(c.Modulation, "0123456789"))
}
