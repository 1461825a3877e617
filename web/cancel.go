package web

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// cancel stops the run, after summing up any trials that it has finished.
func (a *App) cancel() {
	t := a.active
	if t.status.Phase != view.Running {
		return
	}
	summing := a.pool.Conclude(func(r *report.Report) {
		if r.Problem == nil {
			t.report = r
		}
		a.stop(view.Cancelled)
		a.render()
	})
	if summing {
		t.status = view.Status{Phase: view.Running, Stage: "Summing up what is done"}
	} else {
		a.stop(view.Cancelled)
	}
}

// stop ends the run. Results of an earlier request go, lest they be taken for this one's.
func (a *App) stop(phase view.Phase) {
	t := a.active
	a.pool.Cancel()
	a.edits++
	t.status.Phase, a.afterRun = phase, nil
	if t.outdated {
		t.report, t.outdated = nil, false
	} else if t.partial {
		markIncomplete(t.report, stopped)
	}
	a.remember(t)
	a.announce(t)
}

// Why a report is incomplete.
const (
	stopped    = "Incomplete: the calculation was stopped. What was still being computed is missing, and so are any warnings on it."
	unfinished = "Incomplete: the slower steps have not been computed. Their numbers are missing, and so are any warnings on them."
)

// markIncomplete says so once: in the answer, and on every row and calibration that can be taken away.
func markIncomplete(r *report.Report, why string) {
	f := report.Finding{Kind: "incomplete", Severity: report.Grave, Text: why}
	if slices.ContainsFunc(r.Findings, func(other report.Finding) bool { return other.Kind == f.Kind }) {
		return
	}
	handed := report.Finding{Kind: "incomplete-calibration", Severity: report.Caution,
		Text: "The calibration was handed over before its calculation had finished, so warnings on it may be missing."}
	r.Findings = slices.Insert(r.Findings, 0, f)
	for i, row := range r.Rows {
		r.Rows[i].Note = strings.TrimSpace(row.Note + " " + f.Text)
	}
	for i, s := range r.Sections {
		for _, b := range s.Blocks {
			if b.Action != nil && b.Action.Source != nil {
				b.Action.Source.Findings = slices.Insert(b.Action.Source.Findings, 0, handed)
			}
			if b.Chart != nil {
				b.Chart.Title += " (incomplete run)"
			}
			for k := 0; b.Table != nil && k < len(b.Table.Rows); k++ {
				if row := b.Table.Rows[k]; len(row) > 0 {
					row[0].Findings = append(slices.Clip(row[0].Findings), f.Text)
				}
			}
		}
		if s.Role == report.Answer {
			at := slices.IndexFunc(s.Blocks, func(b report.Block) bool { return b.Warning || b.Role == report.Sequel })
			if at < 0 {
				at = len(s.Blocks)
			}
			r.Sections[i].Blocks = slices.Insert(s.Blocks, at, report.Block{Text: f.Text, Warning: true, Finding: &f})
		}
	}
}
