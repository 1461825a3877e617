package scenario

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	years "github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

type texts = tabtest.Texts

var tab = workspace.Descriptor[Settings, *Path]{
	About:   workspace.About{Name: "scenario", Inputs: Inputs},
	Options: (*Settings).Options,
	Run:     func(w *work.Work, s Settings) (*Path, error) { return Read(w, s, Use{MostYears: 50}) },
	Layout:  func(p *Path) []report.Section { return []report.Section{{Blocks: p.Blocks()}} },
}

func series(name, rows string) string {
	return "date," + name + "\n" + strings.ReplaceAll(rows, " ", "\n") + "\n"
}

var (
	jobless = series("Jobless", "2021Q1,6.0 2021Q2,5.5 2021Q3,5.0 2021Q4,4.5 2022Q1,4.1 2022Q2,3.9 2022Q3,4.2 2022Q4,3.8 "+
		"2023Q1,4.5 2023Q2,5.5 2023Q3,6.5 2023Q4,7.5")
	plain = texts{transformKey: "none", filterKey: "none", meanKey: "5", sdKey: "2", yearSDKey: "0.8"}
)

const year24 = "2024Q1,6.5 2024Q2,8.5 2024Q3,9.5 2024Q4,11.5" // a mean of 9

// The expected shocks are worked by hand.
func TestPathsBecomeYearlyShocks(t *testing.T) {
	for name, c := range map[string]struct {
		path    string
		options texts
		want    []float64
		kinds   []report.FindingKind
	}{
		"quarters":       {year24, nil, []float64{2.5}, nil},
		"a part year":    {year24 + " 2025Q1,20.5", nil, []float64{2.5}, []report.FindingKind{PartYear}},
		"a lag":          {year24, texts{lagKey: "1"}, []float64{1.875}, []report.FindingKind{PartYear}},
		"twelve months":  {year24, texts{yearEndKey: "true"}, []float64{3.25}, nil},
		"years":          {year24, texts{perYearKey: "1"}, []float64{2}, nil},
		"half-years":     {year24, texts{perYearKey: "2", lagKey: "1"}, []float64{(7+7.5)/2/1.6 - 5/1.6}, []report.FindingKind{PartYear}},
		"years at a lag": {year24, texts{perYearKey: "1", lagKey: "1"}, []float64{0.5, 2}, nil},
		"a gap":          {strings.ReplaceAll(year24, "2024", "2026"), nil, []float64{2.5}, []report.FindingKind{Gap}},
		"midway":         {"2023Q3,8.5 2023Q4,9.5", texts{perYearKey: "1"}, []float64{1}, []report.FindingKind{Overlap}},
		"far out":        {year24, texts{sdKey: "0.5"}, []float64{10}, []report.FindingKind{FarOut}},
	} {
		p, out := tabtest.Run(t, tab, texts{HistoryInput: jobless, PathInput: series("Jobless", c.path)}, tabtest.With(plain, c.options))
		var kinds []report.FindingKind
		for _, f := range out.Findings {
			kinds = append(kinds, f.Kind)
		}
		if len(p.Shocks) != len(c.want) || !slices.Equal(kinds, c.kinds) {
			t.Fatalf("%s: shocks %v, findings %+v", name, p.Shocks, out.Findings)
		}
		for year, want := range c.want {
			testenv.Near(t, name, out.Rows[year].Value, want, 1e-12)
		}
	}
}

func TestScenariosThatCannotBeUsed(t *testing.T) {
	for path, cause := range map[string]string{
		"2024Q1,6.5 2024Q2,8.5":                               "whole year",
		"2024Q1,6.5 2024Q2,8.5 2024Q4,9.5 2025Q1,9.5":         "no value for 2024Q3",
		"2024,6.5 2025,8.5":                                   "a value for each quarter",
		"2024Q1,0.065 2024Q2,0.085 2024Q3,0.095 2024Q4,0.115": "other units",
		"2024Q1,650 2024Q2,850 2024Q3,950 2024Q4,115":         "other units",
		strings.ReplaceAll(year24, "2024", "2019"):            "far enough back",
	} {
		p := tabtest.Refusal(t, tab, texts{HistoryInput: jobless, PathInput: series("Jobless", path)}, plain)
		if p.Input != PathInput || !strings.Contains(p.Message, cause) {
			t.Errorf("%s: %+v", path, p)
		}
	}
	if p := tabtest.Refusal(t, tab, texts{PathInput: series("Jobless", year24)}, plain); p.Input != HistoryInput {
		t.Errorf("without a history: %+v", p)
	}
}

func TestAnotherNameOrAnUnknownDeviationIsSaid(t *testing.T) {
	inputs := texts{HistoryInput: jobless, PathInput: series("Inflation", year24)}
	_, out := tabtest.Run(t, tab, inputs, tabtest.With(plain, texts{sdKey: ""}))
	for _, kind := range []report.FindingKind{report.Question, WholeHistory} {
		if _, found := tabtest.Finding(out, kind); !found {
			t.Errorf("no %s among %+v", kind, out.Findings)
		}
	}
}

func TestAHandOverKeepsEveryNumber(t *testing.T) {
	inputs := texts{HistoryInput: jobless, PathInput: series("Jobless", year24)}
	first, _ := tabtest.Run(t, tab, inputs, texts{lagKey: "1", lambdaKey: "50"})
	h, a := first.history, &report.Action{Inputs: texts{PathInput: series("Jobless", year24)}, Options: texts{}}
	c := Calibrated{h.Settings, h.given}
	c.Mean, c.SD = h.factor.Mean, h.factor.SD
	c.AddTo(a)
	if problem := option.Apply("", new(Settings).Options(), a.Options); problem != nil {
		t.Fatal(problem)
	}
	second, _ := tabtest.Run(t, tab, a.Inputs, a.Options)
	testenv.Near(t, "the shock", second.Shocks[0], first.Shocks[0], 1e-6)
}

// The oracle compounds four quarters, each given the macro factor, and sets a bad year against a good one.
// The level itself differs at second order: a year's model allows for quarters that differ, and these are all alike.
func TestAYearsShockGivesTheLossesOfItsQuarters(t *testing.T) {
	const pd, rho, loading, m = 0.0025, 0.08, 0.5, -1.5
	given := func(pd, rho, shock float64) float64 {
		return macro.ExpectedLoss([]macro.Exposure{{Amount: 1, PD: pd, Rho: rho, Loading: loading}}, shock)
	}
	compounded := func(m float64) float64 { return 1 - math.Pow(1-given(pd, rho, m), 4) }
	want := math.Log(compounded(m) / compounded(-m))
	for _, phi := range []float64{0, 0.5, 0.95} {
		yearPD, yearRho := years.Yearly(pd, rho, phi, 4)
		sd := macro.YearSD(macro.Exposure{PD: pd, Rho: rho}, macro.Exposure{PD: yearPD, Rho: yearRho}, 4)
		shock := macro.Yearly([]float64{m, m, m, m}, 4, sd)[0]
		got := math.Log(given(yearPD, yearRho, shock) / given(yearPD, yearRho, -shock))
		testenv.Near(t, "the year's response over the quarters'", got/want, 1, 0.02)
		yearPD, yearRho = years.Yearly(pd, 0.001, phi, 4)
		sd = macro.YearSD(macro.Exposure{PD: pd, Rho: 0.001}, macro.Exposure{PD: yearPD, Rho: yearRho}, 4)
		testenv.Near(t, "the deviation at a small ρ", sd, macro.MeanSD(phi, 4), 0.005)
	}
}
