package migrations

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// InTail returns the transition probabilities given that the factor lies in its
// worst 1-in-N tail. It is NaN if ρ is out of range, N is below 1 or m fails CheckProbabilities.
func (m Matrix) InTail(rho, oneIn float64) Matrix {
	if m.CheckProbabilities() != nil || !numeric.Within(rho, 0, 1) || !numeric.Finite(oneIn) || oneIn < 1 {
		return undefinedMatrix(len(m))
	}
	edge, stressed := numeric.Quantile(1/oneIn), NewMatrix(len(m))
	for g, row := range m {
		above := 1.0
		for to, cutoff := range Cutoffs(row) {
			worse := numeric.CDF(cutoff)
			if numeric.Finite(cutoff) && oneIn > 1 {
				worse = numeric.Clamp(oneIn*numeric.BivariateCDF(cutoff, edge, math.Sqrt(rho)), 0, above)
			}
			stressed[g][to], above = max(0, above-worse), worse
		}
		stressed[g][len(m)] = above
	}
	return stressed
}
