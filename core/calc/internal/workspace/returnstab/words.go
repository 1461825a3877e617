package returnstab

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/returns"
)

var (
	excluded = &figure.Quantity{Code: "excluded", Name: "Firm left out", Format: report.Count, Role: report.Observed}
	ks       = &figure.Quantity{Code: "ks", Name: "KS distance from the normal", Format: report.Decimal, Role: report.Observed}
	theta    = &figure.Quantity{Code: "theta", Name: "Share of distinct returns θ", Format: report.Percent, Role: report.Observed}

	sigma            = &figure.Quantity{Code: "sigma", Name: "Volatility σ", Format: report.Decimal}
	drift            = &figure.Quantity{Code: "mu", Name: "Drift μ", Format: report.Decimal}
	longRunPrice     = &figure.Quantity{Code: "mu", Name: "Long-run log price μ", Format: report.Decimal}
	kappa            = &figure.Quantity{Code: "kappa", Name: "Speed κ", Format: report.Decimal}
	ratio            = &figure.Quantity{Code: "lr", Name: "Likelihood-ratio statistic", Format: report.Amount}
	ratioP           = &figure.Quantity{Code: "lr-p", Name: "p-value of the likelihood ratio", Format: report.Decimal}
	testStatistic    = &figure.Quantity{Code: "statistic", Name: "Statistic of the test of equal ρ", Format: report.Amount}
	testP            = &figure.Quantity{Code: "p-value", Name: "p-value of the test of equal ρ", Format: report.Decimal}
	changeP          = &figure.Quantity{Code: "change-p", Name: "p-value of no change in variance", Format: report.Decimal}
	nu               = &figure.Quantity{Code: "nu", Name: "Bucket weight ν", Format: report.Decimal}
	changePoint      = &figure.Quantity{Code: "change-point", Name: "Volatility after a change over that before", Format: report.Amount}
	crashProbability = &figure.Quantity{Code: "crash-probability", Name: "Probability of the crash regime", Format: report.Percent}
)

const (
	baranovskiPaper = "Baranovski (2012)"
	fittedRange     = "10 to 1,000 firms, values up to 60%, and about 190 dates."
	paperOnly       = "For comparison with the paper only."
)

// The estimators of ρ.
var (
	mle = &figure.Method{
		Code: "mle", Name: "exact maximum likelihood", Heading: "rho/mle, gamma/mle", Source: baranovskiPaper,
		Formula: "ρ = (nμ−1)/(n−1), μ the mean of the sector's correlation matrix; γ = μᵢⱼ/√(ρᵢρⱼ). With gaps the likelihood is maximised with each date's own n.",
		Assumes: "One correlation for all pairs in a sector. Intervals come from a block bootstrap, as returns are heavy-tailed.",
		Use:     "The first choice.",
	}
	baranovski = &figure.Method{
		Code: "baranovski", Name: "Baranovski's published formula", Heading: "rho/baranovski", Source: baranovskiPaper,
		Formula: "The root of his cubic (8), as printed.",
		Assumes: "It is not the maximiser of his model: at 100 firms, 190 dates and a true 5% it averages nearly 10%.",
		Use:     paperOnly,
	}
	baranovskiAdjusted = &figure.Method{
		Code: "baranovski-adjusted", Name: "the published formula less its fitted bias", Heading: "rho/baranovski-adjusted",
		Formula: "The cubic's root less his bias polynomial.", Assumes: fittedRange, Use: paperOnly, Source: baranovskiPaper,
	}
	massAdjusted = &figure.Method{
		Code: "mass-adjusted", Name: "the mean correlation less its fitted bias", Heading: "rho/mass-adjusted",
		Formula: "μ less his bias polynomial.", Assumes: fittedRange, Use: paperOnly, Source: baranovskiPaper,
	}
	regression = &figure.Method{
		Code: "regression", Name: "regression on an index", Heading: "rho/regression", Source: baranovskiPaper,
		Formula: "ρ = (mean β)², each β that of a standardised firm on the standardised index.",
		Assumes: "The index is the sector's factor. A sector's own mean inflates ρ where it has few firms.",
		Use:     "Where a broad index is the agreed factor.",
	}
	block = &figure.Method{
		Code: "block", Name: "the block diffusion", Heading: "block", Source: "Zanganeh (2011)",
		Formula: "dx = κ(μ−x)dt + σ(√ρ₀·dz₀ + √ρⱼ·dzⱼ + √(1−ρ₀−ρⱼ)·dz) for log prices, by exact maximum likelihood, with BHHH errors.",
		Assumes: "Normal returns, one volatility a sector, and one correlation ρ₀ between sectors.",
		Use:     "To fit all sectors in one model. Whether they differ in ρ is for the block-bootstrap test to say.",
	}
	blockBootstrap = &figure.Method{
		Code: "block-bootstrap", Name: "the block-bootstrap test of equal ρ", Heading: "block-bootstrap", Source: "Götze and Künsch (1996)",
		Formula: "The mean of t² over the groups, t being the distance of a group's ρ from the mean of all in standard errors. The p-value comes from redrawing about √T/2 blocks of dates.",
		Assumes: "Blocks of dates are nearly independent. Firms may differ in volatility, and tails may be heavy.",
		Use:     "To test whether groups differ in correlation, and Basel's ordering.",
	}
)

