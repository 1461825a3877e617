package probit

import (
	"math"

	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Drop is how far the log-likelihood at a γ lies below its maximum, with both
// groups' own parameters held. It is NaN outside −1 to 1.
func (p *Pair) Drop(gamma float64) float64 {
	if p == nil || p.surface.X == nil {
		return math.NaN()
	}
	return dropAt(&p.surface, 0, gamma)
}

// LoadingDrop is Pair.Drop for the loading of a conditional fit. What was fitted with the loading is profiled out.
func (f *Fit) LoadingDrop(loading float64) float64 {
	if !f.fitted() || f.model.macro == nil {
		return math.NaN()
	}
	return dropAt(&f.surface, f.model.cuts()+1, loading)
}

// dropAt profiles a coordinate that is the arcsine of a correlation.
func dropAt(s *likelihood.Surface, i int, correlation float64) float64 {
	if !numeric.Within(correlation, -1, 1) {
		return math.NaN()
	}
	value := s.Profile(i)(math.Asin(correlation))
	if math.IsNaN(value) {
		return math.Inf(1)
	}
	return max(0, s.Value-value)
}

// Reliability is the share of the factor's variance that a period's data reveal,
// on average: near 0 for a few events, and 1 for an infinite cohort. For a
// conditional fit it is that of the residual factor.
func (f *Fit) Reliability() float64 {
	if !f.fitted() {
		return math.NaN()
	}
	if f.reliability > 0 {
		return f.reliability
	}
	curves := f.curves()
	centre, beta, sigma := f.model.place(f.surface.X)
	q, sum, periods := integrator{digits: fitDigits}, 0.0, 0.0
	for t := range curves {
		if !curves[t].absent() {
			sum -= sigma * sigma * q.integrate(&curves[t], centre-beta*f.model.macroAt(t), sigma).muMu
			periods++
		}
	}
	f.reliability = numeric.Clamp(sum/periods, 0, 1)
	return f.reliability
}
