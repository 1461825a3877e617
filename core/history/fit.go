// Package history fits package probit's model to histories as they really are:
// short, persistent and split by grade.
//
// All of a panel's grades share one factor and one ρ. The factor may follow
// fₜ = φ·fₜ₋₁ + √(1−φ²)·ηₜ (McNeil and Wendin 2007), where ρ stays the long-run
// correlation and the likelihood is a forward filter. The restricted likelihood
// removes most of ρ's bias without resampling, and Law carries the uncertainty of
// the parameters into a forecast (Tarashev 2010).
//
// A panel's periods must be consecutive: one that is missing is an empty entry.
// A Fit's methods are safe for concurrent use.
package history

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// MaxRho is the largest ρ that a fit considers. An interval that reaches it ends at probit.MaxRho.
const MaxRho = 0.95

// zeroSpread is the s = √(ρ/(1−ρ)) below which ρ counts as 0.
const zeroSpread = 1e-4

var maxSpread = spreadOf(MaxRho)

func spreadOf(rho float64) float64 { return math.Sqrt(rho / (1 - rho)) }

func rhoOf(s float64) float64 {
	switch s = math.Abs(s); {
	case s <= zeroSpread:
		return 0
	case s >= maxSpread:
		return MaxRho
	}
	return s * s / (1 + s*s)
}

// Model says what is fitted. The zero value is probit.Maximise's model.
type Model struct {
	// MaxPhi bounds the persistence φ a period, which lies from 0 to it; see the
	// function MaxPhi. With 0 the periods are independent.
	MaxPhi float64
	// Restricted maximises, over ρ and φ, max ℓ − ½·ln det(−∂²ℓ/∂a∂a′). Both parts
	// are at the best cutoffs a, in units of an obligor's own noise.
	Restricted bool
}

// MaxPhi is the usual bound on φ: 0.9 a year, for so many periods in a year.
func MaxPhi(periodsInYear float64) float64 { return math.Pow(0.9, 1/periodsInYear) }

// Check says why the model cannot be fitted, if so.
func (m Model) Check() error {
	if !numeric.Within(m.MaxPhi, 0, 0.999) {
		return errors.New("the bound on the persistence must lie from 0 to 0.999")
	}
	return nil
}

// Fit is one panel's fit.
type Fit struct {
	Model   Model
	Rho     float64
	Phi     float64          // a period; 0 where ρ is, since there is no factor to persist
	Cutoffs []probit.Cutoffs // by grade
	LogLik  float64          // restricted if the model is; without the multinomial coefficients

	panel     probit.Panel
	first     int // the first period with data
	grades    []likelihood.Grade
	cohorts   *cohorts // nil for rates
	noise     float64
	objective *objective // only ever cloned
	x         []float64
	// settled returns the objective with what it needs about x worked out, and its value there.
	settled func() (*objective, float64)
}

var errNotFitted = errors.New("this is not the result of a fit")

func (f *Fit) fitted() bool { return f != nil && f.x != nil }

// Maximise fits ρ, φ and the cutoffs, or says why the panel allows no estimate.
func Maximise(p probit.Panel, m Model) (*Fit, error) {
	if err := m.Check(); err != nil {
		return nil, err
	}
	independent, err := probit.Maximise(p)
	if err != nil {
		return nil, err
	}
	f := &Fit{Model: m, panel: p}
	f.read()
	if m.Restricted {
		f.objective.penalty = newPenalty(f.noise, m.MaxPhi)
	}
	if err := f.climb(independent); err != nil {
		return nil, err
	}
	f.settled = sync.OnceValues(func() (*objective, float64) {
		o := f.objective.clone()
		return o, o.evaluate(f.x, 0, 0).Value
	})
	s := f.x[f.cuts()]
	f.Rho, f.Phi, f.Cutoffs = rhoOf(s), f.phiOf(f.x[f.cuts()+1]), independent.Cutoffs
	for g, grade := range f.grades {
		if grade.Down >= 0 {
			f.Cutoffs[g].Down = f.x[grade.Down] / math.Hypot(1, s)
		}
		if grade.Up >= 0 {
			f.Cutoffs[g].Up = f.x[grade.Up] / math.Hypot(1, s)
		}
	}
	return f, nil
}

// read sets up the likelihood of the periods from the first with data to the last.
func (f *Fit) read() {
	p, end := f.panel, f.panel.Periods()
	for !p.Observed(f.first) {
		f.first++
	}
	for !p.Observed(end - 1) {
		end--
	}
	if p.Rates != nil {
		f.grades, f.objective = []likelihood.Grade{{Down: 0, Up: -1}}, newObjective(newRates(p.Rates[f.first:end]), 1, 3)
		return
	}
	f.cohorts = newCohorts(p, f.first, end)
	cuts := len(f.cohorts.pooled)
	f.grades, f.noise = f.cohorts.grades, f.cohorts.noise()
	f.objective = newObjective(newCounts(f.cohorts, slices.Repeat([]int{cuts}, cuts), cuts+2), cuts, cuts+2)
}

func (f *Fit) cuts() int { return f.objective.cuts }

func (f *Fit) maxTau() float64 { return math.Atanh(f.Model.MaxPhi) }

func (f *Fit) phiOf(tau float64) float64 {
	if tau >= f.maxTau() {
		return f.Model.MaxPhi
	}
	return math.Tanh(tau)
}

// leastSpread is the lower bound of s. The likelihood of counts is even in s, and needs none.
func (f *Fit) leastSpread() float64 {
	if f.cohorts == nil {
		return zeroSpread
	}
	return -maxSpread
}

