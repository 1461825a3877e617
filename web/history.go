package web

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// The limits of a tab's history. The largest table that can be given can also be had back.
const (
	mostSteps = 200
	mostBytes = calc.MaxInputBytes
)

// stepPause is the pause in typing after which the next keystroke starts a new step.
const stepPause = 2 * time.Second

// step is a change of a tab's request.
type step struct {
	other calc.Request // the request on its far side
	bytes int          // of the data that it replaced; the rest is shared with the next request
}

// history is what can be undone and redone on one tab. The nearest steps come last.
type history struct {
	past, future []step
	typing       string // the field whose keystrokes still join the last step
}

func sameData(a, b calc.Input) bool { return a.Text == b.Text && bytes.Equal(a.Workbook, b.Workbook) }

// differing lists the labels of the inputs and options in which two requests differ.
func differing(a, b calc.Request) (labels []string) {
	for _, slot := range a.Workspace.Slots() {
		if x, y := a.Inputs[slot.Name], b.Inputs[slot.Name]; !sameData(x, y) || x.Name != y.Name || !maps.Equal(x.Overrides, y.Overrides) {
			labels = append(labels, slot.Label)
		}
	}
	for _, o := range a.Workspace.Options() {
		if a.Options[o.Key] != b.Options[o.Key] {
			labels = append(labels, o.Label)
		}
	}
	return labels
}

// record enters a change. One that is typed names its field.
func (h *history) record(before, after calc.Request, field string) {
	if differing(before, after) == nil {
		return
	}
	if last := len(h.past) - 1; field != "" && field == h.typing {
		before, h.past = h.past[last].other, h.past[:last]
	}
	s := step{other: before}
	for name, in := range before.Inputs {
		if !sameData(in, after.Inputs[name]) {
			s.bytes += len(in.Text) + len(in.Workbook)
		}
	}
	h.past, h.future, h.typing = append(h.past, s), nil, field
	first := len(h.past) - 1
	for held := s.bytes; first > 0 && len(h.past)-first < mostSteps && held+h.past[first-1].bytes <= mostBytes; first-- {
		held += h.past[first-1].bytes
	}
	h.past = slices.Delete(h.past, 0, first)
}

// set gives the tab its next request, as a step of its history. A request is never changed in place.
func (t *tab) set(next calc.Request, field string) {
	if t.notice.others = nil; field == "" || field != t.history.typing {
		t.notice = notice{}
	}
	t.history.record(t.request, next, field)
	t.request = next
}

// change gives the active tab its next request, and computes it once typing pauses.
func (a *App) change(next calc.Request, field string) {
	a.active.set(next, field)
	a.changed()
	a.awaitPause()
}

// awaitPause ends the step that is being typed, unless more is typed soon.
func (a *App) awaitPause() {
	t, edit := a.active, a.edits
	a.host.After(stepPause, func() {
		if a.edits == edit {
			t.history.typing = ""
		}
	})
}

// travel takes the nearest step of one list, and leaves the way back on the other.
func (a *App) travel(from, to *[]step, done string) {
	t, last := a.active, len(*from)-1
	if last < 0 {
		return
	}
	s := (*from)[last]
	labels := differing(t.request, s.other)
	if len(labels) > 3 {
		labels = append(labels[:3], "and more")
	}
	*from, *to = slices.Delete(*from, last, last+1), append(*to, step{t.request, s.bytes})
	t.request, t.notice, t.history.typing, t.status.Phase = s.other, notice{}, "", view.Waiting
	a.toast(done + ": " + strings.Join(labels, ", ") + ".")
	a.edits++
	a.pool.Cancel()
	a.show(t)
}
