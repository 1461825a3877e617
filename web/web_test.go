package web

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// fakeHost is a browser with one queue of tasks, in which workers take turns.
type fakeHost struct {
	regions, storage map[string]string
	tasks            []func()
	copied           [2]string
	downloads        map[string]string
	spawned          int
	kill             []func()
}

func (h *fakeHost) Show(id, markup string)                    { h.regions[id] = markup }
func (h *fakeHost) SetAttribute(id, name, value string)       { h.regions[id+" "+name] = value }
func (h *fakeHost) Modal(bool)                                {}
func (h *fakeHost) Reveal(string)                             {}
func (h *fakeHost) GoTo(place string)                         { h.regions["gone to"] = place }
func (h *fakeHost) Visit(tab string)                          { h.regions["visited"] = tab }
func (h *fakeHost) Copy(text, markup string, done func(bool)) { h.copied = [2]string{text, markup} }
func (h *fakeHost) Download(name, _ string, data []byte)      { h.downloads[name] = string(data) }
func (h *fakeHost) DownloadPNG(name, svg string, _, _ int)    { h.downloads[name] = svg }
func (h *fakeHost) Remember(key, value string) bool           { h.storage[key] = value; return true }
func (h *fakeHost) Recall(key string) string                  { return h.storage[key] }
func (h *fakeHost) Pristine() []byte                          { return nil }

func (h *fakeHost) After(delay time.Duration, do func()) {
	if delay < time.Second {
		h.tasks = append(h.tasks, do)
	}
}

func (h *fakeHost) Spawn(receive func([]byte)) (post func([]byte), end func()) {
	answer, ended := Worker(), false
	h.spawned++
	h.kill = append(h.kill, func() { ended = true; receive(nil) })
	return func(message []byte) {
		message = slices.Clone(message)
		h.tasks = append(h.tasks, func() {
			if !ended {
				receive(answer(message))
			}
		})
	}, func() { ended = true }
}

// step runs at most so many tasks.
func (h *fakeHost) step(n int) {
	for ; n > 0 && len(h.tasks) > 0; n-- {
		task := h.tasks[0]
		h.tasks = h.tasks[1:]
		task()
	}
}

type session struct {
	*App
	*fakeHost
	t *testing.T
}

const counts = "year,sector,obligors,defaults\n2001,Oil,500,4\n2002,Oil,510,19\n2003,Oil,520,2\n2004,Oil,530,7\n"

// begin opens the page on a link to the given default counts.
func begin(t *testing.T, cores int, data string) session {
	h := &fakeHost{regions: map[string]string{}, storage: map[string]string{}, downloads: map[string]string{}}
	link := calc.Request{Workspace: calc.Defaults, Inputs: map[string]calc.Input{"data": {Text: data}}}.Link()
	return session{Start(h, Setting{Cores: cores, Width: 900, Decimal: ",", Fragment: link}), h, t}
}

// do uses a control and lets everything finish.
func (s session) do(action view.Action, key, value string) {
	s.step(1 << 30)
	s.Handle(Event{Action: string(action), Key: key, Value: value})
	s.step(1 << 30)
}

func (s session) shows(region string, phrases ...string) {
	s.t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(html.UnescapeString(s.regions[region]), phrase) {
			s.t.Errorf("%s lacks %q:\n%.2000s", region, phrase, s.regions[region])
		}
	}
}

// keyOf finds the key of the first control with the given action and text.
func (s session) keyOf(region string, action view.Action, text string) string {
	return regexp.MustCompile(`data-on="` + string(action) + `" data-key="([^"]*)"[^>]*>` + text).FindStringSubmatch(s.regions[region])[1]
}

func TestDigitsDoNotDependOnTheNumberOfWorkers(t *testing.T) {
	one, five := begin(t, 1, counts), begin(t, 5, counts)
	one.do(view.DownloadRows, "", "")
	five.do(view.DownloadRows, "", "")
	if rows := one.downloads["rhoscope-defaults.csv"]; rows == "" || rows != five.downloads["rhoscope-defaults.csv"] ||
		one.spawned != 1 || five.spawned < 2 {
		t.Errorf("%d and %d workers disagree", one.spawned, five.spawned)
	}
}

func TestPointEstimatesComeFirstAndSurviveCancel(t *testing.T) {
	s := begin(t, 1, counts)
	s.step(2)
	s.shows("status", "Intervals", "Cancel")
	s.Handle(Event{Action: string(view.Cancel)})
	s.step(1 << 30)
	s.shows("status", "Cancelled")
	if s.shows("results", "Oil"); strings.Contains(s.regions["results"], "Resampled estimates") {
		t.Error("resampling went on")
	}
	s.do(view.Restart, "", "")
	s.shows("results", "Resampled estimates")
}

func TestOldResultsAreNeverLeftToPassForNew(t *testing.T) {
	s := begin(t, 2, counts)
	s.step(1 << 30)
	s.Handle(Event{Action: string(view.EditText), Key: "data", Value: counts + "2005,Oil,540,50\n"})
	s.shows("results aria-busy", "true")
	s.Handle(Event{Action: string(view.Cancel)})
	if s.step(1 << 30); s.regions["results"] != "" {
		t.Error("the earlier data's results are still shown")
	}
}