// surface returns an objective's surface, with the cutoffs, the spreads and any persistence free.
func (f *Fit) surface(o *objective) *likelihood.Surface {
	s, last := &likelihood.Surface{Evaluate: o.evaluate, Tolerance: 1e-3}, len(o.native)-1
	for i := range last {
		s.Free = append(s.Free, likelihood.Unbounded(i))
		if i >= o.cuts {
			s.Free[i].Lower, s.Free[i].Upper = f.leastSpread(), maxSpread
		}
	}
	if f.Model.MaxPhi == 0 {
		return s
	}
	s.Free = append(s.Free, numeric.Variable{Index: last, Upper: f.maxTau()})
	// Where the data say little about φ, the likelihood can peak at both of its ends.
	s.Rivals = func(x []float64) [][]float64 {
		if x[last] > 0.3 && !f.weak(x) {
			return nil
		}
		rival := slices.Clone(x)
		rival[last] = f.maxTau()
		if x[last] > f.maxTau()/2 {
			rival[last] = 0
		}
		return [][]float64{rival}
	}
	return s
}

// weak reports whether, at x, the history is short or its periods measure the factor poorly.
func (f *Fit) weak(x []float64) bool {
	s := x[f.cuts()]
	return s*s < 2*f.noise || f.objective.model.filter().periods() < 12
}

// peak returns the fit's own surface, with working storage of its own.
func (f *Fit) peak() *likelihood.Surface {
	o, value := f.settled()
	s := f.surface(o.clone())
	s.X, s.Value = slices.Clone(f.x), value
	return s
}

// point returns the x of the given cutoffs for the latent variable, with s and φ.
func (f *Fit) point(cutoffs []probit.Cutoffs, s, phi float64) []float64 {
	x := append(make([]float64, f.cuts()), s, math.Atanh(phi))
	for g, grade := range f.grades {
		if grade.Up >= 0 {
			x[grade.Up] = cutoffs[g].Up * math.Hypot(1, s)
		}
		if grade.Down >= 0 {
			x[grade.Down] = cutoffs[g].Down * math.Hypot(1, s)
		}
	}
	return x
}

// climb maximises from the fit for independent periods, and from other starts where the data are weak.
func (f *Fit) climb(independent *probit.Fit) error {
	s, cuts := f.surface(f.objective), f.cuts()
	spread, phi := numeric.Clamp(spreadOf(independent.Rho), math.Sqrt(f.noise)/2, maxSpread), 0.0
	if path := numeric.Defined(independent.Factors()); len(path) > 2 && !numeric.Constant(path) {
		// A short path's autocorrelation runs low.
		phi = numeric.Autocovariance(path, 1)/numeric.Autocovariance(path, 0) + 2/float64(len(path))
	}
	start := f.point(independent.Cutoffs, min(max(spread, zeroSpread), maxSpread), numeric.Clamp(phi, 0, f.Model.MaxPhi))
	if x := slices.Clone(start); f.Model.Restricted && !f.weak(x) {
		if value, ok := f.objective.shortcut(x, s.Free); ok && !f.weak(x) {
			f.x, f.LogLik = x, value
			return nil
		}
	}
	s.Climb(start)
	if s.X == nil || f.weak(s.X) && f.Model.MaxPhi > 0 {
		for _, phi := range []float64{0, 0.95 * f.Model.MaxPhi} {
			s.Climb(f.point(independent.Cutoffs, numeric.Clamp(spread, 0.1, 1), phi))
		}
		if independent.Rho == 0 { // a faint factor may show only in its persistence
			s.Climb(f.point(independent.Cutoffs, spread/2, 0.7*f.Model.MaxPhi))
		}
	}
	if f.cohorts != nil && (s.X == nil || f.weak(s.X)) {
		none := append(slices.Clone(f.cohorts.pooled), 0, 0)
		if value := s.Whole(none).Value; s.X == nil && independent.Rho == 0 || s.X != nil && value >= s.Value-1e-5 {
			s.X, s.Value = none, value
		}
	}
	if s.X == nil {
		return probit.ErrDiverged
	}
	s.X[cuts] = math.Abs(s.X[cuts])
	f.x, f.LogLik = s.X, s.Value
	return nil
}

// AtBound reports whether φ is at its upper bound: the series does not revert within the sample.
func (f *Fit) AtBound() bool { return f.fitted() && f.Phi > 0 && f.Phi == f.Model.MaxPhi }

// Simulate draws a panel of cohorts from the fit, with a persistent factor.
func (f *Fit) Simulate(rng *rand.Rand) probit.Panel {
	if !f.fitted() {
		return probit.Panel{}
	}
	return f.panel.Simulate(f.Cutoffs, f.Rho, Factors(f.panel.Periods(), f.Phi, rng), rng)
}

// Factors draws a stationary path of the factor. With a φ of 0 it is independent
// normal values. It is NaN if φ lies outside −1 to 1 or rng is nil.
func Factors(periods int, phi float64, rng *rand.Rand) []float64 {
	if rng == nil || !numeric.Within(phi, -1, 1) {
		return numeric.Filled(max(0, periods), math.NaN())
	}
	return Persist(numeric.Normals(rng, max(0, periods)), phi)
}

// Persist turns independent standard normal values into a stationary path, in place.
func Persist(shocks []float64, phi float64) []float64 {
	for t := 1; t < len(shocks); t++ {
		shocks[t] = phi*shocks[t-1] + math.Sqrt(1-phi*phi)*shocks[t]
	}
	return shocks
}
