package calibrate

import (
	"math/rand/v2"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/probit"
)

// DefaultRho applies one estimator to one default series. Its numbers are ρ
// and PD, and it simulates at that estimator's own values.
func DefaultRho(method defaults.RhoMethod, series defaults.Series, options defaults.Options) Result {
	s := series.Observed()
	m, err := method.Estimate(s, options)
	r := newResult(len(s), number(Rho, 0, None, m.Rho, err), number(PD, 0, None, m.PD, err))
	if m.Likelihood != nil {
		r.Numbers[0].Exact, r.Numbers[1].Exact = m.Likelihood.RhoEstimate, m.Likelihood.DownEstimate
	}
	r.Sample.Select = func(periods []int, _ *rand.Rand) resample.Sample {
		return DefaultRho(method, numeric.Pick(s, periods), options).Sample
	}
	r.Sample.Simulate = func(rng *rand.Rand) resample.Sample {
		if err != nil {
			return r.Sample
		}
		return DefaultRho(method, s.Simulate(m.PD, m.Rho, numeric.Normals(rng, len(s)), rng), options).Sample
	}
	return r
}

// MigrationRho is a migration group's ρ.
func MigrationRho(g *Group) Result {
	var observed []int
	for t := range g.periods() {
		if g.Panel.Observed(t) {
			observed = append(observed, t)
		}
	}
	fit, err := g.Fit()
	r := newResult(len(observed), fitted(Rho, 0, fit, err))
	if g.cohort {
		r.Numbers[0].Exact = nil // its curvature ignores that the cutoffs were estimated
	}
	r.Sample.Select = func(periods []int, _ *rand.Rand) resample.Sample {
		return MigrationRho(g.pick(numeric.Pick(observed, periods))).Sample
	}
	r.Sample.Simulate = func(rng *rand.Rand) resample.Sample {
		return MigrationRho(g.draw(fit, numeric.Normals(rng, g.periods()), rng)).Sample
	}
	return r
}

// fitted reads ρ off a fit.
func fitted(q Quantity, group int, fit *probit.Fit, err error) Number {
	n := number(q, group, None, 0, err)
	if err == nil {
		n.Value, n.Exact = fit.Rho, fit.RhoEstimate
	}
	return n
}
