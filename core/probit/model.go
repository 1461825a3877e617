package probit

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// model is one group's likelihood in the parameters
//
//	x = (first cutoff, the other cutoffs less the first…, s, ψ)
//
// with s = √(ρ/(1−ρ)) and loading b = sin ψ. The likelihood is even in s and
// periodic in ψ, so ρ = 0 and b = ±1 are ordinary stationary points.
type model struct {
	curves  []curve
	offsets []float64
	macro   []float64
	grades  []gradeCuts
	limit   bool // the asymptotic likelihood

	// unconditional says that x holds cutoffs for the latent variable, which is
	// how they are held fixed. Otherwise they are in units of ε, in which the
	// likelihood is closer to a parabola.
	unconditional bool

	quadrature     integrator
	lattices       *lattices // only during the search for a maximum with one cutoff
	products       []product
	native, fitted numeric.Jet
}

// gradeCuts places a grade's cutoffs, and holds those that are not fitted.
type gradeCuts struct {
	likelihood.Grade
	fixed Cutoffs
}

// newModel returns the panel's model, with its pooled cutoffs.
func newModel(p Panel) (*model, []float64, error) {
	if err := p.validate(); err != nil {
		return nil, nil, err
	}
	m := &model{curves: make([]curve, p.Periods()), quadrature: integrator{digits: fitDigits}, limit: p.Rates != nil}
	var pooled []float64
	if m.limit {
		pooled = m.readRates(p.Rates)
	} else {
		pooled = m.readCohorts(p)
	}
	if len(pooled) == 0 {
		return nil, nil, ErrNoEvents
	}
	cuts := len(pooled)
	if cuts > 1 {
		m.quadrature.offsets = newOffsetScores(cuts)
	}
	m.products, m.native, m.fitted = make([]product, cuts+2), numeric.NewJet(cuts+2), numeric.NewJet(cuts+2)
	return m, pooled, nil
}

func (m *model) readRates(rates []Rate) (pooled []float64) {
	m.offsets, m.grades = []float64{0}, []gradeCuts{{likelihood.Grade{Down: 0, Up: -1}, Cutoffs{Up: math.Inf(1)}}}
	var sum, count float64
	for t, r := range rates {
		if r.Known != Absent {
			m.curves[t] = curve{known: r.Known, probit: numeric.Quantile(r.Value)}
			sum, count = sum+r.Value, count+1
		}
	}
	return []float64{numeric.Quantile(sum / count)}
}

func (m *model) readCohorts(p Panel) (pooled []float64) {
	totals := p.totals()
	for g, cutoffs := range p.PooledCutoffs() {
		c := totals[g]
		places, next := likelihood.NewGrade(c.Down, c.Stay, c.Up, len(pooled))
		if places.Down >= 0 {
			pooled = append(pooled, cutoffs.Down)
		}
		if next > len(pooled) {
			pooled = append(pooled, cutoffs.Up)
		}
		grade := gradeCuts{places, cutoffs}
		m.grades = append(m.grades, grade)
	}
	m.offsets = make([]float64, len(pooled))
	terms := make([]likelihood.Term, 0, len(p.Cohorts)*len(totals))
	for t, period := range p.Cohorts {
		from, obligors := len(terms), 0.0
		for g, c := range period {
			if term, informs := m.grades[g].Term(c.Down, c.Stay, c.Up); informs {
				terms, obligors = append(terms, term), obligors+c.Size()
			}
		}
		steepness := likelihood.Steepness(obligors, likelihood.Events(terms[from:]))
		m.curves[t] = curve{terms: terms[from:len(terms):len(terms)], offsets: m.offsets, steepness: steepness}
	}
	return pooled
}

func (m *model) cuts() int { return len(m.offsets) }

// point returns the x of the given unconditional cutoffs, s and ψ.
func (m *model) point(cutoffs []float64, s, psi float64) []float64 {
	scale := math.Sqrt(1 + s*s)
	if m.unconditional {
		scale = 1
	}
	x := append(append(make([]float64, 0, len(cutoffs)+2), cutoffs...), s, psi)
	for j := range cutoffs {
		if j > 0 {
			x[j] -= cutoffs[0]
		}
		x[j] *= scale
	}
	return x
}

// cutoffsAt inverts point.
func (m *model) cutoffsAt(x []float64) []float64 {
	scale := hypotenuse(x, m.cuts()).value
	if m.unconditional {
		scale = 1
	}
	cutoffs := slices.Clone(x[:m.cuts()])
	for j := range cutoffs {
		if j > 0 {
			cutoffs[j] += x[0]
		}
		cutoffs[j] /= scale
	}
	return cutoffs
}

