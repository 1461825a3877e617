// Package figure holds the numbers of a calculation. Each is entered once in a
// Ledger, which makes the report's rows, and is reached from then on through the
// pointer that the workspace's typed result keeps. Nothing is looked up by name.
package figure

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
)

// Key says what a number is.
type Key struct {
	Quantity     *Quantity
	Method       *Method
	Group, Other string // a pair uses both
	Period       string
}

// Of returns the key of another quantity for the same method, groups and period.
func (k Key) Of(q *Quantity) Key {
	k.Quantity = q
	return k
}

// By returns the key of the same number by another method.
func (k Key) By(m *Method) Key {
	k.Method = m
	return k
}

// Figure is one number, which resampling may still add to.
type Figure struct {
	Key
	estimate.Estimate
	Adjusted      float64   // bias-adjusted, or NaN
	Notes         []string  // footnotes on the value
	AdjustedNotes []string  // footnotes on the adjusted value
	Replicates    []float64 // sorted
	Aside         bool      // computed for comparison only, and left out of the rows
	Pending       bool      // its value is still to be computed

	findings []string
	growing  bool // slow work may still give it an interval or an adjusted value
}

// ErrPending is the reason why a number that is still to be computed has no value.
var ErrPending = errors.New("this number is still being computed")

// New returns a figure that no ledger holds.
func New(k Key, e estimate.Estimate) *Figure {
	if math.IsInf(e.Value, 0) || !e.Defined() && e.Note == "" {
		e = estimate.Undefined(errors.New("this number cannot be computed from these data"))
	}
	f := &Figure{Key: k, Estimate: e, Adjusted: math.NaN()}
	if e.Note != "" {
		f.Notes = []string{Sentence(e.Note)}
	}
	return f
}

// Absent stands in a table for a number that was not asked for.
func Absent(q *Quantity) *Figure {
	return &Figure{Key: Key{Quantity: q}, Estimate: estimate.Point(math.NaN()), Adjusted: math.NaN()}
}

// Annotate adds footnotes to the value.
func (f *Figure) Annotate(notes ...string) { f.Notes = append(f.Notes, notes...) }

// Reason is why the figure is undefined, or nil.
func (f *Figure) Reason() error {
	if f.Defined() {
		return nil
	}
	if f.Pending {
		return ErrPending
	}
	return errors.New(f.Note)
}

// Concerned returns the figures that have a value and lie in a finding's scope.
func Concerned(s report.Scope, figures []*Figure) (concerned []*Figure) {
	covers := s.Test()
	for _, f := range figures {
		row := report.Row{Quantity: f.Quantity.Code, Method: f.Method.Code, Group: f.Group, Other: f.Other, Period: f.Period}
		if f.Defined() && covers(row, f.Quantity.Role) {
			concerned = append(concerned, f)
		}
	}
	return concerned
}

// Cell is the value with its footnotes and findings.
func (f *Figure) Cell() report.Cell {
	if f.Pending {
		return f.Bare(f.Value)
	}
	return report.Cell{Value: f.Value, Format: f.Quantity.Format, Notes: f.Notes, Findings: f.findings}
}

// Brief is the value with its findings, for a row whose first cells have the footnotes already.
func (f *Figure) Brief() report.Cell {
	cell := f.Cell()
	cell.Notes = nil
	return cell
}

// Bare is a number in the figure's format with no notes, such as its own Value or Upper.
func (f *Figure) Bare(v float64) report.Cell {
	return report.Cell{Value: v, Format: f.Quantity.Format, Pending: math.IsNaN(v) && (f.Pending || f.growing)}
}

// Cells are the value, the interval's ends, the standard error and the adjusted value.
func (f *Figure) Cells() []report.Cell {
	adjusted := f.Bare(f.Adjusted)
	adjusted.Notes, adjusted.Pending = f.AdjustedNotes, adjusted.Pending && f.AdjustedNotes == nil
	return []report.Cell{f.Cell(), f.Bare(f.Lower), f.Bare(f.Upper), f.Bare(f.SE), adjusted}
}

func (f *Figure) row() report.Row {
	row := report.Row{Quantity: f.Quantity.Code, Method: f.Method.Code, Group: f.Group, Other: f.Other, Period: f.Period,
		Estimate: f.Estimate, Adjusted: f.Adjusted}
	row.Note = strings.Join(slices.Concat(f.Notes, f.AdjustedNotes, f.findings), " ")
	return row
}

// Values returns the figures' values.
func Values(figures []*Figure) []float64 {
	values := make([]float64, len(figures))
	for i, f := range figures {
		values[i] = f.Value
	}
	return values
}

// Capital gives a phrase a capital letter. Greek letters keep their case.
func Capital(phrase string) string {
	if phrase != "" && phrase[0] >= 'a' && phrase[0] <= 'z' {
		return strings.ToUpper(phrase[:1]) + phrase[1:]
	}
	return phrase
}

// Sentence gives a phrase a capital and a full stop.
func Sentence(phrase string) string { return strings.TrimSuffix(Capital(phrase), ".") + "." }
