package study

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// Group holds the true parameters of one simulated group.
type Group struct {
	Obligors, PD, Rho float64
	// MixPD, if not zero, is the PD of half the obligors, unknown to the estimator.
	MixPD float64
}

func (g Group) meanPD() float64 {
	if g.MixPD > 0 {
		return (g.PD + g.MixPD) / 2
	}
	return g.PD
}

// Grade is a part of a group that has a PD of its own.
type Grade struct{ Obligors, PD float64 }

// Design is what is simulated: one group, or two whose factors have correlation Gamma.
type Design struct {
	Periods int
	Groups  []Group
	Gamma   float64
	// Phi is the factors' persistence a period, from 0 to below 1.
	Phi float64
	// Grades split a design's only group, and take the place of its Obligors and PDs. They share its factor and ρ.
	Grades []Grade
	// RatesAlone hides the cohort sizes from the estimators. A cohort may then be +Inf, which has no sampling noise.
	RatesAlone bool
}

// parts lists what each series of a data set is drawn from: the grades, or else the groups.
func (d Design) parts() []Group {
	if len(d.Grades) == 0 {
		return d.Groups
	}
	var parts []Group
	for _, g := range d.Grades {
		parts = append(parts, Group{Obligors: g.Obligors, PD: g.PD, Rho: d.Groups[0].Rho})
	}
	return parts
}

func (d Design) truth(parameter string) float64 {
	switch parameter {
	case "gamma":
		return d.Gamma
	case Phi:
		return d.Phi
	case "rho2":
		return d.Groups[1].Rho
	case "rho-between":
		return d.Gamma * math.Sqrt(d.Groups[0].Rho*d.Groups[1].Rho)
	}
	return d.Groups[0].Rho
}

// Draw simulates one data set: a series for each grade, or else for each group.
// It is nil if the design fails Check or rng is nil.
func (d Design) Draw(rng *rand.Rand) []defaults.Series {
	if d.Check() != nil || rng == nil {
		return nil
	}
	shocks := numeric.Normals(rng, d.Periods)
	var data []defaults.Series
	for i, g := range d.parts() {
		for t := 0; i > 0 && len(d.Groups) == 2 && t < d.Periods; t++ {
			shocks[t] = d.Gamma*shocks[t] + math.Sqrt(1-d.Gamma*d.Gamma)*rng.NormFloat64()
		}
		series := g.draw(history.Persist(slices.Clone(shocks), d.Phi), rng)
		for t := 0; d.RatesAlone && t < d.Periods; t++ {
			series[t] = defaults.Rate(series[t].Rate)
		}
		data = append(data, series)
	}
	return data
}

func (g Group) draw(factors []float64, rng *rand.Rand) defaults.Series {
	part := func(like defaults.Observation, pd float64) defaults.Series {
		return slices.Repeat(defaults.Series{like}, len(factors)).Simulate(pd, g.Rho, factors, rng)
	}
	switch {
	case math.IsInf(g.Obligors, 1):
		return part(defaults.Rate(0.5), g.PD) // any rate but 0, which would stand for censoring
	case g.MixPD > 0:
		half := math.Floor(g.Obligors / 2)
		mixed, _ := defaults.Pool([]defaults.Series{part(defaults.Count(g.Obligors-half, 0), g.PD), part(defaults.Count(half, 0), g.MixPD)})
		return mixed
	}
	return part(defaults.Count(g.Obligors, 0), g.PD)
}
