// Package basel gives the asset correlations and the capital formula of the
// Basel internal-ratings-based approach.
package basel

import (
	"cmp"
	"fmt"
	"math"

	"github.com/rhoscope/rhoscope/core/internal/choice"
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

// ParseClass finds a class by its name, whatever its case, hyphens and spaces.
// The empty name is Corporate.
func ParseClass(name string) (Class, error) {
	return choice.Parse("exposure class", cmp.Or(name, string(Corporate)), Corporate, SME, Financial, Mortgage, Revolving, OtherRetail)
}

func (c Class) retail() bool { return c == Mortgage || c == Revolving || c == OtherRetail }

// Exposure holds what the formulas need besides PD and ρ.
type Exposure struct {
	Class    Class   // read as by ParseClass, so the zero value counts as Corporate
	Sales    float64 // yearly sales in € million, for SME; limited to [5, 50]
	LGD      float64 // loss given default, a fraction
	Maturity float64 // years; retail classes ignore it
}

// Check says why the exposure has no Capital, if so.
func (e Exposure) Check() error {
	class, err := e.curve()
	switch {
	case err != nil:
		return err
	case !numeric.Within(e.LGD, 0, 1):
		return fmt.Errorf("the LGD is %v; it must be a fraction between 0 and 1", e.LGD)
	case !class.retail() && !numeric.NonNegative(e.Maturity):
		return fmt.Errorf("the maturity is %v; it must be a number of years, 0 or more", e.Maturity)
	}
	return nil
}

// curve returns the class, if the exposure has what its correlation needs.
func (e Exposure) curve() (Class, error) {
	class, err := ParseClass(string(e.Class))
	if class == SME && !(e.Sales >= 0) {
		return class, fmt.Errorf("the sales are %v; they must be 0 or more", e.Sales)
	}
	return class, err
}

// Correlation is the regulatory ρ at the given PD. The corporate curve is
// 0.12w + 0.24(1−w) with w = (1−e^(−50p))/(1−e^(−50)).
// It is NaN for an unknown class, negative sales or a PD outside 0 to 1.
func (e Exposure) Correlation(pd float64) float64 {
	class, err := e.curve()
	if err != nil || !numeric.Within(pd, 0, 1) {
		return math.NaN()
	}
	blend := func(speed, low, high float64) float64 {
		w := math.Expm1(-speed*pd) / math.Expm1(-speed)
		return low*w + high*(1-w)
	}
	corporate := blend(50, 0.12, 0.24)
	switch class {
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
// 3e-6, so K is NaN below 1e-5 for the classes that use it. It is also NaN if
// the exposure fails Check, or the PD or ρ lies outside 0 to 1.
func (e Exposure) Capital(pd, rho float64) float64 {
	if e.Check() != nil || !numeric.Within(pd, 0, 1) || !numeric.Within(rho, 0, 1) {
		return math.NaN()
	}
	stressed := numeric.CDF((numeric.Quantile(pd) + math.Sqrt(rho)*numeric.Quantile(0.999)) / math.Sqrt(1-rho))
	return e.CapitalAt(pd, stressed)
}

// CapitalAt is Capital with the given 99.9% default rate in place of the formula's
// own. It is NaN where Capital is, and for a rate outside 0 to 1.
func (e Exposure) CapitalAt(pd, stressed float64) float64 {
	if e.Check() != nil || !numeric.Within(pd, 0, 1) || !numeric.Within(stressed, 0, 1) {
		return math.NaN()
	}
	k := e.LGD * max(0, stressed-pd)
	if class, _ := e.curve(); class.retail() {
		return k
	}
	if pd < leastPD {
		return math.NaN()
	}
	b := math.Pow(0.11852-0.05478*math.Log(pd), 2)
	return k * (1 + (e.Maturity-2.5)*b) / (1 - 1.5*b)
}

// leastPD is where Capital stops short of the maturity adjustment's pole.
const leastPD = 1e-5

// ExtendedCapital is Capital continued below a PD of 1e-5, with the maturity
// adjustment held at its value there. An interval or an average over the PD needs that.
func (e Exposure) ExtendedCapital(pd, rho float64) float64 {
	if !(pd < leastPD) {
		return e.Capital(pd, rho)
	}
	const anyRho = 0.2
	unadjusted, whole := Exposure{Class: Mortgage, LGD: 1}, e
	whole.LGD = 1
	if e.Check() != nil {
		return math.NaN()
	}
	return e.LGD * unadjusted.Capital(pd, rho) * whole.Capital(leastPD, anyRho) / unadjusted.Capital(leastPD, anyRho)
}

// PDFloor is the least yearly PD that the Basel Committee (2017) allows: 0.05%, and
// 0.1% for revolving credit that is not repaid in full each month. No formula here applies it.
func (e Exposure) PDFloor() float64 {
	if class, _ := e.curve(); class == Revolving {
		return 0.001
	}
	return 0.0005
}