// The methods that look at the data and at their course over time.
var (
	screen = &figure.Method{
		Code: "screen", Name: "the normality screen", Heading: "screen", Source: baranovskiPaper,
		Formula: "A firm passes if the Kolmogorov–Smirnov distance of its standardised returns from the normal is at most 1.358/√T. θ is its share of distinct returns.",
		Assumes: "The limit ignores that mean and variance are estimated, so the screen is lenient.",
		Use:     "To find thinly traded stocks, whose stale prices lower ρ.",
	}
	firstChange = &figure.Method{
		Code: "mle", Name: "the variance change point", Heading: "change-point", Source: baranovskiPaper,
		Formula: "The date that maximises the normal likelihood with one variance before and another after. It is shown if a test of the size of returns before and after supports it at 5%. A second must also gain over half as much.",
		Assumes: "Changes are common to all firms.",
		Use:     "To separate calm from crisis before calibrating.",
	}
	secondChange = &figure.Method{Code: "second", Name: "the second change point"}
	rolling      = &figure.Method{Code: "rolling", Name: "a rolling window"}
	expanding    = &figure.Method{Code: "expanding", Name: "an expanding window"}
)

// The laws of the portfolio's return, and their common explanation.
var (
	ordinaryLaw   = &figure.Method{Code: "normal", Name: "normal, the ordinary regime alone"}
	mixtureLaw    = &figure.Method{Code: "mixture", Name: "mixture of an ordinary and a crash regime"}
	equivalentLaw = &figure.Method{Code: "equivalent-normal", Name: "equivalent normal"}
	sampleLaw     = &figure.Method{Code: "sample-normal", Name: "normal fitted to all returns"}
	mappedLaw     = &figure.Method{Code: "beta-mapped", Name: "normal, mapped to the index by β"}

	crashRegime = &figure.Method{
		Name: "value at risk with a crash regime", Heading: "var, es", Source: baranovskiPaper,
		Formula: "Solve p·Φ((−VaR−μ₁)/σ₁) + (1−p)·Φ((−VaR−μ₂)/σ₂) = α, the regimes fitted by EM or given.",
		Assumes: "Independent returns and fixed weights, over one step of the data.",
		Use:     "To see how much a normal law understates the tail.",
	}
)

// handedModel says in Stress how a calibration was made.
const handedModel = "equity correlation by exact maximum likelihood"

// Footnotes, which stand beside the one number that they qualify.
const (
	publishedNote   = "The formula as published, for comparison only: it is not the maximiser of the model, and runs high."
	ownIndexNote    = "The index is the sector's own equal-weighted return, which inflates ρ in a small sector."
	allFirmsNote    = "With no single market index given, the index is the equal-weighted return of all firms."
	noChangeNote    = "The test supports no change in variance, so no change point is given."
	noRareCrashNote = "These returns show no rare crash: the worse regime is the commoner one, so this figure understates the risk. Read the mixture's."
)

func meanBetaNote(firms []string) string {
	return "The mean β stands in where a history is too short: " + table.List(firms) + "."
}

func shortPeriodNote(dates int) string {
	return "With " + table.Several(dates, "return") + " in this sub-period the estimate is rough."
}

func testNote(test returns.Test) string {
	return "p " + draw.PValue(test.PValue) + " on " + table.Several(test.Degrees, "degree") + " of freedom."
}

// The kinds of finding.
const (
	EquityProxy   report.FindingKind = "equity-proxy"
	FirmsLeftOut  report.FindingKind = "firms-left-out"
	FewDates      report.FindingKind = "few-dates"
	NoSectors     report.FindingKind = "no-sectors"
	AssumesNormal report.FindingKind = "assumes-normal"
	ChangeOrRun   report.FindingKind = "change-or-run"
)

const windowTooLong = "There are too few dates for rolling and expanding windows of this length."

func equityProxy(correlations []*figure.Quantity) report.Finding {
	return report.Finding{
		Kind: EquityProxy, Severity: report.Remark, Concerns: report.Scope{Quantities: figure.Codes(correlations...)},
		Text: "Equity correlation is a proxy for asset correlation, and usually runs higher than estimates from defaults.",
	}
}

// exclusion is why firms are left out. Its text completes "because".
type exclusion string

const (
	tooShort  exclusion = "they have fewer than three returns"
	constant  exclusion = "their series is constant"
	noSector  exclusion = "they have no sector"
	hasGap    exclusion = "they have a gap"
	notNormal exclusion = "they fail the Kolmogorov–Smirnov screen"
)

func (l leftOut) phrase() string {
	return table.Several(len(l.firms), "firm") + " left out because " + string(l.reason) + ": " + table.List(l.firms)
}

// firmsLeftOut concerns the given sectors, or all if there are none.
func firmsLeftOut(l leftOut, sectors []string) report.Finding {
	return report.Finding{Kind: FirmsLeftOut, Severity: report.Caution, Concerns: report.Scope{Groups: sectors}, Text: l.phrase() + "."}
}

func fewDates(dates int) report.Finding {
	return report.Finding{
		Kind: FewDates, Severity: report.Caution,
		Text: "Few dates: with " + table.Several(dates, "return") + " the estimates are rough, and their bootstrap intervals too narrow.",
	}
}

var (
	noSectors = report.Finding{
		Kind: NoSectors, Severity: report.Remark,
		Concerns: report.Scope{Quantities: figure.Codes(figure.Rho, figure.Mass, sigma, drift, kappa)},
		Text:     "No sectors are given, so all firms form one group.",
	}
	assumesNormal = report.Finding{
		Kind: AssumesNormal, Severity: report.Remark, Concerns: report.Scope{Methods: []string{block.Code}},
		Text: "The block model's standard errors and tests assume normal returns with one steady volatility a group. They overstate the evidence where tails are heavy or firms differ in volatility.",
	}
	changeOrRun = report.Finding{
		Kind: ChangeOrRun, Severity: report.Remark, Concerns: report.Scope{Quantities: figure.Codes(changePoint)},
		Text: "A long run of high or low volatility can pass for a lasting change in variance.",
	}
)
