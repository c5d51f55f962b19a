package codegen

import (
	"fmt"
	"strings"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/codegen/internal/gopkg"
)

// selfTest returns the test of a generated package.
func selfTest(code *ldpc.Code, pkg string) (gopkg.File, error) {
	return gopkg.GoFile("kernels_test.go", fmt.Sprintf(testSource, pkg, constructor(code)))
}

// constructor returns the body of a function that builds the code's H.
func constructor(code *ldpc.Code) string {
	if s, ok := code.Simplex(); ok && s.Shifts != nil {
		return fmt.Sprintf(simplexSource, s.Polynomial.Taps(), s.N, s.Z, s.Shifts)
	}
	z := code.CirculantSize()
	circulants, _ := code.Circulants(z)
	var list strings.Builder
	for i, c := range circulants {
		if i%8 == 0 {
			list.WriteString("\n")
		}
		fmt.Fprintf(&list, "{%d, %d, %d}, ", c.Row, c.Column, c.Shift)
	}
	return fmt.Sprintf(circulantSource, list.String(), code.Checks()/z, code.N()/z, z)
}

const simplexSource = `h, err := ldpc.NewPolynomial(%#v...)
if err != nil {
	return nil, err
}
base, err := ldpc.NewSimplex(h, %d)
if err != nil {
	return nil, err
}
return base.Lift(%d, %#v)`

const circulantSource = `var circulants []ldpc.Circulant
for _, c := range [][3]int{%s
} {
	circulants = append(circulants, ldpc.Circulant{Row: c[0], Column: c[1], Shift: c[2]})
}
return ldpc.NewQuasiCyclic(%d, %d, %d, circulants)`

const testSource = `package %s

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func generatedFor() (*ldpc.Code, error) {
%s
}

// On every back end the decoder must choose these kernels. In float32 they must
// stay close to the float64 reference, and in int8 equal the table-driven ones.
func TestGeneratedKernels(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	code, err := generatedFor()
	check(err)
	rng := rand.New(rand.NewPCG(1, 2))
	message, sent := make([]byte, code.K()), make([]byte, code.N())
	for i := range message {
		message[i] = byte(rng.IntN(2))
	}
	check(ldpc.NewEncoder(code).Encode(sent, message))
	llr := make([]float32, code.N())
	for i, bit := range sent {
		llr[i] = 2 * (1 - 2*float32(bit) + float32(rng.NormFloat64()))
	}
	posteriors := func(decode func([]float32, decoder.Output) (decoder.Result, error)) []float32 {
		out := decoder.Output{Codeword: make([]byte, code.N()), Posterior: make([]float32, code.N())}
		result, err := decode(llr, out)
		check(err)
		unsatisfied, err := code.Unsatisfied(out.Codeword)
		check(err)
		if result.Unsatisfied != unsatisfied {
			t.Errorf("%%d checks are unsatisfied, but the result is %%+v", unsatisfied, result)
		}
		// Without posteriors, a whole-frame routine may take the frame.
		bits := make([]byte, code.N())
		again, err := decode(llr, decoder.Output{Codeword: bits})
		check(err)
		if again != result || !bytes.Equal(bits, out.Codeword) {
			t.Errorf("without posteriors the bits or the result differ: %%+v, want %%+v", again, result)
		}
		return out.Posterior
	}

	for _, backend := range kernels.Backends() {
		if backend == kernels.C {
			continue // this package has no C kernels
		}
		for _, o := range []decoder.Options{
			{}, {Precision: decoder.Int8}, {Algorithm: decoder.MinSum},
			{Schedule: decoder.Layered}, {Schedule: decoder.Layered, Precision: decoder.Int8}, {Schedule: decoder.Layered, Algorithm: decoder.MinSum},
		} {
			o.Backend, o.MaxIterations, o.NoEarlyStop = backend, 2, true
			generated, err := decoder.New(code, o)
			check(err)
			if o = generated.Options(); !generated.Kernel().Generated {
				t.Fatalf("%%+v: the decoder chose %%+v", o, generated.Kernel())
			}
			var want []float32
			tolerance := 0.0
			if o.Precision == decoder.Float32 {
				reference, err := decoder.NewReference(code, o)
				check(err)
				want, tolerance = posteriors(reference.Decode), 0.02
			} else {
				o.TableDriven = true
				table, err := decoder.New(code, o)
				check(err)
				want = posteriors(table.Decode)
			}
			for i, got := range posteriors(generated.Decode) {
				saturated := tolerance > 0 && min(got, want[i]) > 25 || tolerance > 0 && max(got, want[i]) < -25
				if !saturated && !(math.Abs(float64(got-want[i])) <= tolerance) {
					t.Fatalf("%%+v: column %%d has the posterior %%g, want %%g", o, i, got, want[i])
				}
			}
		}
	}
}
`