func TestANewerEditSupersedesAnOlderRun(t *testing.T) {
	s := begin(t, 2, counts)
	s.step(4)
	s.Handle(Event{Action: string(view.EditText), Key: "data", Value: strings.ReplaceAll(counts, "Oil", "Gas")})
	s.step(1 << 30)
	if s.shows("status", "Complete"); strings.Contains(s.regions["results"], "Oil") {
		t.Error("the older run won")
	}
}

func TestADeadWorkerLeavesThePageAlive(t *testing.T) {
	s := begin(t, 2, counts)
	s.step(3)
	s.kill[1]()
	s.step(1 << 30)
	s.shows("status", "A worker stopped")
	s.shows("side", counts)
	s.do(view.Restart, "", "")
	s.shows("status", "Complete")
}

func TestReplacedTextCanBeHadBack(t *testing.T) {
	for _, action := range []view.Action{view.LoadExample, view.ClearInput} {
		s := begin(t, 1, counts)
		s.Handle(Event{Action: string(action), Key: "data"})
		s.Handle(Event{Action: string(view.Undo)})
		s.shows("side", counts)
	}
}

func TestAReloadKeepsTheWork(t *testing.T) {
	s := begin(t, 1, counts)
	s.do(view.Override, "data/column-2", "ignore")
	s.App = Start(s.fakeHost, Setting{Cores: 1, Width: 900})
	s.step(1 << 30)
	s.shows("side", counts, "“sector” ignored")
}

func TestMisplacedDataMovesInOneClick(t *testing.T) {
	const moves = "year,from,BB,B,D\n2001,BB,90,10,0\n2001,B,10,80,10\n2002,BB,70,30,0\n2002,B,0,70,30\n"
	s := begin(t, 1, moves)
	s.step(1 << 30)
	s.do(view.MoveInput, s.keyOf("results", view.MoveInput, "Move it to Migrations"), "")
	if s.shows("results", "Transition matrix"); strings.Contains(s.regions["results"], "Macro conditioning") {
		t.Error("the example's macro series stayed with the user's data")
	}
}

func TestAHandedOverCalibrationKeepsTheUsersPortfolio(t *testing.T) {
	const own = "sector,PD,exposure,LGD\nOil,2%,777,45%\nOil,1%,555,45%\n"
	s := begin(t, 1, counts)
	s.do(view.SwitchTab, "stress", "")
	s.Paste("portfolio", own)
	s.step(1 << 30)
	s.shows("results", "No ρ is given for Oil")
	s.do(view.Follow, s.keyOf("side", view.Follow, "Use the Defaults calibration"), "")
	s.shows("side", own)
	s.shows("results", "worst 1-in-25 tail")
}

func TestCompareShowsTheDifference(t *testing.T) {
	s := begin(t, 1, counts)
	s.do(view.Pin, "", "")
	s.do(view.SetOption, "to", "2003")
	s.shows("results", "To: not set → 2003")
	s.do(view.CopyTable, "0/1", "")
	if cells := strings.Split(strings.Split(s.copied[0], "\r\n")[1], "\t"); len(cells) != 9 ||
		!strings.Contains(cells[8], "Few periods") || cells[1] == cells[4] ||
		!regexp.MustCompile(`^-?\d+,\d\d%$`).MatchString(cells[7]) {
		t.Errorf("the first row is %q", cells)
	}
}

// Each template of a main input must be read, and the rest must fit together.
func TestTemplatesAreAccepted(t *testing.T) {
	accepted := func(r calc.Request) {
		if p := calc.Start(r).Report().Problem; p != nil {
			t.Errorf("%v: %v", r.Inputs, p)
		}
	}
	for _, w := range calc.Workspaces()[:4] {
		for _, main := range w.Templates(w.Slots()[0].Name) {
			r := calc.Request{Workspace: w, Inputs: map[string]calc.Input{w.Slots()[0].Name: {Text: main.Text}}}
			for _, slot := range w.Slots()[1:] {
				if slot.Name != "macro" || w == calc.Stress { // there it goes with the scenario
					r.Inputs[slot.Name] = calc.Input{Text: w.Templates(slot.Name)[0].Text}
				}
			}
			accepted(r)
		}
	}
}

func TestARemedysButtonChangesTheRequestAndRunsIt(t *testing.T) {
	s := begin(t, 1, counts)
	s.step(1 << 30)
	finding := &report.Finding{Text: "The last year is odd.", Remedies: []report.Remedy{
		{Label: "Start later", Options: map[string]string{"from": "2002"}},
		{Label: "End earlier", Options: map[string]string{"to": "2003"}},
	}}
	answer := &s.active.report.Sections[0]
	answer.Blocks = append(answer.Blocks, report.Block{Text: finding.Text, Warning: true, Finding: finding})
	s.renderResults()
	s.do(view.Mend, s.keyOf("results", view.Mend, "End earlier"), "")
	s.shows("status", "Complete")
	if options := s.active.request.Options; len(options) != 1 || options["to"] != "2003" {
		t.Errorf("the options are %v", options)
	}
	if strings.Contains(s.regions["results"], finding.Text) {
		t.Error("the earlier report is still shown")
	}
	before := string(s.active.request.File())
	for _, stale := range []string{"", "0/0/9", "99/0/0"} {
		s.do(view.Mend, stale, "")
	}
	if string(s.active.request.File()) != before {
		t.Error("a button that is gone changed the request")
	}
}
