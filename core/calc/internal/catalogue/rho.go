package catalogue

import "github.com/rhoscope/rhoscope/core/calc/internal/figure"

const (
	oneFactor = "One normal factor a period, periods independent, and one PD and ρ throughout."
	infinite  = "A cohort so large that its default rate has no sampling noise."
)

// rhoMethods explains the estimators of ρ. In the formulas d of n obligors default, r = d/n, and z = Φ⁻¹(mean r).
var rhoMethods = []*figure.Method{
	{
		Code: "mle", Name: "binomial maximum likelihood", Heading: "rho/mle", Source: figure.Demey,
		Formula: "Maximise Σₜ ln ∫ Binomial(dₜ; nₜ, Φ((Φ⁻¹(PD) − √ρ·f)/√(1−ρ))) φ(f) df over PD and ρ. The interval holds every ρ whose profile log-likelihood is within χ²₁/2 of the peak.",
		Assumes: oneFactor,
		Use:     "The first choice wherever cohort sizes are known. It runs a little low in short histories, which the bias-adjusted value corrects.",
	},
	{
		Code: "mle-fixed-pd", Name: "binomial likelihood with the PD given", Heading: "rho/mle-fixed-pd", Source: figure.Demey,
		Formula: "The binomial likelihood, maximised over ρ alone.",
		Assumes: "The PD is known. By default it is the mean default rate, and the interval then ignores its error.",
		Use:     "Where the PD comes from a longer history or a master scale.",
	},
	{
		Code: "asymptotic", Name: "asymptotic maximum likelihood", Heading: "rho/asymptotic", Source: figure.Demey,
		Formula: "Φ⁻¹(r) is normal with mean Φ⁻¹(PD)/√(1−ρ) and variance ρ/(1−ρ). A period with no default counts as r < 1/n, or as below the smallest positive rate.",
		Assumes: infinite,
		Use:     "Where only rates are known, or cohorts run to many thousands.",
	},
	{
		Code: "asymptotic-fixed-pd", Name: "asymptotic likelihood with the PD given", Heading: "rho/asymptotic-fixed-pd", Source: figure.Demey,
		Formula: "The asymptotic likelihood, maximised over ρ alone.",
		Assumes: infinite + " The PD is known.",
		Use:     "As asymptotic, with an outside PD.",
	},
	{
		Code: "jdp", Name: "joint default probability", Heading: "rho/jdp", Source: figure.Meyer,
		Formula: "Solve Φ₂(z, z; ρ) = mean of d(d−1)/(n(n−1)); 0 where there is no positive root.",
		Assumes: "Obligors in a period are exchangeable.",
		Use:     "A simple check on the likelihood. It runs low where defaults are few.",
	},
	{
		Code: "jdp-biased", Name: "joint default probability from squared rates", Heading: "rho/jdp-biased", Source: figure.Meyer,
		Formula: "Solve Φ₂(z, z; ρ) = mean of r².",
		Assumes: infinite,
		Use:     "To match figures computed this way; sampling noise inflates it.",
	},
	{
		Code: "amm", Name: "asymptotic moments", Heading: "rho/amm", Source: figure.Meyer,
		Formula: "Solve Φ₂(z, z; ρ) = (mean r)² + the variance of r.",
		Assumes: infinite,
		Use:     "Where only rates are known; sampling noise inflates it.",
	},
	{
		Code: "fmm", Name: "finite-sample moments", Heading: "rho/fmm", Source: figure.Meyer,
		Formula: "As amm, with the variance replaced by (s² − k·r̄(1−r̄))/(1−k), k the mean of 1/n.",
		Assumes: "Obligors in a period are exchangeable.",
		Use:     "A moment check that allows for cohort size.",
	},
	{
		Code: "imm", Name: "indirect moments", Heading: "rho/imm", Source: figure.Meyer,
		Formula: "ρ = v/(1+v), v the variance of g = Φ⁻¹((d+0.6)/(n+1.2)).",
		Assumes: "Most periods have several defaults.",
		Use:     "Stable for large cohorts; misleading where many periods have none.",
	},
	{
		Code: "beta", Name: "a beta law's tail", Heading: "rho/beta", Source: "Botha and van Vuuren (2010)",
		Formula: "Fit a beta law to the rates' mean and variance, and find the ρ with the same 99.9% quantile.",
		Assumes: infinite,
		Use:     "To compare with studies of retail losses.",
	},
	{
		Code: "frei-wunsch", Name: "joint default probability corrected for autocorrelation", Heading: "rho/frei-wunsch", Source: "Frei and Wunsch (2018)",
		Formula: "jdp + G″/(T·G′³)·(α₀/2 + Σₗ(1−l/T)·αₗ), with G(ρ) = Φ₂(z, z; ρ) and αₗ the autocovariances of r².",
		Assumes: "The rates are stationary.",
		Use:     "Where the Ljung–Box test finds serial dependence.",
	},
	{
		Code: "two-factor", Name: "the binomial two-factor model", Heading: "rho/two-factor", Source: figure.Demey,
		Formula: "x = √ρ₀·X + √(ρ−ρ₀)·X_group + √(1−ρ)·ε, with 0 ≤ ρ₀ ≤ every ρ, by the binomial likelihood of all groups.",
		Assumes: "One correlation ρ₀ between any two groups.",
		Use:     "For a small, always valid set of parameters. The constraint often binds and lifts the lowest ρ.",
	},
	{
		Code: "two-factor-asymptotic", Name: "the asymptotic two-factor model", Heading: "rho/two-factor-asymptotic", Source: figure.Demey,
		Formula: "The two-factor model by the asymptotic likelihood.",
		Assumes: infinite + " One ρ₀ between any two groups.",
		Use:     "For several groups of rates without cohort sizes.",
	},
	{
		Code: "joint", Name: "the unconstrained joint likelihood", Heading: "rho/joint", Source: figure.Demey,
		Formula: "The binomial likelihood of all groups over every PD, ρ and γ at once.",
		Assumes: "Two or three groups.",
		Use:     "To check that fitting pairs with the margins held loses little.",
	},
}
