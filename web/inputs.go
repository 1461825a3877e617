package web

import (
	"maps"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// Paste offers text that is about to be pasted into an input's box, and reports
// whether the page took it. A table takes the place of the example, and a very
// long text is kept out of the box.
func (a *App) Paste(slot, text string) (taken bool) {
	const pasted = "The pasted data took the place of what was there."
	t := a.active
	in := t.request.Inputs[slot]
	replaceable := !in.Empty() && !in.Own() || in.Workbook != nil || len(in.Text) > view.LongText
	taken = len(text) > view.LongText || strings.Count(text, "\n") > 1 && replaceable
	if !taken {
		return false
	}
	if labelled(in) && mostlyFrom(in.Text, text) { // it went to a spreadsheet and came back
		next := t.request.Clone()
		next.Inputs[slot] = in.Edit(text)
		a.replaceData(slot, next, pasted)
	} else {
		a.replaceInput(slot, calc.Input{Text: text}, pasted)
	}
	a.render()
	return true
}

func (a *App) edit(slot, text string) {
	t := a.active
	old := t.request.Inputs[slot]
	// Typing keeps the overrides; a new table, whose first line differs, does not.
	before, _, _ := strings.Cut(old.Text, "\n")
	after, _, _ := strings.Cut(text, "\n")
	another := strings.TrimSpace(before) != strings.TrimSpace(after) && max(len(text)-len(old.Text), len(old.Text)-len(text)) > 2
	if labelled(old) {
		another = !derived(old.Text, text)
	}
	if old.Workbook != nil || len(old.Text) > view.LongText || another {
		a.replaceInput(slot, calc.Input{Text: text}, "The new text took the place of what was there.")
		return
	}
	t.request.Inputs[slot] = old.Edit(text)
	if t.isExample(slot) { // an edit was taken back
		t.request.Inputs[slot] = t.example.Inputs[slot]
	}
	a.changed()
}

// replaceInput puts something new in one box.
func (a *App) replaceInput(slot string, in calc.Input, what string) {
	a.replaceData(slot, a.active.withInput(slot, in), what)
}

// replaceData gives the active tab a request that differs in one input.
func (a *App) replaceData(slot string, next calc.Request, what string) {
	t := a.active
	old, previous, undo := t.request.Inputs[slot], t.previous, t.undo
	harmless := t.isExample(slot) || old.Empty()
	whole := t.ofExample(slot) && !maps.Equal(t.request.Options, next.Options) && len(next.Inputs) < len(t.request.Inputs)
	a.replace(next, what)
	switch {
	case harmless && whole && undo != "":
		t.previous, t.undo = previous, "This took the place of the example, and that of your earlier work."
	case harmless && !whole:
		t.previous, t.undo = previous, undo // nothing of the user's was lost, so an earlier undo stays
	case whole:
		t.undo = "The example's other tables and its options left with it."
	}
}

// replace gives a tab a new request and shows it. what describes the step, for Undo.
func (a *App) replace(r calc.Request, what string) {
	t := a.tab(r.Workspace)
	own := false
	for name := range t.request.Inputs {
		own = own || !t.isExample(name)
	}
	t.previous, t.undo = t.request, what
	if !own {
		t.undo = ""
	}
	t.request, t.status.Phase = r.Clone(), view.Waiting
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

// move takes the main input to the tab that can read it.
func (a *App) move(to calc.Workspace) {
	from, target := a.active, a.tab(to)
	slot := from.request.Workspace.Slots()[0].Name
	in := from.request.Inputs[slot]
	in.Overrides = nil
	from.request, from.report, from.status.Phase = from.example.Clone(), nil, view.Waiting
	if from.undo != "" {
		from.request, from.undo = from.previous, ""
	}
	a.remember(from)
	from.stamp = ""
	a.active = target
	name := to.Slots()[0].Name
	a.replaceData(name, fresh(target.withInput(name, in)), "The moved data took the place of what was there.")
	a.host.Reveal("tab-" + string(to))
}
