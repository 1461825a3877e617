package web

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// heed opens the boxes that a new report blames. While the main input cannot be read, the others stay as they were shown.
func (t *tab) heed(r *report.Report) {
	if r.Needs.Known {
		t.needs = r.Needs
	}
	if r.Problem == nil || t.report != nil && t.report.Problem != nil && *t.report.Problem == *r.Problem {
		return
	}
	for _, slot := range append(slices.Clone(r.Needs.Missing), r.Problem.Input) {
		t.folds["input-"+slot] = true
	}
	if r.Problem.Option != "" { // a group that the user has not closed opens by itself
		maps.DeleteFunc(t.folds, func(key string, open bool) bool { return !open && strings.HasPrefix(key, "options-") })
	}
}

// fill puts tables that the report offers in their boxes, and opens those for editing.
func (a *App) fill(which string) {
	t := a.active
	i, err := strconv.Atoi(which)
	if err != nil || t.report == nil || t.outdated || i < 0 || i >= len(t.report.Needs.Fills) {
		return
	}
	fill, next := t.report.Needs.Fills[i], t.request.Clone()
	for slot, text := range fill.Inputs {
		in := next.Inputs[slot].Edit(text)
		in.Encoding, in.Overrides = "", nil
		if fill.Illustrative {
			in = calc.Input{Name: calc.Illustrative, Text: text}
		}
		next.Inputs[slot], t.folds["input-"+slot] = in, true
	}
	a.replace(next, "The offered rows were filled in.")
	if !fill.Illustrative {
		a.renderControls()
		a.host.Reveal("input-" + slices.Min(slices.Collect(maps.Keys(fill.Inputs))))
	}
}
