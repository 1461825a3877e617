package web

import (
	"maps"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

func (a *App) edit(slot, text string) {
	t := a.active
	old, field := t.request.Inputs[slot], "input-"+slot
	if pasted := t.pasting; pasted != "" {
		t.pasting, field = "", "" // a paste is a step of its own
		if all := lines(text); len(all) > 1 && slices.Equal(all, lines(pasted)) {
			a.pasteOver(slot, text)
			return
		}
	}
	// Typing keeps the overrides; a new table, whose first line differs, does not.
	before, _, _ := strings.Cut(old.Text, "\n")
	after, _, _ := strings.Cut(text, "\n")
	another := strings.TrimSpace(before) != strings.TrimSpace(after) && max(len(text)-len(old.Text), len(old.Text)-len(text)) > 2
	if labelled(old) {
		another = !derived(old.Text, text)
	}
	if old.Workbook != nil || len(old.Text) > view.LongText || another {
		a.replaceInput(slot, calc.Input{Text: text}, "The new text took the place of what was there.")
		if len(t.history.past) > 0 {
			t.history.typing = field
			a.awaitPause()
		}
		return
	}
	next := t.request.Clone()
	next.Inputs[slot] = old.Edit(text)
	if example := t.example.Inputs[slot]; text != "" && text == example.Text { // an edit was taken back
		next.Inputs[slot] = example
	}
	a.change(next, field)
}

// replaceInput puts something new in one box.
func (a *App) replaceInput(slot string, in calc.Input, what string) {
	a.replaceData(slot, a.active.withInput(slot, in), what)
}

// replaceData gives the active tab a request that differs in one input.
func (a *App) replaceData(slot string, next calc.Request, what string) {
	t := a.active
	old := t.request
	switch {
	case t.ofExample(slot) && !maps.Equal(old.Options, next.Options) && len(next.Inputs) < len(old.Inputs):
		what = "The example's other tables and its options left with it."
	case t.isExample(slot) || old.Inputs[slot].Empty():
		what = ""
	}
	a.replace(next, "")
	t.notice.text = what
	again := next.Clone()
	var values []string
	for _, o := range view.Spans(old.Workspace) {
		if value := old.Options[o.Key]; value != "" && next.Options[o.Key] == "" {
			again.Options[o.Key], values = value, append(values, strings.ToLower(o.Label)+" "+value)
		}
	}
	if values != nil {
		t.notice = notice{strings.TrimSpace(what + " All periods are used again."),
			[]other{{"Use only periods " + strings.Join(values, " "), again}}}
	}
}

// replace gives a tab a new request and shows it. what describes the step, in case it took away some of the user's data.
func (a *App) replace(r calc.Request, what string) {
	t := a.tab(r.Workspace)
	own := false
	for name := range t.request.Inputs {
		own = own || !t.isExample(name)
	}
	t.set(r.Clone(), "")
	if t.status.Phase = view.Waiting; own {
		t.notice.text = what
	}
	for _, slot := range r.Workspace.Slots() { // one that was hidden may open again for new data
		if key := view.MappingFold(slot.Name); !t.folds[key] {
			delete(t.folds, key)
		}
	}
	a.edits++
	a.show(t)
}

// loadFile opens a saved calibration, or puts a table in an input: with no
// slot, the active tab's main one.
func (a *App) loadFile(slot, name string, data []byte) {
	var err error
	slots := a.active.request.Workspace.Slots()
	if calc.IsFile(data) || len(slots) == 0 || strings.HasSuffix(strings.ToLower(name), ".json") {
		var saved calc.Request
		if saved, err = calc.ParseFile(data); err == nil {
			a.replace(saved, "The opened file took the place of your work on this tab.")
		}
	} else {
		var in calc.Input
		if slot == "" {
			slot = slots[0].Name
		}
		if in, err = calc.FileInput(name, data); err == nil {
			a.replaceInput(slot, in, "The file took the place of what was there.")
		}
	}
	if err != nil {
		a.Refuse(err.Error())
	}
}

// Refuse tells the user why a file could not be opened.
func (a *App) Refuse(reason string) {
	a.dialog = view.Dialog{Name: view.FileDialog, Message: reason}
	a.renderControls()
}

func (a *App) openLink(link string) (opened bool) {
	r, err := calc.ParseLink(link)
	if err != nil {
		a.dialog = view.Dialog{Name: view.PasteDialog, Link: link[:min(len(link), view.LongText)], Message: err.Error()}
		return false
	}
	a.dialog = view.Dialog{}
	a.replace(r, "The link took the place of your work on this tab.")
	return true
}

// before returns the last request that had other data in an input, or else the example.
func (t *tab) before(slot string) calc.Request {
	for _, s := range slices.Backward(t.history.past) {
		if in := s.other.Inputs[slot]; !in.Empty() && !sameData(in, t.request.Inputs[slot]) &&
			!mostlyFrom(in.Text, t.request.Inputs[slot].Text) {
			return s.other
		}
	}
	return t.example.Clone()
}

// move takes the main input to the tab that can read it.
func (a *App) move(to calc.Workspace) {
	from, target := a.active, a.tab(to)
	slot := from.request.Workspace.Slots()[0].Name
	in := from.request.Inputs[slot]
	in.Overrides = nil
	from.set(from.before(slot), "")
	from.report, from.status.Phase = nil, a.resting(from)
	a.remember(from)
	from.stamp = ""
	a.active = target
	name := to.Slots()[0].Name
	a.replaceData(name, fresh(target.withInput(name, in)), "The moved data took the place of what was there.")
	a.host.Reveal("tab-" + string(to))
}
