package stresstab

import (
	"strconv"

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
	Formula: "Year by year, the sectors' factors move every obligor between grades. A bond that survives is worth face·exp(−(rate + spread)·remaining maturity) plus coupons, and a defaulted bond recovery·face plus the coupons of earlier years.",
	Assumes: "Spreads, rate and recovery do not move with the stress, and years are independent unless the factors have a persistence φ. Both scenarios share their random numbers.",
	Use:     "To turn a calibration into value at risk and expected shortfall.",
}

// The kinds of finding.
const (
	GammaRepaired    report.FindingKind = "gamma-repaired"
	UniformGamma     report.FindingKind = "uniform-gamma"
	EnteredRho       report.FindingKind = "entered-rho"
	RowsRescaled     report.FindingKind = "rows-rescaled"
	NotchDropped     report.FindingKind = "notch-dropped"
	EarlyMaturity    report.FindingKind = "early-maturity"
	PersistenceMoved report.FindingKind = "persistence-moved"
	MilderStress     report.FindingKind = "milder-stress"
	MilderSectors    report.FindingKind = "milder-sectors"
)

const (
	rhoUnused     = "Basel's correlations take the place of the ρ entered for all sectors."
	loadingUnused = "With no macro shock the stress is the 1-in-N tail, and the loading is not used."
	phiUnused     = "Over a horizon of one year the persistence changes nothing."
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

func persistenceMoved(change float64) report.Finding {
	return report.Finding{Kind: PersistenceMoved, Severity: report.Caution,
		Text: "Factors as closely correlated as these cannot differ so much in persistence. γ was kept, and the sectors' φs were moved towards their mean by up to " +
			report.Decimal.Show(change) + "."}
}

func milderStress(m stress.Model) report.Finding {
	return milder(m, report.Finding{Kind: MilderStress, Severity: report.Grave,
		Text: "This stress is milder than the baseline: it raises the portfolio's expected value."})
}

func milderSectors(m stress.Model, sectors []string) report.Finding {
	return milder(m, report.Finding{Kind: MilderSectors, Severity: report.Caution, Concerns: report.Scope{Groups: sectors},
		Text: "For " + table.List(sectors) + " this stress is milder than the baseline: it raises the expected value."})
}

// milder completes such a finding with where to look and, for a macro shock, the tail over the same horizon.
func milder(m stress.Model, f report.Finding) report.Finding {
	f.Concerns.Methods = []string{figure.Stressed.Code}
	if m.Shocks == nil {
		f.Text += " Check for a negative γ, and for grades that are worth more than better ones or less than the recovery."
		return f
	}
	f.Text += " Check the signs and sizes of the shock and the loadings, or use the 1-in-N tail, which needs neither."
	options := map[string]string{ShockKey: ""}
	if m.Horizon > 1 {
		options[horizonKey] = strconv.Itoa(m.Horizon)
	}
	f.Remedies = []report.Remedy{{Label: "Use the 1-in-N tail", Options: options}}
	return f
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
