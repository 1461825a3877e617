package web

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// fresh returns the request as new work: options that are not set are given the values that it starts on.
func fresh(r calc.Request) calc.Request {
	r = r.Clone()
	_, switched := view.ModelOf(r.Workspace)
	for _, o := range r.Workspace.Options() {
		idle := o.Role == form.Model && !switched
		if o.Fresh != "" && !idle && r.Options[o.Key] == "" {
			r.Options[o.Key] = o.Fresh
		}
	}
	return r
}

// setModel gives the whole of a model: its parts follow it again, whatever they were set to.
func (a *App) setModel(model string) {
	given := a.active.request.Options
	m, found := view.ModelOf(a.active.request.Workspace)
	departures := m.Departures(given)
	if !found || given[m.Switch.Key] == model && departures == nil {
		return
	}
	next := map[string]string{m.Switch.Key: model}
	for _, o := range m.Parts {
		next[o.Key] = ""
		if o.Kind == calc.SomeOf {
			next[o.Key] = carriedMethods(o, given, view.Unset(o, next))
		}
	}
	var labels []string
	for _, o := range departures {
		labels = append(labels, o.Label)
	}
	if labels != nil {
		a.toast("Set by the model again: " + strings.Join(labels, ", ") + ".")
	}
	a.setOptions(next)
}

// carriedMethods is the choice of methods under another model: its own, and those that the user added to the last one's.
func carriedMethods(o calc.Option, given map[string]string, own string) string {
	if strings.EqualFold(o.Value(given), "all") {
		return given[o.Key]
	}
	old, next := view.ChosenMethods(o, view.Unset(o, given)), view.ChosenMethods(o, own)
	added := slices.DeleteFunc(view.ChosenMethods(o, o.Value(given)), func(name string) bool {
		return slices.Contains(old, name) || slices.Contains(next, name)
	})
	if len(added) == 0 {
		return ""
	}
	return strings.Join(append(next, added...), ",")
}

// keepModel writes down the model that the request has by default. No number changes, so nothing is computed.
func (a *App) keepModel() {
	t := a.active
	if m, found := view.ModelOf(t.request.Workspace); found {
		next := t.request.Clone()
		next.Options[m.Switch.Key] = m.Switch.Value(t.request.Options)
		t.set(next, "")
		a.remember(t)
	}
}
