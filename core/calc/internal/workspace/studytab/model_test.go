package studytab

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/study"
)

func TestTheModelSetsItsPartsAndAnOptionWins(t *testing.T) {
	base := texts{"model": "recommended", "pd": "1%; 5%", "trials": "2", "periods": "10"}
	for want, options := range map[string]texts{
		"reml/rho reml/phi mle/rho mle/phi classical/rho": nil,
		"reml/rho mle/rho classical/rho":                  {"persistence": "none"},
		"mle/rho-grade-1 mle/rho-grade-2":                 {"model": "classical"},
		"mle/rho reml/rho":                                {"model": "classical", "grades": "shared", "method": "mle,reml"},
		"amm/rho-grade-1 amm/rho-grade-2 classical/rho":   {"method": "amm"},

		"reml/rho reml/phi asymptotic/rho asymptotic/phi classical/rho": {"pd": "1%", "obligors": "infinite"},

		"asymptotic/rho":     {"model": "classical", "pd": "1%", "rates": "true"},
		"reml/rho mle/gamma": {"model": "classical", "pd": "1%", "gamma": "50%", "method": "reml"},
	} {
		r, _ := runQuick(t, tabtest.With(base, options))
		var got []string
		for _, target := range r.Targets {
			got = append(got, target.Method.Code+"/"+target.Parameter)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%v gives %v", options, got)
		}
	}
}

func TestTheClassicalRowIsTheClassicalStudys(t *testing.T) {
	options := texts{"phi": "0.6", "trials": "3", "bootstrap": "4", "periods": "10", "method": "mle"}
	old, _ := runQuick(t, options)
	r, _ := runQuick(t, tabtest.With(options, texts{"model": "recommended"}))
	beside, want := r.Targets[2], old.Targets[0]
	if !slices.Equal(beside.Estimates, want.Estimates) || beside.MeanAdjusted.Value != want.MeanAdjusted.Value {
		t.Errorf("%v becomes %v", want.Estimates, beside.Estimates)
	}
	all, _ := runQuick(t, tabtest.With(options, texts{"model": "recommended", "all-errors": "true"}))
	if r.Targets[0].MeanAdjusted != nil || !all.Targets[0].MeanAdjusted.Defined() ||
		r.Targets[1].Coverage != nil || !all.Targets[1].Coverage.Defined() {
		t.Errorf("without all errors %+v, and with them %+v", r.Targets[0], all.Targets[0])
	}
}

func TestCohortSizesAreOneNumberOrOneForEachPD(t *testing.T) {
	for _, c := range []struct {
		obligors, pd string
		want         []float64
	}{
		{obligors: "500,300", pd: "1,5%", want: []float64{500_300}},
		{obligors: "500,300", pd: "0.01,0.05", want: []float64{500, 300}},
		{obligors: "2,050", pd: "1%,5%", want: []float64{2050, 2050}},
		{obligors: "1,000; 2,000", pd: "1% 5%", want: []float64{1000, 2000}},
		{obligors: "Infinite", pd: "1%; 5%", want: []float64{math.Inf(1), math.Inf(1)}},
	} {
		r, _ := runQuick(t, texts{"obligors": c.obligors, "pd": c.pd, "method": "amm", "trials": "2"})
		grades, _ := r.Settings.grades()
		if !slices.EqualFunc(grades, c.want, func(g study.Grade, n float64) bool { return g.Obligors == n }) {
			t.Errorf("%s for %s gives %v", c.obligors, c.pd, grades)
		}
	}
	for key, options := range map[string]texts{
		"obligors": {"obligors": "10; 20; 30", "pd": "1%; 2%"}, "gamma": {"pd": "1%; 2%", "gamma": "50%"},
		"pd": {"pd": ";"}, "method": {"rates": "true", "method": "jdp"},
	} {
		if p := tabtest.Refusal(t, Tab, nil, options); p.Option != key {
			t.Errorf("%v: %+v", options, p)
		}
	}
}

func TestTheYearsNeededGiveTheWantedWidth(t *testing.T) {
	options := texts{"obligors": "infinite", "trials": "2", "width": "8%", "periods-per-year": "2"}
	before, out := runQuick(t, options)
	buttons := tabtest.Actions(out, "")
	r, _ := runQuick(t, tabtest.With(options, buttons[len(buttons)-1].Options))
	if before.Curve != nil || r.Curve == nil {
		t.Fatalf("the button takes the curve from %v to %v", before.Curve, r.Curve)
	}
	// By the delta method the width is 2·1.96·ρ(1−ρ)·√(2/T), with two periods in each year.
	near(t, "the years needed", r.Curve.Needed.Value, math.Pow(2*1.96*0.12*0.88/0.08, 2), 3)
}

func TestTheRemedyForTooFewYearsAsksForMore(t *testing.T) {
	options := texts{"obligors": "infinite", "trials": "2", "phi": "0.7", "curve": "true", "curve-trials": "10"}
	before, out := runQuick(t, options)
	f, found := tabtest.Finding(out, TooFewYears)
	if !found {
		t.Fatalf("the findings are %+v", out.Findings)
	}
	after, out := runQuick(t, tabtest.With(options, f.Remedies[0].Options))
	if _, still := tabtest.Finding(out, TooFewYears); still || !(after.Curve.Needed.Value > 2*before.Curve.Needed.Value) {
		t.Errorf("%v years become %v", before.Curve.Needed.Value, after.Curve.Needed.Value)
	}
}

func TestTheBoundOnPhiFollowsThePeriodsInAYear(t *testing.T) {
	for perYear, want := range map[string]bool{"1": true, "4": false} {
		_, out := runQuick(t, texts{"obligors": "infinite", "trials": "2", "phi": "0.95", "persistence": "ar1",
			"periods-per-year": perYear})
		if _, found := tabtest.Finding(out, PhiBeyondBound); found != want {
			t.Errorf("with %s in a year, the findings are %+v", perYear, out.Findings)
		}
	}
}
