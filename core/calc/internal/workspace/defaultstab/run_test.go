package defaultstab

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
)

type texts = tabtest.Texts

var (
	quick = texts{"bootstrap": "0"}
	// The defaults among 1,000 obligors of groups with nothing amiss, with one long cycle, and with few defaults.
	plain  = []int{12, 30, 22, 8, 15, 41, 10, 9, 25, 19, 33, 7, 21, 14, 11, 28}
	cyclic = []int{4, 5, 7, 10, 15, 22, 31, 40, 48, 50, 44, 33, 22, 13, 8, 5}
	sparse = []int{0, 0, 3, 0, 0, 0, 1, 0, 0, 0, 0, 4, 0, 0, 1, 0}
)

func year(t int) string    { return fmt.Sprint(2001 + t) }
func quarter(t int) string { return fmt.Sprintf("%d Q%d", 2001+t/4, 1+t%4) }

// historyOf names its groups Alpha, Beta and Gamma.
func historyOf(period func(int) string, groups ...[]int) string {
	text := "period,sector,obligors,defaults\n"
	for g, defaults := range groups {
		for t, d := range defaults {
			text += fmt.Sprintf("%s,%s,1000,%d\n", period(t), []string{"Alpha", "Beta", "Gamma"}[g], d)
		}
	}
	return text
}

func TestFindingsReachTheirRowsAndTablesAndNoOthers(t *testing.T) {
	estimates := func(group string) func(report.Row) bool {
		return func(row report.Row) bool {
			observed := row.Quantity == "factor" || row.Quantity == "ljung-box-p"
			return !observed && (group == "" || row.Group == "" || row.Group == group || row.Other == group)
		}
	}
	rates := "year,default rate\n"
	for t, d := range plain {
		rates += fmt.Sprintf("%s,%.1f%%\n", year(t), float64(d)/10)
	}
	for _, c := range []struct {
		kind     report.FindingKind
		data     string
		concerns func(report.Row) bool
		table    string
		lines    int // of that table
	}{
		{counts.SerialDependence, historyOf(year, plain, cyclic), estimates("Beta"), "rho", 1},
		{counts.FewEvents, historyOf(year, sparse, plain), estimates("Alpha"), "pd", 1},
		{counts.FewPeriods, historyOf(year, plain, cyclic[:6]), estimates("Beta"), "capital", 1},
		{RatesAlone, rates, estimates(""), "stress-rates", 1},
		{counts.NotYearly, historyOf(quarter, plain),
			func(r report.Row) bool { return r.Quantity == "capital" || strings.HasSuffix(r.Quantity, "-yearly") }, "capital", 1},
	} {
		_, r := tabtest.Run(t, Tab, texts{"data": c.data}, quick)
		f, found := tabtest.Finding(r, c.kind)
		if !found {
			t.Errorf("no %s", c.kind)
			continue
		}
		for _, row := range r.Rows {
			if want := row.Defined() && c.concerns(row); strings.Contains(row.Note, f.Text) != want {
				t.Errorf("%s on %+v: want %v", c.kind, row, want)
			}
		}
		if csv := tabtest.CSV(t, r, c.table); strings.Count(csv, f.Text) != c.lines {
			t.Errorf("%s in the table %s:\n%s", c.kind, c.table, csv)
		}
	}
}

func TestAGroupsEstimateDoesNotDependOnTheOthers(t *testing.T) {
	options := texts{"bootstrap": "20"}
	alone, _ := tabtest.Run(t, Tab, texts{"data": historyOf(year, plain)}, options)
	both, _ := tabtest.Run(t, Tab, texts{"data": historyOf(year, plain, cyclic)}, options)
	if a, b := alone.Rhos[0], both.Rhos[0]; a.Value != b.Value || a.Upper != b.Upper || a.Adjusted != b.Adjusted {
		t.Errorf("%+v becomes %+v", a.Estimate, b.Estimate)
	}
}
