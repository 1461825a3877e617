package history

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// counts is the likelihood of cohorts, in the parameters
//
//	x = (the cutoffs a in units of ε…, the spreads s…, φ).
//
// Given g = −f, an obligor falls below cutoff j with probability Φ(aⱼ + s·g). The
// derivatives are Louis's (1982): the posterior mean of those given g, and for the
// Hessian also the posterior covariance of the scores.
type counts struct {
	*cohorts
	spreads []int // by cutoff, the index of its s in x
	chain
	laplace

	expansions []likelihood.Expansion // of each node's terms
	places     []int                  // by node, where its expansions start
	stats      []float64
	jet        numeric.Jet
}

// digits is the precision of the integrals as −ln(relative error), before what
// a sharp period needs besides: its information cancels in Louis's formula.
const digits = 15

// maxSideNodes ends a grid whose integrand never falls off.
const maxSideNodes = 2000

func newCounts(data *cohorts, spreads []int, parameters int) *counts {
	m := &counts{cohorts: data, spreads: spreads, jet: numeric.NewJet(parameters)}
	m.centres = make([]float64, len(data.spells))
	return m
}

func (m *counts) filter() *chain { return &m.chain }

func (m *counts) clone() filtered {
	twin := newCounts(m.cohorts, m.spreads, len(m.jet.Grad))
	copy(twin.centres, m.centres)
	return twin
}

// expand evaluates a term at g, and returns its spread.
func (m *counts) expand(term *likelihood.Term, e *likelihood.Expansion, x []float64, g float64) float64 {
	s := x[m.spreads[term.Cut]]
	lo := x[term.Cut] + s*g
	hi := lo
	if term.Three {
		hi = x[term.Cut+1] + s*g
	}
	term.Expand(e, lo, hi)
	return s
}

func (m *counts) evaluate(x []float64) *numeric.Jet {
	last := len(x) - 1
	m.phi, m.jet.Value = x[last], math.Inf(-1)
	if !numeric.AllFinite(x) || !m.ordered(x) {
		return &m.jet
	}
	spread := floats.Norm(x[len(m.pooled):last], math.Inf(1))
	m.findMode(&m.chain, 1.5/spread, func(t int, g float64) (slope, information float64) {
		var e likelihood.Expansion
		for i := range m.spells[t].terms {
			s := m.expand(&m.spells[t].terms[i], &e, x, g)
			slope, information = slope+s*(e.Lo+e.Hi), information-s*s*(e.LoLo+2*e.LoHi+e.HiHi)
		}
		return slope, information
	})
	m.clearNodes()
	m.expansions, m.places = m.expansions[:0], m.places[:0]
	for t, cavity := range m.cavities(&m.chain, func(t int) float64 { return m.spells[t].trust }) {
		m.placeNodes(t, x, spread, cavity)
	}
	value := m.smooth()
	if !numeric.Finite(value) {
		return &m.jet
	}
	m.differentiate(x)
	m.jet.Value = value
	return &m.jet
}

// placeNodes lays a trapezoid grid about a period's centre. Its step resolves the
// curvature given the neighbours, and the wall of a period with few events. It
// extends until the period's own likelihood, times the cavity's law, is negligible.
func (m *counts) placeNodes(t int, x []float64, spread, cavity float64) {
	terms, pull, first := m.spells[t].terms, m.pull(t), len(m.offsets)
	need := digits + math.Log1p(m.information[t]/m.precision(t))
	wall := 0.64 * digits * m.spells[t].steepness * spread
	step := 2 * math.Pi / math.Sqrt(2*need*(m.precision(t)+m.information[t])+wall*wall)
	logStep, peak := math.Log(step), math.Inf(-1)
	visit := func(u float64) (counts bool) {
		at := len(m.expansions)
		m.expansions = slices.Grow(m.expansions, len(terms))[:at+len(terms)]
		value := 0.0
		for i := range terms {
			m.expand(&terms[i], &m.expansions[at+i], x, m.centres[t]+u)
			value += m.expansions[at+i].Value
		}
		m.addNode(u, value+logStep)
		m.places = append(m.places, at)
		value -= (pull + cavity*u/2) * u
		peak = max(peak, value)
		return value > peak-need+3 // the next node is lower by more than that
	}
	for i := 0; visit(-float64(i)*step) && i < maxSideNodes; i++ {
	}
	slices.Reverse(m.offsets[first:])
	slices.Reverse(m.weights[first:])
	slices.Reverse(m.places[first:])
	for i := 1; visit(float64(i)*step) && i < maxSideNodes; i++ {
	}
	m.endPeriod()
}

// differentiate fills in the jet's gradient and Hessian. The prior's part is
//
//	−(T−1)/2·ln v − Σ(1 + kₜφ²/v)·gₜ²/2 + φ/v·Σgₜ₋₁gₜ,  v = 1 − φ²,
//
// where period t has kₜ neighbours.
func (m *counts) differentiate(x []float64) {
	n, periods, phi, v := len(x), m.periods(), m.phi, m.innovation()
	m.stats = sized(m.stats, n*len(m.offsets))
	clear(m.stats)
	squares := 0.0
	for t := range periods {
		neighbours := float64(min(t, 1) + min(periods-1-t, 1))
		for i := m.starts[t]; i < m.starts[t+1]; i++ {
			g, score := m.centres[t]+m.offsets[i], m.stats[i*n:i*n+n]
			for k := range m.spells[t].terms {
				term, e := &m.spells[t].terms[k], &m.expansions[m.places[i]+k]
				score[term.Cut] += e.Lo
				score[term.Upper()] += e.Hi
				score[m.spreads[term.Cut]] += g * (e.Lo + e.Hi)
			}
			score[n-1] = -neighbours * phi / (v * v) * g * g
			squares += neighbours * g * g * m.alpha[i] * m.beta[i]
		}
	}
	products := m.moments(m.stats, (1+phi*phi)/(v*v), &m.jet)
	m.jet.Grad[n-1] += float64(periods-1) * phi / v
	m.jet.Hess[n*n-1] += float64(periods-1)*(1+phi*phi)/(v*v) + (2*phi*(3+phi*phi)*products-(1+3*phi*phi)*squares)/(v*v*v)
	for t := range periods {
		for k := range m.spells[t].terms {
			m.addCurvature(t, k)
		}
	}
}

// addCurvature adds the posterior mean of one term's second derivatives.
func (m *counts) addCurvature(t, k int) {
	var loLo, loHi, hiHi, loS, hiS, sS float64
	for i := m.starts[t]; i < m.starts[t+1]; i++ {
		e, g, p := &m.expansions[m.places[i]+k], m.centres[t]+m.offsets[i], m.alpha[i]*m.beta[i]
		lo, hi := p*g*(e.LoLo+e.LoHi), p*g*(e.LoHi+e.HiHi)
		loLo, loHi, hiHi, loS, hiS, sS = loLo+p*e.LoLo, loHi+p*e.LoHi, hiHi+p*e.HiHi, loS+lo, hiS+hi, sS+g*(lo+hi)
	}
	term := &m.spells[t].terms[k]
	lo, hi, s := term.Cut, term.Upper(), m.spreads[term.Cut]
	if lo == hi {
		loHi *= 2
	}
	m.jet.AddPair(lo, lo, loLo)
	m.jet.AddPair(lo, hi, loHi)
	m.jet.AddPair(hi, hi, hiHi)
	m.jet.AddPair(lo, s, loS)
	m.jet.AddPair(hi, s, hiS)
	m.jet.AddPair(s, s, sS)
}
