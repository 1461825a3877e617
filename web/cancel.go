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
		markIncomplete(t.report)
	}
	a.remember(t)
	a.announce(t)
}

// markIncomplete says that a run was stopped: in the answer, and on every row that can be taken away.
func markIncomplete(r *report.Report) {
	f := report.Finding{Kind: "incomplete", Severity: report.Grave,
		Text: "Incomplete: the calculation was stopped. What was still being computed is missing, and so are any warnings on it."}
	r.Findings = slices.Insert(r.Findings, 0, f)
	for i, row := range r.Rows {
		r.Rows[i].Note = strings.TrimSpace(row.Note + " " + f.Text)
	}
	for i, s := range r.Sections {
		for _, b := range s.Blocks {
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
