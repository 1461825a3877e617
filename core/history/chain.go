package history

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// chain integrates over a stationary Gaussian autoregression g with unit variance,
// on nodes that each period chooses for itself. Nodes are offsets u from a centre
// path m near the posterior mode. With Q the prior's precision and b = Q·m,
//
//	ln p(g) = ln p(m) − bᵀu − uᵀQu/2,
//
// so the pull b goes into each node's own weight, where it cancels the slope of
// the likelihood, and nothing overflows however far the data move the factor.
type chain struct {
	phi     float64
	centres []float64 // m, by period
	starts  []int     // of each period's nodes, and the end of the last
	offsets []float64 // u, ascending within a period
	weights []float64 // logarithms as added; smooth makes them weights

	bands             []band    // by node: the last period's nodes that can lead to it
	kernel            []float64 // the transition densities, band after band
	scales            []float64 // by period
	alpha             []float64 // forward probabilities
	beta              []float64 // backward ones; alpha·beta is the posterior
	next, nextSquared []float64 // beta weighted by the next period's g and g²

	carried, fresh, sums []float64 // storage of moments
}

// band is a run of nodes, with the place of its transition densities.
type band struct{ from, to, at int }

func (c *chain) periods() int { return len(c.centres) }

// innovation is the variance of one step.
func (c *chain) innovation() float64 { return 1 - c.phi*c.phi }

// precision is Q's diagonal.
func (c *chain) precision(t int) float64 {
	neighbours := float64(min(t, 1) + min(c.periods()-1-t, 1))
	return 1 + neighbours*c.phi*c.phi/c.innovation()
}

// pull is (Q·m)ₜ.
func (c *chain) pull(t int) float64 {
	beside := 0.0
	if t > 0 {
		beside = c.centres[t-1]
	}
	if t+1 < c.periods() {
		beside += c.centres[t+1]
	}
	return c.precision(t)*c.centres[t] - c.phi/c.innovation()*beside
}

func (c *chain) clearNodes() {
	c.starts, c.offsets, c.weights = append(c.starts[:0], 0), c.offsets[:0], c.weights[:0]
}

func (c *chain) addNode(offset, logWeight float64) {
	c.offsets, c.weights = append(c.offsets, offset), append(c.weights, logWeight)
}

func (c *chain) endPeriod() { c.starts = append(c.starts, len(c.offsets)) }

func sized[E float64 | band](store []E, n int) []E { return slices.Grow(store[:0], n)[:n] }

func tabulatedExp(x float64) float64 {
	if x > numeric.ExpFloor {
		return numeric.TabulatedExp(x)
	}
	return 0
}

// smooth returns the logarithm of the integral, and leaves the posterior in alpha and beta.
func (c *chain) smooth() float64 {
	periods, nodes := c.periods(), len(c.offsets)
	total := -float64(periods-1)/2*math.Log(c.innovation()) - float64(periods)*numeric.LogSqrt2Pi
	for t := range periods {
		offsets, weights := c.offsets[c.starts[t]:c.starts[t+1]], c.weights[c.starts[t]:c.starts[t+1]]
		pull, peak := c.pull(t), math.Inf(-1)
		for i, u := range offsets {
			weights[i] -= pull * u
			if t == 0 {
				weights[i] -= u * u / 2
			}
			peak = max(peak, weights[i])
		}
		if !numeric.Finite(peak) {
			return math.NaN()
		}
		for i, w := range weights {
			weights[i] = tabulatedExp(w - peak)
		}
		total += peak - pull*c.centres[t]/2
	}
	c.layBands()
	c.scales = sized(c.scales, periods)
	c.alpha, c.beta = sized(c.alpha, nodes), sized(c.beta, nodes)
	c.next, c.nextSquared = sized(c.next, nodes), sized(c.nextSquared, nodes)
	for i := c.starts[periods-1]; i < nodes; i++ {
		c.beta[i] = 1
	}
	for t := periods - 1; t > 0; t-- {
		total += math.Log(c.stepBack(t))
	}
	first := c.starts[1]
	c.scales[0] = floats.Dot(c.weights[:first], c.beta[:first])
	floats.ScaleTo(c.alpha[:first], 1/c.scales[0], c.weights[:first])
	for t := 1; t < periods; t++ {
		for j := c.starts[t]; j < c.starts[t+1]; j++ {
			b := c.bands[j]
			c.alpha[j] = c.weights[j] / c.scales[t] * dot(c.kernel[b.at:], c.alpha[b.from:b.to])
		}
	}
	return total + math.Log(c.scales[0])
}

// dot runs over b, which a is at least as long as.
func dot(a, b []float64) (sum float64) {
	a = a[:len(b)]
	for i, x := range b {
		sum += a[i] * x
	}
	return sum
}

// bandReach is the step, in standard deviations, beyond which a transition does
// not count. The posterior is log-concave, so no step is more spread than under the prior.
const bandReach = 8.5

// layBands finds each node's band, and makes room for all their densities.
func (c *chain) layBands() {
	c.bands = sized(c.bands, len(c.offsets))
	reach, at := bandReach*math.Sqrt(c.innovation()), 0
	for t := 1; t < c.periods(); t++ {
		from, to, end := c.starts[t-1], c.starts[t-1], c.starts[t]
		for j := end; j < c.starts[t+1]; j++ {
			for from < end && c.offsets[j]-c.phi*c.offsets[from] > reach {
				from++
			}
			for to < end && c.offsets[j]-c.phi*c.offsets[to] > -reach {
				to++
			}
			c.bands[j], at = band{from, to, at}, at+to-from
		}
	}
	c.kernel = sized(c.kernel, at)
}

// stepBack fills in period t−1's backward probabilities, and returns their scale.
func (c *chain) stepBack(t int) float64 {
	lo, hi := c.starts[t-1], c.starts[t]
	clear(c.beta[lo:hi])
	clear(c.next[lo:hi])
	clear(c.nextSquared[lo:hi])
	phi, rate := c.phi, -0.5/c.innovation()
	for j := hi; j < c.starts[t+1]; j++ {
		u, from, to, at := c.offsets[j], c.bands[j].from, c.bands[j].to, c.bands[j].at
		offsets := c.offsets[from:to]
		kernel, beta := c.kernel[at:][:len(offsets)], c.beta[from:][:len(offsets)]
		next, nextSquared := c.next[from:][:len(offsets)], c.nextSquared[from:][:len(offsets)]
		g, ahead := c.centres[t]+u, c.weights[j]*c.beta[j]
		for i, before := range offsets {
			step := u - phi*before
			kernel[i] = numeric.TabulatedExp(rate * step * step)
			share := kernel[i] * ahead
			beta[i] += share
			next[i] += share * g
			nextSquared[i] += share * g * g
		}
	}
	scale := slices.Max(c.beta[lo:hi])
	for i := lo; i < hi; i++ {
		c.beta[i], c.next[i], c.nextSquared[i] = c.beta[i]/scale, c.next[i]/scale, c.nextSquared[i]/scale
	}
	c.scales[t] = scale
	return scale
}

// posterior calls visit with each of a period's values of g and its probability.
func (c *chain) posterior(t int, visit func(g, probability float64)) {
	for i := c.starts[t]; i < c.starts[t+1]; i++ {
		visit(c.centres[t]+c.offsets[i], c.alpha[i]*c.beta[i])
	}
}
