// Package page sets figures and tables on one HTML page that needs no other
// file and runs no script. All strings are shown as text.
package page

import (
	_ "embed"
	"html/template"
	"io"

	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// Page is a titled list of sections.
type Page struct {
	Title    string
	Sections []Section
}

// Section shows its paragraphs, then its figures, then its tables.
type Section struct {
	Title      string
	Paragraphs []string
	Figures    []figure.Figure
	Tables     []Table
}

//go:embed page.html
var source string

var layout = template.Must(template.New("page").Funcs(template.FuncMap{
	"text": display.Text,
	"svg": func(f figure.Figure) (template.HTML, error) {
		svg, err := f.SVG()
		return template.HTML(svg), err // the SVG writer has escaped all text
	},
}).Parse(source))

// WriteHTML writes the page.
func (p *Page) WriteHTML(w io.Writer) error { return layout.Execute(w, p) }

// Figures returns the figures of all sections in order.
func (p *Page) Figures() []figure.Figure {
	var all []figure.Figure
	for _, s := range p.Sections {
		all = append(all, s.Figures...)
	}
	return all
}
