package losses

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

func amount(code, name string, rank int) *figure.Quantity {
	return &figure.Quantity{Code: code, Name: name, Format: report.Amount, Rank: rank}
}

var (
	meanValue        = amount("mean", "Mean value", 3)
	deviation        = amount("sd", "Standard deviation", 3)
	quantile         = amount("quantile", "Value at a quantile", 0)
	expectedDefaults = amount("defaults", "Expected number of defaults", 0)
	expectedLoss     = amount("expected-loss", "Expected loss", 1)
	creditLoss       = amount("expected-credit-loss", "Expected loss before interest", 1)
	lossQuantile     = amount("loss", "Loss", 1)
	meanLoss         = amount("shortfall", "Mean loss in the tail", 1)
	esContribution   = amount("es-contribution", "Contribution to the expected shortfall", 0)
	lossContribution = amount("shortfall-contribution", "Contribution to the mean loss in the tail", 0)
	granularityGap   = amount("granularity-gap", "Loss from concentration in names", 0)
	sensitivity      = amount("sensitivity", "Loss under another model", 0)
	reverseShock     = amount("reverse-shock", "Macro shock that gives an expected loss", 0)
	totalExposure    = amount("exposure", "Exposure", 0)
	herfindahl       = &figure.Quantity{Code: "herfindahl", Name: "Herfindahl index", Format: report.Fine}
)

// SpreadCodes are the quantities that rest on how the sectors move together, given a macro shock.
func SpreadCodes() []string {
	return figure.Codes(deviation, quantile, figure.ValueAtRisk, figure.Shortfall, lossQuantile, meanLoss,
		esContribution, lossContribution, granularityGap, sensitivity)
}

var scenarios = [2]*figure.Method{stress.Baseline: figure.Baseline, stress.Stressed: figure.Stressed}

// Simulation explains the paths.
var Simulation = &figure.Method{
	Code: "stress", Name: "portfolio simulation", Heading: "stress", Source: figure.Perraudin,
	Formula: "Year by year, the sectors' factors move every obligor between grades. A loan that defaults loses exposure·LGD. A bond that survives is worth face·exp(−(rate + spread)·remaining maturity) plus coupons, and a defaulted bond recovery·face plus the coupons of earlier years.",
	Assumes: "LGD, spreads, rate and recovery do not move with the stress, and years are independent unless the factors have a persistence φ. Both scenarios share their random numbers.",
	Use:     "To turn a calibration into losses. The 99.9% loss is exceeded once in a thousand times, and its shortfall is the mean loss when it is.",
}

