package history

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/internal/likelihood"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/probit"
)

// Graded is a fit in which each grade has its own ρ on the one factor (Gordy and
// Heitfield 2002). It is by the plain likelihood, as its tests need.
type Graded struct {
	Rhos []float64 // by grade; NaN for one that has no cutoff
	// Equal tests one ρ for all grades against these. Its Degrees are 0 with a single grade.
	Equal Test

	shared    *Fit
	spreads   []int // by grade, the index of its s in x, or −1
	objective *objective
	x         []float64
	logLik    float64
}

// ByGrade frees each grade's ρ. It needs counts.
func (f *Fit) ByGrade() (*Graded, error) {
	switch {
	case !f.fitted():
		return nil, errNotFitted
	case f.cohorts == nil:
		return nil, errors.New("a ρ for each grade on one factor needs cohort sizes")
	case f.Model.Restricted:
		plain, err := Maximise(f.panel, Model{MaxPhi: f.Model.MaxPhi})
		if err != nil {
			return nil, err
		}
		return plain.ByGrade()
	}
	cuts := f.cuts()
	g, byCutoff, next := &Graded{shared: f}, make([]int, cuts), cuts
	for _, grade := range f.grades {
		if grade.Down < 0 && grade.Up < 0 {
			g.spreads = append(g.spreads, -1)
			continue
		}
		for _, cut := range []int{grade.Down, grade.Up} {
			if cut >= 0 {
				byCutoff[cut] = next
			}
		}
		g.spreads, next = append(g.spreads, next), next+1
	}
	g.objective = newObjective(newCounts(f.cohorts, byCutoff, next+1), cuts, next+1)
	s := g.surface(g.objective)
	for _, spread := range slices.Compact([]float64{f.x[cuts], max(f.x[cuts], 0.2)}) {
		s.Climb(slices.Concat(f.x[:cuts], slices.Repeat([]float64{spread}, next-cuts), f.x[cuts+1:]))
	}
	if s.X == nil {
		return nil, probit.ErrDiverged
	}
	g.x, g.logLik, g.Rhos = s.X, s.Value, numeric.Filled(len(f.grades), math.NaN())
	for grade, at := range g.spreads {
		if at >= 0 {
			g.Rhos[grade] = rhoOf(g.x[at])
		}
	}
	if degrees := next - cuts - 1; degrees > 0 {
		g.Equal = newTest(g.logLik-f.LogLik, degrees)
	}
	return g, nil
}

// surface keeps every grade's loading at 0 or above, since ρ would hide its sign.
func (g *Graded) surface(o *objective) *likelihood.Surface {
	s := g.shared.surface(o)
	for _, at := range g.spreads {
		if at >= 0 {
			s.Free[at].Lower = 0
		}
	}
	return s
}

// RhoEstimate returns a grade's ρ with its standard error and interval.
func (g *Graded) RhoEstimate(grade int, inf estimate.Inference) estimate.Estimate {
	if g == nil || g.x == nil {
		return estimate.Undefined(errNotFitted)
	}
	if grade < 0 || grade >= len(g.spreads) || g.spreads[grade] < 0 {
		return estimate.Undefined(errors.New("the grade has no events, so the data say nothing about its correlation"))
	}
	s := g.surface(g.objective.clone())
	s.X, s.Value, s.Rivals = slices.Clone(g.x), g.logLik, nil
	return g.shared.spreadEstimate(s, g.spreads[grade], inf)
}

// TestCurve tests that each grade's ρ is a given smooth function of its PD and φ,
// such as Basel's, against a free ρ for each. It needs default counts.
func (g *Graded) TestCurve(curve func(pd, phi float64) float64) (Test, error) {
	if g == nil || g.x == nil || curve == nil {
		return Test{}, errNotFitted
	}
	f, o := g.shared, g.objective.clone()
	cuts, n := f.cuts(), len(g.x)
	if n != 2*cuts+1 || slices.ContainsFunc(f.grades, func(grade likelihood.Grade) bool { return grade.Up >= 0 }) {
		return Test{}, errors.New("a curve of ρ against the PD needs default counts")
	}
	// Under the curve the parameters are y = (each grade's Φ⁻¹(PD)…, τ).
	onCurve := func(y []float64) []float64 {
		x := make([]float64, n)
		for j, z := range y[:cuts] {
			x[cuts+j] = spreadOf(curve(numeric.CDF(z), math.Tanh(max(0, y[cuts]))))
			x[j] = z * math.Hypot(1, x[cuts+j])
		}
		x[n-1] = y[cuts]
		return x
	}
	jet, steps := numeric.NewJet(cuts+1), numeric.Filled(cuts+1, 1e-3)
	s := &likelihood.Surface{Evaluate: func(y []float64, _, _ int) *numeric.Jet {
		x := onCurve(y)
		at := o.plain(x)
		difference(&jet, y, steps, func(y []float64) (value float64) {
			move := floats.SubTo(make([]float64, n), onCurve(y), x)
			for i, d := range move {
				value += d * (at.Grad[i] + dot(at.Hess[i*n:], move)/2)
			}
			return value
		})
		jet.Value = at.Value
		return &jet
	}}
	start := append(slices.Clone(f.x[:cuts]), f.x[cuts+1])
	for j := range cuts {
		start[j] /= math.Hypot(1, f.x[cuts])
		s.Free = append(s.Free, likelihood.Unbounded(j))
	}
	if f.Model.MaxPhi > 0 {
		s.Free = append(s.Free, numeric.Variable{Index: cuts, Upper: f.maxTau()})
	}
	s.Climb(start)
	if s.X == nil {
		return Test{}, probit.ErrDiverged
	}
	return newTest(g.logLik-s.Value, cuts), nil
}
