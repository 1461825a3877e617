package catalogue

import "github.com/rhoscope/rhoscope/core/calc/internal/figure"

// The methods for short, persistent histories.
var (
	REML = &figure.Method{
		Code: "reml", Name: "restricted maximum likelihood", Heading: "rho/reml", Source: "Patterson and Thompson (1971); McNeil and Wendin (2007)",
		Formula: "Maximise, over ρ and any persistence φ, max ℓ − ½·ln det(−∂²ℓ/∂a∂a′) at the best cutoffs a = Φ⁻¹(PD)/√(1−ρ). A persistent factor follows fₜ = φ·fₜ₋₁ + √(1−φ²)·ηₜ. The interval is this likelihood's own profile.",
		Assumes: "One normal factor, and one PD and ρ throughout; φ is from 0 to 0.9 a year.",
		Use:     "The recommended choice. It removes most of the bias without resampling, but runs a few points high where defaults are very few.",
	}
	Classical = &figure.Method{
		Code: "classical", Name: "maximum likelihood for independent periods", Heading: "rho/classical", Source: figure.Demey,
		Formula: "The plain likelihood with φ held at 0, bias-adjusted by resampling.",
		Assumes: "Periods are independent. Where they are not, its interval is too narrow and its ρ too low.",
		Use:     "To compare with published figures and earlier calibrations.",
	}
)
