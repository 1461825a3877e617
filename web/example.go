package web

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// isExample reports whether an input still holds the example's text.
func (t *tab) isExample(slot string) bool {
	return t.example.Inputs[slot].Text != "" && t.request.Inputs[slot].Text == t.example.Inputs[slot].Text
}

// ofExample reports whether an input is the example's, edited or not.
func (t *tab) ofExample(slot string) bool {
	return t.isExample(slot) || t.request.Inputs[slot].OfExample()
}

// setsUp reports whether an option is one that the example sets.
func (t *tab) setsUp(o calc.Option) bool { return o.Fresh == "" && t.example.Options[o.Key] != "" }

// withInput returns the tab's request with another input. Data in place of the example's are new
// work: the tables and options that would be wrong for any other data leave with it.
func (t *tab) withInput(slot string, in calc.Input) calc.Request {
	next := t.request.Clone()
	next.Inputs[slot] = in
	if in.Empty() {
		delete(next.Inputs, slot)
	}
	slots := next.Workspace.Slots()
	if slot != slots[0].Name {
		return next
	}
	if !sameData(in, t.request.Inputs[slot]) {
		next = withoutSpan(next)
	}
	calibrated := false
	for _, other := range slots[1:] {
		if other.Bound && t.ofExample(other.Name) {
			delete(next.Inputs, other.Name)
		}
		calibrated = calibrated || next.Inputs[other.Name].Source != nil
	}
	if !t.ofExample(slot) {
		return next
	}
	for _, o := range next.Workspace.Options() {
		// A shock of any size goes, since the example's loadings do.
		if !calibrated && t.setsUp(o) && (o.Role == form.Scenario || next.Options[o.Key] == t.example.Options[o.Key]) {
			delete(next.Options, o.Key)
		}
	}
	return fresh(next)
}

// withoutSpan returns the request for all of its periods.
func withoutSpan(r calc.Request) calc.Request {
	r = r.Clone()
	for _, o := range view.Spans(r.Workspace) {
		delete(r.Options, o.Key)
	}
	return r
}

// sharedRows counts a text's rows, and those of them that an earlier table has too. Headers are left out.
func sharedRows(earlier, text string) (shared, rows int) {
	body := func(table string) []string {
		rows := lines(table)
		return rows[min(1, len(rows)):]
	}
	had := map[string]bool{}
	for _, row := range body(earlier) {
		had[row] = true
	}
	for _, row := range body(text) {
		if rows++; had[row] {
			shared++
		}
	}
	return shared, rows
}

// labelled reports whether an input is not the user's, and must say so for as long as a part of it is left.
func labelled(in calc.Input) bool { return in.MadeUp() || in.Source != nil }

// derived reports whether an edit leaves rows of a table: unchanged, or the only one that it had.
func derived(earlier, text string) bool {
	shared, rows := sharedRows(earlier, text)
	header, body, _ := strings.Cut(strings.TrimSpace(earlier), "\n")
	return shared > 0 || rows > 0 && !strings.Contains(body, "\n") && strings.HasPrefix(text, header)
}

// mostlyFrom reports whether at least half of a text's rows are an earlier table's.
func mostlyFrom(earlier, text string) bool {
	shared, rows := sharedRows(earlier, text)
	return shared > 0 && 2*shared >= rows
}

// adopt takes the user's word that a made-up table now holds only their own figures.
func (a *App) adopt(slot string) {
	in := a.active.request.Inputs[slot]
	in.Name = ""
	a.replaceInput(slot, in, "The table now counts as your own.")
}

// caption says which inputs are made up.
func (t *tab) caption() string {
	slots := t.request.Workspace.Slots()
	if len(slots) == 0 || t.isExample(slots[0].Name) {
		return t.exampleCaption
	}
	var madeUp []string
	for _, slot := range slots {
		if t.request.Inputs[slot.Name].MadeUp() && !slices.Contains(t.needs.IdleInputs, slot.Name) {
			madeUp = append(madeUp, slot.Label)
		}
	}
	if madeUp == nil {
		return ""
	}
	return "Illustrative starting values: " + strings.Join(madeUp, ", ") + ". Replace them with your own, and check the options."
}
