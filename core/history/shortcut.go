package history

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
)

// shortcut maximises the restricted likelihood of well-measured data without the
// penalty's lattice, in a third of the evaluations. Each round takes the penalty's
// slope from nearby points on the ridge of best cutoffs. Its curvature is
// close to that of ln s + τ. It is false if the rounds do not settle.
func (o *objective) shortcut(x []float64, free []numeric.Variable) (value float64, ok bool) {
	const rounds, settled = 10, 2e-3
	n, spread := len(x), o.cuts
	at, model := numeric.NewJet(n), numeric.NewJet(n)
	near := false
	for round := range rounds {
		jet := o.plain(x)
		information, ok := o.information(jet)
		if !ok {
			return 0, false
		}
		here := ridge{x: slices.Clone(x), logDet: information.LogDet(), tangent: o.tangent(information, jet)}
		at.Value = jet.Value - here.logDet/2
		copy(at.Grad, jet.Grad)
		copy(at.Hess, jet.Hess)
		slopes := [2]float64{1 / x[spread], 0.7} // near enough for the first step
		for k := 0; round > 0 && spread+k < len(free); k++ {
			slopes[k] = o.penaltySlope(here, k, near)
		}
		floats.Add(at.Grad[spread:], slopes[:])
		at.AddPair(spread, spread, -slopes[0]/x[spread])
		if value, ok = numeric.Newton(quadratic(&at, here.x, &model), x, trusted(free, here.x, spread)); !ok {
			return 0, false
		}
		moved := max(floats.Distance(x, here.x, math.Inf(1))/2, math.Abs(x[spread]/here.x[spread]-1))
		if near && moved < settled {
			return value, true
		}
		near = round > 0
	}
	return 0, false
}

// penaltySlope differences the penalty along the ridge, in s (k = 0) or τ: on both sides, or roughly on one. It may be NaN.
func (o *objective) penaltySlope(here ridge, k int, bothSides bool) float64 {
	const nudge = 0.02
	s, tau := here.x[o.cuts], here.x[o.cuts+1]
	logDet := func(step float64) float64 {
		x := here.towards(s*math.Exp(step), tau)
		if k == 1 {
			x = here.towards(s, tau+step)
		}
		information, ok := o.information(o.plain(x))
		if !ok {
			return math.NaN()
		}
		return information.LogDet()
	}
	slope := (here.logDet - logDet(nudge)) / (2 * nudge)
	if bothSides && (k == 0 || tau > nudge) {
		slope = (slope + (logDet(-nudge)-here.logDet)/(2*nudge)) / 2
	}
	if k == 0 {
		return slope / s
	}
	return slope
}

// quadratic returns the function that has a jet at the centre and no higher terms. It writes to out.
func quadratic(jet *numeric.Jet, centre []float64, out *numeric.Jet) func(x []float64) *numeric.Jet {
	move := make([]float64, len(centre))
	copy(out.Hess, jet.Hess)
	return func(x []float64) *numeric.Jet {
		floats.SubTo(move, x, centre)
		out.Value = jet.Value
		for i, d := range move {
			out.Grad[i] = jet.Grad[i] + dot(jet.Hess[i*len(move):], move)
			out.Value += d * (jet.Grad[i] + out.Grad[i]) / 2
		}
		return out
	}
}

// trusted narrows the bounds to where a quadratic about x will do.
func trusted(free []numeric.Variable, x []float64, spread int) []numeric.Variable {
	free = slices.Clone(free)
	for i, v := range free {
		reach := 0.4
		if v.Index == spread {
			reach = 0.3 * x[spread]
		}
		free[i].Lower, free[i].Upper = max(v.Lower, x[v.Index]-reach), min(v.Upper, x[v.Index]+reach)
	}
	return free
}
