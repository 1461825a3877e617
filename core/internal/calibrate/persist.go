package calibrate

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rhoscope/rhoscope/core/corrmatrix"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// persistence is how a group's factor carries over. The zero value is the model of independent periods.
type persistence struct {
	phi   float64
	steps []int // each period's place on an axis with no gaps
}

// Persisting returns the group with a factor that persists by φ a step, for the
// intervals and replicates of its pairs and its loading. Its estimates stay the same.
func (g *Group) Persisting(phi float64, steps []int) *Group {
	out := *g
	out.persistence = persistence{phi, steps}
	return &out
}

// groupLaw is the law of the groups' factors, with their persistence.
type groupLaw struct {
	factorLaw           // of one period
	shocks    factorLaw // of what is new in a period
	groups    []*Group  // nil where none persists
}

// newGroupLaw keeps the estimated correlations as far as it can: factors that
// persist unequally need shocks that are more alike than they are themselves.
func newGroupLaw(groups []*Group, estimated func() corrmatrix.Matrix) groupLaw {
	plain := newFactorLaw(estimated)
	if !slices.ContainsFunc(groups, func(g *Group) bool { return g.phi > 0 }) {
		return groupLaw{factorLaw: plain}
	}
	scaled := func(m corrmatrix.Matrix, power float64) corrmatrix.Matrix {
		out := corrmatrix.Uniform(len(m), 0)
		for a := range m {
			for b := range a {
				p, q := groups[a].phi, groups[b].phi
				out.Set(a, b, numeric.Clamp(m[a][b]*math.Pow(math.Sqrt((1-p*p)*(1-q*q))/(1-p*q), power), -1, 1))
			}
		}
		return out
	}
	shocks := newFactorLaw(func() corrmatrix.Matrix { return scaled(plain.matrix(), -1) })
	stationary := newFactorLaw(func() corrmatrix.Matrix { return scaled(shocks.matrix(), 1) })
	return groupLaw{factorLaw: stationary, shocks: shocks, groups: groups}
}

// paths returns a factor for each group and period.
func (l groupLaw) paths(periods int, rng *rand.Rand) [][]float64 {
	if l.groups == nil {
		return l.factorLaw.paths(periods, rng)
	}
	steps := l.groups[slices.IndexFunc(l.groups, func(g *Group) bool { return g.phi > 0 })].steps
	first, paths := l.factorLaw.paths(1, rng), l.shocks.paths(steps[periods-1]+1, rng)
	for g, path := range paths {
		path[0] = first[g][0]
		paths[g] = numeric.Pick(history.Persist(path, l.groups[g].phi), steps)
	}
	return paths
}

// step is a period's place.
func (p persistence) step(t int) int {
	if p.steps == nil {
		return t
	}
	return p.steps[t]
}

// of estimates the persistence of another series on the same axis, where the model
// has any: the lag-1 autocorrelation, less its bias (Kendall 1954). NaN marks a gap.
func (p persistence) of(series []float64) float64 {
	if p.steps == nil {
		return 0
	}
	var earlier, later []float64
	for t := 1; t < len(series); t++ {
		if p.steps[t] == p.steps[t-1]+1 && numeric.Finite(series[t-1]+series[t]) {
			earlier, later = append(earlier, series[t-1]), append(later, series[t])
		}
	}
	if len(later) < 3 {
		return p.phi
	}
	r := numeric.Correlation(earlier, later)
	if math.IsNaN(r) {
		return p.phi
	}
	return numeric.Clamp(r+(1+3*r)/float64(len(later)), 0, 0.99)
}
