// Package tabtest runs a workspace in its package's tests.
package tabtest

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/report"
)

// Texts holds inputs or options by name.
type Texts = map[string]string

// With returns the texts with some changed.
func With(texts, changes Texts) Texts {
	changed := Texts{}
	maps.Copy(changed, texts)
	maps.Copy(changed, changes)
	return changed
}

// Finish does a calculation's slow work.
func Finish(w *work.Work) {
	for _, b := range w.Batches {
		for i := range b.Tasks {
			b.Take(b.Run(i))
		}
		b.Done()
	}
	w.Batches = nil
}

// Run computes a workspace to the end, and returns its typed result and its report.
func Run[S, R any](t testing.TB, d workspace.Descriptor[S, R], inputs, options Texts) (R, *report.Report) {
	t.Helper()
	w := d.Work(inputs)
	result, err := d.Compute(w, options)
	if err != nil {
		t.Fatalf("%s %v: %v", d.Name, options, err)
	}
	layout := func() []report.Section { return d.Layout(result) }
	w.Report(layout) // the page asks for one before the slow work too
	Finish(w)
	return result, w.Report(layout)
}

// Refusal returns the problem for which a workspace refuses to run.
func Refusal[S, R any](t testing.TB, d workspace.Descriptor[S, R], inputs, options Texts) *report.Problem {
	t.Helper()
	_, err := d.Compute(d.Work(inputs), options)
	if err == nil {
		t.Fatalf("%s %v: no refusal", d.Name, options)
	}
	return work.Blame("", err)
}

// Finding returns the report's first finding of a kind, and whether there is one.
func Finding(r *report.Report, kind report.FindingKind) (report.Finding, bool) {
	at := slices.IndexFunc(r.Findings, func(f report.Finding) bool { return f.Kind == kind })
	if at < 0 {
		return report.Finding{}, false
	}
	return r.Findings[at], true
}

// Reached lists, as "quantity/method/group/other", the rows whose notes hold the first finding of a kind.
func Reached(t testing.TB, r *report.Report, kind report.FindingKind) (rows []string) {
	t.Helper()
	f, found := Finding(r, kind)
	if !found {
		t.Fatalf("no finding %s among %+v", kind, r.Findings)
	}
	for _, row := range r.Rows {
		if strings.Contains(row.Note, f.Text) {
			rows = append(rows, strings.TrimRight(strings.Join([]string{row.Quantity, row.Method, row.Group, row.Other}, "/"), "/"))
		}
	}
	return rows
}

// Actions returns the report's follow-ups that lead to the given workspace.
func Actions(r *report.Report, workspace string) (actions []*report.Action) {
	for _, s := range r.Sections {
		for _, b := range s.Blocks {
			if b.Action != nil && b.Action.Workspace == workspace {
				actions = append(actions, b.Action)
			}
		}
	}
	return actions
}

// CSV returns the export of the report's first table with the given ID.
func CSV(t testing.TB, r *report.Report, id string) string {
	t.Helper()
	for _, s := range r.Sections {
		for _, b := range s.Blocks {
			if b.Table != nil && b.Table.ID == id {
				var text strings.Builder
				if err := b.Table.WriteCSV(&text); err != nil {
					t.Fatal(err)
				}
				return text.String()
			}
		}
	}
	t.Fatalf("no table %s", id)
	return ""
}
