package api

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/codegen"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/design"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/matrixfile"
	"github.com/simplex-ldpc/ldpc/modem"
	"github.com/simplex-ldpc/ldpc/nr"
	"github.com/simplex-ldpc/ldpc/standard"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// entryPoints returns the public functions and methods that can return an error.
func entryPoints() map[string]reflect.Value {
	all := map[string]reflect.Value{}
	for _, f := range []any{
		ldpc.New, ldpc.NewDecodeOnly, ldpc.NewQuasiCyclic, ldpc.NewQuasiCyclicDecodeOnly, ldpc.NewSimplex, ldpc.Preset, ldpc.NewPolynomial, ldpc.ParsePolynomial,
		decoder.New, decoder.NewBuffer, decoder.NewReference, decoder.NewStream, standard.Code, codegen.Generate,
		modem.Named, modem.New, modem.Read, modem.ReadFile, modem.NewDemapper,
		matrixfile.Omitted, matrixfile.Read, matrixfile.ReadFile, matrixfile.Write,
		design.Lift, design.LiftProtograph, design.SearchPolynomials, design.ExactWeights, design.SearchWeights,
		bench.RateSweep, bench.MeasureModel, bench.ReadReport, bench.MeasureThroughput, bench.MeasureThroughputContext,
		ber.Merge, ber.Read, ber.ReadFile, ber.Run,
	} {
		v := reflect.ValueOf(f)
		all[runtime.FuncForPC(v.Pointer()).Name()] = v
	}
	for _, receiver := range []any{
		&ldpc.Code{}, &ldpc.Encoder{}, &decoder.Buffer{}, &decoder.Decoder{}, &decoder.Reference{}, &decoder.Stream{},
		nr.Block{}, nr.Transport{}, &nr.Receiver{}, &nr.Transmitter{}, &modem.Constellation{}, &modem.Demapper{}, &bench.Report{}, &ber.Result{},
	} {
		for m := range reflect.TypeOf(receiver).Methods() {
			if n := m.Type.NumOut(); n > 0 && m.Type.Out(n-1) == reflect.TypeFor[error]() {
				all[fmt.Sprintf("%T.%s", receiver, m.Name)] = m.Func
			}
		}
	}
	return all
}

// argument is a value to try. A call must refuse any that is bad.
type argument struct {
	value reflect.Value
	label string
	bad   bool
}

// arguments returns the zero value of a type, a pointer to one, and those of good that fit.
func arguments(t reflect.Type, good []any) []argument {
	all := []argument{{reflect.Zero(t), "zero", t.Kind() == reflect.Pointer || t.Kind() == reflect.Interface}}
	if t.Kind() == reflect.Pointer {
		all = append(all, argument{reflect.New(t.Elem()), "&zero", t != reflect.TypeFor[*bench.Report]()})
	}
	for _, g := range good {
		if v := reflect.ValueOf(g); v.Type().AssignableTo(t) {
			all = append(all, argument{v, fmt.Sprintf("%T", g), false})
		}
	}
	return all
}

func try(f reflect.Value, values []reflect.Value) (err error, panicked any) { //nolint:revive,staticcheck // the panic is the graver result
	defer func() { panicked = recover() }()
	call := f.Call
	if f.Type().IsVariadic() {
		call = f.CallSlice
	}
	results := call(values)
	err, _ = results[len(results)-1].Interface().(error)
	return err, nil
}

func TestNilAndZeroGiveErrors(t *testing.T) {
	slow.Test(t, "calls every function of every public package")
	code := must(ldpc.NewSimplex(must(ldpc.NewPolynomial(0, 1, 3)), 7))
	simulation := ber.Config{Code: code, EbN0: []float64{1}, Stop: ber.Stop{MaxFrames: 1}, Threads: 1}
	result := must(ber.Run(t.Context(), simulation))
	timing, decoders := bench.Timing{Duration: 1, Repeats: 1}, []decoder.Options{{}}
	good := []any{
		t.Context(), io.Discard, strings.NewReader(""), code, matrixfile.Alist, codegen.Options{Package: "p", Language: codegen.C},
		design.LiftSearch{Z: 3}, design.WeightSearch{Rounds: 1}, design.PolynomialSearch{Degree: 3, Weight: 3}, [][]int{{1, 1, 1}},
		simulation, ber.Config{Code: &ldpc.Code{}, EbN0: []float64{1}, Stop: simulation.Stop},
		result, []*ber.Result{nil}, []*ber.Result{{}}, []*ber.Result{result, nil}, bench.NewReport(),
		bench.ThroughputConfig{Codes: []*ldpc.Code{{}}, Decoders: decoders, Timing: timing},
		bench.ModelConfig{Codes: []*ldpc.Code{{}}, Decoders: decoders, Timing: timing},
	}
	t.Chdir(t.TempDir())
	for name, f := range entryPoints() {
		var visit func(chosen []argument)
		visit = func(chosen []argument) {
			if len(chosen) < f.Type().NumIn() {
				for _, a := range arguments(f.Type().In(len(chosen)), good) {
					visit(append(slices.Clone(chosen), a))
				}
				return
			}
			var values []reflect.Value
			labels, bad := "", false
			for _, a := range chosen {
				values, labels, bad = append(values, a.value), labels+" "+a.label, bad || a.bad
			}
			if err, panicked := try(f, values); panicked != nil || bad && err == nil {
				t.Errorf("%s of%s: error %v, panic %v", name, labels, err, panicked)
			}
		}
		visit(nil)
	}
}

func TestDecodeOnlyIsRefusedWhereAnEncoderIsNeeded(t *testing.T) {
	rows := [][]int{{0, 1, 3, 4}, {0, 2, 3, 5}, {1, 2, 3, 6}}
	bare, ctx := must(ldpc.NewDecodeOnly(7, rows)), context.Background()
	for _, code := range []*ldpc.Code{bare, must(bare.WithMessagePositions([]int{0, 1, 2, 3}))} {
		errs := []error{ldpc.NewEncoder(code).Encode(make([]byte, 7), make([]byte, 4))}
		add := func(_ any, err error) { errs = append(errs, err) }
		add(design.ExactWeights(ctx, code, 1))
		add(design.SearchWeights(ctx, code, design.WeightSearch{Rounds: 1}))
		add(design.Lift(ctx, code, design.LiftSearch{Z: 3}))
		add(codegen.Generate(code, codegen.Options{Package: "p"}))
		add(ber.Run(ctx, ber.Config{Code: code, EbN0: []float64{1}, Stop: ber.Stop{MaxFrames: 1}}))
		add(bench.MeasureThroughput(bench.ThroughputConfig{Codes: []*ldpc.Code{code}, Decoders: []decoder.Options{{}}}))
		add(bench.MeasureModel(bench.ModelConfig{Codes: []*ldpc.Code{code}, Decoders: []decoder.Options{{}}}))
		for i, err := range errs {
			if !errors.Is(err, ldpc.ErrDecodeOnly) {
				t.Errorf("call %d returns %v", i, err)
			}
		}
	}
}
