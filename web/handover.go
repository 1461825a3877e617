package web

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// follow carries out an action of some tab's report.
func (a *App) follow(address string) {
	workspace, place, _ := strings.Cut(address, "/")
	from := a.tab(calc.Workspace(workspace))
	action := a.block(from, place).Action
	switch {
	case action == nil:
	case action.Workspace == "":
		a.setOptions(action.Options)
	default:
		a.hand(from, action, a.tab(calc.Workspace(action.Workspace)).request.Follow(*action))
	}
}

// mend applies a remedy of a finding in the active tab's report. Its address is "section/block/remedy".
func (a *App) mend(address string) {
	at := strings.LastIndexByte(address, '/')
	finding := a.block(a.active, address[:max(0, at)]).Finding
	if i, err := strconv.Atoi(address[at+1:]); err == nil && finding != nil && i >= 0 && i < len(finding.Remedies) {
		a.change(a.active.request.Mend(finding.Remedies[i]), "")
	}
}

// offers lists the other tabs' calibrations that the active tab can take.
func (a *App) offers() (offers []view.Offer) {
	const most = 5
	for _, w := range calc.Workspaces() {
		t := a.tabs[w]
		if t == nil || t.report == nil || t.outdated {
			continue
		}
		for i, section := range a.results(t).Report.Sections {
			for k, b := range section.Blocks {
				if section.Folded || b.Action == nil || !a.active.canTake(b.Action) || len(offers) == most {
					continue
				}
				label := b.Action.Label
				if b.View == (report.View{}) {
					label = "Use the " + w.Title() + " calibration"
				}
				if b.Action.Source != nil && b.Action.Source.Example {
					label += " (simulated example)"
				}
				offers = append(offers, view.Offer{Label: label, Address: fmt.Sprintf("%s/%d/%d", w, i, k), Inputs: b.Action.Inputs})
			}
		}
	}
	return offers
}

// canTake reports whether an action leads to this tab, and is not a calibration that it has already.
func (t *tab) canTake(action *report.Action) bool {
	if action.Workspace != string(t.request.Workspace) {
		return false
	}
	for name, text := range action.Inputs {
		if !slices.Contains(action.Illustrative, name) && t.request.Inputs[name].Text != text {
			return true
		}
	}
	return action.Source == nil
}
