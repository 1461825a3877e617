package analysis

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/report"
)

// MethodNames lists the methods that a workspace can be asked for.
func MethodNames(workspace string) (names []string) {
	switch workspace {
	case Defaults, Study:
		for _, m := range defaults.RhoMethods() {
			names = append(names, m.Name)
		}
		for _, m := range calibrate.JointMethods() {
			names = append(names, m.Name)
		}
		if workspace == Defaults {
			names = append(names, "pooled")
		}
		for _, m := range defaults.GammaMethods() {
			if !slices.Contains(names, m.Name) {
				names = append(names, m.Name)
			}
		}
	case Migrations:
		names = []string{"mle", "cohort", "kendall"}
	case Returns:
		for _, m := range calibrate.EquityMethods() {
			names = append(names, m.Name)
		}
		names = append(names, "block")
	}
	return names
}

// MethodTitle says in a few words what a method's name stands for in a workspace.
func MethodTitle(workspace, name string) string {
	for _, prefix := range []string{workspace + "/", "rho/", "gamma/"} {
		if m, known := explanations[prefix+name]; known && prefix == "gamma/" {
			return m.Title + ", for γ"
		} else if known {
			return m.Title
		}
	}
	return name
}

const (
	demey      = "Demey, Jouanin, Roget and Roncalli (2004)"
	meyer      = "Meyer (2021)"
	perraudin  = "Perraudin and Zhou (2017)"
	baranovski = "Baranovski (2012)"

	oneFactor = "One normal factor a period, periods independent, and one PD and ρ throughout."
	infinite  = "A cohort so large that its default rate has no sampling noise."
)

func method(name, title, formula, assumes, use, source string) report.Method {
	return report.Method{Name: name, Title: title, Formula: formula, Assumes: assumes, Use: use, Source: source}
}

