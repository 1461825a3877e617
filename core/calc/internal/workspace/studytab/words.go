package studytab

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/study"
)

// The statistics of a method's estimates over the trials.
var (
	mean         = &figure.Quantity{Code: "mean", Name: "Mean", Format: report.Percent, Rank: 1}
	median       = &figure.Quantity{Code: "median", Name: "Median", Format: report.Percent}
	deviation    = &figure.Quantity{Code: "sd", Name: "Standard deviation", Format: report.Percent, Rank: 1}
	bias         = &figure.Quantity{Code: "bias", Name: "Bias", Format: report.Percent, Rank: 1}
	rmse         = &figure.Quantity{Code: "rmse", Name: "Root mean squared error", Format: report.Percent, Rank: 1}
	coverage     = &figure.Quantity{Code: "coverage", Name: "Coverage of the interval", Format: report.Percent, Rank: 1}
	meanAdjusted = &figure.Quantity{Code: "mean-adjusted", Name: "Mean after bias adjustment", Format: report.Percent}
)

// publishedMark is the Other of a row that holds a paper's figure.
const publishedMark = "published"

// symbols writes the parameters of package study.
var symbols = map[string]string{"rho": "ρ", "rho2": "the second group's ρ", "gamma": "γ", "rho-between": "ρ₀"}

// methodOf returns the words for a target's method. The joint likelihood gives γ along with every ρ.
func methodOf(t study.Target) *figure.Method {
	if t.Parameter == figure.Gamma.Code && t.Method != "joint" {
		return catalogue.Gamma(t.Method)
	}
	return catalogue.Rho(t.Method)
}

// TrialsLeftOut is the kind of finding on trials that gave no estimate.
const TrialsLeftOut report.FindingKind = "trials-left-out"

const secondRhoUnused = "A second group needs a true γ, so its ρ was not used."

// trialsLeftOut concerns the target's simulated statistics, whose Other is empty, and not the published ones.
func trialsLeftOut(t *Target, undefined, trials int) report.Finding {
	return report.Finding{Kind: TrialsLeftOut, Severity: report.Remark,
		Concerns: report.Scope{Methods: []string{t.Method.Code}, Pairs: [][2]string{{t.Parameter, ""}}},
		Text: fmt.Sprintf("For %s by %s, %d of %d trials gave no estimate and were left out.",
			symbols[t.Parameter], t.Method.Name, undefined, trials)}
}
