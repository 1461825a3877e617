package stresstab

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/losses"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

type texts = tabtest.Texts

const (
	bonds = "sector,rating,count,face,maturity\n"
	loans = "sector,count,PD,exposure,LGD\nProperty,400,1%,100,45%\nUtilities,150,2.5%,250,35%"
)

// quick returns the example with few paths and the given changes.
func quick(inputs, options texts) (texts, texts) {
	e := Tab.Example()
	return tabtest.With(e.Inputs, inputs), tabtest.With(tabtest.With(e.Options, texts{"paths": "5000"}), options)
}

func runExample(t *testing.T, inputs, options texts) (*Result, *report.Report) {
	t.Helper()
	inputs, options = quick(inputs, options)
	return tabtest.Run(t, Tab, inputs, options)
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

func TestMeasuresObeyTheirIdentities(t *testing.T) {
	r, _ := runExample(t, nil, texts{"paths": "20000"})
	o := r.Outcome
	for _, series := range append([]losses.Series{o.Portfolio}, o.Sectors...) {
		for _, m := range series {
			for i, tail := range m.Tails {
				near(t, "VaR", tail.ValueAtRisk.Value, series[stress.Baseline].Mean.Value-tail.Quantile.Value, 1e-9)
				if !(tail.Shortfall.Value >= tail.ValueAtRisk.Value) || i > 0 && tail.Quantile.Value > m.Tails[i-1].Quantile.Value {
					t.Errorf("%s, %s: the tail at %s is out of order", m.Mean.Group, m.Mean.Method.Code, tail.Quantile.Other)
				}
			}
		}
	}
	for s, whole := range o.Portfolio {
		near(t, "the sum of the sectors' means", o.Sectors[0][s].Mean.Value+o.Sectors[1][s].Mean.Value, whole.Mean.Value, 1e-6)
	}
}

func TestLoansLoseTheirExpectedLoss(t *testing.T) {
	r, _ := runExample(t, texts{portfolioInput: loans}, texts{"paths": "20000"})
	mean := r.Outcome.Portfolio[stress.Baseline].Mean
	near(t, "the mean", mean.Value, 400*100*(1-0.01*0.45)+150*250*(1-0.025*0.35), 4*mean.SE)
	near(t, "the defaults", r.Outcome.Defaults[stress.Baseline][0].Value, 400*0.01+150*0.025, 0.25)
}

func TestABondsCreditLossLeavesOutItsInterest(t *testing.T) {
	r, _ := runExample(t, texts{portfolioInput: bonds + "Property,A,10,100,1", matrixInput: "from,A,D\nA,0.98,0.02"}, nil)
	near(t, "the credit loss", r.Outcome.Losses[stress.Baseline].Credit.Value, 10*0.02*(100-40), 1e-9)
}

func TestScenarios(t *testing.T) {
	mean := func(key, value string) float64 {
		r, _ := runExample(t, nil, texts{key: value})
		return r.Outcome.Portfolio[stress.Stressed].Mean.Value
	}
	raw := mean(ShockKey, "-2")
	near(t, "the worst observed", mean(ShockKey, "worst"), mean(ShockKey, "-2.4"), 0)
	near(t, "percent of trend", mean(ShockKey, fmt.Sprintf("%.12f%%", 100*math.Expm1(-2*0.018))), raw, 1e-6)
	if adjusted, upper := mean(correlationsKey, "adjusted"), mean(correlationsKey, "upper"); !(upper < adjusted && adjusted < raw) {
		t.Errorf("the stressed means %v, %v, %v do not fall as ρ rises", raw, adjusted, upper)
	}
	r, out := runExample(t, nil, texts{ShockKey: "-2,-1,0.5"})
	last := func(row report.Row) bool {
		return row.Quantity == "defaults" && row.Method == "stressed" && row.Group == "all" && row.Period == "3"
	}
	if r.Model.Horizon != 3 || !slices.ContainsFunc(out.Rows, last) {
		t.Errorf("a path of three years has the horizon %d, or no defaults in the third", r.Model.Horizon)
	}
}

func TestEveryTemplateAndChoiceRuns(t *testing.T) {
	first := texts{}
	for _, in := range Tab.Inputs {
		first[in.Name] = in.Templates[0].Text
	}
	check := func(inputs, options texts) {
		r, _ := tabtest.Run(t, Tab, inputs, tabtest.With(options, texts{"paths": "1000"}))
		if p := r.Outcome.Portfolio; !(p[stress.Stressed].Mean.Value < p[stress.Baseline].Mean.Value) {
			t.Errorf("%v: the stress does no harm", options)
		}
	}
	for _, in := range Tab.Inputs {
		for _, template := range in.Templates {
			check(tabtest.With(first, texts{in.Name: template.Text}), nil)
		}
	}
	for _, o := range Tab.Form() {
		for _, c := range o.Choices {
			check(first, tabtest.With(texts{correlationsKey: "basel"}, texts{o.Key: c.Value}))
		}
	}
}

func TestClaimsOnlyPortfolios(t *testing.T) {
	for text, want := range map[string]work.Claim{
		loans: work.Distinctive, bonds + "Property,A,1,100,2": work.Distinctive,
		"year,obligors,defaults\n2001,100,2\n2002,100,3": work.NoClaim,
	} {
		got, _, err := table.Read(table.Source{Text: text}, func(t *table.Table) (work.Claim, error) { return Tab.Claim(t), nil })
		if got != want || err != nil {
			t.Errorf("%q: claim %v, %v", text, got, err)
		}
	}
}

func TestRefusalsNameTheirPlaceAndCause(t *testing.T) {
	crowd := "sector,count,PD,exposure,LGD\n"
	for i := range 21 {
		crowd += fmt.Sprintf("s%d,10,1%%,100,45%%\n", i)
	}
	for _, c := range []struct {
		inputs, options texts
		place, says     string
	}{
		{inputs: texts{portfolioInput: bonds + "Mining,A,1,100,2"},
			place: parametersInput, says: "the sector “Mining” is not in the calibration"},
		{inputs: texts{portfolioInput: bonds + "Mining,A,1,100,2\nProperty,A,1,100,2"}, options: texts{rhoKey: "10%", loadingKey: "0.5"},
			place: gammaInput, says: "is not in the γ matrix"},
		{inputs: texts{portfolioInput: bonds + "Property,CC,1,100,2"},
			place: portfolioInput, says: "the rating “CC” is not in the transition matrix"},
		{inputs: texts{portfolioInput: bonds + "Property,A,1,100,2\nall,A,1,100,2"},
			place: portfolioInput, says: "stands for the whole portfolio"},
		{inputs: texts{matrixInput: "from,A,B,D\nA,0.9,0.05,0.01\nB,0.1,0.8,0.1"},
			place: matrixInput, says: "line 2: the probabilities from A add up to 96.00%"},
		{inputs: texts{matrixInput: "from,A,B,D\nA,0.9,0.09,0.01", portfolioInput: bonds + "Property,A,1,100,5"},
			options: texts{horizonKey: "2"}, place: matrixInput, says: "no probabilities from the rating “B”"},
		{inputs: texts{matrixInput: ""}, place: matrixInput, says: "need a transition matrix"},
		{inputs: texts{spreadsInput: "rating,spread\nAAA,1%"}, place: spreadsInput, says: "no spread for the rating “AA”"},
		{inputs: texts{parametersInput: "sector,rho\nall,10%"}, place: ShockKey, says: "needs a loading"},
		{inputs: texts{parametersInput: "sector,rho\nall,10%"}, options: texts{correlationsKey: "upper"},
			place: correlationsKey, says: "no upper ρ"},
		{inputs: texts{parametersInput: ""}, place: rhoKey, says: "no correlation is given"},
		{inputs: texts{parametersInput: ""}, options: texts{rhoKey: "10%"}, place: loadingKey, says: "needs the sectors' loadings"},
		{options: texts{losses.PathsKey: "10000001"}, place: losses.PathsKey, says: "limit of 10,000,000"},
		{inputs: texts{portfolioInput: crowd, gammaInput: ""}, options: texts{losses.PathsKey: "10000000", rhoKey: "10%", ShockKey: ""},
			place: losses.PathsKey, says: "limit of 200,000,000"},
		{options: texts{ShockKey: "-2; -1", horizonKey: "1"}, place: horizonKey, says: "shorter than the path"},
		{options: texts{ShockKey: "worst", worstShockKey: ""}, place: ShockKey, says: "is not known"},
		{options: texts{ShockKey: "-3%", macroSDKey: ""}, place: ShockKey, says: "needs the standard deviation"},
		{options: texts{ShockKey: "-3%; -1"}, place: ShockKey, says: "is not a shock"},
	} {
		inputs, options := quick(c.inputs, c.options)
		if p := tabtest.Refusal(t, Tab, inputs, options); p.Input+p.Option != c.place || !strings.Contains(p.Error(), c.says) {
			t.Errorf("want %q at %s, got %+v", c.says, c.place, *p)
		}
	}
}
