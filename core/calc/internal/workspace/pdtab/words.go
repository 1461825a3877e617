package pdtab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

var (
	upperPD          = &figure.Quantity{Code: "pd-upper", Name: "Upper bound of the PD", Format: report.Fine, Rank: 2}
	longRunPD        = &figure.Quantity{Code: "pd-long-run", Name: "Long-run PD", Format: report.Fine, Rank: 1}
	pValue           = &figure.Quantity{Code: "p-value", Name: "p-value", Format: report.Fine, Rank: 3}
	criticalDefaults = &figure.Quantity{Code: "critical-defaults", Name: "Least defaults that reject", Format: report.Count}
	cumulativePD     = &figure.Quantity{Code: "pd-cumulative", Name: "Cumulative PD", Format: report.Fine}
	marginalPD       = &figure.Quantity{Code: "pd-marginal", Name: "Marginal PD", Format: report.Fine}
	transition       = &figure.Quantity{Code: "transition", Name: "Transition probability", Format: report.Fine}

	termScope  = report.Scope{Quantities: figure.Codes(cumulativePD, marginalPD, transition)}
	testScope  = report.Scope{Quantities: figure.Codes(pValue, criticalDefaults)}
	boundScope = report.Scope{Quantities: figure.Codes(upperPD)}
)

var (
	underScenario = &figure.Method{
		Code: "scenario", Name: "the shifted matrix", Heading: "pd-cumulative/scenario", Source: "Belkin, Suchower and Forest (1998)",
		Formula: "In a year with the factor f, each cutoff c of the matrix becomes (c − √ρ·f)/√(1−ρ). The cumulative PD multiplies the years' matrices, and averages over every factor that is not known. The marginal PD is its rise in one year.",
		Assumes: "The matrix is the long-run one, and the next grade depends on the present one alone. A path that is entered is certain; after it the factor fades at the rate φ.",
		Use:     "For point-in-time PDs and lifetime losses.",
	}
	binomial = &figure.Method{
		Code: "binomial", Name: "the binomial test", Heading: "p-value/binomial", Source: "Basel Committee, Working Paper 14 (2005)",
		Formula: "The probability of at least the observed defaults among independent obligors.",
		Assumes: "ρ is 0.", Use: "To match the usual report. With correlated defaults it rejects true PDs several times too often.",
	}
	jeffreys = &figure.Method{
		Code: "jeffreys", Name: "Jeffreys' test", Heading: "p-value/jeffreys", Source: "Brown, Cai and DasGupta (2001)",
		Formula: "The beta law with the shapes d + ½ and n − d + ½, at the assigned PD.",
		Assumes: "ρ is 0.", Use: "As supervisors ask for it. It rejects too often for the same reason.",
	}
	correlated = &figure.Method{
		Code: "correlated", Name: "the correlated test", Heading: "p-value/correlated", Source: binomial.Source,
		Formula: "The probability of at least the observed defaults, averaged over the factor. For all periods together, of their total, over the factor's persistent path.",
		Assumes: "The assigned PD is a long-run one, which does not already follow the cycle, and ρ and φ are known.",
		Use:     "To tell a wrong PD from a bad year.",
	}
	mostPrudent = &figure.Method{
		Code: "most-prudent", Name: "the most prudent bound", Heading: "pd-upper/most-prudent",
		Source:  "Pluto and Tasche (2011); Benjamin, Cathcart and Ryan (2006)",
		Formula: "A grade is pooled with all worse ones. The bound is the PD at which no more than their defaults has the probability 1 − level. Over several periods, one cohort of the mean size is followed, and the total of defaults leave it.",
		Assumes: "The grades are in the right order, and defaults are few.",
		Use:     "For a PD where there are few defaults or none. Levels of 50% to 75% are usual for that.",
	}
	unpooled = &figure.Method{Code: "alone", Name: "the bound of the grade alone"}
	meanRate = &figure.Method{
		Code: "mean", Name: "the mean default rate", Heading: "pd-long-run/mean", Source: "Clopper and Pearson (1934)",
		Formula: "The mean of the periods' default rates. Its interval holds the PDs under which that mean lies in neither tail, allowing for ρ and φ.",
		Assumes: "One PD throughout, and known ρ and φ.",
		Use:     "The upper end less the mean is the margin for the error of estimation.",
	}
)

// The kinds of finding.
const (
	NoRho            report.FindingKind = "missing-rho"
	NoPersistence    report.FindingKind = "no-persistence"
	ParametersKnown  report.FindingKind = "parameters-known"
	NotYears         report.FindingKind = "periods-not-years"
	NotTestable      report.FindingKind = "pd-not-testable"
	OwnFit           report.FindingKind = "backtest-of-own-fit"
	NotLowDefault    report.FindingKind = "not-low-default"
	GradeOrder       report.FindingKind = "grade-order"
	EqualWeights     report.FindingKind = "equal-weights"
	OneForMatrix     report.FindingKind = "one-model-for-matrix"
	NoPD             report.FindingKind = "no-pd"
	NoCurve          report.FindingKind = "no-term-structure"
	FarTooHigh       report.FindingKind = "pd-far-too-high"
	NoMigration      report.FindingKind = "no-migration"
	KnownPath        report.FindingKind = "known-path"
	NothingToProject report.FindingKind = "nothing-to-project"
)

func pooling(label string, p Pooling) report.Remedy {
	return report.Remedy{Label: label, Options: map[string]string{poolKey: string(p)}}
}

