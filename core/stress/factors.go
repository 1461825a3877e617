package stress

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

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

	persistence *persistence // nil where the years are independent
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
	var err error
	if m.Horizon > 1 && len(m.Phi) > 0 && slices.Max(m.Phi) > 0 {
		f.persistence, err = newPersistence(m.Phi, f.loadings, f.actual)
	}
	return f, err
}

// drawYears fills each scenario's factors, by year and then by sector.
func (f *factorModel) drawYears(rng *rand.Rand, baseline, stressed []float64) {
	n := len(f.loadings)
	if f.persistence != nil {
		f.carry(rng, f.draw(rng, 0, baseline[:n], stressed[:n]), baseline, stressed)
		return
	}
	for year := range len(baseline) / n {
		f.draw(rng, year, baseline[year*n:][:n], stressed[year*n:][:n])
	}
}

// draw fills one year's factors afresh. It returns the baseline's macro factor, or 0 if there is no shock.
func (f *factorModel) draw(rng *rand.Rand, year int, baseline, stressed []float64) float64 {
	f.residual(rng, baseline)
	if len(f.shocks) == 0 {
		copy(stressed, baseline)
		if year == 0 {
			// Move the average to the same quantile of its tail; the rest is independent of it.
			average := floats.Sum(baseline) / f.sumSD
			floats.AddScaled(stressed, numeric.Quantile(numeric.CDF(min(average, 8))/f.oneIn)-average, f.toSum)
		}
		return 0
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
	return random
}
