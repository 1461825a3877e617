package stress

import (
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
)

// factorModel draws each year's sector factors for both scenarios from the
// same random numbers.
type factorModel struct {
	loadings []float64
	residual func(rng *rand.Rand, out []float64)
	shocks   []float64
	oneIn    float64
	// With a tail stress: the standard deviation of the factors' sum, and each
	// factor's covariance with the standardised sum.
	sumSD  float64
	toSum  []float64
	actual corrmatrix.Matrix // the correlations drawn, after any repair
}

func newFactorModel(m Model) (*factorModel, error) {
	n := len(m.Sectors)
	if err := checkGamma(m.Gamma, n); err != nil {
		return nil, err
	}
	f := &factorModel{loadings: make([]float64, n), shocks: m.Shocks, oneIn: max(1, m.OneIn), actual: corrmatrix.Uniform(n, 0)}
	for s := 0; len(m.Shocks) > 0 && s < n; s++ {
		f.loadings[s] = m.Sectors[s].Loading
	}
	// γ is the correlation of the whole factors, so the macro part comes out first.
	b, residual := f.loadings, corrmatrix.Uniform(n, 0)
	for i := range n {
		for j := range i {
			if room := math.Sqrt((1 - b[i]*b[i]) * (1 - b[j]*b[j])); room > 0 {
				residual.Set(i, j, numeric.Clamp((m.Gamma[i][j]-b[i]*b[j])/room, -1, 1))
			}
		}
	}
	residual = residual.Nearest()
	f.residual = residual.Sampler()
	for i := range n {
		for j := range i {
			f.actual.Set(i, j, macro.Implied(b[i], b[j], residual[i][j]))
		}
	}
	for _, row := range f.actual {
		f.toSum = append(f.toSum, floats.Sum(row))
	}
	f.sumSD = math.Sqrt(floats.Sum(f.toSum))
	if len(m.Shocks) == 0 && !(f.sumSD > 1e-3) {
		return nil, errors.New("with these correlations the sector factors cancel, so their average has no tail")
	}
	floats.Scale(1/f.sumSD, f.toSum)
	return f, nil
}

func (f *factorModel) draw(rng *rand.Rand, year int, baseline, stressed []float64) {
	f.residual(rng, baseline)
	if len(f.shocks) == 0 {
		copy(stressed, baseline)
		if year == 0 {
			// Move the average to the same quantile of its tail; the rest is independent of it.
			average := floats.Sum(baseline) / f.sumSD
			floats.AddScaled(stressed, numeric.Quantile(numeric.CDF(min(average, 8))/f.oneIn)-average, f.toSum)
		}
		return
	}
	random := rng.NormFloat64()
	shock := random
	if year < len(f.shocks) {
		shock = f.shocks[year]
	}
	for s, b := range f.loadings {
		own := math.Sqrt(1-b*b) * baseline[s]
		baseline[s], stressed[s] = b*random+own, b*shock+own
	}
}
