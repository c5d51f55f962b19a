// Package codegen writes decoder kernels that are specialised to a
// code, as a Go package with assembly for amd64 and arm64 and portable twins, or as C.
//
// It works in stages, each of which knows nothing of the next:
//
//	layout      where H's vectors lie in memory, which the decoder follows too
//	frame       input, the stop rule and output
//	pass        the loops and operands of an iteration
//	arithmetic  the check-node rule, against a few vector operations
//	back end    those operations in one instruction set
//
// The output depends only on the arguments.
package codegen

//go:generate go run ./internal/builtin

import (
	"errors"
	"fmt"
	"go/token"
	"regexp"
	"strings"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/codegen/internal/cpkg"
	"github.com/simplex-ldpc/ldpc/codegen/internal/gopkg"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// Language is a language that Generate writes.
type Language string

// The languages.
const (
	Go Language = "go"
	C  Language = "c"
)

// ErrPackageName is wrapped by the error for an unusable Options.Package.
var ErrPackageName = errors.New("package name")

// Options controls Generate.
type Options struct {
	// Package is the name of the generated package. Decoders report it as their
	// kernel's name. In C it names the files, and begins every public name.
	Package string
	// Language defaults to Go.
	Language Language
	// Schedule is that of the decoders in C, and defaults to decoder.Flooding. It does
	// not change a Go package, whose user chooses in decoder.Options.
	Schedule decoder.Schedule
}

// File is one generated file.
type File struct {
	// Name has no directory part.
	Name string
	Data []byte
}

// Generate returns the files of a package that registers kernels for the code
// when it is imported, and tests them. For a punctured simplex code, or a lift
// with one shift a tap, they serve every length, and a short one also gets
// whole-frame routines for its own length. For any other code they are
// table-driven routines, unrolled for the weights of its rows and columns.
//
// In C it returns a source file and a header, with an encoder and decoders that
// need nothing else.
func Generate(code *ldpc.Code, o Options) ([]File, error) {
	if code == nil || code.N() == 0 {
		return nil, errors.New("no code to generate kernels for")
	}
	if code.DecodeOnly() {
		return nil, fmt.Errorf("%w, and generated code and its tests need the encoder; load it in full", ldpc.ErrDecodeOnly)
	}
	if err := (decoder.Options{Schedule: o.Schedule}).Validate(); err != nil {
		return nil, err
	}
	var generate func(*ldpc.Code, Options) ([]gopkg.File, error)
	switch o.Language {
	case Go, "":
		generate = goFiles
	case C:
		generate = cFiles
	default:
		return nil, fmt.Errorf("language %q is unknown; choose %s or %s", o.Language, Go, C)
	}
	generated, err := generate(code, o)
	if err != nil {
		return nil, err
	}
	var files []File
	for _, f := range generated {
		files = append(files, File(f))
	}
	return files, nil
}

// cName leaves out a leading underscore, which C reserves.
var cName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)

func cFiles(code *ldpc.Code, o Options) ([]gopkg.File, error) {
	if !cName.MatchString(o.Package) {
		return nil, fmt.Errorf("%w %q cannot begin a C name; use a letter and then letters, digits or _, such as mycode", ErrPackageName, o.Package)
	}
	if o.Schedule == decoder.Layered {
		return cpkg.Files(pass.Layered, code, o.Package)
	}
	return cpkg.Files(pass.Flooding, code, o.Package)
}

func goFiles(code *ldpc.Code, o Options) ([]gopkg.File, error) {
	if !token.IsIdentifier(o.Package) || o.Package == "_" || o.Package == "main" || strings.HasSuffix(o.Package, "_test") {
		return nil, fmt.Errorf("%w %q cannot be imported; use a Go identifier such as mycode", ErrPackageName, o.Package)
	}
	doc := fmt.Sprintf("// Package %s registers decoder kernels for one LDPC code. Import it for that\n// effect alone.\n", o.Package)
	generated, err := gopkg.Package(o.Package, doc, []gopkg.Kernel{gopkg.For(code, o.Package, ""), gopkg.Layered(code, o.Package, "")})
	if err != nil {
		return nil, err
	}
	test, err := selfTest(code, o.Package)
	return append(generated, test), err
}
