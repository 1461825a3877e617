package web

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// reading returns how an input was read, unless it has been given other data since.
func (t *tab) reading(slot string) (reading report.Reading, current bool) {
	now, then := t.request.Inputs[slot], t.reported.Inputs[slot]
	if t.report == nil || !sameData(now, then) {
		return report.Reading{}, false
	}
	return t.report.Reading(slot), true
}

// replaced reports whether an input holds other data than the report is of.
func (t *tab) replaced(slot calc.Slot) bool {
	_, current := t.reading(slot.Name)
	return !current
}

// answer applies a remedy of one of the report's findings. Its address is "finding/remedy".
func (a *App) answer(address string) {
	t := a.active
	first, second, _ := strings.Cut(address, "/")
	f, errF := strconv.Atoi(first)
	r, errR := strconv.Atoi(second)
	if t.report == nil || errF != nil || errR != nil || f >= len(t.report.Findings) || r >= len(t.report.Findings[f].Remedies) {
		return
	}
	remedy := t.report.Findings[f].Remedies[r]
	if _, current := t.reading(remedy.Input); current {
		a.change(t.request.Mend(remedy), "")
	}
}

// setGuess overrides a guess. A role that only one column can have is taken from any other that was given it.
func (a *App) setGuess(slot, key, value string) {
	reading, _ := a.active.reading(slot)
	columns := reading.Preview.Keys
	a.override(slot, func(overrides map[string]string) {
		if slices.Contains(columns, key) && slices.Contains(reading.Preview.Sole, value) {
			maps.DeleteFunc(overrides, func(other, role string) bool { return role == value && slices.Contains(columns, other) })
		}
		overrides[key] = value
	})
}

func (a *App) override(slot string, change func(map[string]string)) {
	t := a.active
	next := t.request.Clone()
	in := next.Inputs[slot]
	if in.Overrides == nil {
		in.Overrides = map[string]string{}
	}
	change(in.Overrides)
	if len(in.Overrides) == 0 {
		in.Overrides = nil
	}
	next.Inputs[slot], t.folds[view.MappingFold(slot)] = in, true
	a.change(next, "")
}

// fold opens or closes a part. How an input was read shows in the other column, so the focus goes there and back.
func (a *App) fold(key string, open bool) {
	a.active.folds[key] = open
	for _, slot := range a.active.request.Workspace.Slots() {
		if key != view.MappingFold(slot.Name) {
			continue
		}
		a.renderControls()
		a.renderResults()
		if open {
			a.host.Reveal(key)
		} else {
			a.host.Reveal("results")
		}
	}
}

// takeOffer fills inputs with tables that were found in another. Its address is "input/offer".
func (a *App) takeOffer(address string) {
	t := a.active
	slot, which, _ := strings.Cut(address, "/")
	reading, _ := t.reading(slot)
	var offers []report.Offer
	if i, err := strconv.Atoi(which); err == nil && i < len(reading.Offers) {
		offers = reading.Offers[i : i+1]
	} else if which == view.AllSheets {
		offers = view.SheetOffers(t.request, reading)
	}
	if len(offers) == 0 {
		return
	}
	next := t.request.Clone()
	for _, o := range offers {
		next.Inputs[o.Input] = view.Offered(t.request.Inputs[slot], o)
	}
	a.replace(next, "What was found in your data took the place of what was there.")
}
