package stresstab

import (
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/losses"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
)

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
	return report.Scope{Groups: []string{report.WholeGroup}, Quantities: losses.SpreadCodes()}
}

func gammaRepaired(m stress.Model, change float64) report.Finding {
	return report.Finding{Kind: GammaRepaired, Severity: report.Caution, Concerns: restsOnGamma(m),
		Text: "The γ given, the correlation between sectors' factors, is not a valid correlation matrix, or cannot go with these macro loadings. The nearest that can was simulated; it differs by up to " +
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

// scenarioText is the stress in words.
func (b *builder) scenarioText() string {
	switch {
	case b.model.Shocks == nil && len(b.model.Sectors) == 1:
		return "the factor in its worst 1-in-" + draw.Exact(b.model.OneIn) + " tail"
	case b.model.Shocks == nil:
		return "the average sector factor in its worst 1-in-" + draw.Exact(b.model.OneIn) + " tail"
	}
	var path []string
	for _, shock := range b.model.Shocks {
		path = append(path, report.Amount.Show(shock))
	}
	return "a macro shock of " + strings.Join(path, ", then ") + " standard deviations"
}

func (r *Result) milderStress() report.Finding {
	return r.milder(report.Finding{Kind: MilderStress, Severity: report.Grave,
		Text: "This stress is milder than the baseline: it raises the portfolio's expected value."})
}

func (r *Result) milderSectors(sectors []string) report.Finding {
	return r.milder(report.Finding{Kind: MilderSectors, Severity: report.Caution, Concerns: report.Scope{Groups: sectors},
		Text: "For " + table.List(sectors) + " this stress is milder than the baseline: it raises the expected value."})
}

// milder completes such a finding with where to look and, for a macro shock, the tail over the same horizon.
func (r *Result) milder(f report.Finding) report.Finding {
	m := r.Model
	f.Concerns.Methods = []string{figure.Stressed.Code}
	if r.path != nil {
		f.Severity = report.Caution
		f.Text += " A benign scenario does that. If this one is meant to be adverse, check the signs of the loadings."
		return f
	}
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
