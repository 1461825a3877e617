package history

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// rates is the likelihood of an infinite cohort in x = (a, s, φ): Φ⁻¹(rate) is
// a + s·g, observed or bounded. With no censored rate it is that of a Gaussian autoregression.
type rates struct {
	known   []probit.Censoring
	probits []float64
	chain
	laplace

	stats     []float64
	sums, jet numeric.Jet
}

// The statistics that the prior depends on: Σg and Σg² over all periods and over the two ends, and Σgₜ₋₁gₜ.
const (
	sumAll = iota
	sumEnds
	squaresAll
	squaresEnds
	sumProducts
	statistics
)

func newRates(observed []probit.Rate) *rates {
	m := &rates{sums: numeric.NewJet(statistics), jet: numeric.NewJet(3)}
	for _, r := range observed {
		m.known, m.probits = append(m.known, r.Known), append(m.probits, numeric.Quantile(r.Value))
	}
	m.centres = make([]float64, len(observed))
	return m
}

func (m *rates) filter() *chain { return &m.chain }

func (m *rates) clone() filtered {
	twin := &rates{known: m.known, probits: m.probits, sums: numeric.NewJet(statistics), jet: numeric.NewJet(3)}
	twin.centres = slices.Clone(m.centres)
	return twin
}

func (m *rates) evaluate(x []float64) *numeric.Jet {
	a, s := x[0], x[1]
	m.phi, m.jet.Value = x[2], math.Inf(-1)
	if !numeric.AllFinite(x) || s <= 0 {
		return &m.jet
	}
	bound := func(t int) float64 { return (m.probits[t] - a) / s }
	m.findMode(&m.chain, math.Inf(1), func(t int, g float64) (slope, information float64) { return m.guide(t, g-bound(t)) })
	for t, known := range m.known {
		if known == probit.Exact || known == probit.Below && m.centres[t] > bound(t) || known == probit.Above && m.centres[t] < bound(t) {
			m.centres[t] = bound(t)
		}
	}
	m.clearNodes()
	for t, cavity := range m.cavities(&m.chain, m.trust) {
		if m.known[t] == probit.Exact {
			m.addNode(0, -math.Log(s))
		} else {
			m.placeNodes(t, bound(t)-m.centres[t], cavity)
		}
		m.endPeriod()
	}
	if value := m.smooth(); numeric.Finite(value) {
		m.differentiate(x)
		m.jet.Value = value
	}
	return &m.jet
}

// guide stands in for a period's likelihood in the search for the mode, by its
// slope and information where g lies so far past the observation.
func (m *rates) guide(t int, past float64) (slope, information float64) {
	const stiffness = 1e7
	if known := m.known[t]; known == probit.Exact || known == probit.Below && past > 0 || known == probit.Above && past < 0 {
		return -stiffness * past, stiffness
	}
	return 0, 0
}

func (m *rates) trust(t int) float64 {
	if m.known[t] == probit.Exact {
		return 1
	}
	return 0
}

var panelRule = numeric.Legendre(8)

// placeNodes covers the side of the wall on which a period's g lies, as far as its law given the other periods reaches.
func (m *rates) placeNodes(t int, wall, cavity float64) {
	pull := m.pull(t)
	// The roots of pull·u + cavity·u²/2 = digits.
	half := math.Sqrt(pull*pull+2*cavity*digits) / cavity
	lo, hi := -pull/cavity-half, -pull/cavity+half
	switch m.known[t] {
	case probit.Below:
		hi = min(hi, wall)
	case probit.Above:
		lo = max(lo, wall)
	}
	panels := math.Ceil((hi - lo) * math.Hypot(math.Sqrt(m.precision(t))/4, pull/10))
	first := len(m.offsets)
	for i := 0.0; i < min(panels, maxSideNodes); i++ {
		panelRule.Each(lo+(hi-lo)*i/panels, lo+(hi-lo)*(i+1)/panels, func(u, weight float64) { m.addNode(u, math.Log(weight)) })
		if own := len(m.offsets) - 8; m.offsets[own] > m.offsets[own+1] {
			slices.Reverse(m.offsets[own:])
			slices.Reverse(m.weights[own:])
		}
	}
	if len(m.offsets) == first {
		m.addNode(0, math.Inf(-1))
	}
}

// natural returns the log density of the values a + s·g under the parameters y, as
// a constant and a coefficient for each statistic. Under y their factor is scale·g + shift.
func (m *rates) natural(x, y []float64) (constant float64, eta [statistics]float64) {
	scale, shift, phi, periods := x[1]/y[1], (x[0]-y[0])/y[1], y[2], float64(m.periods())
	v := 1 - phi*phi
	all, ends, pairs := -(1+phi*phi)/(2*v), phi*phi/(2*v), phi/v
	eta[squaresAll], eta[squaresEnds], eta[sumProducts] = all*scale*scale, ends*scale*scale, pairs*scale*scale
	eta[sumAll], eta[sumEnds] = 2*(all+pairs)*scale*shift, (2*ends-pairs)*scale*shift
	return (all*periods+2*ends+pairs*(periods-1))*shift*shift - periods*math.Log(y[1]) - (periods-1)/2*math.Log(v), eta
}

// differentiate uses that the prior is an exponential family: to second order the
// likelihood follows from the statistics' mean and covariance, in a closed form that is cheap to difference.
func (m *rates) differentiate(x []float64) {
	m.stats = m.stats[:0]
	for t := range m.periods() {
		end := float64(2 - min(t, 1) - min(m.periods()-1-t, 1))
		m.posterior(t, func(g, _ float64) { m.stats = append(m.stats, g, end*g, g*g, end*g*g, 0) })
	}
	m.moments(m.stats, 1, &m.sums)
	_, here := m.natural(x, x)
	const h = 1e-4
	difference(&m.jet, x, []float64{h * x[1], h * x[1], h * m.innovation()}, func(y []float64) float64 {
		value, eta := m.natural(x, y)
		floats.Sub(eta[:], here[:])
		for k, change := range eta {
			value += change * (m.sums.Grad[k] + dot(m.sums.Hess[k*statistics:], eta[:])/2)
		}
		return value
	})
}

// difference sets a jet's gradient and Hessian to those of f at x, by central differences with the given steps.
func difference(jet *numeric.Jet, x, steps []float64, f func([]float64) float64) {
	jet.Reset()
	y, middle := slices.Clone(x), f(x)
	at := func(i, j int, sign float64) float64 {
		y[i], y[j] = x[i]+sign*steps[i], x[j]+sign*steps[j]
		value := f(y)
		y[i], y[j] = x[i], x[j]
		return value - middle
	}
	bends := make([]float64, len(x))
	for i, step := range steps {
		up, down := at(i, i, 1), at(i, i, -1)
		jet.Grad[i], bends[i] = (up-down)/(2*step), up+down
		jet.AddPair(i, i, bends[i]/(step*step))
		for j := range i {
			jet.AddPair(i, j, (at(i, j, 1)+at(i, j, -1)-bends[i]-bends[j])/(2*step*steps[j]))
		}
	}
}
