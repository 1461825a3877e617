// Package numeric holds the numerical pieces that the estimators share and
// gonum lacks: normal tails, the bivariate normal, root finding, bounded
// Newton iteration, rank statistics and reproducible random streams.
package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// LogSqrt2Pi is ln √(2π).
const LogSqrt2Pi = 0.91893853320467274178

// PDF is the standard normal density φ.
func PDF(x float64) float64 { return math.Exp(-x*x/2 - LogSqrt2Pi) }

// CDF is the standard normal distribution function Φ, with full relative
// precision in the lower tail.
func CDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// Quantile is Φ⁻¹. It is infinite at and beyond 0 and 1.
func Quantile(p float64) float64 {
	switch {
	case math.IsNaN(p):
		return p
	case p <= 0:
		return math.Inf(-1)
	case p >= 1:
		return math.Inf(1)
	}
	return mathext.NormalQuantile(p)
}

// TwoSided is the z for which ±z holds the given probability.
func TwoSided(level float64) float64 { return Quantile((1 + level) / 2) }

// ChiSquareTail is P(X > x) for a χ² variable with the given degrees of freedom.
func ChiSquareTail(x float64, degrees int) float64 {
	if !(x > 0) {
		return 1
	}
	return mathext.GammaIncRegComp(float64(degrees)/2, x/2)
}

// exactLogCDF returns ln Φ(x) and its slope φ(x)/Φ(x) without the table.
func exactLogCDF(x float64) (value, slope float64) {
	switch {
	case x > 0:
		tail := CDF(-x)
		return math.Log1p(-tail), PDF(x) / (1 - tail)
	case x > -8:
		p := CDF(x)
		return math.Log(p), PDF(x) / p
	}
	// Laplace's continued fraction for the reciprocal of Mills' ratio.
	slope = -x
	for k := 20.0; k > 0; k-- {
		slope = -x + k/slope
	}
	return -x*x/2 - LogSqrt2Pi - math.Log(slope), slope
}

// Clamp limits x to [lo, hi]. NaN stays NaN.
func Clamp(x, lo, hi float64) float64 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return x-x == 0 }

// AllFinite reports whether every value of x is Finite.
func AllFinite(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return !Finite(v) })
}

// Within reports whether lo ≤ x ≤ hi, which NaN is not.
func Within(x, lo, hi float64) bool { return x >= lo && x <= hi }

// NonNegative reports whether x is finite and not below 0.
func NonNegative(x float64) bool { return Within(x, 0, math.MaxFloat64) }
