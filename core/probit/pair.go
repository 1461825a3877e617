package probit

import (
	"errors"
	"math"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// ErrFewShared says that two groups overlap too little to be correlated.
var ErrFewShared = errors.New("the two groups share fewer than three periods")

// Pair is the maximum-likelihood correlation of two groups' factors.
type Pair struct {
	Gamma   float64
	surface likelihood.Surface
}

// side is one group of a pair in one period: its curve and the law of its w.
type side struct {
	curve     *curve
	mu, sigma float64
}

// pairPeriod integrates over the outer group's factor z; given z, the inner
// group's is γ·z + √(1−γ²)·z′. The outer group is the better measured one.
type pairPeriod struct {
	outer, inner side
	mode         float64
}

// Correlate maximises the likelihood of two groups over γ in [−1, 1], on the
// periods that both have, with each one's own parameters held: (2.8) of
// Perraudin and Zhou (2017). For conditional fits it is their (2.13), the
// correlation of the residual factors. The fits must be of cohorts.
func Correlate(a, b *Fit) (*Pair, error) {
	switch {
	case !a.fitted() || !b.fitted():
		return nil, errNotFitted
	case a.model.limit || b.model.limit || a.panel.Periods() != b.panel.Periods():
		return nil, errors.New("a pair needs two panels of cohorts on one time axis")
	case a.Rho == 0 || b.Rho == 0:
		return nil, ErrZeroRho
	case math.Abs(a.Loading) == 1 || math.Abs(b.Loading) == 1:
		return nil, errors.New("the macro series explains all of one group's factor, so no residual is left to correlate")
	}
	var periods []pairPeriod
	pathA, pathB := a.path(), b.path()
	sidesA, sidesB := a.sides(), b.sides()
	for t := range sidesA {
		p := pairPeriod{sidesA[t], sidesB[t], -pathA[t]}
		if p.outer.curve.absent() || p.inner.curve.absent() {
			continue
		}
		if p.outer.sharpness(-pathA[t]) < p.inner.sharpness(-pathB[t]) {
			p = pairPeriod{p.inner, p.outer, -pathB[t]}
		}
		periods = append(periods, p)
	}
	if len(periods) < 3 {
		return nil, ErrFewShared
	}
	q, jet := &integrator{digits: pairDigits}, numeric.NewJet(1)
	s := likelihood.Surface{Periods: len(periods), Free: []numeric.Variable{likelihood.Unbounded(0)}}
	s.Evaluate = func(x []float64, from, to int) *numeric.Jet {
		jet.Reset()
		sin, cos := math.Sincos(x[0])
		for t := from; t < to; t++ {
			periods[t].addTo(&jet, q, sin, cos)
		}
		return &jet
	}
	start := startAngle(pathA, pathB)
	s.Climb([]float64{start})
	if s.X == nil || len(periods) < 8 {
		// A short or awkward history can have a maximum of each sign.
		s.Climb([]float64{-1})
		s.Climb([]float64{1})
	}
	if s.X == nil {
		return nil, ErrDiverged
	}
	s.X[0] = foldAngle(s.X[0])
	return &Pair{Gamma: math.Sin(s.X[0]), surface: s}, nil
}

// Estimate returns γ with its standard error and profile-likelihood interval.
// Both treat the groups' own parameters as known; package comove allows for them.
func (p *Pair) Estimate(inf estimate.Inference) estimate.Estimate {
	if p == nil || p.surface.X == nil {
		return estimate.Undefined(errNotFitted)
	}
	return p.surface.Coordinate(0, -rightAngle, rightAngle, math.Sin, inf)
}

func (f *Fit) sides() []side {
	curves := f.curves()
	centre, beta, sigma := f.model.place(f.surface.X)
	sides := make([]side, len(curves))
	for t := range curves {
		sides[t] = side{&curves[t], centre - beta*f.model.macroAt(t), sigma}
	}
	return sides
}

// sharpness is the information about the side's factor near z.
func (s side) sharpness(z float64) float64 {
	_, _, information := s.curve.slopes(s.mu + s.sigma*z)
	return information * s.sigma * s.sigma
}

// addTo adds the period's log-likelihood at γ = sin ψ, with its derivatives in ψ.
func (p *pairPeriod) addTo(jet *numeric.Jet, q *integrator, sin, cos float64) {
	outer, inner := p.outer, p.inner
	shared, own := inner.sigma*sin, inner.sigma*cos
	wall := math.Hypot(outer.sigma*outer.curve.wall(0, pairDigits), shared*inner.curve.wall(own, pairDigits))
	var m marginal
	var score, second float64
	value, total := integrateShared(&p.mode, wall, pairDigits, func(z float64) (value, slope, information float64) {
		value, slope, information = outer.curve.slopes(outer.mu + outer.sigma*z)
		m = q.integrate(inner.curve, inner.mu+shared*z, own)
		return value + m.value, outer.sigma*slope + shared*m.mu, outer.sigma*outer.sigma*information - shared*shared*m.muMu
	}, func(z, weight float64) {
		dMu, dSigma := own*z, -shared
		d := m.mu*dMu + m.sigma*dSigma
		dd := m.muMu*dMu*dMu + 2*m.muSigma*dMu*dSigma + m.sigmaSigma*dSigma*dSigma - m.mu*shared*z - m.sigma*own
		score, second = score+weight*d, second+weight*(dd+d*d)
	})
	score /= total
	jet.Value += value
	jet.Grad[0] += score
	jet.Hess[0] += second/total - score*score
}
