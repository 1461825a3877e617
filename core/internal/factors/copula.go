package factors

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Copula is the law of the asset values: normal, or Student's. There x/√(W/ν) falls below a
// cutoff c where x falls below c·√(W/ν), so a year's χ² value W scales every cutoff.
type Copula struct {
	dof   float64 // 0 for the normal one
	known map[float64]float64
}

// NewCopula returns Student's with so many degrees of freedom, or the normal one for 0.
func NewCopula(dof float64) Copula { return Copula{dof, map[float64]float64{}} }

// Cutoffs turns normal cutoffs into those with the same probabilities, in place.
func (c Copula) Cutoffs(normal []float64) []float64 {
	for i, z := range normal {
		if c.dof == 0 || !numeric.Finite(z) {
			continue
		}
		if _, found := c.known[z]; !found {
			// P(|t| > c) = I(ν/(ν+c²); ν/2, ½)
			x := mathext.InvRegIncBeta(c.dof/2, 0.5, 2*numeric.CDF(-math.Abs(z)))
			c.known[z] = math.Copysign(math.Sqrt(c.dof*(1-x)/x), z)
		}
		normal[i] = c.known[z]
	}
	return normal
}

// ChiScale is √(W/ν) at the same quantile as the normal value z.
func ChiScale(dof, z float64) float64 {
	const reach = 8 // beyond it the quantile cannot be told from 1
	half := mathext.GammaIncRegInv(dof/2, numeric.CDF(numeric.Clamp(z, -reach, reach)))
	return max(1e-100, math.Sqrt(2*half/dof))
}
