package studytab

import (
	"fmt"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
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

// The quantities of the curve. A row's Period is the history's length in periods.
var (
	curveWidth    = &figure.Quantity{Code: "curve-width", Name: "Mean width of the interval, by length", Format: report.Percent}
	curveSD       = &figure.Quantity{Code: "curve-sd", Name: "Standard deviation, by length", Format: report.Percent}
	curveCoverage = &figure.Quantity{Code: "curve-coverage", Name: "Coverage of the interval, by length", Format: report.Percent}
	yearsNeeded   = &figure.Quantity{Code: "years-needed", Name: "Years needed for the wanted width", Format: report.Count, Rank: 2}
)

// publishedMark is the Other of a row that holds a paper's figure.
const publishedMark = "published"

// symbols writes the parameters of package study.
var symbols = map[string]string{"rho": "ρ", "rho2": "the second group's ρ", "gamma": "γ", "rho-between": "ρ₀", study.Phi: "φ"}

func symbol(parameter string) string {
	if name, grade, found := strings.Cut(parameter, study.GradeMark); found {
		return symbols[name] + " of grade " + grade
	}
	return symbols[parameter]
}

func isPhi(parameter string) bool { return strings.HasPrefix(parameter, study.Phi) }

// methodOf returns the words for a target's method. The joint likelihood gives γ along with every ρ.
func methodOf(t study.Target) *figure.Method {
	switch {
	case t.Method == catalogue.REML.Code:
		return catalogue.REML
	case t.Method == catalogue.Classical.Code:
		return catalogue.Classical
	case t.Parameter == figure.Gamma.Code && t.Method != "joint":
		return catalogue.Gamma(t.Method)
	}
	return catalogue.Rho(t.Method)
}

// The kinds of finding on a study.
const (
	TrialsLeftOut  report.FindingKind = "trials-left-out"
	PhiBeyondBound report.FindingKind = "phi-beyond-bound"
	TooFewYears    report.FindingKind = "too-few-years"
	CurveOff       report.FindingKind = "curve-off"
)

const (
	secondRhoUnused  = "A second group needs a true γ, so its ρ was not used."
	sharingUnused    = "Grades can share a factor only where their cohort sizes are known, so each is estimated on its own."
	extrapolatedNote = "Beyond the longest history tried, the width is taken to fall with the square root of the length."
)

var tooFewYears = report.Finding{
	Kind: TooFewYears, Severity: report.Grave, Concerns: report.Scope{Quantities: figure.Codes(curveWidth, yearsNeeded)},
	Text: "The simulated factor persists, but the leading method takes periods as independent. Its intervals are too narrow, so the years needed are understated; see their coverage.",
	Remedies: []report.Remedy{{Label: "Use a likelihood that lets the factor persist",
		Options: map[string]string{persistenceKey: autoregressive, option.MethodKey: catalogue.REML.Code}}},
}

var curveOff = report.Finding{
	Kind: CurveOff, Severity: report.Caution, Concerns: report.Scope{NoRows: true},
	Text:     "The wanted width and the trials for each length were not used: the years needed come from the curve over the history's length, which is off.",
	Remedies: []report.Remedy{{Label: "Find the years needed (slow)", Options: map[string]string{curveKey: "true"}}},
}

func phiBeyondBound(bound float64) report.Finding {
	return report.Finding{Kind: PhiBeyondBound, Severity: report.Caution,
		Text: "The true φ lies above the fits' bound of " + report.Decimal.Show(bound) + " a period, so no fit can reach it. The bound depends on the periods in a year."}
}

func leftOut(undefined, trials int) string {
	return fmt.Sprintf("%d of %d trials gave no estimate and were left out.", undefined, trials)
}

// trialsLeftOut concerns the target's simulated statistics, whose Other is empty, and not the published ones.
func trialsLeftOut(t *Target, undefined, trials int) report.Finding {
	return report.Finding{Kind: TrialsLeftOut, Severity: report.Remark,
		Concerns: report.Scope{Methods: []string{t.Method.Code}, Pairs: [][2]string{{t.Parameter, ""}}, WholeSpan: true},
		Text:     fmt.Sprintf("For %s by %s, %s", symbol(t.Parameter), t.Method.Name, leftOut(undefined, trials))}
}
