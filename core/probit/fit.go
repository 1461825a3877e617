package probit

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// MaxRho is the largest ρ that a fit considers.
const MaxRho = 0.999

const (
	// zeroSpread is the s below which ρ (here 1e-8) counts as 0.
	zeroSpread = 1e-4
	// doubtfulSpread is the s below which the boundary may hide a second maximum.
	doubtfulSpread = 0.05
)

var maxSpread = spreadOf(MaxRho)

// Fit is one group's maximum-likelihood fit.
type Fit struct {
	Rho     float64
	Cutoffs []Cutoffs // by grade
	Loading float64   // b, where the fit is conditional on a macro series
	LogLik  float64   // without the multinomial coefficients

	panel   Panel
	model   *model
	surface likelihood.Surface
	frozen  []curve   // see curves
	factors []float64 // see path

	reliability float64 // 0 until it is asked for
}

var errNotFitted = errors.New("this is not the result of a fit")

// fitted is false for nil and for a Fit that was built by hand.
func (f *Fit) fitted() bool { return f != nil && f.model != nil }

// Maximise fits ρ and the cutoffs: Demey et al.'s (2004) MLE2 for default
// counts, and (2.7) of Perraudin and Zhou (2017) for migrations.
func Maximise(p Panel) (*Fit, error) { return MaximiseHeld(p, nil) }

// MaximiseHeld fits ρ with each grade's cutoffs given: Demey's MLE1. With nil
// cutoffs it is Maximise.
func MaximiseHeld(p Panel, held []Cutoffs) (*Fit, error) {
	m, cutoffs, err := newModel(p)
	if err != nil {
		return nil, err
	}
	m.unconditional = held != nil
	if m.unconditional {
		if err := m.hold(cutoffs, held); err != nil {
			return nil, err
		}
	}
	f := newFit(p, m, !m.unconditional)
	f.surface.Free = append(f.surface.Free, m.spreadVariable())
	if m.cuts() == 1 && !m.limit {
		m.lattices = borrowLattices(len(m.curves))
		defer func() {
			spareLattices.Put(m.lattices)
			m.lattices = nil
		}()
	}
	atZero, slope, variance := m.atZero(cutoffs)
	f.surface.Climb(m.point(cutoffs, numeric.Clamp(math.Sqrt(variance), 0.1, 1.5), 0))
	if f.surface.X == nil || math.Abs(f.surface.X[m.cuts()]) < doubtfulSpread && m.unevenCohorts() {
		f.surface.Climb(m.point(cutoffs, 0.7, 0))
	}
	if slope <= 0 && (f.surface.X == nil || atZero >= f.surface.Value-1e-6) {
		f.surface.X, f.surface.Value = m.point(cutoffs, 0, 0), atZero
	}
	return f.finish()
}

// unevenCohorts reports whether periods differ much in information, which is
// when the likelihood can peak both near ρ = 0 and further out.
func (m *model) unevenCohorts() bool {
	least, most := math.Inf(1), 0.0
	for t := range m.curves {
		if c := &m.curves[t]; !c.absent() {
			least, most = min(least, c.information), max(most, c.information)
		}
	}
	return most > 3*least
}

func (m *model) hold(cutoffs []float64, held []Cutoffs) error {
	errHeld := errors.New("the given cutoffs rule out an outcome that the data hold")
	if len(held) != len(m.grades) {
		return errHeld
	}
	for g, grade := range m.grades {
		if grade.Down >= 0 && grade.Up > grade.Down && held[g].Up <= held[g].Down {
			return errHeld
		}
		if grade.Up >= 0 {
			cutoffs[grade.Up] = held[g].Up
		}
		if grade.Down >= 0 {
			cutoffs[grade.Down] = held[g].Down
		}
	}
	if len(numeric.Defined(cutoffs)) < len(cutoffs) {
		return errHeld
	}
	return nil
}

func (m *model) spreadVariable() numeric.Variable {
	if m.limit {
		return numeric.Variable{Index: m.cuts(), Lower: zeroSpread, Upper: maxSpread}
	}
	return numeric.Variable{Index: m.cuts(), Lower: -maxSpread, Upper: maxSpread}
}

