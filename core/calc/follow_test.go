package calc

import (
	"maps"
	"reflect"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func handOver(t *testing.T, from Request) report.Action {
	for _, s := range results(t, from).Sections {
		for _, b := range s.Blocks {
			if b.Action != nil && b.Action.Source != nil {
				return *b.Action
			}
		}
	}
	t.Fatal("no calibration is offered")
	return report.Action{}
}

func TestAHandOverKeepsItsSource(t *testing.T) {
	next := quick(Stress, "seed=9").Follow(handOver(t, quick(Defaults)))
	source := next.Inputs["parameters"].Source
	if source == nil || !source.Example || source.Workspace != "Defaults" || next.Options["seed"] != "9" {
		t.Fatalf("source %+v, options %v", source, next.Options)
	}
	for _, opened := range []Request{testenv.Must(ParseLink(next.Link())), testenv.Must(ParseFile(next.File()))} {
		if got := opened.Inputs["parameters"].Source; !reflect.DeepEqual(got, source) {
			t.Errorf("got %+v, want %+v", got, source)
		}
	}
}

func TestTheExamplesCalibrationIsLabelledBesideAnOwnPortfolio(t *testing.T) {
	const own = "sector,PD,exposure,LGD\nRetail,2%,777,45%\n"
	next := quick(Stress, "portfolio<"+own).Follow(handOver(t, quick(Defaults)))
	if next.Inputs["portfolio"].Text != own {
		t.Error("the user's portfolio was replaced")
	}
	out := results(t, next)
	for _, quantity := range []string{"mean", "var", "es"} {
		if note := find(t, out, quantity, "stressed").Note; !strings.Contains(note, "example") {
			t.Errorf("%s has the note %q", quantity, note)
		}
	}
}

func TestMendAndCloneLeaveTheOriginalAlone(t *testing.T) {
	r := Request{Workspace: Defaults, Options: map[string]string{"from": "2001", "seed": "2"},
		Inputs: map[string]Input{"data": {Text: "x", Overrides: map[string]string{"a": "1"}}}}
	before := string(r.File())
	next := r.Mend(report.Remedy{Options: map[string]string{"from": "", "to": "2005"},
		Input: "data", Overrides: map[string]string{"b": "2"}})
	if !maps.Equal(next.Options, map[string]string{"seed": "2", "to": "2005"}) ||
		!maps.Equal(next.Inputs["data"].Overrides, map[string]string{"a": "1", "b": "2"}) {
		t.Errorf("mended to %+v", next)
	}
	clone := r.Clone()
	clone.Options["seed"], clone.Inputs["data"].Overrides["a"], clone.Inputs["macro"] = "3", "3", Input{Text: "y"}
	if string(r.File()) != before {
		t.Errorf("the original became %+v", r)
	}
}

func TestAnEquityCorrelationArrivesWithItsCaveat(t *testing.T) {
	out := results(t, quick(Stress).Follow(handOver(t, quick(Returns))))
	if note := find(t, out, "var", "stressed").Note; !strings.Contains(note, "equity returns") {
		t.Errorf("the note is %q", note)
	}
}
