package catalogue

import "github.com/rhoscope/rhoscope/core/calc/internal/figure"

// gammaMethods explains the estimators of γ.
var gammaMethods = []*figure.Method{
	{
		Code: "mle", Name: "pair likelihood", Heading: "gamma/mle", Source: figure.Perraudin,
		Formula: "Maximise the two groups' joint likelihood over the correlation γ of their factors, each group's own parameters held.",
		Assumes: "Both groups have a ρ above 0. The interval takes those parameters as known.",
		Use:     "The first choice for counts.",
	},
	{
		Code: "imm", Name: "indirect moments", Heading: "gamma/imm", Source: figure.Meyer,
		Formula: "The correlation of the two groups' g = Φ⁻¹((d+0.6)/(n+1.2)).",
		Assumes: "Most periods have several defaults.",
		Use:     "Steady, but pulled towards 0 by sampling noise.",
	},
	{
		Code: "im2", Name: "indirect moments corrected once", Heading: "gamma/im2", Source: figure.Meyer,
		Formula: "γ₂ = 2γ₁ − m(γ₁), m(γ) the mean imm of 100 panels simulated at γ.",
		Assumes: "The imm margins.",
		Use:     "Trades some of imm's bias for spread.",
	},
	{
		Code: "im3", Name: "indirect moments corrected twice", Heading: "gamma/im3", Source: figure.Meyer,
		Formula: "γ₃ = 2γ₂ − m(γ₂).",
		Assumes: "The imm margins.",
		Use:     "Nearly unbiased, with a wider spread.",
	},
	{
		Code: "mad", Name: "median absolute deviations", Heading: "gamma/mad", Source: figure.Meyer,
		Formula: "(MAD²(u) − MAD²(v))/(MAD²(u) + MAD²(v)), u and v the sum and difference of the robustly scaled g's.",
		Assumes: "Few tied periods.",
		Use:     "Where an outlying period is suspected.",
	},
	{
		Code: "dmm", Name: "direct moments", Heading: "gamma/dmm", Source: figure.Meyer,
		Formula: "Solve Φ₂(z₁, z₂; δ) = mean of r₁r₂; γ = δ/√(ρ₁ρ₂) with the jdp margins.",
		Assumes: "Both jdp estimates are above 0.",
		Use:     "Little bias, but a wide spread.",
	},
	{
		Code: "max", Name: "the larger of indirect and direct moments", Heading: "gamma/max", Source: figure.Meyer,
		Formula: "Whichever of imm and dmm is further from 0; imm where dmm is undefined.",
		Assumes: "As imm and dmm.",
		Use:     "A slightly steadier dmm.",
	},
	{
		Code: "covariance", Name: "the rates' covariance", Heading: "gamma/covariance", Source: figure.Meyer,
		Formula: "As dmm, with r̄₁r̄₂ + the sample covariance as the joint probability.",
		Assumes: "Both jdp estimates are above 0.",
		Use:     "To match figures computed this way.",
	},
	{
		Code: "kendall", Name: "Kendall's tau", Heading: "gamma/kendall", Source: figure.Meyer,
		Formula: "γ = sin(πτ/2), τ being tau-b of the rates.",
		Assumes: "Normal factors.",
		Use:     "Needs no cohort sizes and resists outliers; pulled towards 0 by sampling noise.",
	},
	{
		Code: "kendall-bayes", Name: "Kendall's tau with uncertain ranks", Heading: "gamma/kendall-bayes", Source: figure.Meyer,
		Formula: "As kendall, each sign replaced by P(up) − P(down) under Beta(d+1, n−d+1) laws.",
		Assumes: "A uniform prior on each period's PD.",
		Use:     "Where small counts make the ranks doubtful.",
	},
	{
		Code: "spearman", Name: "Spearman's rho", Heading: "gamma/spearman", Source: figure.Meyer,
		Formula: "γ = 2·sin(πs/6), s the correlation of the rates' mid-ranks.",
		Assumes: "Normal factors.",
		Use:     "As kendall.",
	},
	{
		Code: "copula", Name: "a Gaussian copula on the ranks", Heading: "gamma/copula", Source: "Genest, Ghoudi and Rivest (1995)",
		Formula: "Maximise the Gaussian copula's likelihood at the ranks/(T+1).",
		Assumes: "Normal factors and few ties.",
		Use:     "Needs no cohort sizes.",
	},
}
