package probit

import (
	"errors"
	"math"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// system is the joint likelihood of several groups of one cutoff each. Group
// c's w is  mean + Σₖ weightₖ·zₖ + spread·g,  with one or two shared factors z
// and its own g. The native parameters are those, group by group.
type system struct {
	groups  []*model
	shared  int
	mapping func(x []float64, products []product)

	products       []product
	theta          []float64
	z              [2]float64
	modes          [][2]float64  // by period
	levels         []numeric.Jet // the integral with k shared factors fixed
	native, fitted numeric.Jet
	quadrature     integrator
}

func newSystem(panels []Panel, shared, parameters int, mapping func(x []float64, products []product)) (*system, error) {
	n := len(panels) * (shared + 2)
	s := &system{shared: shared, mapping: mapping, products: make([]product, n), theta: make([]float64, n),
		modes: make([][2]float64, panels[0].Periods()), native: numeric.NewJet(n), fitted: numeric.NewJet(parameters),
		quadrature: integrator{digits: fitDigits}}
	for range shared + 1 {
		s.levels = append(s.levels, numeric.NewJet(n))
	}
	for _, p := range panels {
		m, _, err := newModel(p)
		if err != nil {
			return nil, err
		}
		if m.cuts() != 1 || p.Periods() != len(s.modes) {
			return nil, errors.New("a joint fit needs default panels on one time axis")
		}
		s.groups = append(s.groups, m)
	}
	return s, nil
}

// stride is the number of native parameters of a group: mean, weights, spread.
func (s *system) stride() int { return s.shared + 2 }

func (s *system) evaluate(x []float64, from, to int) *numeric.Jet {
	s.mapping(x, s.products)
	for i := range s.products {
		s.theta[i] = s.products[i].value()
	}
	s.native.Reset()
	for t := from; t < to; t++ {
		period := s.integrate(t, 0)
		s.native.Value += period.Value
		for i, g := range period.Grad {
			s.native.Grad[i] += g
		}
		for i, h := range period.Hess {
			s.native.Hess[i] += h
		}
	}
	pullBack(&s.fitted, &s.native, s.products)
	return &s.fitted
}

// integrate returns period t's log-likelihood given the first k shared factors.
func (s *system) integrate(t, k int) *numeric.Jet {
	if k == s.shared {
		return s.givenShared(t)
	}
	stride, n := s.stride(), len(s.theta)
	wall := 0.0
	for c, m := range s.groups {
		if curve := &m.curves[t]; !curve.absent() {
			wall = math.Hypot(wall, s.theta[c*stride+1+k]*curve.wall(s.theta[c*stride+stride-1], fitDigits))
		}
	}
	jet := &s.levels[k]
	jet.Reset()
	var inner *numeric.Jet
	value, total := integrateShared(&s.modes[t][k], wall, outerDigits, func(z float64) (value, slope, information float64) {
		s.z[k] = z
		inner = s.integrate(t, k+1)
		for i := 0; i < n; i += stride {
			slope += s.theta[i+1+k] * inner.Grad[i]
			for j := 0; j < n; j += stride {
				information -= s.theta[i+1+k] * s.theta[j+1+k] * inner.Hess[i*n+j]
			}
		}
		return inner.Value, slope, information
	}, func(_, weight float64) {
		for i, g := range inner.Grad {
			jet.Grad[i] += weight * g
			row, from := jet.Hess[i*n:][:i+1], inner.Hess[i*n:][:i+1]
			for j, other := range inner.Grad[:i+1] {
				row[j] += weight * (from[j] + g*other)
			}
		}
	})
	jet.Value = value
	for i := range jet.Grad {
		jet.Grad[i] /= total
		for j := range i + 1 {
			h := jet.Hess[i*n+j]/total - jet.Grad[i]*jet.Grad[j]
			jet.Hess[i*n+j], jet.Hess[j*n+i] = h, h
		}
	}
	return jet
}

// givenShared is the period's log-likelihood with every shared factor fixed,
// under which the groups are independent.
func (s *system) givenShared(t int) *numeric.Jet {
	jet, stride := &s.levels[s.shared], s.stride()
	jet.Reset()
	regressors := [3]float64{1, s.z[0], s.z[1]}
	for c, group := range s.groups {
		if group.curves[t].absent() {
			continue
		}
		first, spread, mu := c*stride, c*stride+stride-1, 0.0
		for i, r := range regressors[:stride-1] {
			mu += s.theta[first+i] * r
		}
		m := s.quadrature.integrate(&group.curves[t], mu, s.theta[spread])
		jet.Value += m.value
		jet.Grad[spread] = m.sigma
		jet.AddPair(spread, spread, m.sigmaSigma)
		for i, r := range regressors[:stride-1] {
			jet.Grad[first+i] = m.mu * r
			jet.AddPair(first+i, spread, m.muSigma*r)
			for j := range i + 1 {
				jet.AddPair(first+i, first+j, m.muMu*r*regressors[j])
			}
		}
	}
	return jet
}
