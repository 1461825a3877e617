// Package analysis does each workspace's calculation: it reads the inputs,
// applies the estimators, and lays the results out as a Report. What is slow
// it leaves as batches of independent tasks.
package analysis

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
)

// Batch is slow work in independent tasks.
type Batch struct {
	Label string // for the progress bar; the report is worth refreshing when it changes
	Tasks int
	Grain int                   // tasks that take about as long as a frame or two
	Run   func(i int) []float64 // safe for concurrent use
	Take  func([]float64)       // receives each result, in order
	Done  func()                // follows the last; a batch with no tasks does its work here
}

// Work is a calculation under way.
type Work struct {
	Batches []Batch

	settings Settings
	sources  map[string]table.Source
	readings []report.Reading
	problem  *report.Problem
	notes    []string
	entries  []*entry
	index    map[key]*entry
	used     []string // keys of explanations
	refresh  []func() // bring derived numbers up to date with resampling
	opening  map[string]string
	layout   func() []report.Section
}

// Start reads the inputs and computes the point estimates.
func Start(workspace string, sources map[string]table.Source, s Settings) *Work {
	w := newWork(sources, s)
	run := map[string]func(*Work) error{Defaults: runDefaults, Migrations: runMigrations, Returns: runReturns, Stress: runStress, Study: runStudy}[workspace]
	if err := run(w); err != nil {
		w.problem, w.Batches = asProblem("", err), nil
	}
	return w
}

func newWork(sources map[string]table.Source, s Settings) *Work {
	return &Work{settings: s, sources: sources, index: map[key]*entry{}}
}

func asProblem(input string, err error) *report.Problem {
	p, ok := errors.AsType[*report.Problem](err)
	if !ok {
		p = &report.Problem{Message: err.Error()}
	}
	if p.Input == "" && p.Option == "" {
		p.Input = input
	}
	return p
}

func optionProblem(option, message string) error {
	return &report.Problem{Option: option, Message: message}
}

// Report lays out what is known so far.
func (w *Work) Report() *report.Report {
	r := &report.Report{Readings: w.readings, Problem: w.problem}
	if w.problem != nil {
		return r
	}
	for _, refresh := range w.refresh {
		refresh()
	}
	r.Sections = slices.DeleteFunc(w.layout(), func(s report.Section) bool { return len(s.Blocks) == 0 })
	r.Notes, r.Opening, r.Rows = w.notes, w.opening, make([]report.Row, 0, len(w.entries))
	for _, e := range w.entries {
		if !e.aside {
			row := e.Row
			row.Note = strings.Join(slices.Concat(e.notes, e.resampleNotes), " ")
			r.Rows = append(r.Rows, row)
		}
	}
	for _, name := range w.used {
		r.Methods = append(r.Methods, explanations[name])
	}
	return r
}

func (w *Work) given(input string) bool {
	source := w.sources[input]
	return source.Workbook != nil || strings.TrimSpace(source.Text) != ""
}

// read interprets one input and keeps the record of how.
func read[T any](w *Work, input string, interpret func(*table.Table) (T, error)) (T, error) {
	value, reading, err := table.Read(w.sources[input], interpret)
	reading.Input = input
	if w.readings = append(w.readings, reading); err != nil {
		return value, asProblem(input, err)
	}
	return value, nil
}

func (w *Work) note(sentence string) { w.notes = append(w.notes, sentence) }

// explain adds methods to those that the report explains.
func (w *Work) explain(names ...string) {
	for _, name := range names {
		if _, known := explanations[name]; known && !slices.Contains(w.used, name) {
			w.used = append(w.used, name)
		}
	}
}

// chosen reports whether a method was asked for, or is among the defaults when none was.
func (w *Work) chosen(method string, defaults ...string) bool {
	if len(w.settings.Methods) == 0 {
		return slices.Contains(defaults, method)
	}
	return slices.Contains(w.settings.Methods, method)
}

// later queues work for after the point estimates have been shown.
func (w *Work) later(label string, work func()) {
	w.Batches = append(w.Batches, Batch{Label: label, Done: work})
}

// collect queues tasks whose results are wanted all together. cost is a rough
// time for one, in microseconds.
func (w *Work) collect(label string, tasks int, cost float64, run func(int) []float64, done func([][]float64)) {
	var results [][]float64
	w.Batches = append(w.Batches, Batch{label, tasks, int(max(1, min(250, 40_000/cost))), run,
		func(result []float64) { results = append(results, result) },
		func() { done(results); results = nil }})
}

// key identifies a number of the report.
type key struct{ quantity, method, group, other, period string }

// entry is a number of the report, which resampling may still add to.
type entry struct {
	report.Row
	notes, resampleNotes []string
	replicates           []float64
	aside                bool // computed for comparison only, and left out of the rows
}

// put records a number.
func (w *Work) put(k key, e estimate.Estimate) *entry {
	x := &entry{Row: report.Row{Quantity: k.quantity, Method: k.method, Group: k.group, Other: k.other, Period: k.period, Estimate: e, Adjusted: math.NaN()}}
	if math.IsInf(e.Value, 0) || !e.Defined() && e.Note == "" {
		x.Estimate = estimate.Undefined(errors.New("this number cannot be computed from these data"))
	}
	if x.Note != "" {
		x.notes = []string{sentence(x.Note)}
	}
	w.entries, w.index[k] = append(w.entries, x), x
	return x
}

// putValue records a number that has no uncertainty, or the reason why it is missing.
func (w *Work) putValue(k key, value float64, err error) *entry {
	if err != nil {
		return w.put(k, estimate.Undefined(err))
	}
	return w.put(k, estimate.Point(value))
}

// get returns a recorded number, or an undefined one.
func (w *Work) get(quantity, method, group, other string) *entry {
	if e := w.index[key{quantity, method, group, other, ""}]; e != nil {
		return e
	}
	return &entry{Row: report.Row{Estimate: estimate.Point(math.NaN()), Adjusted: math.NaN()}}
}

// reason is why the entry is undefined, or nil.
func (e *entry) reason() error {
	if e.Defined() {
		return nil
	}
	return errors.New(e.Note)
}

// sentence gives a phrase a capital and a full stop. Greek letters keep their case.
func sentence(phrase string) string {
	if phrase != "" && phrase[0] >= 'a' && phrase[0] <= 'z' {
		phrase = string(phrase[0]-'a'+'A') + phrase[1:]
	}
	return strings.TrimSuffix(phrase, ".") + "."
}
