package numeric

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Rule is a Gauss–Legendre rule on [0, 1].
type Rule struct{ nodes, weights []float64 }

// Legendre returns the rule with n nodes.
func Legendre(n int) Rule {
	r := Rule{make([]float64, n), make([]float64, n)}
	quad.Legendre{}.FixedLocations(r.nodes, r.weights, 0, 1)
	return r
}

// Each calls visit with every node and weight of the rule on [a, b].
func (r Rule) Each(a, b float64, visit func(x, weight float64)) {
	for i, x := range r.nodes {
		visit(a+(b-a)*x, (b-a)*r.weights[i])
	}
}

var arcRule = Legendre(20)

// Excess is Φ₂(h, k; ρ) − Φ(h)Φ(k), by Plackett's identity
//
//	(1/2π) ∫ exp(−(h² + k² − 2hk·sin θ)/(2cos²θ)) dθ  from 0 to asin ρ.
//
// The panels shrink towards ±π/2, where the integrand turns sharply.
func Excess(h, k, rho float64) float64 {
	if math.IsInf(h, 0) || math.IsInf(k, 0) {
		return 0
	}
	if rho < 0 {
		return -Excess(h, -k, -rho)
	}
	if rho >= 1 {
		return CDF(min(h, k)) * CDF(-max(h, k))
	}
	sum, end := 0.0, math.Asin(rho)
	for from := 0.0; from < end; {
		to := min(end, (from+math.Pi/2)/2)
		arcRule.Each(from, to, func(theta, weight float64) {
			sin, cos := math.Sincos(theta)
			sum += weight * math.Exp(-(h-k)*(h-k)/(2*cos*cos)-h*k/(1+sin))
		})
		from = to
	}
	return sum / (2 * math.Pi)
}

// BivariateCDF is Φ₂(h, k; ρ), to an absolute error near 1e-15.
func BivariateCDF(h, k, rho float64) float64 {
	return max(0, CDF(h)*CDF(k)+Excess(h, k, rho))
}

// SolveExcess returns the ρ in [−1, 1] at which Excess(h, k, ρ) = excess, or
// the nearer end where there is none.
func SolveExcess(h, k, excess float64) float64 {
	if excess == 0 {
		return 0
	}
	end := math.Copysign(1, excess)
	if math.Abs(excess) >= math.Abs(Excess(h, k, end))*(1-1e-12) {
		return end
	}
	return Root(func(rho float64) float64 { return Excess(h, k, rho) - excess }, 0, end, 1e-12)
}
