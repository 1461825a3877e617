package web

import (
	"html"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
	"github.com/rhoscope/rhoscope/web/internal/chart"
	"github.com/rhoscope/rhoscope/web/internal/view"
)

func quoted(t *testing.T, r *report.Report, role report.SectionRole, phrases ...string) string {
	t.Helper()
	text, _ := view.Results{Report: r}.Quotation(role, ".")
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from:\n%s", phrase, text)
		}
	}
	return text
}

func onDefaults(data, model string) calc.Request {
	return calc.Request{Workspace: calc.Defaults, Inputs: map[string]calc.Input{"data": {Text: data}},
		Options: map[string]string{"model": model}}
}

func TestAComparisonLeadsTheSummaryAndCanBeQuoted(t *testing.T) {
	s := begin(t, 1, counts)
	s.do(view.Pin, "", "")
	s.do(view.SetModel, "", "recommended")
	s.shows("results", `data-on="copy-card" data-key="comparison"`)
	r := s.compared(s.printed())
	summary, rest, _ := strings.Cut(Document(s.active.request, r), ">Contents<")
	if !strings.Contains(summary, `data-table="comparison"`) || !strings.Contains(summary, "The difference is the second side") ||
		strings.Contains(summary, `data-table="rho"`) || strings.Contains(summary, "data-chart=\"") ||
		!strings.Contains(rest, `data-table="rho"`) {
		t.Errorf("the summary is %s", summary[strings.Index(summary, "<body"):])
	}
	text := quoted(t, r, report.Comparison, "Classical against Recommended", "\tDifference", "It has no interval", "Model (Classical): ")
	for _, f := range append(s.active.pinned.Report.Findings, s.active.report.Findings...) {
		if !strings.Contains(text, f.Text) || !strings.Contains(summary, html.EscapeString(f.Text)) {
			t.Errorf("the copy or the summary lacks %q", f.Text)
		}
	}
}

func TestTheCopySaysWhyTheIntervalIsWide(t *testing.T) {
	data := testenv.ReadShared(t, "data/sp-defaults-by-rating-1981-2000.csv")
	r := computed(t, onDefaults(data, "recommended"))
	t.Log(quoted(t, r, report.Answer, "Group\t", "\nAll grades\t", "runs to 33.91%", "ends at 12.06%", "weakly known", "p = 0.141"))
	if r.Rows[0].Group != report.WholeGroup {
		t.Errorf("scripts get the group %q", r.Rows[0].Group)
	}
	if text := quoted(t, computed(t, onDefaults(data, "classical")), report.Answer); strings.Contains(text, "runs to") {
		t.Errorf("the classical model is set against itself: %s", text)
	}
}

func TestAStudyOfLikeDataKeepsToTheModel(t *testing.T) {
	model, _ := view.ModelOf(calc.Study)
	graded := "year,grade,obligors,defaults\n1,BB,500,3\n2,BB,500,9\n3,BB,500,2\n4,BB,500,5\n1,B,300,9\n2,B,300,25\n3,B,300,8\n4,B,300,11\n"
	for _, data := range []string{filedCounts, graded, "year,default rate\n2001,1%\n2002,3%\n2003,2%\n2004,0.5%\n2005,1.2%\n"} {
		for _, name := range []string{"recommended", "classical"} {
			offers := 0
			for _, s := range computed(t, onDefaults(data, name)).Sections {
				for _, b := range s.Blocks {
					if b.Action == nil || b.Action.Workspace != string(calc.Study) {
						continue
					}
					if offers++; model.Departures(b.Action.Options) != nil || strings.HasSuffix(b.Action.Label, " all") {
						t.Errorf("%q sets %v", b.Action.Label, b.Action.Options)
					}
				}
			}
			if offers == 0 {
				t.Errorf("no study is offered for %s", data)
			}
		}
	}
}

func TestAWantedWidthLeadsToTheYearsNeededInTheCopy(t *testing.T) {
	request := calc.Request{Workspace: calc.Study,
		Options: map[string]string{"width": "6%", "trials": "40", "curve-trials": "4", "bootstrap": "0", "periods": "10"}}
	r := computed(t, request)
	if len(r.Findings) != 1 || r.Findings[0].Kind != "curve-off" {
		t.Fatalf("the findings are %+v", r.Findings)
	}
	r = computed(t, request.Mend(r.Findings[0].Remedies[0]))
	t.Log(quoted(t, r, report.Answer, "estimate be? Over", "6 percentage points wide, you would need", "wider than the estimates' spread"))
	delete(request.Options, "width")
	delete(request.Options, "curve-trials")
	if left := append(r.Findings, computed(t, request).Findings...); len(left) > 0 {
		t.Errorf("with the curve, or with neither option, there are %+v", left)
	}
}

func TestEachHeatMapNamesItsMatrix(t *testing.T) {
	corners := map[string]string{}
	second := "2001;Gas;500;4\n2002;Gas;510;12\n2003;Gas;490;15\n2004;Gas;505;1\n2005;Gas;515;6\n"
	for _, s := range computed(t, onDefaults(filedCounts+second, "classical")).Sections {
		for _, b := range s.Blocks {
			if table := chart.Table(b.Chart); table != nil {
				corners[table.ID] = table.Columns[0]
			}
		}
	}
	if !strings.Contains(corners["gamma-map"], "Factor") || !strings.Contains(corners["between-map"], "obligors") {
		t.Errorf("the corners are %v", corners)
	}
}
