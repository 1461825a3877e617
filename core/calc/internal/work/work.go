// Package work is a calculation under way: its inputs and how they were read,
// its ledger of numbers and findings, and the slow work that is still to do.
package work

import (
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Setup is what a calculation starts from.
type Setup struct {
	Name, Title string  // of its workspace
	Inputs      []Input // those of the workspace, given or not; the first is the main one
	Home        Home    // nil where there are no other workspaces to ask
}

// Work is a calculation under way.
type Work struct {
	figure.Ledger
	Batches    []Batch
	LeadMethod string // see report.Report.Lead
	Needs      report.Needs
	// Advice holds ways out of a refusal, which are shown beside it.
	Advice []report.Finding

	setup    Setup
	readings []report.Reading
	opening  map[string]string
	sample   report.Sample
}

// New starts a calculation.
func New(s Setup) *Work { return &Work{setup: s, opening: map[string]string{}} }

// OpenOn makes the views with the given key start on a choice other than their first.
func (w *Work) OpenOn(view, choice string) { w.opening[view] = choice }

// Refusal is the report of a calculation that ended in an error.
func (w *Work) Refusal(err error) *report.Report {
	return &report.Report{Readings: w.readings, Problem: Blame("", err), Findings: append(w.questions(), w.Advice...), Needs: w.Needs}
}

// questions returns the readers' findings, which are all that is of use beside a refusal.
func (w *Work) questions() (findings []report.Finding) {
	for _, reading := range w.readings {
		findings = append(findings, reading.Findings...)
	}
	return findings
}

// Report lays out what is known so far. Remarks become the report's notes, and
// the graver findings close the card of the first section, which is the answer.
func (w *Work) Report(layout func() []report.Section) *report.Report {
	w.Settle()
	r := &report.Report{Readings: w.readings, Sections: layout(), Opening: w.opening, Lead: w.LeadMethod, Needs: w.Needs}
	w.Fill(r)
	r.Sample = w.sample
	answer := &r.Sections[0]
	card, sequel := w.card(*answer)
	answer.Role, answer.Blocks = report.Answer, card
	for i, f := range r.Findings {
		if f.Severity == report.Remark {
			r.Notes = append(r.Notes, f.Text)
		} else {
			answer.Blocks = append(answer.Blocks, report.Block{Text: f.Text, Warning: true, Finding: &r.Findings[i]})
		}
	}
	answer.Blocks = append(answer.Blocks, sequel...)
	r.Sections = slices.DeleteFunc(r.Sections, func(s report.Section) bool { return len(s.Blocks) == 0 })
	return r
}

// Blame returns an error as a problem of the input, unless it names a place already.
func Blame(input string, err error) *report.Problem {
	p, ok := errors.AsType[*report.Problem](err)
	if !ok {
		p = &report.Problem{Message: err.Error()}
	}
	if errors.Is(err, table.ErrTooLarge) {
		p.Cause = report.OverLimit
	}
	placed := *p // it may be shared
	if p.Input == "" && p.Option == "" {
		placed.Input = input
	}
	return &placed
}
