package probit

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// The likelihoods are differentiated in their native parameters (means and
// spreads of w). Each of those is a product of at most three functions of one
// fitted parameter, so one chain rule serves every model.

// factor is a function of fitted parameter index, with two derivatives.
type factor struct {
	index              int
	value, slope, bend float64
}

func identity(x []float64, i int) factor { return factor{i, x[i], 1, 0} }

// hypotenuse is √(1+x²): for x = √(ρ/(1−ρ)), it is 1/√(1−ρ).
func hypotenuse(x []float64, i int) factor {
	h := math.Sqrt(1 + x[i]*x[i])
	return factor{i, h, x[i] / h, 1 / (h * h * h)}
}

func sineCosine(x []float64, i int) (sine, cosine factor) {
	sin, cos := math.Sincos(x[i])
	return factor{i, sin, cos, -sin}, factor{i, cos, -sin, -cos}
}

// product is a native parameter. With no factors it is zero.
type product struct {
	n       int
	factors [3]factor
}

func productOf(factors ...factor) product {
	var p product
	p.n = copy(p.factors[:], factors)
	return p
}

// without multiplies the factors' values, leaving out positions a and b.
func (p *product) without(a, b int) float64 {
	v := 1.0
	for k := range p.n {
		if k != a && k != b {
			v *= p.factors[k].value
		}
	}
	return v
}

func (p *product) value() float64 {
	if p.n == 0 {
		return 0
	}
	return p.without(-1, -1)
}

// pullBack expresses a jet in the native parameters in the fitted ones.
func pullBack(fitted, native *numeric.Jet, products []product) {
	fitted.Reset()
	fitted.Value = native.Value
	n, size := len(products), len(fitted.Grad)
	for i := range products {
		p := &products[i]
		for a := range p.n {
			fa := &p.factors[a]
			rest := p.without(a, -1)
			slope, row := fa.slope*rest, fitted.Hess[fa.index*size:]
			fitted.Grad[fa.index] += native.Grad[i] * slope
			row[fa.index] += native.Grad[i] * fa.bend * rest
			for b := range p.n {
				if b != a {
					row[p.factors[b].index] += native.Grad[i] * fa.slope * p.factors[b].slope * p.without(a, b)
				}
			}
			for j := range products {
				q := &products[j]
				for b := range q.n {
					row[q.factors[b].index] += native.Hess[i*n+j] * slope * q.factors[b].slope * q.without(b, -1)
				}
			}
		}
	}
}

// spreadOf is s = √(ρ/(1−ρ)), the factor's weight in units of ε.
func spreadOf(rho float64) float64 { return math.Sqrt(rho / (1 - rho)) }

// rhoOf inverts spreadOf.
func rhoOf(s float64) float64 { return s * s / (1 + s*s) }

const rightAngle = math.Pi / 2

// foldAngle maps ψ to the angle in [−π/2, π/2] with the same sine, and snaps
// it to an end that it has all but reached.
func foldAngle(psi float64) float64 {
	psi = math.Asin(math.Sin(psi))
	if rightAngle-math.Abs(psi) < 1e-3 {
		return math.Copysign(rightAngle, psi)
	}
	return psi
}
