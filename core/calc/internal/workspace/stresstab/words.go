package stresstab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

var (
	meanValue        = &figure.Quantity{Code: "mean", Name: "Mean value", Format: report.Amount, Rank: 1}
	deviation        = &figure.Quantity{Code: "sd", Name: "Standard deviation", Format: report.Amount, Rank: 1}
	quantile         = &figure.Quantity{Code: "quantile", Name: "Value at a quantile", Format: report.Amount}
	expectedDefaults = &figure.Quantity{Code: "defaults", Name: "Expected number of defaults", Format: report.Amount}
)

var scenarios = [2]*figure.Method{stress.Baseline: figure.Baseline, stress.Stressed: figure.Stressed}

var portfolioSimulation = &figure.Method{
	Code: "stress", Name: "portfolio simulation", Heading: "stress", Source: figure.Perraudin,
	Formula: "Year by year, the sectors' factors move every obligor between grades. A bond that survives is worth face·exp(−(rate + spread)·remaining maturity) plus coupons, and a defaulted bond recovery·face.",
	Assumes: "Spreads, rate and recovery do not move with the stress, and years are independent. Both scenarios share their random numbers.",
	Use:     "To turn a calibration into value at risk and expected shortfall.",
}

// The kinds of finding.
const (
	GammaRepaired report.FindingKind = "gamma-repaired"
	UniformGamma  report.FindingKind = "uniform-gamma"
	EnteredRho    report.FindingKind = "entered-rho"
	RowsRescaled  report.FindingKind = "rows-rescaled"
	NotchDropped  report.FindingKind = "notch-dropped"
	EarlyMaturity report.FindingKind = "early-maturity"
)

const (
	rhoUnused     = "Basel's correlations take the place of the ρ entered for all sectors."
	loadingUnused = "With no macro shock the stress is the 1-in-N tail, and the loading is not used."
)

// restsOnGamma is the scope of a finding on γ. Given a macro shock, γ shapes only
// the spread of the sectors' sum. The 1-in-N tail is that of their average factor,
// so there γ also sets how hard each sector is hit.
func restsOnGamma(m stress.Model) report.Scope {
	if m.Shocks == nil {
		return report.Scope{}
	}
	return report.Scope{Groups: []string{report.WholeGroup},
		Quantities: figure.Codes(deviation, quantile, figure.ValueAtRisk, figure.Shortfall)}
}

func gammaRepaired(m stress.Model, change float64) report.Finding {
	return report.Finding{Kind: GammaRepaired, Severity: report.Caution, Concerns: restsOnGamma(m),
		Text: "The γ given is not a valid correlation matrix, or cannot go with these macro loadings. The nearest that can was simulated; it differs by up to " +
			report.Amount.Show(100*change) + " points."}
}

func uniformGamma(m stress.Model, gamma float64) report.Finding {
	return report.Finding{Kind: UniformGamma, Severity: report.Remark, Concerns: restsOnGamma(m),
		Text: "Every pair of sector factors has a correlation γ of " + draw.Percent(gamma) + "."}
}

func enteredRho() report.Finding {
	return report.Finding{Kind: EnteredRho, Severity: report.Remark,
		Text: "The one ρ entered for all sectors is used as it stands, in place of any of a calibration's."}
}

func rowsRescaled(rows []string) report.Finding {
	return report.Finding{Kind: RowsRescaled, Severity: report.Remark,
		Text: "Rows of the transition matrix that miss 100% by rounding were rescaled: " + table.List(rows) + "."}
}

func notchDropped(sectors []string) report.Finding {
	return report.Finding{Kind: NotchDropped, Severity: report.Remark, Concerns: report.Scope{Groups: sectors},
		Text: "Ratings with a notch that the matrix lacks take their letter grade."}
}

func earlyMaturity(sectors []string) report.Finding {
	return report.Finding{Kind: EarlyMaturity, Severity: report.Remark, Concerns: report.Scope{Groups: sectors},
		Text: "A bond that matures before the horizon is at risk through the year in which it matures, and is then held as cash without interest."}
}
