package web

import (
	"maps"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// The names of inputs that came from another tab: its estimates, and made-up
// values that go with them.
const (
	handedOver   = "calibration"
	illustrative = calc.Illustrative
)

// follow carries out an action of some tab's report.
func (a *App) follow(address string) {
	workspace, place, _ := strings.Cut(address, "/")
	action := a.block(a.tab(calc.Workspace(workspace)), place).Action
	switch {
	case action == nil:
	case action.Workspace == "":
		a.setOptions(action.Options)
	default:
		a.replace(a.tab(calc.Workspace(action.Workspace)).receiving(action), "The calibration took the place of the earlier set-up.")
		a.host.Reveal("tab-" + action.Workspace)
	}
}

// receiving returns the tab's request with a calibration handed to it. A
// portfolio, spreads and valuation that the user supplied stay.
func (t *tab) receiving(action *report.Action) calc.Request {
	r := clone(calc.Request{Workspace: t.request.Workspace, Options: action.Options})
	maps.DeleteFunc(r.Options, func(_, value string) bool { return value == "" })
	for name, text := range action.Inputs {
		r.Inputs[name] = calc.Input{Name: handedOver, Text: text}
	}
	for _, name := range []string{"portfolio", "spreads", "matrix"} {
		old, had := t.request.Inputs[name]
		_, offered := r.Inputs[name]
		if own := had && !t.isExample(name) && old.Name != illustrative && old.Name != handedOver; own && (name != "matrix" || !offered) {
			r.Inputs[name] = old
		} else if offered && name != "matrix" {
			r.Inputs[name] = calc.Input{Name: illustrative, Text: r.Inputs[name].Text}
		}
	}
	for _, key := range []string{"rate", "recovery", "paths", "seed", "trials"} {
		if value := t.request.Options[key]; value != "" {
			r.Options[key] = value
		}
	}
	return r
}
