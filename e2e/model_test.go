//go:build !js

package e2e

import (
	"reflect"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestTheModelSwitchAndItsLink(t *testing.T) {
	w := open(t)
	results := func(model, written string) [][]string {
		t.Helper()
		w.settle()
		w.waitFor("#model-" + model + "[aria-pressed=true]")
		if got := testenv.Must(calc.ParseLink(w.link())).Options["model"]; got != written {
			t.Errorf("the link has the model %q, not %q", got, written)
		}
		return w.cells("rho")
	}
	w.paste("textarea", counts)
	recommended := results("recommended", "recommended")
	w.click("#model-classical")
	classical := results("classical", "classical")
	if reflect.DeepEqual(classical, recommended) || w.text("#model-note") != "" {
		t.Errorf("the switch changed no number, or asks again: %v, %q", classical, w.text("#model-note"))
	}

	old := calc.Request{Workspace: calc.Defaults, Inputs: map[string]calc.Input{"data": {Text: counts}}}
	w.visit("about:blank")
	w.visit(pageFile(t) + old.Link())
	if got := results("classical", ""); !reflect.DeepEqual(got, classical) {
		t.Errorf("a link with no model gives %v", got)
	}
	w.click("#model-note .primary")
	if got := results("recommended", "recommended"); !reflect.DeepEqual(got, recommended) {
		t.Errorf("the offer gives %v", got)
	}
}
