package history

import (
	"errors"
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// Intervals are profiles of the fit's own likelihood, restricted or not, cut at
// χ²₁. Standard errors are from the observed information: the sandwich form needs independent periods.

var (
	errNoFactor    = errors.New("ρ is estimated at 0, so there is no factor to persist")
	errIndependent = errors.New("the model has independent periods")
	errNoCutoff    = errors.New("the grade has no defaults, so it has no PD of its own")
)

// plainErrors returns the level alone.
func plainErrors(inf estimate.Inference) estimate.Inference {
	return estimate.Inference{Level: inf.Level}
}

// RhoEstimate returns ρ with its standard error and interval. On the boundary there is no standard error.
func (f *Fit) RhoEstimate(inf estimate.Inference) estimate.Estimate {
	if !f.fitted() {
		return estimate.Undefined(errNotFitted)
	}
	return f.spreadEstimate(f.peak(), f.cuts(), inf)
}

func (f *Fit) spreadEstimate(s *likelihood.Surface, index int, inf estimate.Inference) estimate.Estimate {
	e := s.Coordinate(index, max(0, f.leastSpread()), maxSpread, rhoOf, plainErrors(inf))
	if e.Value == 0 {
		e.SE = math.NaN()
	}
	if e.Upper == MaxRho {
		e.Upper = probit.MaxRho
	}
	return e
}

// PhiEstimate is RhoEstimate for the persistence a period.
func (f *Fit) PhiEstimate(inf estimate.Inference) estimate.Estimate {
	if err := f.persists(); err != nil {
		return estimate.Undefined(err)
	}
	s := f.peak()
	s.Rivals = nil
	return s.Coordinate(f.cuts()+1, 0, f.maxTau(), f.phiOf, plainErrors(inf))
}

func (f *Fit) persists() error {
	switch {
	case !f.fitted():
		return errNotFitted
	case f.Model.MaxPhi == 0:
		return errIndependent
	case f.Rho == 0:
		return errNoFactor
	}
	return nil
}

// downCutoff returns the index of a grade's lower cutoff.
func (f *Fit) downCutoff(grade int) (int, error) {
	switch {
	case !f.fitted():
		return 0, errNotFitted
	case grade < 0 || grade >= len(f.grades):
		return 0, errors.New("the panel has no such grade")
	case f.grades[grade].Down < 0 && f.Cutoffs[grade].Down > 0:
		return 0, errors.New("every obligor of the grade defaulted, so it has no PD of its own")
	case f.grades[grade].Down < 0:
		return 0, errNoCutoff
	}
	return f.grades[grade].Down, nil
}

// Parameters are one grade's, for one period.
type Parameters struct{ PD, Rho, Phi float64 }

// PDEstimate is RhoEstimate for a grade's long-run probability of moving down: for default counts, its PD.
func (f *Fit) PDEstimate(grade int, inf estimate.Inference) estimate.Estimate {
	cut, err := f.downCutoff(grade)
	if err != nil {
		return estimate.Undefined(err)
	}
	s, spread := f.peak(), f.cuts()
	cutoff := likelihood.Derived{Uses: []int{cut, spread}, Lo: -9, Hi: 9}
	cutoff.Of = func(x []float64) float64 { return x[cut] / math.Hypot(1, x[spread]) }
	f.leaveZero(s)
	e := s.Function(cutoff, plainErrors(inf))
	z := f.Cutoffs[grade].Down
	e.Value, e.SE, e.Lower, e.Upper = numeric.CDF(z), e.SE*numeric.PDF(z), numeric.CDF(e.Lower), numeric.CDF(e.Upper)
	return e
}

// leaveZero lets a profile look beyond ρ = 0, which is a stationary point of every function of ρ.
func (f *Fit) leaveZero(s *likelihood.Surface) {
	others := s.Rivals
	s.Rivals = func(x []float64) (rivals [][]float64) {
		if spread := math.Sqrt(f.noise); math.Abs(x[f.cuts()]) < spread/4 {
			x = slices.Clone(x)
			x[f.cuts()] = min(spread, 1)
			rivals = append(rivals, x)
		}
		if others != nil {
			rivals = append(rivals, others(x)...)
		}
		return rivals
	}
}

// FunctionEstimate is RhoEstimate for a smooth function of a grade's parameters
// whose values lie from 0 to 1, such as capital. Its interval is profiled over all of them.
func (f *Fit) FunctionEstimate(grade int, of func(Parameters) float64, inf estimate.Inference) estimate.Estimate {
	cut, err := f.downCutoff(grade)
	if err == nil && of == nil {
		err = errors.New("there is no function to estimate")
	}
	if err != nil {
		return estimate.Undefined(err)
	}
	s, spread := f.peak(), f.cuts()
	// A function such as capital rises with √ρ, so here s must not pass through 0.
	s.Free[spread].Lower = max(0, f.leastSpread())
	d := likelihood.Derived{Uses: []int{cut, spread}, Hi: 1}
	if f.Model.MaxPhi > 0 {
		d.Uses = append(d.Uses, spread+1)
	}
	at := func(a, s, tau float64) float64 {
		return of(Parameters{PD: numeric.CDF(a / math.Hypot(1, s)), Rho: s * s / (1 + s*s), Phi: math.Tanh(max(0, tau))})
	}
	d.Of = func(x []float64) float64 {
		if x[spread] < 0 { // only differences look here
			return 2*at(x[cut], 0, x[spread+1]) - at(x[cut], x[spread], x[spread+1])
		}
		return at(x[cut], x[spread], x[spread+1])
	}
	if !numeric.Within(d.Of(s.X), 0, 1) {
		return estimate.Undefined(errors.New("the function has no value from 0 to 1 at the estimates"))
	}
	f.leaveZero(s)
	return s.Function(d, plainErrors(inf))
}

// Profile returns the profile log-likelihood at each ρ, less its maximum. It is NaN at a ρ outside 0 to MaxRho.
func (f *Fit) Profile(rhos []float64) []float64 {
	drops := numeric.Filled(len(rhos), math.NaN())
	if !f.fitted() {
		return drops
	}
	s := f.peak()
	profile := s.Profile(f.cuts())
	for i, rho := range rhos {
		if numeric.Within(rho, 0, MaxRho) {
			drops[i] = min(0, profile(max(spreadOf(rho), f.leastSpread()))-s.Value)
		}
	}
	return drops
}

// Test is a likelihood-ratio test.
type Test struct {
	Statistic float64
	Degrees   int
	PValue    float64
}

func newTest(gain float64, degrees int) Test {
	statistic := max(0, 2*gain)
	return Test{statistic, degrees, numeric.ChiSquareTail(statistic, degrees)}
}

// PersistenceTest tests independent periods against the fit. A φ of 0 is on the
// boundary, so the p-value is half that of χ²₁, and 1 where φ is estimated at 0.
func (f *Fit) PersistenceTest() (Test, error) {
	if err := f.persists(); err != nil {
		return Test{}, err
	}
	if f.Phi == 0 {
		return Test{Degrees: 1, PValue: 1}, nil
	}
	independent, err := Maximise(f.panel, Model{Restricted: f.Model.Restricted})
	if err != nil {
		return Test{}, err
	}
	test := newTest(f.LogLik-independent.LogLik, 1)
	test.PValue /= 2
	return test, nil
}
