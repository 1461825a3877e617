package web

import (
	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// maxRemembered keeps within the browsers' quota for session storage.
const maxRemembered = 2 << 20

// apart stands in a stored request for a long text, which has a key of its own, since quoting it for JSON would hold the page up.
const apart = "\x00stored apart"

func textKey(w calc.Workspace, slot string) string { return string(w) + "/text/" + slot }

// remember stores a tab's request for a reload.
func (a *App) remember(t *tab) {
	w, outline := t.request.Workspace, t.request.Clone()
	stored := t.request.Size() <= maxRemembered
	for _, slot := range w.Slots() {
		in, text := outline.Inputs[slot.Name], ""
		if stored && len(in.Text) > view.LongText {
			text, in.Text = in.Text, apart
			outline.Inputs[slot.Name] = in
		}
		stored = a.host.Remember(textKey(w, slot.Name), text) && stored
	}
	if !stored || !a.host.Remember(string(w), string(outline.File())) {
		// Otherwise a reload would bring back older work as if it were the latest.
		if a.host.Recall(string(w)) != "" && a.host.Remember(string(w), "") {
			a.toast("This much data will not survive a reload. Use Save file to keep it.")
		}
	}
}

// recall returns the request that was stored for a workspace.
func (a *App) recall(w calc.Workspace) (calc.Request, bool) {
	saved, err := calc.ParseFile([]byte(a.host.Recall(string(w))))
	for name, in := range saved.Inputs {
		if in.Text == apart {
			in.Text = a.host.Recall(textKey(w, name))
			saved.Inputs[name] = in
		}
	}
	return saved, err == nil && saved.Workspace == w
}
