package calc

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/xlsx/xlsxtest"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// onFiles makes a request of files, given in the order of the workspace's inputs; "-" skips one.
func onFiles(w Workspace, names string) Request {
	r := with(Request{Workspace: w}, "bootstrap=0")
	if w == Stress {
		r = with(Request{Workspace: w}, "rho=12%", "paths=2000")
	}
	for i, name := range strings.Fields(names) {
		if name != "-" {
			r.Inputs[w.Slots()[i].Name] = testenv.Must(FileInput(name, testenv.Must(os.ReadFile("testdata/files/"+name))))
		}
	}
	return r
}

func sameNumbers(t *testing.T, name string, got, want *report.Report) {
	t.Helper()
	near := func(a, b report.Row) bool {
		return math.Abs(a.Value-b.Value) <= 1e-6*(1+math.Abs(b.Value)) || math.IsNaN(a.Value) && math.IsNaN(b.Value)
	}
	if !slices.EqualFunc(got.Rows, want.Rows, near) || got.Questions() != nil {
		t.Errorf("%s differs from its clean twin, or asks %v", name, got.Questions())
	}
}

func TestFilesGiveTheNumbersOfTheirCleanTwins(t *testing.T) {
	for twin, files := range map[string][]string{
		"plain.csv": {"percent-rates.xlsx", "hidden-sheet.xlsx", "power-query.xlsx", "error-in-date-column.xlsx", "strict.xlsx",
			"format-chf.xlsx", "format-thousands.xlsx"},
		"two.csv": {"inline-rich.xlsx", "merged-groups.xlsx",
			"enc-cp1250.csv", "enc-cp1251.csv", "enc-shift_jis.csv", "enc-gbk.csv"},
		"wide.csv":          {"no-refs.xlsx"},
		"dated.csv gdp.csv": {"date-1904.xlsx gdp.csv"},
	} {
		want := results(t, onFiles(Defaults, twin))
		for _, names := range files {
			sameNumbers(t, names, results(t, onFiles(Defaults, names)), want)
		}
	}
	sameNumbers(t, "one workbook", results(t, onFiles(Stress, "one-book-stress.xlsx - - one-book-stress.xlsx one-book-stress.xlsx")),
		results(t, onFiles(Stress, "bonds.csv - - matrix.csv spreads.csv")))
}

func TestWhatASheetHidesIsNamed(t *testing.T) {
	for kind, requests := range map[report.FindingKind][]Request{
		"hidden-cells":     {onFiles(Defaults, "filtered.xlsx")},
		"unsaved-formulas": {onFiles(Defaults, "formula-uncached.xlsx"), onFiles(Stress, "formula-coupon.xlsx - - matrix.csv spreads.csv")},
	} {
		for _, r := range requests {
			if found := Start(r).Report().Findings; !slices.ContainsFunc(found, func(f report.Finding) bool { return f.Kind == kind }) {
				t.Errorf("no %s among %v", kind, found)
			}
		}
	}
}

func TestOfferedSheetsFillTheTab(t *testing.T) {
	sheet := func(name string) xlsxtest.Sheet {
		text := strings.TrimSpace(string(testenv.Must(os.ReadFile("testdata/files/" + name + ".csv"))))
		rows := strings.NewReplacer(",", "|", "\r", "", "\n", " / ").Replace(text)
		return xlsxtest.Sheet{Name: fmt.Sprint("Sheet", len(name)), XML: xlsxtest.Rows(rows)}
	}
	named, unnamed := onFiles(Stress, "one-book-stress.xlsx"), onFiles(Stress, "")
	unnamed.Inputs["portfolio"] = Input{Workbook: xlsxtest.Book(sheet("spreads"), sheet("bonds"), sheet("matrix"))}
	want := results(t, onFiles(Stress, "bonds.csv - - matrix.csv spreads.csv"))
	for _, r := range []Request{named, unnamed} {
		for _, offer := range Start(r).Report().Readings[0].Offers {
			r.Inputs[offer.Input] = Input{Workbook: r.Inputs["portfolio"].Workbook, Overrides: map[string]string{"sheet": offer.Sheet}}
		}
		got := results(t, r)
		sameNumbers(t, "the offered sheets", got, want)
		if offers := got.Readings[0].Offers; offers != nil {
			t.Errorf("still offered: %v", offers)
		}
	}
}

func TestAPlainColumnBesidePercentagesHoldsFractions(t *testing.T) {
	const rows = "year|A|B / 2001|0.01p|0.02 / 2002|0.03p|0.05 / 2003|0.02p|0.01 / 2004|0.015p|0.04"
	book, text := onFiles(Defaults, ""), onFiles(Defaults, "")
	book.Inputs["data"] = Input{Workbook: xlsxtest.Book(xlsxtest.Sheet{Name: "S", XML: xlsxtest.Rows(rows)})}
	text.Inputs["data"] = Input{Text: strings.NewReplacer("p", "", "|", ",", " / ", "\n").Replace(rows)}
	sameNumbers(t, "the workbook", results(t, book), results(t, text))
}

func TestALinkKeepsTheChoiceOfEncoding(t *testing.T) {
	r := testenv.Must(ParseLink(onFiles(Defaults, "enc-cp1250.csv").Link()))
	says(t, prose(results(t, r)), "Przemysł")
	in := r.Inputs["data"]
	in.Overrides = map[string]string{"encoding": "Windows-1252"}
	r.Inputs["data"] = in
	says(t, prose(results(t, r)), "Przemys³")
}