func newFit(p Panel, m *model, freeCutoffs bool) *Fit {
	f := &Fit{panel: p, model: m, surface: likelihood.Surface{Evaluate: m.evaluate, Periods: p.Periods()}}
	for j := 0; freeCutoffs && j < m.cuts(); j++ {
		f.surface.Free = append(f.surface.Free, likelihood.Unbounded(j))
	}
	return f
}

// finish puts the maximum in its standard form and fills the exported fields.
func (f *Fit) finish() (*Fit, error) {
	x, cuts := f.surface.X, f.model.cuts()
	if x == nil {
		return nil, ErrDiverged
	}
	if x[cuts] < 0 {
		x[cuts], x[cuts+1] = -x[cuts], -x[cuts+1]
	}
	x[cuts+1] = foldAngle(x[cuts+1])
	f.Rho, f.Loading, f.LogLik = f.rhoAt(x[cuts]), math.Sin(x[cuts+1]), f.surface.Value
	cutoffs := f.model.cutoffsAt(x)
	f.Cutoffs = make([]Cutoffs, len(f.model.grades))
	for g, grade := range f.model.grades {
		f.Cutoffs[g] = grade.fixed
		if grade.Down >= 0 {
			f.Cutoffs[g].Down = cutoffs[grade.Down]
		}
		if grade.Up >= 0 {
			f.Cutoffs[g].Up = cutoffs[grade.Up]
		}
	}
	return f, nil
}

func (f *Fit) rhoAt(s float64) float64 {
	switch {
	case s <= zeroSpread:
		return 0
	case s >= maxSpread:
		return MaxRho
	}
	return rhoOf(s)
}

// Condition fits the loading b on a standardised macro series, one value a
// period, with ρ and the cutoffs held (Perraudin and Zhou, 2.12). With jointly
// it fits ρ and b together, and the cutoffs too unless f held them.
func (f *Fit) Condition(macro []float64, jointly bool) (*Fit, error) {
	if !f.fitted() {
		return nil, errNotFitted
	}
	if len(macro) != f.panel.Periods() || len(numeric.Defined(macro)) < len(macro) {
		return nil, errors.New("the macro series must have a value for every period")
	}
	// No standardised value lies beyond √T, nor one standardised on a longer history plausibly beyond 10.
	if floats.Norm(macro, math.Inf(1)) > max(10, math.Sqrt(float64(len(macro)))+1) {
		return nil, errors.New("the macro series is not in standard deviations; see macro.Standardise")
	}
	if f.Rho == 0 && !jointly {
		return nil, ErrZeroRho
	}
	m, _, err := newModel(f.panel)
	if err != nil {
		return nil, err
	}
	m.macro, m.unconditional = macro, f.model.unconditional
	cuts := m.cuts()
	c := newFit(f.panel, m, jointly && !m.unconditional)
	x := slices.Clone(f.surface.X)
	if jointly {
		c.surface.Free, x[cuts] = append(c.surface.Free, m.spreadVariable()), max(x[cuts], 0.05)
	} else {
		m.curves, m.quadrature.offsets = slices.Clone(f.curves()), nil
	}
	c.surface.Free = append(c.surface.Free, likelihood.Unbounded(cuts+1))
	x[cuts+1] = startAngle(f.path(), macro)
	c.surface.Climb(x)
	c, err = c.finish()
	if err == nil && c.Rho == 0 {
		return nil, ErrZeroRho
	}
	return c, err
}

// startAngle is the arcsine of the correlation of two paths, kept off ±1.
func startAngle(a, b []float64) float64 {
	var ab, aa, bb float64
	for t := range a {
		if numeric.Finite(a[t] + b[t]) {
			ab, aa, bb = ab+a[t]*b[t], aa+a[t]*a[t], bb+b[t]*b[t]
		}
	}
	if !(aa*bb > 0) {
		return 0
	}
	return math.Asin(numeric.Clamp(ab/math.Sqrt(aa*bb), -0.99, 0.99))
}

