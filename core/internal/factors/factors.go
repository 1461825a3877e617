// Package factors makes what all obligors share on one path of a portfolio simulation, as a
// function of independent normal values: the sectors' factors, a copula's scale and the parameters.
package factors

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
)

// Normals is the independent standard normal values that a path has still to use.
type Normals []float64

// Next uses one.
func (u *Normals) Next() float64 {
	z := (*u)[0]
	*u = (*u)[1:]
	return z
}

// correlate fills out with the next values, mixed by the root of a correlation matrix.
func (u *Normals) correlate(root corrmatrix.Matrix, out []float64) {
	clear(out)
	for _, row := range root {
		z := u.Next()
		for i, weight := range row {
			out[i] += weight * z
		}
	}
}

// Model makes each year's sector factors for both scenarios of the same normal values.
type Model struct {
	loadings []float64
	residual corrmatrix.Matrix // the root of what γ leaves after the macro factor
	shocks   []float64
	oneIn    float64
	// With a tail stress: the weights of the factors, the standard deviation of their sum,
	// and each factor's covariance with the standardised sum.
	weights []float64
	sumSD   float64
	toSum   []float64
	Gamma   corrmatrix.Matrix // the correlations drawn, after any repair

	persistence *persistence // nil where the years are independent
}

// Spec describes the factors. Its fields are those of stress.Model, checked.
type Spec struct {
	Gamma         corrmatrix.Matrix
	Loadings, Phi []float64 // by sector; Phi may be nil
	Weights       []float64 // of the sectors in the average whose tail is the stress
	Shocks        []float64
	OneIn         float64
	Horizon       int
}

// New returns their model. A γ that is no correlation matrix, or cannot go with the loadings, is repaired.
func New(m Spec) (*Model, error) {
	n, weights := len(m.Gamma), m.Weights
	f := &Model{loadings: make([]float64, n), shocks: m.Shocks, oneIn: max(1, m.OneIn), weights: weights, Gamma: corrmatrix.Uniform(n, 0)}
	if len(m.Shocks) > 0 {
		f.loadings = m.Loadings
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
	f.residual = residual.Root()
	for i := range n {
		for j := range i {
			f.Gamma.Set(i, j, macro.Implied(b[i], b[j], residual[i][j]))
		}
	}
	for _, row := range f.Gamma {
		f.toSum = append(f.toSum, floats.Dot(weights, row))
	}
	f.sumSD = math.Sqrt(floats.Dot(weights, f.toSum))
	if len(m.Shocks) == 0 && f.oneIn > 1 && !(f.sumSD > 1e-3) {
		return nil, errors.New("with these correlations the sector factors cancel, so their average has no tail")
	}
	floats.Scale(1/f.sumSD, f.toSum)
	var err error
	if m.Horizon > 1 && len(m.Phi) > 0 && slices.Max(m.Phi) > 0 {
		f.persistence, err = newPersistence(m.Phi, f.loadings, f.Gamma)
	}
	return f, err
}

// Stresses reports whether the two scenarios differ.
func (f *Model) Stresses() bool { return len(f.shocks) > 0 || f.oneIn > 1 }

// Needs is the number of normal values that DrawYears uses.
func (f *Model) Needs(years int) int {
	if f.persistence != nil || len(f.shocks) == 0 {
		return years*len(f.loadings) + min(years, len(f.shocks))
	}
	return years * (len(f.loadings) + 1)
}

// DrawYears fills each scenario's factors, by year and then by sector.
func (f *Model) DrawYears(u *Normals, baseline, stressed []float64) {
	n := len(f.loadings)
	if f.persistence != nil {
		f.carry(u, f.draw(u, 0, baseline[:n], stressed[:n]), baseline, stressed)
		return
	}
	for year := range len(baseline) / n {
		f.draw(u, year, baseline[year*n:][:n], stressed[year*n:][:n])
	}
}

// draw fills one year's factors afresh. It returns the baseline's macro factor, or 0 if there is no shock.
func (f *Model) draw(u *Normals, year int, baseline, stressed []float64) float64 {
	u.correlate(f.residual, baseline)
	if len(f.shocks) == 0 {
		copy(stressed, baseline)
		if year == 0 && f.oneIn > 1 {
			// Move the average to the same quantile of its tail; the rest is independent of it.
			average := floats.Dot(f.weights, baseline) / f.sumSD
			floats.AddScaled(stressed, numeric.Quantile(numeric.CDF(min(average, 8))/f.oneIn)-average, f.toSum)
		}
		return 0
	}
	random := u.Next()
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