// explanations holds what the page says about each method. In the formulas d
// of n obligors default, r = d/n, and z = Φ⁻¹(mean r).
var explanations = map[string]report.Method{
	"rho/mle": method("rho/mle", "binomial maximum likelihood", "Maximise Σₜ ln ∫ Binomial(dₜ; nₜ, Φ((Φ⁻¹(PD) − √ρ·f)/√(1−ρ))) φ(f) df over PD and ρ. The interval holds every ρ whose profile log-likelihood is within χ²₁/2 of the peak.",
		oneFactor, "The first choice wherever cohort sizes are known. It runs a little low in short histories, which the bias-adjusted value corrects.", demey),
	"rho/mle-fixed-pd": method("rho/mle-fixed-pd", "binomial likelihood with the PD given", "The binomial likelihood, maximised over ρ alone.",
		"The PD is known. By default it is the mean default rate, and the interval then ignores its error.", "Where the PD comes from a longer history or a master scale.", demey),
	"rho/asymptotic": method("rho/asymptotic", "asymptotic maximum likelihood", "Φ⁻¹(r) is normal with mean Φ⁻¹(PD)/√(1−ρ) and variance ρ/(1−ρ). A period with no default counts as r < 1/n, or as below the smallest positive rate.",
		infinite, "Where only rates are known, or cohorts run to many thousands.", demey),
	"rho/asymptotic-fixed-pd": method("rho/asymptotic-fixed-pd", "asymptotic likelihood with the PD given", "The asymptotic likelihood, maximised over ρ alone.", infinite+" The PD is known.", "As asymptotic, with an outside PD.", demey),
	"rho/jdp": method("rho/jdp", "joint default probability", "Solve Φ₂(z, z; ρ) = mean of d(d−1)/(n(n−1)); 0 where there is no positive root.",
		"Obligors in a period are exchangeable.", "A simple check on the likelihood. It runs low where defaults are few.", meyer),
	"rho/jdp-biased": method("rho/jdp-biased", "joint default probability from squared rates", "Solve Φ₂(z, z; ρ) = mean of r².", infinite, "To match figures computed this way; sampling noise inflates it.", meyer),
	"rho/amm":        method("rho/amm", "asymptotic moments", "Solve Φ₂(z, z; ρ) = (mean r)² + the variance of r.", infinite, "Where only rates are known; sampling noise inflates it.", meyer),
	"rho/fmm":        method("rho/fmm", "finite-sample moments", "As amm, with the variance replaced by (s² − k·r̄(1−r̄))/(1−k), k the mean of 1/n.", "Obligors in a period are exchangeable.", "A moment check that allows for cohort size.", meyer),
	"rho/imm":        method("rho/imm", "indirect moments", "ρ = v/(1+v), v the variance of g = Φ⁻¹((d+0.6)/(n+1.2)).", "Most periods have several defaults.", "Stable for large cohorts; misleading where many periods have none.", meyer),
	"rho/beta":       method("rho/beta", "a beta law's tail", "Fit a beta law to the rates' mean and variance, and find the ρ with the same 99.9% quantile.", infinite, "To compare with studies of retail losses.", "Botha and van Vuuren (2010)"),
	"rho/frei-wunsch": method("rho/frei-wunsch", "jdp corrected for autocorrelation", "jdp + G″/(T·G′³)·(α₀/2 + Σₗ(1−l/T)·αₗ), with G(ρ) = Φ₂(z, z; ρ) and αₗ the autocovariances of r².",
		"The rates are stationary.", "Where the Ljung–Box test finds serial dependence.", "Frei and Wunsch (2018)"),
	"rho/two-factor": method("rho/two-factor", "the binomial two-factor model", "x = √ρ₀·X + √(ρ−ρ₀)·X_group + √(1−ρ)·ε, with 0 ≤ ρ₀ ≤ every ρ, by the binomial likelihood of all groups.",
		"One correlation ρ₀ between any two groups.", "For a small, always valid set of parameters. The constraint often binds and lifts the lowest ρ.", demey),
	"rho/two-factor-asymptotic": method("rho/two-factor-asymptotic", "the asymptotic two-factor model", "The two-factor model by the asymptotic likelihood.", infinite+" One ρ₀ between any two groups.", "For several groups of rates without cohort sizes.", demey),
	"rho/joint":                 method("rho/joint", "the unconstrained joint likelihood", "The binomial likelihood of all groups over every PD, ρ and γ at once.", "Two or three groups.", "To check that fitting pairs with the margins held loses little.", demey),
	"rho/pooled":                method("rho/pooled", "all groups added together", "mle on the groups' summed counts.", "The groups share one factor and one PD.", "For one portfolio-wide figure. It is usually below the groups' own.", demey),
	"rho/basel": method("rho/basel", "the Basel curve and capital", "Corporate ρ = 0.12w + 0.24(1−w), w = (1−e^(−50·PD))/(1−e^(−50)). K = LGD·[Φ((Φ⁻¹(PD) + √ρ·Φ⁻¹(0.999))/√(1−ρ)) − PD] × the maturity adjustment.",
		"A one-year PD and an infinitely fine portfolio.", "As the regulatory benchmark; it is set by rule and not estimated.", "Basel Committee on Banking Supervision (2005)"),

	"gamma/mle": method("gamma/mle", "pair likelihood", "Maximise the two groups' joint likelihood over the correlation γ of their factors, each group's own parameters held.",
		"Both groups have a ρ above 0. The interval takes those parameters as known.", "The first choice for counts.", perraudin),
	"gamma/imm":           method("gamma/imm", "indirect moments", "The correlation of the two groups' g = Φ⁻¹((d+0.6)/(n+1.2)).", "Most periods have several defaults.", "Steady, but pulled towards 0 by sampling noise.", meyer),
	"gamma/im2":           method("gamma/im2", "imm corrected once", "γ₂ = 2γ₁ − m(γ₁), m(γ) the mean imm of 100 panels simulated at γ.", "The imm margins.", "Trades some of imm's bias for spread.", meyer),
	"gamma/im3":           method("gamma/im3", "imm corrected twice", "γ₃ = 2γ₂ − m(γ₂).", "The imm margins.", "Nearly unbiased, with a wider spread.", meyer),
	"gamma/mad":           method("gamma/mad", "median absolute deviations", "(MAD²(u) − MAD²(v))/(MAD²(u) + MAD²(v)), u and v the sum and difference of the robustly scaled g's.", "Few tied periods.", "Where an outlying period is suspected.", meyer),
	"gamma/dmm":           method("gamma/dmm", "direct moments", "Solve Φ₂(z₁, z₂; δ) = mean of r₁r₂; γ = δ/√(ρ₁ρ₂) with the jdp margins.", "Both jdp estimates are above 0.", "Little bias, but a wide spread.", meyer),
	"gamma/max":           method("gamma/max", "the larger of imm and dmm", "Whichever of imm and dmm is further from 0; imm where dmm is undefined.", "As imm and dmm.", "A slightly steadier dmm.", meyer),
	"gamma/covariance":    method("gamma/covariance", "the rates' covariance", "As dmm, with r̄₁r̄₂ + the sample covariance as the joint probability.", "Both jdp estimates are above 0.", "To match figures computed this way.", meyer),
	"gamma/kendall":       method("gamma/kendall", "Kendall's tau", "γ = sin(πτ/2), τ being tau-b of the rates.", "Normal factors.", "Needs no cohort sizes and resists outliers; pulled towards 0 by sampling noise.", meyer),
	"gamma/kendall-bayes": method("gamma/kendall-bayes", "Kendall's tau with uncertain ranks", "As kendall, each sign replaced by P(up) − P(down) under Beta(d+1, n−d+1) laws.", "A uniform prior on each period's PD.", "Where small counts make the ranks doubtful.", meyer),
	"gamma/spearman":      method("gamma/spearman", "Spearman's rho", "γ = 2·sin(πs/6), s the correlation of the rates' mid-ranks.", "Normal factors.", "As kendall.", meyer),
	"gamma/copula":        method("gamma/copula", "a Gaussian copula on the ranks", "Maximise the Gaussian copula's likelihood at the ranks/(T+1).", "Normal factors and few ties.", "Needs no cohort sizes.", "Genest, Ghoudi and Rivest (1995)"),
	"repair": method("gamma-factor-fit, gamma-nearest", "matrix repair", "The least-squares fit of BBᵀ + diagonal with k factors; or the nearest correlation matrix in the Frobenius norm.",
		"Every pair counts alike, however well it is measured.", "Before simulating. The nearest matrix changes least; the factor fit also smooths.", perraudin+"; Higham (2002)"),
	"adjusted": method("adjusted", "bias adjustment", "2·estimate − the mean of the resampled estimates, kept within range. The jackknife uses T·estimate − (T−1)·mean, and the double bootstrap 3·estimate − 3·mean₁ + mean₂.",
		"The parametric bootstrap assumes the fitted model; resampling periods assumes that they are independent, and blocks that distant ones are.", "Where the level of ρ matters, as for capital. It removes most of the bias and adds a little spread.", "Efron and Tibshirani (1993)"),

	"migrations/mle": method("rho/mle", "maximum likelihood over ρ and the cutoffs", "Each grade's moves are reduced to down, stay and up. Maximise Σₜ ln ∫ Π P(outcome | f)^count φ(f) df over ρ and two cutoffs a grade.",
		"One normal factor a period, periods independent, and one ρ for all grades of a sector.", "The first choice; its profile interval allows for the cutoffs being estimated.", perraudin),
	"migrations/cohort": method("rho/cohort", "the likelihood with cutoffs from the pooled matrix", "The same likelihood over ρ alone, with the cutoffs of the pooled transition matrix.",
		"As mle. Its curvature understates the error, so the interval is a bootstrap one.", "To match the paper.", perraudin),
	"migrations/kendall": method("gamma/kendall", "Kendall's tau, for γ", "γ = sin(πτ/2), τ being tau-b of (ups − downs)/obligors.", "Normal factors.", "A check that needs no ρ; pulled towards 0 in small sectors.", perraudin),
	"macro": method("macro/hp, loading", "macro conditioning", "The log series less its Hodrick–Prescott trend, standardised, is m. Then f = b·m + √(1−b²)·g, β = b², and implied γ = b₁b₂ + √((1−b₁²)(1−b₂²))·residual γ.",
		"The cycle acts in the period itself, or at the chosen lag. The filter's last few values shift as the series grows.", "To stress by an economic scenario.", perraudin),

	"returns/mle": method("rho/mle, gamma/mle", "exact maximum likelihood", "ρ = (nμ−1)/(n−1), μ the mean of the sector's correlation matrix; γ = μᵢⱼ/√(ρᵢρⱼ). With gaps the likelihood is maximised with each date's own n.",
		"One correlation for all pairs in a sector. Intervals come from a block bootstrap, as returns are heavy-tailed.", "The first choice.", baranovski),
	"returns/baranovski":          method("rho/baranovski", "Baranovski's published formula", "The root of his cubic (8), as printed.", "It is not the maximiser of his model: at 100 firms, 190 dates and a true 5% it averages nearly 10%.", "For comparison with the paper only.", baranovski),
	"returns/baranovski-adjusted": method("rho/baranovski-adjusted", "the published formula less its fitted bias", "The cubic's root less his bias polynomial.", "10 to 1,000 firms, values up to 60%, and about 190 dates.", "For comparison with the paper only.", baranovski),
	"returns/mass-adjusted":       method("rho/mass-adjusted", "the mass less its fitted bias", "μ less his bias polynomial.", "10 to 1,000 firms, values up to 60%, and about 190 dates.", "For comparison with the paper only.", baranovski),
	"returns/regression":          method("rho/regression", "regression on an index", "ρ = (mean β)², each β that of a standardised firm on the standardised index.", "The index is the sector's factor. A sector's own mean inflates ρ where it has few firms.", "Where a broad index is the agreed factor.", baranovski),
	"returns/block": method("block", "the block diffusion", "dx = κ(μ−x)dt + σ(√ρ₀·dz₀ + √ρⱼ·dzⱼ + √(1−ρ₀−ρⱼ)·dz) for log prices, by exact maximum likelihood, with BHHH errors.",
		"Normal returns, one volatility a sector, and one correlation ρ₀ between sectors.", "To test whether groups differ in correlation.", "Zanganeh (2011)"),
	"returns/screen":       method("screen", "the normality screen", "A firm passes if the Kolmogorov–Smirnov distance of its standardised returns from the normal is at most 1.358/√T. θ is its share of distinct returns.", "The limit ignores that mean and variance are estimated, so the screen is lenient.", "To find thinly traded stocks, whose stale prices lower ρ.", baranovski),
	"returns/change-point": method("change-point", "the variance change point", "The date that maximises the normal likelihood with one variance before and another after. A second is shown if splitting either side again gains over half as much.", "Changes are common to all firms.", "To separate calm from crisis before calibrating.", baranovski),
	"returns/var":          method("var, es", "value at risk with a crash regime", "Solve p·Φ((−VaR−μ₁)/σ₁) + (1−p)·Φ((−VaR−μ₂)/σ₂) = α, the regimes fitted by EM or given.", "Independent returns and fixed weights, over one step of the data.", "To see how much a normal law understates the tail.", baranovski),

	"stress/tail": method("default-rate", "the stressed default rate", "The binomial law of next period's defaults, integrated over the factor: over all of it at baseline, and under stress given the macro shock or, without one, over its worst 1-in-N tail.",
		"The fitted PD and ρ are exact, and the next cohort is as large as the last.", "A first view of what ρ means for losses.", "Vasicek (2002)"),
	"stress/portfolio": method("stress", "portfolio simulation", "Year by year, the sectors' factors move every obligor between grades. A bond that survives is worth face·exp(−(rate + spread)·remaining maturity) plus coupons, and a defaulted bond recovery·face.",
		"Spreads, rate and recovery do not move with the stress, and years are independent. Both scenarios share their random numbers.", "To turn a calibration into value at risk and expected shortfall.", perraudin),
}
