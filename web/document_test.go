package web

import (
	"crypto/sha256"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

const filedCounts = "year;sector;obligors;defaults\n2001;Öl;500;3\n2002;Öl;510;19\n2003;Öl;490;7\n2004;Öl;505;2\n2005;Öl;515;11\n"

func computed(t *testing.T, r calc.Request) *report.Report {
	r = r.Clone()
	r.Options["bootstrap"] = "0"
	out, err := calc.Run(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func TestTheReportOpensWithItsSummaryAndHashesTheFileAsGiven(t *testing.T) {
	file := []byte(strings.ReplaceAll(filedCounts, "Ö", "\xd6")) // Windows-1252
	request := calc.Request{Workspace: calc.Defaults, Inputs: map[string]calc.Input{"data": testenv.Must(calc.FileInput("a.csv", file))}}
	request = testenv.Must(calc.ParseLink(request.Link()))
	r := computed(t, request)
	document := Filing{"<b>Oil</b>", "Model risk", "3 May 2027"}.Document(request, r)
	rest := document[strings.Index(document, "<body"):]
	for _, want := range []string{"&lt;b&gt;Oil", "Model risk · 3 May 2027", `data-table="rho"`, ">Findings<", html.EscapeString(r.Findings[0].Text),
		">Contents<", `id="section-data"`, ">510<", "Maximum likelihood estimate of default correlations", `id="section-audit"`,
		fmt.Sprintf("%x", sha256.Sum256(file))} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is missing, or out of its place", want)
		}
	}
}

// The sheet of the data is read back by the reader of users' workbooks.
func TestTheWorkbookHoldsNumbersThatGiveTheSameEstimate(t *testing.T) {
	request := calc.Request{Workspace: calc.Defaults, Inputs: map[string]calc.Input{"data": {Text: filedCounts}}}
	r := computed(t, request)
	book := calc.Input{Workbook: Filing{}.Workbook(request, r)}
	request.Inputs["data"] = book
	for _, guess := range calc.Start(request).Report().Readings[0].Guesses {
		if at := slices.IndexFunc(guess.Choices, func(sheet string) bool { return strings.Contains(sheet, "data as read") }); at >= 0 {
			book.Overrides = map[string]string{guess.Key: guess.Choices[at]}
		}
	}
	request.Inputs["data"] = book
	if again := computed(t, request); book.Overrides == nil || again.Rows[0].Value != r.Rows[0].Value {
		t.Errorf("the sheet %v gives %+v for %+v", book.Overrides, again.Rows[0], r.Rows[0])
	}
}

func TestEveryCitedWorkHasItsReference(t *testing.T) {
	year := regexp.MustCompile(`\((19|20)\d\d\)`)
	for _, w := range calc.Workspaces() {
		request, _ := w.Example()
		request = fresh(request)
		if w == calc.Defaults || w == calc.Returns {
			request.Options["method"] = "all"
		}
		for _, m := range calc.Start(request).Report().Methods {
			works := view.References(&report.Report{Methods: []report.Method{{Source: m.Source}}})
			if len(works) != len(year.FindAllString(m.Source, -1)) {
				t.Errorf("%s: %q has the references %q", m.Title, m.Source, works)
			}
		}
	}
}