// place sets the offsets for x and returns the law of w: its mean is
// centre − beta·macro, and its spread sigma.
func (m *model) place(x []float64) (centre, beta, sigma float64) {
	cuts := m.cuts()
	for j := range cuts {
		if m.unconditional {
			m.products[j] = productOf(identity(x, j), hypotenuse(x, cuts))
		} else {
			m.products[j] = productOf(identity(x, j))
		}
		if j > 0 {
			m.offsets[j] = m.products[j].value()
		}
	}
	m.products[cuts], m.products[cuts+1] = product{}, productOf(identity(x, cuts))
	if m.macro != nil {
		sine, cosine := sineCosine(x, cuts+1)
		m.products[cuts], m.products[cuts+1] = productOf(identity(x, cuts), sine), productOf(identity(x, cuts), cosine)
	}
	return m.products[0].value(), m.products[cuts].value(), m.products[cuts+1].value()
}

func (m *model) macroAt(t int) float64 {
	if m.macro == nil {
		return 0
	}
	return m.macro[t]
}

// evaluate returns the log-likelihood of periods from to to−1.
func (m *model) evaluate(x []float64, from, to int) *numeric.Jet {
	centre, beta, sigma := m.place(x)
	jet, b, s := &m.native, m.cuts(), m.cuts()+1
	jet.Reset()
	for _, g := range m.grades {
		if g.Down >= 0 && g.Up > g.Down && !(m.offsets[g.Up] > m.offsets[g.Down]) {
			jet.Value, to = math.Inf(-1), from
		}
	}
	var sum, p marginal
	onLattices := m.lattices != nil && math.Abs(sigma) >= latticeSpread
	for t := from; t < to; t++ {
		if m.curves[t].absent() {
			continue
		}
		z := m.macroAt(t)
		if !onLattices || !m.lattices.integrate(&p, t, &m.curves[t], centre-beta*z, sigma) {
			p = m.quadrature.integrate(&m.curves[t], centre-beta*z, sigma)
		}
		sum = marginal{sum.value + p.value, sum.mu + p.mu, sum.sigma + p.sigma,
			sum.muMu + p.muMu, sum.muSigma + p.muSigma, sum.sigmaSigma + p.sigmaSigma}
		if z != 0 {
			jet.Grad[b] -= z * p.mu
			jet.AddPair(b, 0, -z*p.muMu)
			jet.AddPair(b, b, z*z*p.muMu)
			jet.AddPair(b, s, -z*p.muSigma)
		}
		if m.quadrature.offsets != nil {
			m.quadrature.offsets.addTo(jet, z)
		}
	}
	jet.Value += sum.value
	jet.Grad[0], jet.Grad[s] = sum.mu, sum.sigma
	jet.AddPair(0, 0, sum.muMu)
	jet.AddPair(0, s, sum.muSigma)
	jet.AddPair(s, s, sum.sigmaSigma)
	pullBack(&m.fitted, jet, m.products)
	return &m.fitted
}

// tabulated returns the curves as they stand at the last place, frozen, in the
// form that is quickest to read many times.
func (m *model) tabulated() []curve {
	curves, offsets := slices.Clone(m.curves), slices.Clone(m.offsets)
	for t := range curves {
		if c := &curves[t]; len(offsets) > 1 && !c.absent() {
			c.offsets = offsets
			c.table = newSpline(*c)
		}
	}
	return curves
}

// atZero expands each period about the given cutoffs with no factor. It
// returns the log-likelihood there, its slope in s², and a moment estimate of
// s² in the manner of DerSimonian and Laird (1986).
func (m *model) atZero(cutoffs []float64) (value, slope, variance float64) {
	centre, _, _ := m.place(m.point(cutoffs, 0, 0))
	var excess, total, count float64
	for t := range m.curves {
		c := &m.curves[t]
		switch {
		case c.absent():
			continue
		case m.limit:
			excess, total = excess+(c.probit-centre)*(c.probit-centre), total+1
			continue
		}
		v, u, information := c.slopes(centre)
		c.at, c.slope, c.information = centre, u, information
		value, slope = value+v, slope+(u*u-information)/2
		excess, total, count = excess+u*u, total+information, count+1
	}
	if m.limit {
		return math.Inf(-1), 1, excess / total
	}
	// The score is linear in the rate, which is skewed; the logarithm undoes that.
	skew := 0.5 + centre*centre
	if m.cuts() > 1 {
		skew = 1
	}
	return value, slope, math.Log1p(max(0, (excess-total)*count/(total*total))*skew) / skew
}
