package pd

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// cluster is a set of the factor's paths on which some running amount x is nearly the same. It holds their probability
// and, each times that, the means of x, of x² and of two sums that go along with x.
type cluster [5]float64

// growth is what a period does given its factor: x becomes keep·x + add, and the two sums rise.
type growth struct {
	keep, add float64
	sums      [2]float64
}

func (c cluster) grown(g growth) cluster {
	return cluster{c[0], g.keep*c[1] + g.add*c[0], g.keep*g.keep*c[2] + 2*g.keep*g.add*c[1] + g.add*g.add*c[0],
		c[3] + g.sums[0]*c[0], c[4] + g.sums[1]*c[0]}
}

func (c *cluster) merge(other cluster, weight float64) {
	for k, v := range other {
		c[k] += weight * v
	}
}

func (c cluster) moments() (mean, variance float64) {
	mean = c[1] / c[0]
	return mean, max(0, c[2]/c[0]-mean*mean)
}

// MaxPeriods bounds a history whose periods are taken together.
const MaxPeriods = 1000

const (
	clusters   = 96
	negligible = 1e-14
)

// chain is the persistent factor on an even grid.
type chain struct {
	nodes, start []float64
	moves        [][]float64 // from node to node; nil for independent periods
}

// newChain makes the grid fine enough for the innovation, and finer for a short history, whose sum has few values to smooth it.
func newChain(phi float64, periods int) chain {
	const reach = 7
	fresh := math.Sqrt(1 - phi*phi)
	step := min(0.4, 0.07*float64(periods), 0.8*fresh)
	half := math.Ceil(reach / step)
	c := chain{nodes: floats.Span(make([]float64, 2*int(half)+1), -half*step, half*step)}
	law := func(mean, sd float64) []float64 {
		weights := make([]float64, len(c.nodes))
		for j, f := range c.nodes {
			weights[j] = numeric.PDF((f - mean) / sd)
		}
		floats.Scale(1/floats.Sum(weights), weights)
		return weights
	}
	c.start = law(0, 1)
	for i := 0; phi > 0 && i < len(c.nodes); i++ {
		c.moves = append(c.moves, law(phi*c.nodes[i], fresh))
	}
	return c
}

// accumulate returns the law of x after so many periods, by a forward filter on the factor and x. Paths whose
// x lie close together are merged with their first two moments, so x keeps its exact mean and variance.
func (c chain) accumulate(periods int, grow func(period int, f float64) growth) (law [clusters]cluster) {
	now, next := make([][clusters]cluster, len(c.nodes)), make([][clusters]cluster, len(c.nodes))
	law[0] = cluster{1}
	for t := range periods {
		clear(next)
		for j, weight := range c.start {
			for k := 0; (t == 0 || c.moves == nil) && k < clusters; k++ {
				next[j][k].merge(law[k], weight)
			}
		}
		for i := 0; t > 0 && i < len(c.moves); i++ {
			spread(&now[i], c.moves[i], next)
		}
		for j, f := range c.nodes {
			g := grow(t, f)
			for k := range next[j] {
				next[j][k] = next[j][k].grown(g)
			}
		}
		law = regroup(next, now)
	}
	return law
}

// spread deals one node's clusters to the next period's nodes.
func spread(from *[clusters]cluster, weights []float64, to [][clusters]cluster) {
	for k, c := range from {
		for j := 0; c[0] > 0 && j < len(weights); j++ {
			if weight := weights[j]; weight*c[0] > negligible*1e-3 {
				into := &to[j][k]
				into[0], into[1], into[2] = into[0]+weight*c[0], into[1]+weight*c[1], into[2]+weight*c[2]
				into[3], into[4] = into[3]+weight*c[3], into[4]+weight*c[4]
			}
		}
	}
}

// regroup sorts the clusters of every node anew, evenly in the logarithm of x plus a
// third of its mean. It returns their sum over the nodes.
func regroup(from, to [][clusters]cluster) (law [clusters]cluster) {
	lowest, highest, mean := math.Inf(1), 0.0, 0.0
	for j := range from {
		for _, c := range &from[j] {
			if c[0] > negligible {
				lowest, highest, mean = min(lowest, c[1]/c[0]), max(highest, c[1]/c[0]), mean+c[1]
			}
		}
	}
	offset := mean/3 + 1e-300
	width := max(1e-9, math.Log((highest+offset)/(lowest+offset))) / (clusters - 1)
	clear(to)
	for j := range from {
		for _, c := range &from[j] {
			if c[0] > negligible {
				at := int(math.Log((c[1]/c[0]+offset)/(lowest+offset))/width + 0.5)
				to[j][at].merge(c, 1)
				law[at].merge(c, 1)
			}
		}
	}
	return law
}

// countReaches is the probability of k or more for the binomial or negative binomial count with the given mean and variance.
func countReaches(k, mean, variance float64) float64 {
	const poisson = 1e-7
	switch share := 1 - variance/mean; {
	case k <= 0:
		return 1
	case !(mean > 1e-200):
		return 0
	case share > poisson:
		return atLeast(k, mean/share, share)
	case share < -poisson:
		return betaCDF(k, -mean/share, share/(share-1))
	}
	return atLeast(k, mean/poisson, poisson)
}

// total is a weighted sum of a history's defaults.
type total struct {
	cohorts []Cohort
	weights []float64
	chain
}

func newTotal(cohorts []Cohort, phi float64, weight func(Cohort) float64) total {
	s := total{cohorts, make([]float64, len(cohorts)), newChain(phi, len(cohorts))}
	for t, c := range cohorts {
		if c.Obligors > 0 {
			s.weights[t] = weight(c)
		}
	}
	return s
}

// reaches is the probability that the sum is at least the one observed or, with a step of 1, above it. In
// each cluster of its conditional mean, the sum is taken as a multiple of the count that has its mean and variance.
func (s total) reaches(lines func(period int) line, step float64) (probability float64) {
	seen := 0.0
	for t, c := range s.cohorts {
		seen += s.weights[t] * c.Defaults
	}
	for _, c := range s.accumulate(len(s.cohorts), func(t int, f float64) growth {
		p, w := lines(t).at(f), s.weights[t]
		expected := w * s.cohorts[t].Obligors * p
		return growth{1, expected, [2]float64{w * expected, w * expected * (1 - p)}}
	}) {
		if c[0] == 0 {
			continue
		}
		mean, variance := c.moments()
		unit := 1.0
		if c[3] > 0 {
			unit = c[3] / c[1]
		}
		probability += c[0] * countReaches(seen/unit+step, mean/unit, (variance+c[4]/c[0])/(unit*unit))
	}
	return numeric.Clamp(probability, 0, 1)
}
