package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/comove"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/macro"
	"github.com/rhoscope/rhoscope/core/returns"
)

// pairCoverage is that of the intervals of γ, of the obligors' correlation and of a loading, as the recommended model makes them.
func pairCoverage() {
	header("History", "φ", "Cohort", "PD", "ρ", "True γ and loading", "γ", "Between obligors", "Loading")
	for _, c := range []struct {
		truth
		gamma float64
	}{
		{truth{20, 1, 20000, []float64{0.02}, 0.12, 0}, 0.7},
		{truth{20, 1, 20000, []float64{0.02}, 0.12, 0}, 0.9},
		{truth{25, 1, 20000, []float64{0.02}, 0.12, 0.6}, 0.8},
		{truth{20, 1, 500, []float64{0.01}, 0.15, 0.6}, 0.7},
	} {
		m := simulate(fmt.Sprint("pairs", c), 500, func(rng *rand.Rand) []float64 { return c.together(c.gamma, rng) })
		row(append(c.cells(), fmt.Sprint(c.gamma), within(m[0].mean, 0.92, 1, 1), within(m[1].mean, 0.92, 1, 1),
			within(m[2].mean, 0.92, 1, 1))...)
	}
}

// together draws two groups whose factors have correlation gamma. The first one's factor also serves as the second's macro series.
func (t truth) together(gamma float64, rng *rand.Rand) []float64 {
	first, second := history.Factors(t.periods, t.phi, rng), history.Factors(t.periods, t.phi, rng)
	for i := range second {
		second[i] = gamma*first[i] + math.Sqrt(1-gamma*gamma)*second[i]
	}
	out := numeric.Filled(3, math.NaN())
	var groups []*calibrate.Group
	var rhos []estimate.Estimate
	for _, factors := range [][]float64{first, second} {
		group := calibrate.Defaults(slices.Repeat(defaults.Series{defaults.Count(t.obligors, 0)}, t.periods).Simulate(t.pds[0], t.rho,
			factors, rng))
		fit, err := group.History(t.recommended())
		if err != nil {
			return out
		}
		groups, rhos = append(groups, group.Persisting(fit.Phi, numeric.Indices(0, t.periods))), append(rhos, fit.RhoEstimate(inference))
	}
	if n := calibrate.Between(calibrate.PairLikelihood, groups, nil).Numbers[0]; n.Err == nil {
		e := n.Exact(inference)
		between := comove.Obligors(e, rhos[0], rhos[1])
		out[0], out[1] = covers(e.Lower, e.Upper, gamma), covers(between.Lower, between.Upper, gamma*t.rho)
	}
	series, _, _ := macro.Standardise(first)
	if n := calibrate.Conditional(groups[1:], series, false).Numbers[0]; n.Err == nil {
		e := n.Exact(inference)
		out[2] = covers(e.Lower, e.Upper, gamma)
	}
	return out
}

// equalRhoSize is how often the 5% test rejects two sectors that have the same ρ. The second's firms differ in volatility.
func equalRhoSize() {
	header("Dates", "Normal", "Student's t, 5 degrees", "3 degrees")
	for _, dates := range []int{60, 250} {
		cells := []string{fmt.Sprint(dates)}
		for _, degrees := range []int{0, 5, 3} {
			m := simulate(fmt.Sprint("equal rho", dates, degrees), 500, func(rng *rand.Rand) []float64 {
				firms := slices.Concat(drawFirms(10, 0.3, numeric.Normals(rng, dates), rng),
					drawFirms(20, 0.3, numeric.Normals(rng, dates), rng))
				for _, f := range firms[10:] {
					floats.Scale(math.Exp(0.7*rng.NormFloat64()), f.Returns)
				}
				if degrees > 0 {
					fatten(firms, degrees, rng)
				}
				test, err := returns.CompareRhos([][]returns.Firm{firms[:10], firms[10:]}, numeric.Indices(0, dates), rng.Uint64())
				if err != nil {
					return []float64{math.NaN()}
				}
				return []float64{covers(0, 0.05, test.PValue)}
			})
			cells = append(cells, within(m[0].mean, 0, 0.08, 1))
		}
		row(cells...)
	}
}
