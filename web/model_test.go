package web

import (
	"maps"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

func (s session) hasOptions(want map[string]string) {
	s.t.Helper()
	if got := s.active.request.Options; !maps.Equal(got, want) {
		s.t.Errorf("the options are %v, not %v", got, want)
	}
}

// press uses a control, and does not wait for the results.
func (s session) press(action view.Action, key, value string) {
	s.Handle(Event{Action: string(action), Key: key, Value: value})
}

func TestAnOldLinkStaysClassicalAndOffersTheSwitchOnce(t *testing.T) {
	s := begin(t, 1, counts)
	s.step(1 << 30)
	s.hasOptions(nil)
	s.shows("status", `value="classical" aria-pressed="true"`)
	s.shows("results", "Use recommended")
	s.Paste("data", strings.Repeat(" ", view.LongText)+counts)
	s.hasOptions(nil)
	if again := Start(s.fakeHost, Setting{}); again.active.request.Options["model"] != "" {
		t.Error("a reload changed the model")
	}
	s.do(view.KeepModel, "", "")
	if s.hasOptions(map[string]string{"model": "classical"}); strings.Contains(s.regions["results"], "model-note") {
		t.Error("the offer stays after it was declined")
	}
}

func TestNewWorkStartsOnRecommended(t *testing.T) {
	s := begin(t, 1, counts)
	for _, w := range calc.Workspaces() {
		example, _ := w.Example()
		if _, has := view.ModelOf(w); has != (s.tab(w).example.Options["model"] == "recommended") || example.Options["model"] != "" {
			t.Errorf("%s: the page's example has %v, and the library's %v", w, s.tab(w).example.Options, example.Options)
		}
	}
	old, _ := calc.Defaults.Example()
	s.press(view.OpenLink, "", old.Link())
	s.hasOptions(old.Options)
	if s.Paste("data", counts); s.active.request.Options["model"] != "recommended" {
		t.Error("data pasted over the example are classical")
	}
	s.press(view.OpenLink, "", calc.Request{Workspace: calc.Defaults}.Link())
	s.press(view.OpenLink, "", calc.Request{Workspace: calc.Returns, Inputs: map[string]calc.Input{"data": {Text: counts}}}.Link())
	s.press(view.MoveInput, string(calc.Defaults), "")
	s.hasOptions(map[string]string{"model": "recommended"})
}

func TestAPartSetAloneWinsUntilAModelIsChosen(t *testing.T) {
	s := begin(t, 1, counts)
	s.press(view.Fold, "options-0", "true")
	s.press(view.Fold, "options-1", "true")
	s.press(view.SetModel, "", "recommended")
	if s.shows("side", `value="ar1" selected`, "Methods: 2 of "); strings.Contains(s.regions["side"], " set<") {
		t.Error("what the model implies counts as set")
	}
	s.press(view.ToggleMethod, "amm", "true")
	s.do(view.SetOption, "persistence", "none")
	s.shows("side", `value="none" selected`, "1 set")
	s.shows("results", "Set apart from the recommended model. Persistence: None")
	s.press(view.SetModel, "", "classical")
	s.hasOptions(map[string]string{"model": "classical", "method": "mle,amm"})
	s.press(view.SetModel, "", "recommended")
	s.hasOptions(map[string]string{"model": "recommended", "method": "mle,reml,amm"})
	s.press(view.SetOption, "method", "all")
	s.press(view.SetModel, "", "classical")
	s.hasOptions(map[string]string{"model": "classical", "method": "all"})
}

func TestANumberOnItsWayIsNoDash(t *testing.T) {
	s, seen := begin(t, 1, counts), false
	for len(s.tasks) > 0 {
		s.step(1)
		seen = seen || strings.Contains(s.regions["results"], "data-pending")
	}
	if left := strings.Contains(s.regions["results"], "data-pending"); !seen || left {
		t.Errorf("marked while computing: %v, and after: %v", seen, left)
	}
}

func TestCompareSetsEachModelsLeadingEstimateSideBySide(t *testing.T) {
	s := begin(t, 1, counts)
	s.do(view.Pin, "", "")
	s.do(view.SetModel, "", "recommended")
	row := s.results(s.active).Report.Sections[0].Blocks[1].Table.Rows[0]
	pinned, current := s.active.pinned.Report.Sections[0].Blocks[1].Table.Rows[0], s.active.report.Sections[0].Blocks[1].Table.Rows[0]
	if row[1].Value != pinned[1].Value || row[4].Value != current[1].Value {
		t.Errorf("%v does not compare %v with %v", row, pinned, current)
	}
	s.shows("results", "Classical against Recommended", "Model: Classical → Recommended", "→ Autoregressive", "the second by")
}

func TestWarningsComeBeforeTheClassicalEstimate(t *testing.T) {
	s := begin(t, 1, counts)
	s.do(view.SetModel, "", "recommended")
	before, after, _ := strings.Cut(s.regions["results"], `data-table="classical"`)
	if !strings.Contains(before, "data-finding") || after == "" || strings.Contains(after, "data-finding") {
		t.Errorf("the order is wrong in %.3000s", s.regions["results"])
	}
}
