package web

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

// settled opens the page on the given data, without resampling, and lets it finish.
func settled(t *testing.T, data string) session {
	s := begin(t, 1, data)
	s.Handle(Event{Action: string(view.SetOption), Key: "bootstrap", Value: "0"})
	s.step(1 << 30)
	return s
}

func (s session) lacks(region string, phrases ...string) {
	s.t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(s.regions[region], phrase) {
			s.t.Errorf("%s has %q", region, phrase)
		}
	}
}

// twoDefaults has two columns that could each be the defaults.
const twoDefaults = "year,obligors,defaults A,defaults B\n2001,500,4,6\n2002,510,19,11\n2003,520,2,3\n2004,530,7,12\n"

// loans has a row for each loan and year.
func loans() string {
	text := "loan_id,year,default\n"
	for i := range 800 {
		text += fmt.Sprintf("Smith%d,%d,%d\n", i, 2001+i/200, min(1, max(0, 3+i/200*4-i%200)))
	}
	return text
}

// ask puts a question into the report on show, as a reader would.
func (s session) ask() {
	question := report.Finding{Kind: report.Question, Text: "Which mark?", Remedies: []report.Remedy{
		{Label: "Point", Input: "data", Overrides: map[string]string{"decimal": "point"}}}}
	r := s.active.report
	r.Findings, r.Readings[0].Findings = append(r.Findings, question), append(r.Readings[0].Findings, question)
	s.do(view.CloseDialog, "", "")
}

func TestResultsAreProvisionalEverywhereUntilTheAnswer(t *testing.T) {
	s := settled(t, counts)
	s.lacks("results", "rovisional", "how it was read")
	s.ask()
	if !strings.HasPrefix(s.regions["results"], `<section id="questions"`) {
		t.Error("the question is not first")
	}
	s.shows("results", "Which mark?", ">Provisional<", "how it was read")
	s.shows("status", "Provisional", "1 question is open")
	s.lacks("status", "Pin")
	s.do(view.CopyTable, s.keyOf("results", view.CopyTable, "Copy"), "")
	s.do(view.DownloadCSV, s.keyOf("results", view.DownloadCSV, "CSV"), "")
	s.do(view.DownloadSVG, s.keyOf("results", view.DownloadSVG, "SVG"), "")
	s.do(view.DownloadRows, "", "")
	s.do(view.DownloadDoc, view.AsDocument, "")
	s.downloads["text"], s.downloads["markup"] = s.copied[0], s.copied[1]
	for name, content := range s.downloads {
		if !strings.Contains(content, ">Provisional") && !strings.Contains(content, report.Provisional) || len(s.downloads) != 6 {
			t.Errorf("%s, of %d, is not marked", name, len(s.downloads))
		}
	}
	s.do(view.Answer, s.keyOf("results", view.Answer, "Point"), "")
	if s.lacks("results", "rovisional"); s.active.request.Inputs["data"].Overrides["decimal"] != "point" {
		t.Error("the answer was not taken")
	}
}

func TestAnAnswerIsNotAppliedToOtherData(t *testing.T) {
	s := settled(t, counts)
	s.ask()
	key := s.keyOf("results", view.Answer, "Point")
	s.Handle(Event{Action: string(view.LoadFile), Value: "new.csv", File: []byte(counts + "2005,Oil,1,0\n")})
	if s.Handle(Event{Action: string(view.Answer), Key: key}); s.active.request.Inputs["data"].Overrides != nil {
		t.Error("it was")
	}
}

func TestARealQuestionIsClosedByItsButton(t *testing.T) {
	s := settled(t, twoDefaults)
	s.shows("results", "1 question is open")
	s.do(view.Answer, s.keyOf("results", view.Answer, "[^<]*defaults B"), "")
	s.lacks("results", "question is open")
	s.shows("status", "Complete.")
	s.shows("side", "defaults from “defaults B”")
}

