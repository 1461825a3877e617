package web

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

const loanBook = "sector,PD,exposure,LGD\nOil,2%,777,45%\nOil,1%,555,45%\n"

// inStress opens that tab's example, with few paths.
func inStress(t *testing.T) session {
	s := begin(t, 1, counts)
	s.step(1 << 30)
	s.Handle(Event{Action: string(view.SwitchTab), Key: "stress"})
	s.Handle(Event{Action: string(view.SetOption), Key: "paths", Value: "1000"})
	s.step(1 << 30)
	return s
}

func (s session) paste(slot, text string) {
	s.Paste(slot, text)
	s.step(1 << 30)
}

func TestAPortfolioReplacesTheWholeExample(t *testing.T) {
	for name, give := range map[string]func(session){
		"pasted":  func(s session) { s.Paste("portfolio", loanBook) },
		"typed":   func(s session) { s.edit("portfolio", "s"); s.edit("portfolio", "se"); s.edit("portfolio", "sec") },
		"dropped": func(s session) { s.loadFile("", "book.csv", []byte(loanBook)) },
	} {
		s := inStress(t)
		before := s.active.request.Clone()
		give(s)
		r := s.active.request
		if len(r.Inputs) != 1 || !slices.Equal(slices.Sorted(maps.Keys(r.Options)), []string{"model", "paths"}) ||
			s.active.notice.text == "" {
			t.Errorf("%s: %+v, undo %q", name, r, s.active.notice.text)
		}
		if s.do(view.Undo, "", ""); !reflect.DeepEqual(s.active.request, before) {
			t.Errorf("%s: Undo gives %+v", name, s.active.request)
		}
	}
}

func TestAnEditedExampleKeepsItsLabel(t *testing.T) {
	s := inStress(t)
	changed := strings.Replace(s.active.request.Inputs["portfolio"].Text, "\t10\t", "\t12\t", 1)
	s.do(view.EditText, "portfolio", changed)
	s.shows("results", `data-finding="illustrative"`, "Portfolio (edited)", "Spreads")
	s.paste("portfolio", strings.Replace(changed, "\t10\t", "\t14\t", 1))
	s.shows("results", "Portfolio (edited)", "Spreads")
	s.do(view.Adopt, "portfolio", "")
	if r := s.active.request; len(r.Inputs) != 1 || !r.Inputs["portfolio"].Own() {
		t.Errorf("%+v", r)
	}
}

func TestBondsAreAskedForMatrixAndSpreadsAtOnce(t *testing.T) {
	s := inStress(t)
	s.do(view.Fold, "input-spreads", "false")
	s.paste("portfolio", "sector,rating,face,maturity\nOil,BBB+,100,3\nOil,Ba2,250,4\n")
	if side := s.regions["side"]; strings.Count(side, `aria-invalid="true"`) != 2 || strings.Contains(side, "input-gamma-matrix") {
		t.Errorf("the side is %s", side)
	}
	s.do(view.Fill, s.keyOf("results", view.Fill, "Try"), "")
	s.shows("results", `data-finding="illustrative"`, "Transition matrix, Spreads")
}

func TestTheAdviceBesideARefusalLeadsToResults(t *testing.T) {
	s := inStress(t)
	s.paste("portfolio", loanBook)
	s.do(view.SetModel, "", "classical")
	s.do(view.SetOption, "shock", "-2")
	s.do(view.Answer, s.keyOf("results", view.Answer, "Use Basel"), "")
	s.do(view.Answer, s.keyOf("results", view.Answer, "Use the 1-in-N"), "")
	s.shows("status", "Complete")
}

func TestAChangedSourceIsSaidAndTakenAgain(t *testing.T) {
	s := inStress(t)
	s.paste("portfolio", loanBook)
	s.do(view.Follow, s.keyOf("side", view.Follow, "Use the Defaults"), "")
	s.do(view.SetOption, "horizon", "2")
	s.lacks("results", "stale")
	first := s.active.request.Inputs["parameters"].Text

	s.do(view.SwitchTab, "defaults", "")
	s.Handle(Event{Action: string(view.EditText), Key: "data", Value: counts + "2005,Oil,540,50\n"})
	s.Handle(Event{Action: string(view.SwitchTab), Key: "stress"}) // before that is computed
	s.App = Start(s.fakeHost, Setting{Cores: 1, Width: 900})
	s.do(view.DownloadDoc, view.AsDocument, "")
	if s.shows("results", "stale-calibration"); !strings.Contains(s.downloads["rhoscope-stress-report.html"], "stale-calibration") {
		t.Error("the report does not say it")
	}
	s.do(view.Renew, "", "")
	s.shows("results", "2001 to 2005")
	s.lacks("results", "stale")
	r := s.active.request
	if r.Workspace != calc.Stress || r.Inputs["parameters"].Text == first || r.Inputs["portfolio"].Text != loanBook ||
		r.Options["horizon"] != "2" {
		t.Errorf("%+v", r)
	}

	colleague := begin(t, 1, counts)
	colleague.do(view.OpenLink, "", r.Link())
	colleague.lacks("results", "stale")
}
