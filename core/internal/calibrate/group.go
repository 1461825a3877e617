package calibrate

import (
	"math/rand/v2"
	"sync"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/migrations"
	"github.com/rhoscope/rhoscope/core/probit"
)

// Group is one group's default or migration history, with its likelihood
// fitted when first asked for.
type Group struct {
	Series defaults.Series // for default data
	Panel  probit.Panel    // for migration data
	Fit    func() (*probit.Fit, error)

	cohort bool // migration cutoffs are held at the pooled ones
	persistence
}

// Defaults returns the group of a default series. Its likelihood is the
// binomial one or, for rates alone, the asymptotic one.
func Defaults(s defaults.Series) *Group {
	return &Group{Series: s, Fit: sync.OnceValues(func() (*probit.Fit, error) {
		method := defaults.MLE
		if !s.HasCounts() {
			method = defaults.Asymptotic
		}
		m, err := method(s)
		return m.Likelihood, err
	})}
}

// Migrations returns the group of a migration panel, fitted by migrations.MLE
// or by migrations.Cohort.
func Migrations(p probit.Panel, cohort bool) *Group {
	method := migrations.MLE
	if cohort {
		method = migrations.Cohort
	}
	return &Group{Panel: p, cohort: cohort, Fit: sync.OnceValues(func() (*probit.Fit, error) { return method(p) })}
}

func (g *Group) periods() int { return max(len(g.Series), g.Panel.Periods()) }

// hasFactor reports whether the group's simulations depend on its factor.
func (g *Group) hasFactor() bool {
	fit, err := g.Fit()
	return err == nil && fit.Rho > 0
}

func (g *Group) pick(periods []int) *Group {
	if g.Series != nil {
		return Defaults(numeric.Pick(g.Series, periods))
	}
	return Migrations(probit.Panel{Cohorts: numeric.Pick(g.Panel.Cohorts, periods)}, g.cohort)
}

// draw simulates the group from a fit. With none, the group stays as it is.
func (g *Group) draw(fit *probit.Fit, factors []float64, rng *rand.Rand) *Group {
	switch {
	case fit == nil:
		return g
	case g.Series != nil:
		return Defaults(g.Series.Simulate(numeric.CDF(fit.Cutoffs[0].Down), fit.Rho, factors, rng)).Persisting(g.phi, g.steps)
	}
	return Migrations(fit.Simulate(factors, rng), g.cohort).Persisting(g.phi, g.steps)
}

func pickAll(groups []*Group, periods []int) []*Group {
	picked := make([]*Group, len(groups))
	for i, g := range groups {
		picked[i] = g.pick(periods)
	}
	return picked
}
