package history

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Yearly turns one period's PD, ρ and φ into a year's PD and ρ. With q the chance
// of defaulting within the year given the factor's path, the PD is E[q], and ρ
// solves Φ₂(z, z; ρ) = E[q²] at z = Φ⁻¹(PD). It is smooth in all three, and the
// identity for one period a year. The relative error is below 1e-6 up to a ρ of 0.8,
// and about 1% at MaxRho. Both are NaN if a parameter lies outside 0 to 1 or the year has no period.
func Yearly(pd, rho, phi float64, periodsInYear int) (yearlyPD, yearlyRho float64) {
	switch {
	case !numeric.Within(pd, 0, 1) || !numeric.Within(rho, 0, 1) || !numeric.Within(phi, 0, 1) || periodsInYear < 1:
		return math.NaN(), math.NaN()
	case periodsInYear == 1 || pd == 0 || pd == 1:
		return pd, rho
	case rho == 0:
		return -math.Expm1(float64(periodsInYear) * math.Log1p(-pd)), 0
	}
	mean, square := yearMoments(pd, rho, phi, periodsInYear)
	z := numeric.Quantile(mean)
	if math.IsInf(z, 0) {
		return numeric.Clamp(mean, 0, 1), rho
	}
	excess := max(0, square-mean*mean)
	r := numeric.SolveExcess(z, z, excess)
	// One step of Newton's method takes the root to full precision, which differences need.
	if density := math.Exp(-z*z/(1+r)) / (2 * math.Pi * math.Sqrt(1-r*r)); r < 1 && density > 0 {
		r -= (numeric.Excess(z, z, r) - excess) / density
	}
	return mean, numeric.Clamp(r, 0, 1)
}

// yearMoments returns E[q] and E[q²]. It carries both moments, given the latest factor,
// through half of the year. The factor's law is the same backwards, so that gives the
// other half too, and with A and B the halves' chances q = A + B − AB.
func yearMoments(pd, rho, phi float64, periods int) (mean, square float64) {
	b := hermite()
	var p series
	kept := outlasting(phi)
	z := numeric.Quantile(pd)
	for i, f := range b.nodes {
		p[i] = numeric.CDF((z + math.Sqrt(rho)*f) / math.Sqrt(1-rho))
	}
	var a1, a2, b1, b2 series
	for t := 1; t <= (periods+1)/2; t++ {
		first, second := b.values(&b1, kept), b.values(&b2, kept)
		for i, p := range p {
			first[i], second[i] = p+(1-p)*first[i], p*p+2*p*(1-p)*first[i]+(1-p)*(1-p)*second[i]
		}
		b1, b2 = b.coefficients(&first, len(kept)), b.coefficients(&second, len(kept))
		if t == periods/2 {
			a1, a2 = b1, b2
		}
	}
	mean, square = a1[0]+b1[0], a2[0]+b2[0]
	for k, kept := range kept {
		mean -= kept * a1[k] * b1[k]
		square += kept * (2*a1[k]*b1[k] - 2*a2[k]*b1[k] - 2*a1[k]*b2[k] + a2[k]*b2[k])
	}
	return mean, square
}

// outlasting returns φᵏ for the degrees k that outlast a step.
func outlasting(phi float64) (kept []float64) {
	for power := 1.0; power > 1e-17 && len(kept) < hermiteOrder; power *= phi {
		kept = append(kept, power)
	}
	return kept
}

const hermiteOrder = 80

// series is a function of the factor: its values at the nodes, or its coefficients.
type series [hermiteOrder]float64

// basis holds the orthonormal Hermite polynomials at their Gauss nodes. A step of the
// factor multiplies the k-th coefficient by φᵏ (Mehler's formula), however near φ is to 1.
type basis struct {
	nodes, weights series
	at             [hermiteOrder]series // by node and degree
}

var hermite = sync.OnceValue(func() *basis {
	b := new(basis)
	next := func(x float64) float64 {
		_, value := hermiteAt(x)
		return value
	}
	const step = 0.125 // less than any two nodes lie apart
	for i, x := 0, -math.Ceil(2*math.Sqrt(hermiteOrder)); i < hermiteOrder; x += step {
		if next(x)*next(x+step) > 0 {
			continue
		}
		node := numeric.Root(next, x, x+step, 1e-12)
		lower, value := hermiteAt(node)
		b.nodes[i] = node - value/(math.Sqrt(hermiteOrder)*lower[hermiteOrder-1])
		b.at[i], _ = hermiteAt(b.nodes[i])
		b.weights[i] = 1 / floats.Dot(b.at[i][:], b.at[i][:])
		i++
	}
	return b
})

// hermiteAt returns the polynomials below the order at x, and the next one.
func hermiteAt(x float64) (lower series, next float64) {
	before, next := 0.0, 1.0
	for k := range lower {
		lower[k] = next
		before, next = next, (x*next-math.Sqrt(float64(k))*before)/math.Sqrt(float64(k+1))
	}
	return lower, next
}

// values evaluates a function at the nodes, with each coefficient scaled by its share in kept.
func (b *basis) values(coefficients *series, kept []float64) (values series) {
	var store series
	scaled := floats.MulTo(store[:len(kept)], coefficients[:len(kept)], kept)
	for i := range values {
		values[i] = floats.Dot(b.at[i][:len(kept)], scaled)
	}
	return values
}

// coefficients returns so many of a function's first coefficients.
func (b *basis) coefficients(values *series, degrees int) (coefficients series) {
	for i, value := range values {
		floats.AddScaled(coefficients[:degrees], b.weights[i]*value, b.at[i][:degrees])
	}
	return coefficients
}
