package stresstab

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
)

const ownBook = "sector,count,PD,exposure\nOil,300,1%,100\nOil,100,4%,100\nGas,50,2%,200\nCoal,10,3%,500\n"

func recommended(t *testing.T, inputs, options texts) (*Result, *report.Report) {
	t.Helper()
	return tabtest.Run(t, Tab, tabtest.With(texts{portfolioInput: ownBook}, inputs),
		tabtest.With(texts{"model": "recommended", "paths": "2000"}, options))
}

// corporate is Basel's curve, as the framework writes it.
func corporate(pd float64) float64 {
	weight := (1 - math.Exp(-50*pd)) / (1 - math.Exp(-50))
	return 0.12*weight + 0.24*(1-weight)
}

func TestWhatABookLacksIsAssumedAndSaid(t *testing.T) {
	r, out := recommended(t, texts{parametersInput: "sector,rho\nGas,5%\nCoal,6%",
		gammaInput: "sector,Gas,Coal\nGas,1,0.4\nCoal,0.4,1"}, nil)
	near(t, "Oil's ρ", r.Model.Sectors[0].Rho(0.04), corporate(0.04), 1e-12)
	near(t, "Gas's ρ", r.Rhos[1], 0.05, 1e-12)
	near(t, "Oil's γ", r.Model.Gamma[0][2], 0.4, 1e-12)
	near(t, "the LGD", r.Model.Loans[3].LGD, 0.45, 0)
	for _, kind := range []report.FindingKind{MissingRho, MissingGamma, AssumedLGD} {
		if f, found := tabtest.Finding(out, kind); !found || f.Severity == report.Remark {
			t.Errorf("%s: %+v", kind, f)
		}
	}
	if text := r.originText(); !strings.Contains(text, "Basel's corporate curve for 1 sector") {
		t.Error(text)
	}
	if p := tabtest.Refusal(t, Tab, texts{portfolioInput: ownBook}, texts{rhoKey: "10%"}); p.Input != portfolioInput {
		t.Errorf("the classical model takes loans without an LGD: %+v", p)
	}
}

func TestTheRemediesOfAMissingRhoMendIt(t *testing.T) {
	inputs := texts{parametersInput: "sector,rho,upper\nEnergy,5%,9%"}
	_, out := recommended(t, inputs, nil)
	f, _ := tabtest.Finding(out, MissingRho)
	if len(f.Remedies) != 2 {
		t.Fatalf("%+v", f)
	}
	for i, want := range []float64{0.05, corporate(0.02)} {
		r, mended := recommended(t, inputs, f.Remedies[i].Options)
		near(t, f.Remedies[i].Label, r.Model.Sectors[1].Rho(0.02), want, 1e-12)
		if _, still := tabtest.Finding(mended, MissingRho); still {
			t.Errorf("%s leaves the finding", f.Remedies[i].Label)
		}
	}
	_, borrowing := recommended(t, inputs, f.Remedies[0].Options)
	r, _ := recommended(t, borrowing.Needs.Fills[0].Inputs, texts{correlationsKey: "upper"})
	near(t, "a borrowed row's upper ρ", r.Rhos[2], 0.09, 1e-12)
}

func TestOfferedRowsAreBaselsUntilEdited(t *testing.T) {
	_, out := recommended(t, nil, nil)
	rows := out.Needs.Fills[0].Inputs[parametersInput]
	r, filled := recommended(t, texts{parametersInput: rows}, nil)
	near(t, "Oil's ρ", r.Rhos[0], (3*corporate(0.01)+corporate(0.04))/4, 5e-5)
	if filled.Needs.Fills != nil || filled.Questions() != nil || !strings.Contains(r.originText(), "from Basel's") {
		t.Errorf("%+v, %s", filled.Needs, r.originText())
	}
	r, _ = recommended(t, texts{parametersInput: strings.Replace(rows, percent(r.Rhos[0]), "11%", 1)}, nil)
	if text := r.originText(); !strings.Contains(text, "typed or pasted text for 1 sector") {
		t.Error(text)
	}
}

func TestABookWithoutSectorsNeedsNoGamma(t *testing.T) {
	inputs := texts{portfolioInput: "PD,exposure,LGD\n1%,100,40%\n2%,300,50%\n", parametersInput: "sector,rho\nOil,5%\nGas,7%",
		gammaInput: "sector,Oil,Gas\nOil,1,0.4\nGas,0.4,1"}
	_, out := recommended(t, inputs, nil)
	if f, _ := tabtest.Finding(out, MissingRho); !strings.Contains(f.Text, "no sector column") ||
		!slices.Contains(out.Needs.IdleInputs, gammaInput) {
		t.Errorf("%+v, %+v", f, out.Needs)
	}
	r, _ := recommended(t, tabtest.With(inputs, out.Needs.Fills[0].Inputs), nil)
	near(t, "the offered ρ", r.Rhos[0], (corporate(0.01)+3*corporate(0.02))/4, 5e-5)
}

func TestASectorsRhoMayBeOne(t *testing.T) {
	r, _ := recommended(t, texts{parametersInput: "sector,rho\nall,100%"}, nil)
	near(t, "ρ", r.Rhos[0], 1, 0)
}
