package web

import (
	"html"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

const (
	laterCounts = "year,sector,obligors,defaults\n2011,Gas,300,1\n2012,Gas,310,9\n2013,Gas,320,3\n2014,Gas,330,6\n"
	growth      = "year,gdp\n2011,100\n2012,99\n2013,103\n2014,104\n"
)

// use is a control's use, with nothing computed.
func (s session) use(action view.Action, key, value string) {
	s.Handle(Event{Action: string(action), Key: key, Value: value})
}

// pasteAtEnd does what a browser does with the caret at the end of a box.
func (s session) pasteAtEnd(slot, text string) {
	if !s.Paste(slot, text) {
		s.use(view.EditText, slot, s.active.request.Inputs[slot].Text+text)
	}
}

func TestEveryChangeIsOneStepBackAndForth(t *testing.T) {
	s := begin(t, 1, counts)
	states := []calc.Request{s.active.request.Clone()}
	for _, change := range []func(){
		func() { s.pasteAtEnd("data", laterCounts) },
		func() { s.pasteAtEnd("macro", growth) },
		func() { s.use(view.SetOption, "seed", "4"); s.use(view.SetOption, "seed", "42") },
		func() { s.use(view.EditText, "data", laterCounts+"2"); s.use(view.EditText, "data", laterCounts+"20") },
		func() { s.pasteAtEnd("data", "15,Gas,340,2\n") },
		func() { s.use(view.SetOption, "se", "sandwich") },
		func() { s.use(view.SetOption, "se", "information") },
		func() { s.use(view.Override, "data/column-2", "ignore") },
		func() { s.use(view.SetModel, "", "recommended") },
		func() { s.use(view.OpenLink, "", states[1].Link()) },
	} {
		change()
		states = append(states, s.active.request.Clone())
	}
	s.use(view.SwitchTab, "study", "")
	s.use(view.Undo, "", "") // that tab has nothing to undo
	s.use(view.SwitchTab, "defaults", "")
	for i := len(states) - 2; i >= 0; i-- {
		if s.use(view.Undo, "", ""); !reflect.DeepEqual(s.active.request, states[i]) {
			t.Fatalf("back at step %d: %+v", i, s.active.request)
		}
	}
	for i := 1; i < len(states); i++ {
		if s.use(view.Redo, "", ""); !reflect.DeepEqual(s.active.request, states[i]) {
			t.Fatalf("forward at step %d: %+v", i, s.active.request)
		}
	}
	s.use(view.Undo, "", "")
	if s.use(view.SetOption, "seed", "5"); s.active.history.future != nil {
		t.Error("a new change left something to redo")
	}
}

func TestTheHistoryIsBounded(t *testing.T) {
	var h history
	large := strings.Repeat("x", mostBytes/2)
	now := calc.Request{Workspace: calc.Defaults}.Clone()
	change := func(text, seed string) {
		next := now.Clone()
		next.Inputs["data"], next.Options["seed"] = calc.Input{Text: text}, seed
		h.record(now, next, "")
		now = next
	}
	for i := range 5 {
		change(large[i:], "")
	}
	if change(large[4:], "2"); len(h.past) != 3 {
		t.Errorf("%d steps are kept, where two tables and an option fit", len(h.past))
	}
	for i := range 2 * mostSteps {
		change(counts, strconv.Itoa(i))
	}
	if len(h.past) != mostSteps {
		t.Errorf("%d steps are kept", len(h.past))
	}
}

func TestAWholeTableIsToldFromMoreRows(t *testing.T) {
	const wide, sectors = "grade\t2001\t2002\nA\t1%\t2%\nB\t3%\t4%\n", "firm,sector\nAcme,Oil\nBolt,Gas\n"
	for _, c := range []struct {
		earlier, text string
		whole         bool
	}{
		{counts, laterCounts, true},
		{counts, "Jahr;Anzahl;Ausfälle\r\n2001;500;4\r\n", true},
		{counts, wide, true},
		{wide, "grade\t2011\t2012\nA\t2%\t2%\n", true},
		{sectors, "firm,sector\nCog,Oil\n", true},
		{"2001,5,1\n2002,6,1\n2003,7,0\n", "2001,5,1\n2002,6,1\n2003,7,0\n2004,8,2\n", true},
		{counts, "2005,Oil,540,3\n2006,Oil,550,8\n2007,Oil,560,1\n", false},
		{"Oil,2001,5,1\nOil,2002,6,1\n", "Oil,2003,5,1\nOil,2004,6,1\n", false},
		{wide, "C\t5%\t6%\nD\t7%\t8%\n", false},
		{sectors, "Cog,Oil\nDyn,Gas\n", false},
		{counts, "510", false},
	} {
		if wholeTable(c.earlier, c.text) != c.whole {
			t.Errorf("%q on %q: want %v", c.text, c.earlier, c.whole)
		}
	}
}

func TestASecondTableReplacesTheFirstAndIsNotCut(t *testing.T) {
	for label, want := range map[string][2]string{
		"Use only periods to 2003": {laterCounts, "2003"},
		"Add it below":             {counts + strings.SplitN(laterCounts, "\n", 2)[1], ""},
	} {
		s := begin(t, 1, counts)
		s.use(view.SetOption, "to", "2003")
		s.pasteAtEnd("data", laterCounts)
		if r := s.active.request; r.Inputs["data"].Text != laterCounts || r.Options["to"] != "" {
			t.Fatalf("%+v", r)
		}
		s.use(view.Instead, s.keyOf("side", view.Instead, label), "")
		if r := s.active.request; [2]string{r.Inputs["data"].Text, r.Options["to"]} != want {
			t.Errorf("%s gives %+v", label, r)
		}
	}
}

func TestACancelledRunSaysSoInWhatIsDownloaded(t *testing.T) {
	s := begin(t, 1, counts)
	s.step(2)
	s.use(view.Cancel, "", "")
	s.do(view.DownloadRows, "", "")
	s.shows("status", "Incomplete", "Download report")
	s.shows("results", `data-finding="incomplete"`)
	rows := s.downloads["rhoscope-defaults.csv"]
	if n := strings.Count(rows, "Incomplete"); n == 0 || n != strings.Count(rows, "\n")-1 {
		t.Errorf("not every row is marked:\n%s", rows)
	}
	if !strings.Contains(Document(s.active.request, s.printed()), "Incomplete") {
		t.Error("the report is not marked")
	}
	s.do(view.Restart, "", "")
	s.lacks("results", "Incomplete")
}

func TestACancelledStudyEqualsAShorterOne(t *testing.T) {
	for _, cores := range []int{1, 3} {
		s := begin(t, cores, counts)
		study := calc.Request{Workspace: calc.Study, Options: map[string]string{"trials": "5000", "bootstrap": "0"}}
		s.use(view.OpenLink, "", study.Link())
		for s.active.status.Done < 4 {
			s.step(1)
		}
		s.use(view.Cancel, "", "")
		s.step(1 << 30)
		s.shows("status", "Cancelled")
		s.shows("results", " of 5,000 trials")
		_, rest, _ := strings.Cut(s.regions["results"], "stopped after ")
		done, _, _ := strings.Cut(rest, " ")
		cut := s.active.report.Rows
		s.do(view.SetOption, "trials", done)
		whole := s.active.report.Rows
		if len(cut) == 0 || len(cut) != len(whole) {
			t.Fatalf("%d rows against %d", len(cut), len(whole))
		}
		for i, row := range whole {
			if row.Defined() && row.Value != cut[i].Value {
				t.Errorf("after %s trials: %+v against %+v", done, cut[i], row)
			}
		}
	}
}

func TestAReloadKeepsThePinUntilItIsLetGo(t *testing.T) {
	s := begin(t, 1, counts)
	s.do(view.Pin, "", "")
	s.do(view.SetOption, "to", "2003")
	before := s.regions["results"]
	s.App = Start(s.fakeHost, Setting{Cores: 1, Width: 900})
	if s.step(1 << 30); s.active.pinned == nil || s.regions["results"] != before {
		t.Error("the comparison changed")
	}
	s.do(view.Pin, "", "")
	if Start(s.fakeHost, Setting{Cores: 1}).active.pinned != nil {
		t.Error("the pin came back")
	}
}

func TestTheListOpensAFoldedSection(t *testing.T) {
	s := begin(t, 1, counts)
	s.step(1 << 30)
	for _, section := range s.active.report.Sections {
		s.do(view.GoTo, s.keyOf("contents", view.GoTo, regexp.QuoteMeta(html.EscapeString(section.Title))+"<"), "")
		if s.regions["gone to"] != section.ID || section.Folded && !strings.Contains(s.regions["results"],
			`data-key="`+section.ID+`" open`) {
			t.Errorf("%s is not reached", section.ID)
		}
	}
}
