package stress

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/factors"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// ExpectedLosses returns the baseline's expected loss in each year, from Exposures, with no simulation.
// It is nil where that has no closed form: with persistence, or Doubts.
func (s *Simulation) ExpectedLosses() []float64 {
	if s.common == nil || s.common.Phi() != nil || s.doubter != nil {
		return nil
	}
	p := s.newPath(new(numeric.Source))
	for i := range s.holdings {
		p.follow(&s.holdings[i], 0, func(_ int, st *state, grade int) float64 { return min(1, floats.Sum(st.row[grade+1:])) })
	}
	floats.Add(p.yearly[0], s.carry)
	return p.yearly[0]
}

// Unchanged returns each year's loss if no grade changes. It is negative by the interest that bonds earn, and 0 for loans.
func (s *Simulation) Unchanged() []float64 { return slices.Clone(s.carry) }

// Response is the first year's expected loss, from Exposures, as a function of the macro shock.
type Response struct {
	simulation *Simulation
	loadings   []float64
	scales     []struct{ value, weight float64 } // of the cutoffs
}

// NewResponse prepares it for a model, whose own shocks, horizon and Doubts play no part.
func NewResponse(m Model) (*Response, error) {
	m.Shocks, m.Horizon, m.Doubts = []float64{0}, 1, nil
	s, err := Sampling{Paths: 2, Granular: true}.Prepare(m)
	if err != nil {
		return nil, err
	}
	r := &Response{simulation: s, loadings: m.loadings()}
	add := func(value, weight float64) {
		r.scales = append(r.scales, struct{ value, weight float64 }{value, weight})
	}
	if m.Dof == 0 {
		add(1, 1)
	} else {
		rule.Each(-7, 6, func(z, weight float64) { add(factors.ChiScale(m.Dof, z), weight*numeric.PDF(z)) })
	}
	return r, nil
}

// At is the expected loss at a shock in standard deviations.
func (r *Response) At(shock float64) float64 {
	if r.simulation == nil || !numeric.Finite(shock) {
		return math.NaN()
	}
	p := r.simulation.newPath(new(numeric.Source))
	for i := range p.classes {
		b := r.loadings[p.classes[i].driver]
		p.follow(&p.classes[i], 0, func(_ int, s *state, grade int) (chance float64) {
			spread := math.Sqrt(s.own*s.own + s.load*s.load*(1-b*b))
			for _, scale := range r.scales {
				chance += scale.weight * numeric.QuickCDF((s.cutoffs[grade]*scale.value-s.load*b*shock)/spread)
			}
			return chance
		})
	}
	return p.yearly[0][0] + p.carry[0]
}

// MaxShock bounds the shocks that Reverse tries, in standard deviations.
const MaxShock = 20

// Reverse returns the shock nearest to 0 at which the expected loss is the given amount.
func (r *Response) Reverse(loss float64) (float64, error) {
	const step = 0.25
	excess := func(shock float64) float64 { return r.At(shock) - loss }
	start := excess(0)
	if start == 0 {
		return 0, nil
	}
	for reach := step; reach <= MaxShock; reach += step {
		for _, shock := range [...]float64{-reach, reach} {
			if excess(shock)*math.Copysign(1, start) < -1e-9*math.Abs(loss) { // a limit that is only approached does not count
				return numeric.Root(excess, 0, shock, 1e-9), nil
			}
		}
	}
	return math.NaN(), errors.New("no macro shock of up to 20 standard deviations gives this expected loss")
}
