package cli

import (
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// DecoderFlags are the flags that set up a decoder. Call Register before
// Options.
type DecoderFlags struct {
	backend, algo, precision string
	schedule                 decoder.Schedule
	iters                    int
	noEarlyStop, redundant   bool
	osd, candidates          int
	memory                   uint32 // MiB
	set                      *pflag.FlagSet
}

// Register adds --backend, --algo, --precision, --schedule, --iters,
// --no-early-stop, --redundant-checks, --max-memory, --osd and --osd-candidates to set.
func (f *DecoderFlags) Register(set *pflag.FlagSet) {
	f.set = set
	backends := string(kernels.Auto)
	for _, b := range kernels.Backends() {
		backends += ", " + string(b)
	}
	set.StringVar(&f.backend, "backend", string(kernels.Auto), "`name` of the back end; here one of "+backends)
	set.StringVar(&f.algo, "algo", string(decoder.SumProduct), "check-node `rule`: sum-product or min-sum")
	set.StringVar(&f.precision, "precision", "", "`type` of the messages: f32 or i8 (default f32, and i8 for min-sum)")
	ScheduleVar(set, &f.schedule)
	set.IntVar(&f.iters, "iters", 100, "`limit` on the iterations of a frame")
	set.BoolVar(&f.noEarlyStop, "no-early-stop", false, "run every iteration, even after all checks are satisfied")
	set.BoolVar(&f.redundant, "redundant-checks", false, "below rate 1/2, also decode with the rows of h(x^2), h(x^4) and so on")
	set.Uint32Var(&f.memory, "max-memory", 0, "refuse to decode in more than so many `MiB` (default 2048)")
	set.IntVar(&f.osd, "osd", 0, "pass failed frames to ordered-statistics decoding of this `order`, 0 to 3 (default off)")
	set.IntVar(&f.candidates, "osd-candidates", 0, "`limit` on the codewords that --osd tries for a frame (default 100000)")
}

// ScheduleVar adds --schedule alone to set.
func ScheduleVar(set *pflag.FlagSet, s *decoder.Schedule) {
	*s = decoder.Flooding
	set.Var((*scheduleValue)(s), "schedule", "`order` in which the checks are updated: flooding or layered")
}

type scheduleValue decoder.Schedule

func (v *scheduleValue) String() string { return string(*v) }
func (*scheduleValue) Type() string     { return "string" }

func (v *scheduleValue) Set(text string) error {
	if s := decoder.Schedule(text); s != decoder.Flooding && s != decoder.Layered {
		return fmt.Errorf("want %s or %s", decoder.Flooding, decoder.Layered)
	}
	*v = scheduleValue(text)
	return nil
}

// Options returns the decoder's options, checked against this CPU and build.
// Its errors are marked by [Usage].
func (f *DecoderFlags) Options() (decoder.Options, error) {
	// The library reads 0 as its default, which is not what --iters 0 asks for.
	if f.iters < 1 {
		return decoder.Options{}, Usagef("--iters is %d, want at least 1", f.iters)
	}
	if f.set.Changed("osd-candidates") && (f.candidates < 1 || !f.set.Changed("osd")) {
		return decoder.Options{}, Usagef("--osd-candidates is %d, want at least 1, and --osd with it", f.candidates)
	}
	if f.set.Changed("max-memory") && f.memory == 0 {
		return decoder.Options{}, Usagef("--max-memory is 0, want at least 1 MiB")
	}
	opts := decoder.Options{
		Backend:       kernels.Backend(f.backend),
		Algorithm:     decoder.Algorithm(f.algo),
		Precision:     decoder.Precision(f.precision),
		Schedule:      f.schedule,
		MaxIterations: f.iters,
		NoEarlyStop:   f.noEarlyStop,
		MaxMemory:     int64(f.memory) << 20,

		RedundantChecks: f.redundant,
		OSD:             f.set.Changed("osd"), OSDOrder: f.osd, OSDCandidates: f.candidates,
	}
	if err := opts.Validate(); err != nil {
		return decoder.Options{}, Usage(err)
	}
	return opts, nil
}

// WarnIfIdle says on w if --redundant-checks has nothing to add to a code.
func (f *DecoderFlags) WarnIfIdle(w io.Writer, code *ldpc.Code) {
	s, ok := code.Simplex()
	if !f.redundant || ok && s.Shifts != nil && code.N() > 2*s.Polynomial.Degree()*s.Z {
		return
	}
	_, _ = fmt.Fprintf(w, "warning: %q has no redundant checks, so --redundant-checks changes nothing; they need a simplex code, or a lift with one shift a tap, with n > 2k\n", code.Name())
}