var (
	tailSampling = &figure.Method{
		Code: "tail", Name: "sampling towards the tail", Heading: "sampling tail", Source: "Glasserman and Li (2005)",
		Formula: "Three paths in four have their factors shifted towards the likeliest way to a large loss, and each path is weighted by its likelihood ratio.",
		Assumes: "Nothing more: the weights give back the model's law. The errors shown come from the weighted paths.",
		Use:     "For the 99.9% loss of any book. It gains least where a few large names decide the tail.",
	}
	studentCopula = &figure.Method{
		Code: "t", Name: "the t copula", Heading: "copula t", Source: "Frey and McNeil (2003)",
		Formula: "Each year all asset values are divided by √(W/ν), with one W from χ² on ν degrees. The cutoffs come from Student's law, so every PD stays.",
		Assumes: "The ρs, though fitted under the normal copula, are kept.",
		Use:     "To see how much the tail owes to the normal law.",
	}
	eulerShares = &figure.Method{
		Code: "euler", Name: "contributions", Heading: "es-contribution", Source: "Tasche (1999)",
		Formula: "A part's mean loss on the paths of the tail. Less its expected loss, that is its Euler share of the expected shortfall.",
		Assumes: "The rest of the book stays as it is.",
		Use:     "To split the risk into parts that add up.",
	}
	predictive = &figure.Method{
		Code: "predictive", Name: "with uncertain parameters", Heading: "loss/predictive", Source: "Tarashev (2010)",
		Formula: "Every path draws each sector's ρ, and one shift of its cutoffs, from the law that the calibration's history leaves them.",
		Assumes: "The book's PDs err as the calibration's do. γ and φ are as estimated. Two sectors' shifts have the correlation γ, and their ρs γ².",
		Use:     "For a 99.9% that holds although the history is short.",
	}
	granular = &figure.Method{
		Code: "granular", Name: "infinitely many small obligors", Heading: "loss/granular", Source: "Gordy (2003)",
		Formula: "Every position loses what it is expected to, given the factors.",
		Assumes: "No single name matters, as in Basel's formula.",
		Use:     "The gap to the book's own loss is the price of its large names.",
	}
	sensitivities = &figure.Method{
		Code: "sensitivity", Name: "sensitivities", Heading: "sensitivity", Source: "ECB (2025), guide to internal models",
		Formula: "The baseline is simulated again with one thing changed, towards the tail and with fewer paths.",
		Assumes: "PDs, exposures and LGDs stay.",
		Use:     "To show which assumption the loss rests on.",
	}
	reversed = &figure.Method{
		Code: "reverse", Name: "reverse stress", Heading: "reverse-shock", Source: figure.Perraudin,
		Formula: "Given a macro shock z, a PD is Φ((Φ⁻¹(PD) − √ρ·b·z)/√(1 − ρb²)). The answer is the z nearest to 0 at which the first year's expected loss is the amount.",
		Assumes: "The loadings hold far outside the shocks that were observed.",
		Use:     "To ask how bad the economy must be for a loss to be expected.",
	}
	ofBook   = &figure.Method{Code: "book", Name: "of the book"}
	byName   = &figure.Method{Code: "name", Name: "by name"}
	bySector = &figure.Method{Code: "sector", Name: "by sector"}
)

// The kinds of finding.
const (
	StudentCopula   report.FindingKind = "t-copula"
	SharedBorrowers report.FindingKind = "shared-borrowers"
	MixedBorrowers  report.FindingKind = "mixed-borrowers"
	ParametersKnown report.FindingKind = "parameters-known"
)

const fromToday = "Bonds' losses are counted from their value today, so the interest that they earn offsets them, and a negative loss is a gain."

func studentText(dof float64) string {
	return "Asset values follow a t copula with " + draw.Exact(dof) + " degrees of freedom."
}

func sharedBorrowers(n int) report.Finding {
	return report.Finding{Kind: SharedBorrowers, Severity: report.Remark,
		Text: "Rows with one borrower default and migrate together. That joins the rows of " + table.Several(n, "borrower") + "."}
}

func mixedBorrowers(names []string) report.Finding {
	return report.Finding{Kind: MixedBorrowers, Severity: report.Caution,
		Text: "The rows of " + table.List(names) + " differ in sector, rating or PD. They share one asset value, on the factor of the largest, and each keeps its own PD."}
}

func pooledBorrowers(names []string) report.Finding {
	return report.Finding{Kind: MixedBorrowers, Severity: report.Caution,
		Text: "Rows of " + table.List(names) + " have a count other than 1. Such a row is taken as so many different obligors, whatever its borrower."}
}

var (
	knownScope = report.Scope{Quantities: figure.Codes(lossQuantile, meanLoss), Methods: []string{figure.Baseline.Code,
		figure.Stressed.Code}}
	noLaw = report.Finding{Kind: ParametersKnown, Severity: report.Remark, Concerns: knownScope,
		Text: "These losses take ρ and the PDs as known. A calibration from Defaults or Migrations under the recommended model brings its uncertainty along."}
	lawUnused = report.Finding{Kind: ParametersKnown, Severity: report.Caution, Concerns: knownScope,
		Text:     "These losses take ρ and the PDs as known, although the calibration says how uncertain they are.",
		Remedies: []report.Remedy{{Label: "Allow for uncertain parameters", Options: map[string]string{uncertaintyKey: "true"}}}}
)

func partialLaw(sectors []string) report.Finding {
	return report.Finding{Kind: ParametersKnown, Severity: report.Caution, Concerns: report.Scope{Methods: []string{predictive.Code}},
		Text: "The loss with uncertain parameters takes those of " + table.List(sectors) + " as known, since no law came with them."}
}
