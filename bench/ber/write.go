package ber

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// WriteJSON writes the result as one indented JSON object, which is the only
// form that can be resumed or merged.
func (r *Result) WriteJSON(w io.Writer) error {
	if err := r.checkWrite(w); err != nil {
		return err
	}
	if r.Format == TraceFormat {
		return fmt.Errorf("%s came from an AFF3CT trace, which lacks the counts of the JSON form: write CSV", r.Label())
	}
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	if !r.Channel.Kind.Binary() {
		return enc.Encode(r)
	}
	type shard struct {
		Shard
		Points []binaryPoint `json:"points,omitempty"`
	}
	shards := make([]shard, len(r.Shards))
	for i, s := range r.Shards {
		shards[i] = shard{s, binaryPoints(s.Points)}
	}
	return enc.Encode(struct {
		*Result
		Shards []shard       `json:"shards"`
		Points []binaryPoint `json:"points"`
	}{r, shards, binaryPoints(r.Points)})
}

// binaryPoint has no ebn0_db, which a script would take for 0 dB, and has its
// probability even if that is 0.
type binaryPoint struct {
	EbN0        struct{} `json:"ebn0_db,omitzero"`
	Probability float64  `json:"probability"`
	Point
}

func binaryPoints(points []Point) []binaryPoint {
	list := make([]binaryPoint, len(points))
	for i, p := range points {
		list[i] = binaryPoint{Probability: p.Probability, Point: p}
	}
	return list
}

// WriteCSV writes a header, whose names are the JSON keys, and a row a point.
func (r *Result) WriteCSV(w io.Writer) error {
	if err := r.checkWrite(w); err != nil {
		return err
	}
	rows := [][]string{strings.Fields(`code fingerprint n k transmitted algorithm precision max_iterations label seed
		ebn0_db frames frame_errors fer fer_low fer_high bit_errors ber seconds unfinished
		codeword_errors cer cer_low cer_high code_bit_errors undetected mean_iterations likelier false_accepts schedule
		channel modulation demapper probability crc_bits crc_overhead`)}
	count := func(n int64) string { return strconv.FormatInt(n, 10) }
	c, d, link := r.Code, r.Decoder, r.Channel.spelledOut()
	for _, p := range r.Points {
		ebn0, probability := number(p.EbN0), ""
		if link.Kind.Binary() {
			ebn0, probability = "", number(p.Probability)
		}
		decoding := []string{
			count(p.CodewordErrors), number(p.CER), number(p.CERInterval[0]), number(p.CERInterval[1]),
			count(p.CodeBitErrors), count(p.Undetected), number(p.MeanIterations), count(p.Likelier), count(p.FalseAccepts),
		}
		if r.Format == TraceFormat {
			clear(decoding)
		}
		rows = append(rows, slices.Concat([]string{
			csvText(c.Name), csvText(c.Fingerprint), strconv.Itoa(c.N), strconv.Itoa(c.K), strconv.Itoa(c.Transmitted),
			csvText(string(d.Algorithm)), csvText(string(d.Precision)), strconv.Itoa(d.MaxIterations),
			csvText(r.Label()), strconv.FormatUint(r.Seed, 10),
			ebn0, count(p.Frames), count(p.FrameErrors), number(p.FER), number(p.FERInterval[0]), number(p.FERInterval[1]),
			count(p.BitErrors), number(p.BER), number(p.Seconds), strconv.FormatBool(p.Unfinished),
		}, decoding, []string{
			csvText(string(r.schedule())), csvText(string(link.Kind)), csvText(link.Modulation), link.demapper(), probability,
			strconv.Itoa(d.CRC), strconv.FormatBool(d.CRCOverhead),
		}))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// csvText keeps a spreadsheet from running a name as a formula.
func csvText(s string) string {
	s = display.Text(s)
	if strings.IndexAny(strings.TrimSpace(s), "=+-@") == 0 {
		return "'" + s
	}
	return s
}

// decibels has two decimals, or as many as it takes to tell points apart.
func decibels(x float64) string {
	if math.Round(x*100)/100 == x {
		return strconv.FormatFloat(x, 'f', 2, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// WriteText writes the result as a table for people to read: [Result.TableHead],
// then [Point.TableRow] of each point.
func (r *Result) WriteText(w io.Writer) error {
	if err := r.checkWrite(w); err != nil {
		return err
	}
	var b strings.Builder
	b.WriteString(r.TableHead())
	for _, p := range r.Points {
		b.WriteString(p.TableRow())
	}
	_, err := io.WriteString(w, b.String())
	return err
}

const tableColumns = "%6s %12s %9s %9s %20s %9s %9s %10s %8s %7s %8s"

// TableHead returns the lines above the rows of the table.
func (r *Result) TableHead() string {
	head := fmt.Sprintf("%s: n = %d, k = %d, %d bits sent, seed %d", display.Text(r.Label()), r.Code.N, r.Code.K, r.Code.Transmitted, r.Seed)
	switch {
	case r.ShardCount > 1 && len(r.Shards) == 1:
		head += fmt.Sprintf(", shard %d/%d", r.Shards[0].Index, r.ShardCount)
	case r.ShardCount > 1:
		head += fmt.Sprintf(", %d of %d shards", len(r.Shards), r.ShardCount)
	}
	level := "Eb/N0"
	if r.Channel.Kind.Binary() {
		level = "p"
	}
	return head + fmt.Sprintf("\n"+tableColumns+"\n",
		level, "frames", "errors", "FER", "95% interval", "BER", "CER", "undetected", "likelier", "iters", "seconds")
}

// TableRow returns the point's line of the table.
func (p *Point) TableRow() string {
	rate := func(x float64) string { return strconv.FormatFloat(x, 'e', 2, 64) }
	bounds := rate(p.FERInterval[0]) + ".." + rate(p.FERInterval[1])
	if p.FrameErrors == 0 {
		bounds = "< " + rate(p.FERInterval[1])
	}
	level := decibels(p.EbN0)
	if p.hasProbability() {
		level = number(p.Probability)
	}
	row := fmt.Sprintf(tableColumns, level, fmt.Sprint(p.Frames), fmt.Sprint(p.FrameErrors), rate(p.FER), bounds,
		rate(p.BER), rate(p.CER), fmt.Sprint(p.Undetected), fmt.Sprint(p.Likelier), fmt.Sprintf("%.2f", p.MeanIterations), fmt.Sprintf("%.1f", p.Seconds))
	if p.FalseAccepts > 0 {
		row += fmt.Sprintf("  %d false accepts (%s)", p.FalseAccepts, rate(float64(p.FalseAccepts)/float64(p.Frames)))
	}
	if p.Unfinished {
		row += "  unfinished"
	}
	return row + "\n"
}

var errNoResult = errors.New("the result is nil or the zero value; get one from Run, Read or Merge")

func (r *Result) missing() bool {
	return r == nil || r.Code.N == 0 && r.Format == "" && r.Points == nil
}

func (r *Result) checkWrite(w io.Writer) error {
	switch {
	case r.missing():
		return errNoResult
	case w == nil:
		return errors.New("the writer is nil")
	}
	return nil
}
