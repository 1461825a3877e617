package calibrate

import (
	"math/rand/v2"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/probit"
)

// Spread returns the group on an axis with no gaps, where its periods have the given places.
func (g *Group) Spread(places []int) *Group {
	length := places[len(places)-1] + 1
	if length == len(places) {
		return g
	}
	if g.Series != nil {
		return Defaults(spread(g.Series, places, length))
	}
	return Migrations(probit.Panel{Cohorts: spread(g.Panel.Cohorts, places, length)}, g.cohort)
}

func spread[S ~[]E, E any](values S, places []int, length int) S {
	out := make(S, length)
	for t, at := range places {
		out[at] = values[t]
	}
	return out
}

// History fits the group's ρ by package history, and returns the fit too unless
// there is none. It simulates with a persistent factor.
func History(g *Group, model history.Model) (Result, *history.Fit) {
	fit, err := g.History(model)
	n := number(Rho, 0, None, 0, err)
	if err == nil {
		n.Value, n.Exact = fit.Rho, fit.RhoEstimate
	}
	r := newResult(g.periods(), n)
	again := func(g *Group) resample.Sample {
		r, _ := History(g, model)
		return r.Sample
	}
	r.Sample.Select = func(periods []int, _ *rand.Rand) resample.Sample { return again(g.pick(periods)) }
	r.Sample.Simulate = func(rng *rand.Rand) resample.Sample {
		switch {
		case err != nil:
			return r.Sample
		case g.Series == nil:
			return again(Migrations(fit.Simulate(rng), false))
		}
		factors := history.Factors(len(g.Series), fit.Phi, rng)
		return again(Defaults(g.Series.Simulate(numeric.CDF(fit.Cutoffs[0].Down), fit.Rho, factors, rng)))
	}
	return r, fit
}

// History fits the group by package history.
func (g *Group) History(model history.Model) (*history.Fit, error) {
	if g.Series != nil {
		return defaults.History([]defaults.Series{g.Series}, model)
	}
	return history.Maximise(g.Panel, model)
}