func TestASoleRoleMovesToTheColumnChosen(t *testing.T) {
	s := settled(t, twoDefaults)
	s.do(view.Override, "data/column-3", "defaults")
	s.do(view.Override, "data/column-4", "defaults")
	if got := s.active.request.Inputs["data"].Overrides; !maps.Equal(got, map[string]string{"column-4": "defaults"}) {
		t.Error(got)
	}
	s.shows("status", "Complete.")
}

func TestAllBadCellsAreListedAndMarked(t *testing.T) {
	text := counts
	for year := 2005; year < 2060; year++ {
		text += fmt.Sprintf("%d,Oil,500,3\n", year) + fmt.Sprintf("%d,Gas,500,3\n", year)
		if year >= 2037 {
			text += fmt.Sprintf("%d,Ore,500,x%d\n", year, year)
		}
	}
	s := settled(t, text)
	s.shows("results", "Line 72, column 4", `data-line="72"`, "<mark>x2037</mark>", "<mark>x2056</mark>", "And 3 more")
}

func TestLinksAndFilesCarryCountsAlone(t *testing.T) {
	s := settled(t, loans())
	s.shows("side", "Counts made from the rows", "<td>2004</td>")
	rows := fmt.Sprint(s.active.report.Rows)
	s.do(view.CopyLink, "", "")
	s.shows("dialog", "no row of any customer")
	s.do(view.SaveFile, "", "")
	s.shows("dialog", "Saved with the counts alone")
	if file := string(testenv.Must(calc.ParseLink(s.copied[0])).File()); file != s.downloads["rhoscope-defaults.json"] ||
		strings.Contains(file, "Smith") {
		t.Errorf("the link holds %s", file)
	}
	s.do(view.SaveFile, view.AllRows, "")
	if !strings.Contains(s.downloads["rhoscope-defaults.json"], "Smith799") {
		t.Error("the rows cannot be saved")
	}
	s.do(view.UseCounts, "", "")
	if s.lacks("side", "Smith"); fmt.Sprint(s.active.report.Rows) != rows {
		t.Error("the counts give other results")
	}
	s.do(view.Undo, "", "")
	s.shows("side", "Smith799")
	s.ask()
	s.copied[0] = ""
	for _, action := range []view.Action{view.CopyLink, view.SaveFile, view.UseCounts} {
		s.do(action, "", "")
		s.shows("dialog", "answer it first")
	}
	if s.copied[0] != "" || s.active.request.Inputs["data"].Text != loans() {
		t.Error("a question was passed over")
	}
}

func TestRowsAreNotSharedBeforeTheyAreRead(t *testing.T) {
	s := settled(t, counts)
	s.Handle(Event{Action: string(view.LoadFile), Value: "loans.csv", File: []byte(strings.Repeat(loans(), 20))})
	s.Handle(Event{Action: string(view.CopyLink)})
	if s.shows("dialog", "not been read yet"); s.copied[0] != "" {
		t.Error("they were")
	}
}

func TestALinkIsMeasuredByItsLength(t *testing.T) {
	s, book := settled(t, counts), make([]byte, 1_600_000)
	rand.NewChaCha8([32]byte{}).Read(book)
	s.active.request.Inputs["data"] = calc.Input{Workbook: book}
	s.do(view.CopyLink, "", "")
	s.shows("dialog", "Too much data for a link")
	s.active.request.Inputs["data"] = calc.Input{Text: strings.Repeat(counts, 50_000)}
	s.do(view.CopyLink, "", "")
	s.shows("dialog", "Link to this calibration")
}

func TestOffersFillInputs(t *testing.T) {
	s := settled(t, counts)
	s.active.report.Readings[0].Offers = []report.Offer{
		{Label: "Use GDP", Input: "macro", Text: "year,gdp\n"}, {Label: "Stray", Input: "none"}}
	s.do(view.CloseDialog, "", "")
	s.lacks("side", "Stray")
	if s.do(view.TakeOffer, s.keyOf("side", view.TakeOffer, "Use GDP"), ""); s.active.request.Inputs["macro"].Text != "year,gdp\n" {
		t.Error("the series was not taken")
	}
}
