package adjust_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/adjust"
	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/returns"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// history returns default counts, and the table that holds them as the group Banks.
func history() (series defaults.Series, table string) {
	table = "year,sector,obligors,defaults\n"
	for t, d := range []float64{4, 9, 2, 7, 21, 13, 3, 1, 6, 11, 0, 5} {
		series = append(series, defaults.Count(500, d))
		table += fmt.Sprintf("%d,Banks,500,%v\n", 2000+t, d)
	}
	return series, table
}

func options(group string, scheme adjust.Scheme) adjust.Options {
	o := adjust.NewOptions(group)
	o.Scheme, o.Replicates, o.Seed, o.Level = scheme, 60, 7, 0.9
	return o
}

// agree compares a result with the row of the calculation that the command line runs.
func agree(t *testing.T, got adjust.Result, workspace calc.Workspace, table, method string, o adjust.Options) {
	t.Helper()
	request := calc.Request{
		Workspace: workspace,
		Inputs:    map[string]calc.Input{workspace.Slots()[0].Name: {Text: table}},
		Options:   map[string]string{"method": method, "bootstrap": "60", "seed": "7", "level": "0.9"},
	}
	if o.Scheme != "" {
		request.Options["resampling"] = string(o.Scheme)
	}
	for _, row := range testenv.Must(calc.Run(t.Context(), request)).Rows {
		if row.Quantity == "rho" && row.Method == method && row.Group == o.Group && row.Period == "" {
			want := [5]float64{row.Value, row.SE, row.Lower, row.Upper, row.Adjusted}
			if have := [5]float64{got.Value, got.SE, got.Lower, got.Upper, got.Adjusted}; have != want {
				t.Errorf("%s by %s: got %v, want %v", method, o.Scheme, have, want)
			}
			return
		}
	}
	t.Errorf("the report has no ρ by %s", method)
}

func TestDefaultsAgreeWithTheCommandLine(t *testing.T) {
	series, table := history()
	for _, scheme := range []adjust.Scheme{adjust.Parametric, adjust.Periods, adjust.Blocks, adjust.Jackknife, adjust.Double} {
		for _, method := range defaults.RhoMethods() {
			o := options("Banks", scheme)
			agree(t, testenv.Must(adjust.DefaultRho(method, series, defaults.Options{Lags: 1}, o)), calc.Defaults, table, method.Name, o)
		}
	}
}

func TestMigrationsAgreeWithTheCommandLine(t *testing.T) {
	h := migrations.History{
		{{92, 8, 0}, {9, 86, 5}}, {{80, 18, 2}, {3, 84, 13}}, {{96, 4, 0}, {15, 83, 2}},
		{{89, 10, 1}, {6, 88, 6}}, {{85, 14, 1}, {4, 85, 11}}, {{95, 5, 0}, {12, 85, 3}},
	}
	table := "year,sector,from,A,B,D\n"
	for year, m := range h {
		for g, row := range m {
			table += fmt.Sprintf("%d,Banks,%c,%v,%v,%v\n", 2000+year, 'A'+g, row[0], row[1], row[2])
		}
	}
	o := options("Banks", "")
	agree(t, testenv.Must(adjust.MigrationRho(h, o)), calc.Migrations, table, "mle", o)
	agree(t, testenv.Must(adjust.MigrationCohortRho(h, o)), calc.Migrations, table, "cohort", o)
}

func TestReturnsAgreeWithTheCommandLine(t *testing.T) {
	rng, firms, table := numeric.Stream(1, "prices", 0), make([]returns.Firm, 4), "date,P,Q,R,S\n"
	prices := numeric.Filled(len(firms), 50)
	for month := range 60 {
		table += fmt.Sprintf("%d-%02d-28", 2000+month/12, 1+month%12)
		common := rng.NormFloat64()
		for i, before := range prices {
			prices[i] = math.Round(1e4*before*math.Exp(0.03*common+0.04*rng.NormFloat64())) / 1e4
			table += fmt.Sprintf(",%.4f", prices[i])
			if month > 0 {
				firms[i].Returns = append(firms[i].Returns, math.Log(prices[i])-math.Log(before))
			}
		}
		table += "\n"
	}
	o := options("all", "")
	agree(t, testenv.Must(adjust.ReturnsRho(firms, o)), calc.Returns, table, "mle", o)
}

func TestBadInputIsRefused(t *testing.T) {
	series, _ := history()
	for want, spoil := range map[string]func(*adjust.Options){
		"no confidence level": func(o *adjust.Options) { *o = adjust.Options{} },
		"level is 95":         func(o *adjust.Options) { o.Level = 95 },
		"resampling scheme":   func(o *adjust.Options) { o.Scheme = "wild" },
		"two replicates":      func(o *adjust.Options) { o.Replicates = -1 },
		"block length":        func(o *adjust.Options) { o.BlockLength = -1 },
	} {
		o := adjust.NewOptions("all")
		spoil(&o)
		r, err := adjust.DefaultRho(defaults.RhoMethod{Name: "jdp"}, series, defaults.Options{}, o)
		testenv.Refused(t, err, want)
		testenv.NaN(t, want, r.Value, r.Adjusted)
	}
	o := adjust.NewOptions("all")
	_, err := adjust.DefaultRho(defaults.RhoMethod{}, series, defaults.Options{}, o)
	testenv.Refused(t, err, "not a known estimator")
	_, err = adjust.MigrationRho(nil, o)
	testenv.Refused(t, err, "two periods")
	_, err = adjust.ReturnsRho(nil, o)
	testenv.Refused(t, err, "two firms")
}

func TestEnoughReplicatesGiveTheMissingInterval(t *testing.T) {
	series, _ := history()
	for replicates, missing := range map[int]bool{39: true, 40: false} {
		o := adjust.NewOptions("all")
		o.Replicates = replicates
		r := testenv.Must(adjust.DefaultRho(defaults.RhoMethod{Name: "jdp"}, series, defaults.Options{}, o))
		if !r.Approximate || math.IsNaN(r.Lower) != missing || strings.Contains(r.Note, "needs 40 replicates") != missing {
			t.Errorf("%d replicates: %+v", replicates, r.Estimate)
		}
	}
}
