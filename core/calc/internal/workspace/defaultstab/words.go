package defaultstab

import (
	"errors"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
)

var (
	capitalK           = counts.Capital
	defaultCorrelation = &figure.Quantity{Code: "default-correlation", Name: "Default correlation", Format: report.Fine}
	nextPD             = &figure.Quantity{Code: "pd-next", Name: "Expected default rate in the next period", Format: report.Fine, Rank: 2}
	rateMean           = &figure.Quantity{Code: "default-rate-mean", Name: "Mean of the next default rate", Format: report.Fine}
	rateQuantile       = &figure.Quantity{Code: "default-rate-quantile", Name: "Quantile of the next default rate", Format: report.Fine}

	pooled = &figure.Method{
		Code: "pooled", Name: "all groups added together", Heading: "rho/pooled", Source: figure.Demey,
		Formula: "mle on the groups' summed counts.",
		Assumes: "The groups share one factor and one PD.",
		Use:     "For one portfolio-wide figure. It is usually below the groups' own.",
	}
	ownRhos = &figure.Method{
		Code: "by-grade", Name: "a ρ for each grade on one factor", Heading: "rho/by-grade", Source: "Gordy and Heitfield (2002)",
		Formula: "The binomial likelihood of a sector's grades with one factor, and a PD and a ρ for each. Twice its gain over one ρ for all, or over Basel's curve, is set against χ².",
		Assumes: "All grades of a sector feel the same cycle, though not equally.",
		Use:     "To check that one ρ will do, or that Basel's ordering holds.",
	}
	baselCurve = &figure.Method{
		Code: "basel", Name: "the Basel curve and capital", Heading: "rho/basel", Source: "Basel Committee on Banking Supervision (2005)",
		Formula: "Corporate ρ = 0.12w + 0.24(1−w), w = (1−e^(−50·PD))/(1−e^(−50)). K = LGD·[Φ((Φ⁻¹(PD) + √ρ·Φ⁻¹(0.999))/√(1−ρ)) − PD] × the maturity adjustment.",
		Assumes: "A one-year PD and an infinitely fine portfolio.",
		Use:     "As the regulatory benchmark; it is set by rule and not estimated.",
	}
	stressedRate = &figure.Method{
		Name: "the stressed default rate", Heading: "default-rate", Source: "Vasicek (2002)",
		Formula: "The binomial law of next period's defaults, integrated over the factor: over all of it at baseline, and under stress given the macro shock or, without one, over its worst 1-in-N tail.",
		Assumes: "The fitted PD and ρ are exact, and the next cohort is as large as the last.",
		Use:     "A first view of what ρ means for losses.",
	}
)

// The kinds of finding on default data.
const (
	RatesAlone      report.FindingKind = "rates-alone"
	GradesApart     report.FindingKind = "grades-apart"
	Ungraded        report.FindingKind = "ungraded"
	NotShared       report.FindingKind = "not-shared"
	LeadIndependent report.FindingKind = "lead-independent"
	UnderFloor      report.FindingKind = "under-floor"
	Floored         report.FindingKind = "floored"
)

var ratesAlone = report.Finding{
	Kind: RatesAlone, Severity: report.Remark,
	Text: "The data have no cohort sizes, so the likelihood is the asymptotic one. It takes all variation in the rates as systematic. That overstates ρ for small cohorts with defaults in nearly every period, and can understate it where many periods have none.",
}

var shareGrades = report.Remedy{Label: "Let the grades share a factor", Options: map[string]string{gradesKey: string(Shared)}}

var gradesApart = report.Finding{
	Kind: GradesApart, Severity: report.Caution, Remedies: []report.Remedy{shareGrades},
	Text: "Each grade is estimated on its own, so a grade with few defaults says little about its ρ and may show none. With one factor for all, every grade's defaults count.",
}

var ungraded = report.Finding{
	Kind: Ungraded, Severity: report.Remark, Concerns: report.Scope{Quantities: figure.Codes(figure.Rho), Except: []report.Code{
		{Quantity: figure.Rho.Code, Method: baselCurve.Code},
	}},
	Text: "The data are not split by grade. Where a group mixes grades with very different PDs, its ρ comes out too low: five grades summed can turn a true 12% into 7%. Counts by grade avoid that.",
}

var ratesNotShared = report.Finding{
	Kind: NotShared, Severity: report.Remark,
	Text: "Grades can share a factor only where their cohort sizes are known, so each is estimated on its own. A rough cohort size is enough.",
}

func leadIndependent(lead *figure.Method) report.Finding {
	return report.Finding{
		Kind: LeadIndependent, Severity: report.Caution, Concerns: report.Scope{Methods: []string{lead.Code}},
		Text: "The estimates by " + lead.Name + " take periods as independent; only the likelihoods allow for persistence.",
	}
}

var errOneGrade = errors.New("only one grade has defaults, so there are no ρs to compare")

const heldPDNote = "The interval is the range of K over the interval of ρ. It holds the PD at its estimate, so it is too narrow; a likelihood allows for both."

var errTinyPD = errors.New("the maturity adjustment breaks down for a PD below 0.001%; a PD floor avoids that")

const bindingNote = "The constraint ρ₀ ≤ ρ binds: this group has no factor of its own in the fit."

// atZero is the note on a number that rests on a ρ of 0.
func atZero(rho *figure.Figure) []string {
	if rho.Value != 0 {
		return nil
	}
	return []string{"This rests on a ρ of 0, a boundary estimate that does not show the risk to be absent. Use the upper end of ρ's interval."}
}
