package calc

import (
	"os"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func onRealData(t *testing.T, w Workspace, files map[string]string, options ...string) *report.Report {
	r := with(Request{Workspace: w}, append(options, "bootstrap=20")...)
	for slot, name := range files {
		r.Inputs[slot] = testenv.Must(FileInput(name, testenv.Must(os.ReadFile(testenv.Shared(t, "data/"+name)))))
	}
	return results(t, r)
}

func TestRealDataIsReadAsItStands(t *testing.T) {
	for file, want := range map[string]string{
		"sp-defaults-by-rating-1981-2000.csv": "5 groups × 20 years", "sp-defaults-ig-sg-1981-2009.csv": "2 groups × 29 years",
		"sp-default-rates-1981-2020.csv":     "7 groups × 40 years",
		"moodys-default-rates-1920-2014.csv": "decimal comma", "fed-business-delinquency-quarterly.csv": "Serial dependence",
	} {
		says(t, strings.Join(onRealData(t, Defaults, map[string]string{"data": file}).AllNotes(), "\n"), want)
	}
	cerep := onRealData(t, Migrations, map[string]string{"data": "esma-cerep-export.csv"})
	says(t, prose(cerep), "a correlation needs several periods")
	testenv.Near(t, "A>BBB", find(t, cerep, "transition", "cohort", "all", "A>BBB").Value, 4.0/298, 1e-15)
	says(t, strings.Join(onRealData(t, Migrations, map[string]string{"data": "rating-histories-1999-2005.csv"}).AllNotes(), "\n"),
		"day first", "notches merged")
	says(t, prose(onRealData(t, Migrations, map[string]string{"data": "moodys-migrations-1998-2016.csv",
		"macro": "us-real-gdp-quarterly.csv"})), "With a macro shock of −1.87")
}

func TestCorrelationRoseInAutumn2008(t *testing.T) {
	out := onRealData(t, Returns, map[string]string{"data": "sp500-weekly-prices-2000-2015.csv", "sectors": "sp500-sectors.csv"},
		"from=2007-01-12", "to=2010-09-03")
	if date := find(t, out, "change-point", "second").Period; date < "2008-09" || date > "2008-11" {
		t.Errorf("the crisis starts on %s", date)
	}
	stretches := map[string][]float64{}
	for _, row := range out.Rows {
		if row.Quantity == "rho" && strings.Contains(row.Period, " to ") {
			stretches[row.Group] = append(stretches[row.Group], row.Value)
		}
	}
	for sector, rhos := range stretches {
		if len(stretches) != 10 || rhos[1] <= rhos[0] {
			t.Errorf("%s: ρ went %.3f", sector, rhos)
		}
	}
}