var (
	baselAdvice = report.Finding{Kind: NoRho, Severity: report.Caution, Text: "Basel's ρ can stand in where none is given.",
		Remedies: []report.Remedy{{Label: "Use Basel's ρ", Options: map[string]string{missingRhoKey: string(Basel)}}}}
	ownFit = report.Finding{Kind: OwnFit, Severity: report.Caution, Concerns: testScope,
		Text: "The PDs under test were fitted to these very counts, so passing proves little. Enter the PDs that were assigned in advance."}
	notPooled = report.Finding{Kind: GradeOrder, Severity: report.Remark, Concerns: boundScope,
		Text:     "The groups were not recognised as grades, so each is bounded alone.",
		Remedies: []report.Remedy{pooling("They are grades, best first", BestFirst), pooling("They are grades, worst first", WorstFirst)}}
	equalWeights = report.Finding{Kind: EqualWeights, Severity: report.Caution, Concerns: termScope,
		Text: "The scenarios have no weights, so they count equally. Add a column titled weight."}
	noMigration = report.Finding{Kind: NoMigration, Severity: report.Caution, Concerns: termScope,
		Text: "Without a transition matrix obligors keep their grade, which understates the later PDs of good grades and overstates those of bad ones."}
	knownPath = report.Finding{Kind: KnownPath, Severity: report.Remark, Concerns: termScope,
		Text: "A path of the factor is taken as certain. A factor of 0 is the median year, whose PD lies below the long-run one."}
	nothingToProject = report.Finding{Kind: NothingToProject, Severity: report.Caution, Concerns: report.Scope{NoRows: true},
		Text: "The scenarios were not used, since a term structure needs PDs or a transition matrix."}
)

func baselTaken(grades []string) report.Finding {
	whose := " for " + table.List(grades)
	if slices.Equal(grades, []string{report.WholeGroup}) {
		whose = ""
	}
	return report.Finding{Kind: NoRho, Severity: report.Caution, Concerns: scopeOf(grades),
		Text: "No ρ is given" + whose + ", so Basel's is used, by PD. It is a regulatory value, not an estimate for these obligors."}
}

// scopeOf is that of some grades' parameters. Those of all concern every row.
func scopeOf(grades []string) report.Scope {
	if slices.Contains(grades, report.WholeGroup) {
		return report.Scope{}
	}
	return report.Scope{Groups: grades}
}

func noPersistence(grades []string) report.Finding {
	return report.Finding{Kind: NoPersistence, Severity: report.Remark, Concerns: scopeOf(grades),
		Text: "No persistence φ is given, so years are taken as independent. Where bad years come in runs, bounds over several are too low, and a bad year lasts longer."}
}

func oneForMatrix(used string, unused []string) report.Finding {
	return report.Finding{Kind: OneForMatrix, Severity: report.Caution, Concerns: termScope,
		Text: "One set of parameters moves the whole matrix, that of " + table.Quote(used) + ". The term structures do not use those of " +
			table.List(unused) + "."}
}

func noCurve(grades []string) report.Finding {
	return report.Finding{Kind: NoCurve, Severity: report.Caution, Concerns: termScope,
		Text: "Without a PD there is no term structure for " + table.List(grades) + "."}
}

func noPD(cohorts []string) report.Finding {
	return report.Finding{Kind: NoPD, Severity: report.Caution, Concerns: testScope,
		Text: "Left out for want of an assigned PD: " + table.List(cohorts) + "."}
}

func farTooHigh(grades []string) report.Finding {
	return report.Finding{Kind: FarTooHigh, Severity: report.Grave, Concerns: report.Scope{Groups: grades},
		Text: "The PDs of " + table.List(grades) + " expect over ten times the defaults that occurred. Check that percentages were not read as fractions."}
}

func notYears(noun string) report.Finding {
	return report.Finding{Kind: NotYears, Severity: report.Grave,
		Text: "The counts are by " + noun + ". Bounds and backtests take the PDs, ρ and φ as those of one " + noun +
			", and any term structure takes the same as a year's. Give yearly counts unless that is what you mean."}
}

func notTestable(grades []string) report.Finding {
	return report.Finding{Kind: NotTestable, Severity: report.Caution, Concerns: report.Scope{Groups: grades,
		Quantities: testScope.Quantities},
		Text: "An assigned PD of 0 or 100% cannot be tested, so those periods of " + table.List(grades) + " are left out."}
}

func notLowDefault(grades []string) report.Finding {
	return report.Finding{Kind: NotLowDefault, Severity: report.Caution,
		Concerns: report.Scope{Groups: grades, Quantities: boundScope.Quantities, Methods: []string{mostPrudent.Code}, WholeSpan: true},
		Text: "The most prudent bound runs high for " + table.List(grades) +
			": with the worse grades there are too many defaults for its method. The interval of the long-run PD has no such limit."}
}

func orderAssumed(best, worst string) report.Finding {
	return report.Finding{Kind: GradeOrder, Severity: report.Caution, Concerns: boundScope,
		Text:     "The bounds take the grades in their order, with " + table.Quote(best) + " best and " + table.Quote(worst) + " worst.",
		Remedies: []report.Remedy{pooling("That is right", BestFirst), pooling("It is the other way round", WorstFirst)}}
}

func rowsRescaled(rows []string) report.Finding {
	return report.Finding{Kind: "rows-rescaled", Severity: report.Remark, Concerns: termScope,
		Text: "Rows of the transition matrix that miss 100% by rounding were rescaled: " + table.List(rows) + "."}
}