// curves returns the periods' curves at the fitted cutoffs.
func (f *Fit) curves() []curve {
	if f.frozen == nil {
		f.model.place(f.surface.X)
		f.frozen = f.model.tabulated()
	}
	return f.frozen
}

// Factors returns the implied path: each period's expected factor given its
// data (for a conditional fit, the residual factor g). It is NaN where the
// group is absent, and 0 throughout at ρ = 0.
func (f *Fit) Factors() []float64 {
	if !f.fitted() {
		return nil
	}
	return slices.Clone(f.path())
}

func (f *Fit) path() []float64 {
	if f.factors != nil {
		return f.factors
	}
	curves := f.curves()
	centre, beta, sigma := f.model.place(f.surface.X)
	q, path := integrator{digits: fitDigits}, numeric.Filled(len(curves), math.NaN())
	for t := range curves {
		if !curves[t].absent() {
			path[t] = 0 - sigma*q.integrate(&curves[t], centre-beta*f.model.macroAt(t), sigma).mu
		}
	}
	f.factors = path
	return path
}

// Simulate draws a panel of cohorts from the fit, given each period's factor.
func (f *Fit) Simulate(factors []float64, rng *rand.Rand) Panel {
	if !f.fitted() {
		return Panel{}
	}
	return f.panel.Simulate(f.Cutoffs, f.Rho, factors, rng)
}

// RhoEstimate returns ρ with its standard error and profile-likelihood
// interval. On the boundary there is no standard error, and the interval keeps
// its χ²₁ cutoff.
func (f *Fit) RhoEstimate(inf estimate.Inference) estimate.Estimate {
	if !f.fitted() {
		return estimate.Undefined(errNotFitted)
	}
	lowest := max(0, f.model.spreadVariable().Lower)
	e := f.surface.Coordinate(f.model.cuts(), lowest, maxSpread, f.rhoAt, inf)
	if f.Rho == 0 {
		e.SE = math.NaN()
	}
	return e
}

// LoadingEstimate is RhoEstimate for the loading of a conditional fit.
func (f *Fit) LoadingEstimate(inf estimate.Inference) estimate.Estimate {
	if !f.fitted() {
		return estimate.Undefined(errNotFitted)
	}
	if f.model.macro == nil {
		return estimate.Undefined(errors.New("the fit has no macro series"))
	}
	return f.surface.Coordinate(f.model.cuts()+1, -rightAngle, rightAngle, math.Sin, inf)
}

// DownEstimate is RhoEstimate for the first grade's unconditional probability
// of moving down: for default counts, the PD. Held cutoffs have no uncertainty.
func (f *Fit) DownEstimate(inf estimate.Inference) estimate.Estimate {
	if !f.fitted() {
		return estimate.Undefined(errNotFitted)
	}
	m := f.model
	if m.unconditional || m.grades[0].Down != 0 {
		return estimate.Point(numeric.CDF(f.Cutoffs[0].Down))
	}
	s, cutoffs := f.surface, m.cutoffsAt(f.surface.X)
	m.unconditional = true
	defer func() { m.unconditional = false }()
	s.X = m.point(cutoffs, s.X[m.cuts()], s.X[m.cuts()+1])
	return s.Coordinate(0, -9, 9, numeric.CDF, inf)
}

// Profile returns the profile log-likelihood at each ρ, less its maximum.
// It is NaN at a ρ outside 0 to 1.
func (f *Fit) Profile(rhos []float64) []float64 {
	if !f.fitted() {
		return numeric.Filled(len(rhos), math.NaN())
	}
	profile, drops := f.surface.Profile(f.model.cuts()), make([]float64, len(rhos))
	for i, rho := range rhos {
		if !numeric.Within(rho, 0, 1) {
			drops[i] = math.NaN()
			continue
		}
		drops[i] = min(0, profile(max(spreadOf(min(rho, MaxRho)), f.model.spreadVariable().Lower))-f.LogLik)
	}
	return drops
}
