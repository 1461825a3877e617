// Package basel gives the asset correlations and the capital formula of the
// Basel internal-ratings-based approach.
package basel

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Class is an exposure class, which selects a correlation curve.
type Class string

// The exposure classes.
const (
	Corporate   Class = "corporate"
	SME         Class = "sme"
	Financial   Class = "financial"
	Mortgage    Class = "mortgage"
	Revolving   Class = "revolving"
	OtherRetail Class = "other-retail"
)

// Exposure holds what the formulas need besides PD and ρ.
type Exposure struct {
	Class    Class   // the zero value counts as Corporate
	Sales    float64 // yearly sales in € million, for SME; limited to [5, 50]
	LGD      float64 // loss given default, a fraction
	Maturity float64 // years; retail classes ignore it
}

// Correlation is the regulatory ρ at the given PD. The corporate curve is
// 0.12w + 0.24(1−w) with w = (1−e^(−50p))/(1−e^(−50)).
func (e Exposure) Correlation(pd float64) float64 {
	blend := func(speed, low, high float64) float64 {
		w := math.Expm1(-speed*pd) / math.Expm1(-speed)
		return low*w + high*(1-w)
	}
	corporate := blend(50, 0.12, 0.24)
	switch e.Class {
	case SME:
		return corporate - 0.04*(1-(numeric.Clamp(e.Sales, 5, 50)-5)/45)
	case Financial:
		return 1.25 * corporate
	case Mortgage:
		return 0.15
	case Revolving:
		return 0.04
	case OtherRetail:
		return blend(35, 0.03, 0.16)
	}
	return corporate
}

// Capital is the requirement K as a fraction of exposure; the risk weight is 12.5·K.
//
//	K = LGD·[Φ((Φ⁻¹(p) + √ρ·Φ⁻¹(0.999))/√(1−ρ)) − p]·(1+(M−2.5)b)/(1−1.5b)
//	b = (0.11852 − 0.05478·ln p)²
//
// No PD floor is applied. The maturity adjustment has a pole near a PD of
// 3e-6, so K is NaN below 1e-5 for the classes that use it.
func (e Exposure) Capital(pd, rho float64) float64 {
	stressed := numeric.CDF((numeric.Quantile(pd) + math.Sqrt(rho)*numeric.Quantile(0.999)) / math.Sqrt(1-rho))
	k := e.LGD * max(0, stressed-pd)
	if e.Class == Mortgage || e.Class == Revolving || e.Class == OtherRetail {
		return k
	}
	if pd < 1e-5 {
		return math.NaN()
	}
	b := math.Pow(0.11852-0.05478*math.Log(pd), 2)
	return k * (1 + (e.Maturity-2.5)*b) / (1 - 1.5*b)
}
