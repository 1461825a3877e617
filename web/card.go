package web

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// explain opens the explanations, and goes to that of one method.
func (a *App) explain(method string) {
	a.active.folds[view.Explained] = true
	a.renderResults()
	a.host.Reveal(view.MethodID(method))
}

// heed applies a remedy of one of the report's findings. Its address is "finding/remedy".
func (a *App) heed(address string) {
	t := a.active
	first, second, _ := strings.Cut(address, "/")
	f, errF := strconv.Atoi(first)
	r, errR := strconv.Atoi(second)
	if errF != nil || errR != nil || min(f, r) < 0 || f >= len(t.report.Findings) || r >= len(t.report.Findings[f].Remedies) {
		return
	}
	a.change(t.request.Mend(t.report.Findings[f].Remedies[r]), "")
	a.render()
}

// warningsBeside returns the warnings of the answer card, if a table stands in it.
func warningsBeside(r *report.Report, t *report.Table) (warnings []report.Finding) {
	if r == nil || t == nil {
		return nil
	}
	for _, s := range r.Sections {
		if s.Role != report.Answer || !slices.ContainsFunc(s.Card(), func(b report.Block) bool { return b.Table == t }) {
			continue
		}
		for _, b := range s.Card() {
			if b.Finding != nil {
				warnings = append(warnings, *b.Finding)
			}
		}
	}
	return warnings
}
