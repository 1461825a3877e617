// Package workspace defines what a tab is. Each package below it holds one, as
// a Descriptor, and package calc lists them.
package workspace

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/report"
)

// About is what can be known of a workspace without running it.
type About struct {
	Name    string  // its command, and its name in links
	Title   string  // of its tab
	Inputs  []Input // the first is the main one
	Example func() Example
	// Claim says how plainly a table that another workspace refused is meant for this one. It may be nil.
	Claim func(*table.Table) work.Claim
}

// Input is a slot with the layouts that it accepts.
type Input struct {
	form.Slot
	Templates []form.Template
	// SheetWords are the words in the name of a workbook's sheet that is meant for it.
	SheetWords table.Vocabulary
}

// Template takes a template's rows with their cells separated by commas.
func Template(title string, rows ...string) form.Template {
	return form.Template{Title: title, Text: strings.ReplaceAll(strings.Join(rows, "\n"), ",", "\t") + "\n"}
}

// Example is a worked example on simulated data.
type Example struct {
	Caption string // gives its true parameters
	Inputs  map[string]string
	Options map[string]string
}

// Descriptor is a workspace with its own types of settings and result.
type Descriptor[Settings, Result any] struct {
	About
	// Options lists the options, bound to the fields of the settings.
	Options func(*Settings) []option.Option
	// Run reads the inputs, computes the point estimates and queues what is slow.
	Run func(*work.Work, Settings) (Result, error)
	// Layout shows a result, answer first, and computes nothing. It is called
	// again each time that slow work has added to the result.
	Layout func(Result) []report.Section
}

// Workspace is a Descriptor of any types.
type Workspace interface {
	Describe() About
	Form() []form.Option
	// Start checks the options and runs the workspace. It returns the way to lay out the result.
	Start(w *work.Work, options map[string]string) (layout func() []report.Section, err error)
}

// Describe implements Workspace.
func (d Descriptor[Settings, Result]) Describe() About { return d.About }

// Form implements Workspace.
func (d Descriptor[Settings, Result]) Form() (options []form.Option) {
	for _, o := range d.Options(new(Settings)) {
		options = append(options, o.Option)
	}
	return options
}

// Compute checks the options and returns the typed result.
func (d Descriptor[Settings, Result]) Compute(w *work.Work, options map[string]string) (result Result, err error) {
	var settings Settings
	if problem := option.Apply(d.Name, d.Options(&settings), options); problem != nil {
		return result, problem
	}
	return d.Run(w, settings)
}

// Start implements Workspace.
func (d Descriptor[Settings, Result]) Start(w *work.Work, options map[string]string) (func() []report.Section, error) {
	result, err := d.Compute(w, options)
	return func() []report.Section { return d.Layout(result) }, err
}

// Work returns a calculation on plain texts, by input name, that knows of no other workspace.
func (a About) Work(texts map[string]string) *work.Work {
	setup := work.Setup{Name: a.Name, Title: a.Title}
	for _, in := range a.Inputs {
		setup.Inputs = append(setup.Inputs, work.Input{Slot: in.Slot, Source: table.Source{Text: texts[in.Name]}})
	}
	return work.New(setup)
}
